"""How a plan differs from the released one."""

from dataclasses import replace
from itertools import compress

from hypothesis import given

from packplan.engine.analysis.changes import ChangeKind, Changes, is_released, release_of
from packplan.engine.model.plan import Pin
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.solve import solve
from packplan.io.tables.build_plant import check
from packplan.io.tables.progress import advanced
from tests.plants import (
    HOUR,
    TWO_STAGE_QUEUES,
    at,
    plant_of,
    plants,
    schedule_of,
    stack_plant,
    stack_schedule,
    tables_of,
    two_stage_plant,
)


def listed(schedule, release):
    changes = Changes(schedule, release)
    assert len(changes) == sum(row.kind is not ChangeKind.SHIFTED for row in changes.rows)
    return [(row.kind, row.machine, row.lot, changes.describe(row)) for row in changes.rows]


def released():
    return release_of(schedule_of(two_stage_plant()))


def test_releases_are_numbered_and_know_their_plan():
    schedule = schedule_of(two_stage_plant())
    first = release_of(schedule)
    assert (first.number, release_of(schedule, first).number) == (1, 2)
    assert list(first.runs) == schedule.operations
    assert is_released(schedule, first) and listed(schedule, first) == []
    assert not is_released(schedule_of(two_stage_plant(), pins={("C", "Bond"): Pin("B2", 4 * HOUR + 1)}), first)


def test_another_machine_is_a_move_and_is_marked():
    schedule = schedule_of(two_stage_plant(), TWO_STAGE_QUEUES | {"B2": (), "B3": ("C",)})
    assert listed(schedule, released()) == [(ChangeKind.MOVED, "B3", "C", "Was on B2, Mon 01-04 12:00")]
    assert list(compress(schedule.plant.ops.keys, Changes(schedule, released()).marked)) == [("C", "Bond")]


def test_only_the_run_that_jumped_the_queue_has_another_turn():
    schedule = schedule_of(two_stage_plant(), TWO_STAGE_QUEUES | {"S1": ("C", "A", "B")})
    assert list(compress(schedule.plant.ops.keys, Changes(schedule, released()).other_turn)) == [("C", "Saw")]


def test_a_start_that_is_half_an_hour_off_is_listed_but_not_marked():
    slightly, clearly = (
        schedule_of(two_stage_plant(), pins={("C", "Bond"): Pin("B2", 4 * HOUR + later)}) for later in (1799, 1800)
    )
    assert listed(slightly, released()) == []
    assert listed(clearly, released()) == [(ChangeKind.SHIFTED, "B2", "C", "Was Mon 01-04 12:00")]
    changes = Changes(clearly, released())
    assert not changes.marked.any()
    assert changes.headline.endswith("0 moved, 0 new, 0 gone, 0 now late. Only shifted in time: 1.")


def test_new_gone_and_now_late_are_listed_by_shift_and_machine():
    sheets = two_stage_plant()
    sheets["Shifts"] = [{"Shift": "Early", "Start": 8, "End": 12}, {"Shift": "Late", "Start": 12, "End": 20}]
    sheets["Orders"][2]["Lot"] = "D"
    sheets["Orders"][1]["Due"] = at(5)
    schedule = schedule_of(sheets, {"S1": ("A", "B", "D"), "B1": ("A", "B"), "B3": ("D",)})
    assert listed(schedule, released()) == [
        (ChangeKind.NEW, "S1", "D", ""),
        (ChangeKind.GONE, "S1", "C", ""),
        (ChangeKind.LATE, "B1", "B", "B is 30 min late."),
        (ChangeKind.GONE, "B2", "C", ""),
        (ChangeKind.NEW, "B3", "D", ""),
    ]
    assert [row.period.shift for row in Changes(schedule, released()).rows] == ["Early"] * 3 + ["Late"] * 2
    assert listed(schedule, release_of(schedule)) == []


@given(sheets=plants(1, 8))
def test_following_the_plan_changes_nothing(sheets):
    schedule = solve(plant_of(sheets), "mspi").schedule
    plant = check(advanced(tables_of(sheets).tables, schedule, schedule.figures.makespan_s // 2 + 1)).plant
    assert listed(carry_over(plant, schedule.plan).schedule, release_of(schedule)) == []


def test_a_lot_finished_ahead_of_the_release_is_not_gone():
    sheets = two_stage_plant()
    before = plant_of(sheets)
    del sheets["Orders"][2]
    schedule = schedule_of(sheets)
    assert {row[0] for row in listed(schedule, released())} == {ChangeKind.GONE}
    assert listed(schedule, released().advanced(before, schedule.plant)) == []


def test_a_stage_done_ahead_of_the_release_is_not_gone():
    sheets = two_stage_plant()
    sheets["Orders"][2] |= {"At stage": "Bond", "Ready": at(4)}
    assert listed(schedule_of(sheets), released()) == []


def test_a_run_of_a_machine_that_was_removed_has_moved():
    release = released()
    runs = tuple(run._replace(machine="Old") if run.machine == "B2" else run for run in release.runs)
    assert listed(schedule_of(two_stage_plant()), replace(release, runs=runs)) == [
        (ChangeKind.MOVED, "B2", "C", "Was on Old, Mon 01-04 12:00")
    ]


def three_lots_cured_as(*batches):
    sheets = stack_plant()
    sheets["Orders"] = [{"Lot": name, "Family": "Stack", "Quantity": 1, "At stage": "Cure2"} for name in "ABC"]
    joins = {(lot, "Cure2") for batch in batches for lot in batch[1:]}
    return stack_schedule(sheets, {"Oven": tuple((lot, "Cure2") for lot in "".join(batches))}, joins)


def test_the_order_within_a_batch_is_no_change_but_another_batch_is():
    release = release_of(three_lots_cured_as("AB", "C"))
    assert listed(three_lots_cured_as("BA", "C"), release) == []
    assert listed(three_lots_cured_as("A", "BC"), release)[0] == (
        ChangeKind.MOVED, "Oven", "B", "In another batch; was Mon 01-04 08:00",
    )  # fmt: skip
    assert Changes(three_lots_cured_as("A", "BC"), release).counts[ChangeKind.MOVED] == 1


def test_a_change_names_its_step_and_a_step_that_is_done_early_is_not_gone():
    release, sheets = release_of(stack_schedule()), stack_plant()
    sheets["Orders"][0]["At stage"] = "DB2"
    del sheets["Orders"][1]
    rows = Changes(stack_schedule(sheets), release).rows
    assert [(row.lot, row.place) for row in rows if row.kind is ChangeKind.GONE] == [
        ("B", "Bond · DB1"), ("B", "Bond · DB2"), ("B", "Cure · Cure1"), ("B", "Cure · Cure2"),
    ]  # fmt: skip
