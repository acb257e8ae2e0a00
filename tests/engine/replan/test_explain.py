"""Why a lot takes as long as it does, with ovens, longest waits, crews and material."""

import random
from dataclasses import replace

import pytest

from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.explain import chain, describe_part, explain
from tests.plants import HOUR, any_schedule, at, random_plant, schedule_of, stack_plant, stack_schedule, two_stage_plant


def told(schedule, lot, step):
    op = schedule.plant.ops.index[lot, step]
    stay = next(stay for stay in explain(schedule, schedule.plant.lot_index[lot]) if stay.op == op)
    return [describe_part(schedule, part) for part in stay.parts]


def test_late_material_holds_its_own_step_and_the_batch_waits_for_that_lot():
    sheets = stack_plant()
    sheets["Orders"][1]["DB2 (ready)"] = at(6)
    schedule = stack_schedule(sheets)
    assert told(schedule, "B", "DB1") == ["30 min of setup", "1 h running"]
    assert told(schedule, "B", "DB2") == ["2 h 30 min waiting for its material", "1 h running"]
    assert told(schedule, "A", "Cure2") == ["2 h 30 min waiting for B, in the same batch", "2 h running"]
    assert schedule.plant.ops.index["B", "Cure2"] in chain(explain(schedule, 0))


def test_a_lot_that_is_held_back_says_so():
    board = stack_schedule()
    schedule = carry_over(board.plant, replace(board.plan, not_before={("A", "DB1"): 2 * HOUR})).schedule
    assert told(schedule, "A", "DB1")[0] == "1 h 30 min holding back A, to avoid overstay further on"


def test_a_batch_that_would_meet_downtime_waits_until_after_it():
    schedule = stack_schedule(stack_plant() | {"Downtime": [{"Machine": "Oven", "From": at(3), "To": at(4)}]})
    assert told(schedule, "B", "Cure1") == [
        "1 h 30 min because a batch could not end before the oven's downtime", "1 h while the machine was closed",
        "2 h running",
    ]  # fmt: skip


def test_a_wait_for_a_technician_names_the_crew_and_where_it_was():
    schedule = stack_schedule(stack_plant() | {"Crews": [{"Crew": "Techs", "Count": 1, "Stages": "Bond"}]})
    assert told(schedule, "B", "DB1") == ["30 min waiting for Techs, busy on B1", "30 min of setup", "1 h running"]


def test_a_wait_for_a_crew_that_is_off_says_so():
    sheets = two_stage_plant()
    sheets["Shifts"] = [
        {"Shift": "Day", "Start": "10:00", "End": "22:00"},
        {"Shift": "Night", "Start": "22:00", "End": "10:00"},
    ]
    sheets["Crews"] = [{"Crew": "Techs", "Count": 1, "Stages": "Saw"}, {"Crew": "Techs", "Count": 0, "Shift": "Night"}]
    assert told(schedule_of(sheets), "A", "Saw")[0] == "2 h waiting for Techs, with nobody on shift"


@pytest.mark.parametrize("seed", range(40))
def test_the_parts_add_up_whatever_rules_the_plant_has(seed):
    chance = random.Random(seed)
    schedule = any_schedule(random_plant(chance, 6, 3, floor=True, process=True), chance)
    for number, lot in enumerate(schedule.plant.lots):
        parts = [part for stay in explain(schedule, number) for part in stay.parts]
        assert sum(part.seconds for part in parts) == schedule.finish[number] - max(0, lot.ready_s)
        assert all(part.seconds > 0 and (part.ops or "{lots}" not in part.cause.value) for part in parts)
