import pytest

from packplan.engine.analysis.tool_use import tool_use
from tests.plants import HOUR, random_plant, schedule_of, two_stage_plant


def test_a_second_machine_waits_until_the_only_tool_is_free():
    sheets = two_stage_plant() | {"Tools": [{"Stage": "Bond", "Tool": "Block", "Count": 1, "Families": "SOP"}]}
    (use,) = tool_use(schedule_of(sheets, {"S1": ("A", "B", "C"), "B1": ("A",), "B2": ("B",), "B3": ("C",)}))
    # B1 holds it from 1 h to 3.5 h. B2 would be set up from 2 h on, and holds it until 6 h.
    assert (use.most, use.all_in_use_s, use.waited_s) == (1, 5 * HOUR, 1.5 * HOUR)
    assert (use.waiting.times.tolist(), use.waiting.counts.tolist()) == ([0, 2 * HOUR, 3.5 * HOUR], [0, 1, 0])


@pytest.mark.parametrize("seed", range(12))
def test_use_never_passes_the_count_and_every_wait_is_some_tools(seed):
    schedule = schedule_of(random_plant(seed, 12, 2, floor={"tools"}), {})
    uses = tool_use(schedule)
    assert all(use.most <= use.tool.count for use in uses)
    assert sum(use.waited_s for use in uses) == schedule.tool_wait.sum()
