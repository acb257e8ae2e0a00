"""Sub-lots, models, tools and the margin, on plans small enough to time by hand."""

from hypothesis import given

from packplan.engine.model.plan import Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.explain import Cause, explain
from tests.checker import Rules
from tests.plants import HOUR, assert_valid, at, bay_plant, plant_of, plants, schedule_of, times_of, two_stage_plant

BAY_QUEUES = {"S1": ("A", "B", "C"), "B1": ("A.1",), "B2": ("A.2", "B"), "B3": ("C",)}


def bond_hours(schedule):
    runs = times_of(schedule).items()
    return {lot: (start / HOUR, end / HOUR) for (lot, stage), (_, start, end) in runs if stage == "Bond"}


def test_sub_lots_wait_for_their_mother_and_run_at_their_machines_speeds():
    sheets = bay_plant() | {"Tools": []}
    schedule = schedule_of(sheets, BAY_QUEUES)
    assert bond_hours(schedule) == {"A.1": (1.5, 2.5), "A.2": (1.5, 2), "B": (2.5, 3.5), "C": (4, 6)}
    assert schedule.order_finish.tolist() == [2.5 * HOUR, 3.5 * HOUR, 6 * HOUR]


def test_a_setup_waits_for_its_tool_and_the_explanation_names_it():
    schedule = schedule_of(bay_plant(), BAY_QUEUES)
    # B2 asks for the block at 1 h as B1 does, gets it at 2.5 h, and only then sets up.
    assert bond_hours(schedule) == {"A.1": (1.5, 2.5), "A.2": (3, 3.5), "B": (3.5, 4.5), "C": (4, 6)}
    assert [(span.from_s / HOUR, span.to_s / HOUR) for span in schedule.tool_spans()] == [(1, 2.5), (2.5, 4.5)]
    lots = schedule.plant.lot_index
    (wait,) = (part for part in explain(schedule, lots["A.2"])[-1].parts if part.cause is Cause.TOOL)
    assert (wait.seconds, wait.resource) == (HOUR, "Block")
    assert [schedule.plant.ops.key(op) for op in wait.ops] == [("A.1", "Bond")]


def test_a_split_lot_is_late_once_by_its_last_sub_lot():
    sheets = bay_plant()
    sheets["Orders"][0] |= {"Due": at(2), "Priority": 3}
    figures = schedule_of(sheets, BAY_QUEUES).figures
    assert (figures.late_lots, figures.lateness_s) == (1, 3 * 1.5 * HOUR)


@given(plants(1, floor=True))
def test_no_run_ends_before_the_checker_allows_and_without_tools_none_ends_after(sheets):
    schedule = carry_over(plant_of(sheets), Plan()).schedule
    assert_valid(sheets, schedule)
    sheets = sheets | {"Tools": []}
    schedule = carry_over(plant_of(sheets), schedule.plan).schedule
    expected = Rules(sheets).earliest_times(schedule.plan.queues)
    assert {op: (start, end) for op, (_, start, end) in times_of(schedule).items()} == expected


def test_the_margin_reaches_over_closed_time():
    sheets = two_stage_plant()
    sheets["Settings"].append({"Setting": "Safety margin (min)", "Value": 60})
    assert (schedule_of(sheets).order_safe_finish / HOUR).tolist() == [4.5, 6.5, 7]
    sheets["Downtime"] = [{"Machine": "B2", "From": at(6.25), "To": at(16.25)}]
    schedule = schedule_of(sheets)
    assert (schedule.order_finish[2] / HOUR, schedule.order_safe_finish[2] / HOUR) == (6, 17)
