import numpy as np
import pytest

from packplan.engine.analysis.resource_use import resource_use
from tests.plants import HOUR, at, random_plant, schedule_of, stack_plant, stack_schedule, two_stage_plant


def test_a_second_machine_waits_until_the_only_tool_is_free():
    sheets = two_stage_plant() | {"Tools": [{"Stage": "Bond", "Tool": "Block", "Count": 1, "Families": "SOP"}]}
    (use,) = resource_use(schedule_of(sheets, {"S1": ("A", "B", "C"), "B1": ("A",), "B2": ("B",), "B3": ("C",)}))
    # B1 holds it from 1 h to 3.5 h. B2 would be set up from 2 h on, and holds it until 6 h.
    assert (use.most, use.all_in_use_s, use.waited_s) == (1, 5 * HOUR, 1.5 * HOUR)
    assert (use.waiting.times.tolist(), use.waiting.counts.tolist()) == ([0, 2 * HOUR, 3.5 * HOUR], [0, 1, 0])


def with_a_crew():
    return stack_plant() | {"Crews": [{"Crew": "Techs", "Count": 1, "Stages": "Bond"}]}


def test_a_second_machine_waits_until_the_only_technician_is_free():
    (use,) = resource_use(stack_schedule(with_a_crew()))
    assert (use.most, len(use.ops), use.all_in_use_s) == (1, 4, 2 * HOUR)
    assert use.waiting.at(np.array([0, HOUR // 2])).tolist() == [1, 0]


def test_a_paused_setup_takes_nobody():
    (use,) = resource_use(stack_schedule(with_a_crew() | {"Downtime": [{"From": at(0.25), "To": at(2)}]}))
    assert use.held.at(np.array([0, HOUR, 2 * HOUR])).tolist() == [1, 0, 1]


def test_a_crews_count_follows_the_shifts():
    sheets = with_a_crew()
    sheets["Shifts"] = [{"Shift": "Day", "Start": 8, "End": 20}, {"Shift": "Night", "Start": 20, "End": 8}]
    sheets["Crews"].append({"Crew": "Techs", "Count": 3, "Shift": "Day"})
    (use,) = resource_use(stack_schedule(sheets))
    assert use.available.at(np.array([0, 12, 24]) * HOUR).tolist() == [3, 1, 3]


@pytest.mark.parametrize("seed", range(16))
def test_use_never_passes_the_count_and_every_wait_is_counted(seed):
    schedule = schedule_of(random_plant(seed, 12, 2, floor={"tools"}, process=seed % 2 == 0), {})
    uses = resource_use(schedule)
    assert all((use.held.counts <= use.available.at(use.held.times)).all() for use in uses)
    assert sum(use.waited_s for use in uses) == schedule.tool_wait.sum() + schedule.crew_wait.sum()
    crews = uses[: len(schedule.plant.crews)]
    assert all(use.held.area_until(use.held.times[-1]) == schedule.setup[use.ops].sum() for use in crews)
