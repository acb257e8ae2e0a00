import numpy as np
import pytest

from packplan.engine.analysis.load import Level, stage_load
from packplan.engine.analysis.overview import Overview
from packplan.engine.analysis.shift_periods import Period
from tests.plants import HOUR, at, random_plant, schedule_of, stack_plant, stack_schedule, two_stage_plant


def test_load_counts_runs_and_setups_against_open_time():
    sheets = two_stage_plant()
    sheets["Downtime"] = [{"Machine": "B3", "From": at(0), "To": at(1)}, {"From": at(8), "To": at(12)}]
    load = stage_load(schedule_of(sheets), [Period("", 0, h * HOUR, (h + 4) * HOUR) for h in (0, 4, 8)])
    # Bond in the first four hours: B1 from 1 h on, and B2's setup from 3.5 h on.
    assert (load.busy / HOUR).tolist() == [[4, 0, 0], [3.5, 3.5, 0]]
    assert (load.open / HOUR).tolist() == [[4, 4, 0], [11, 12, 0]]
    assert np.isnan(load.share[:, 2]).all()


def test_a_batch_counts_once_and_only_while_its_oven_is_open():
    whole_day = [Period("", 0, 0, 24 * HOUR)]
    assert (stage_load(stack_schedule(), whole_day).busy / HOUR).tolist() == [[6], [4]]
    sheets = stack_plant() | {"Shifts": [{"Shift": "Day", "Start": 8, "End": 13}]}  # the second cure runs on for 1.5 h
    assert (stage_load(stack_schedule(sheets), whole_day).busy / HOUR).tolist() == [[6], [2.5]]


@pytest.mark.parametrize("seed", range(12))
def test_the_shifts_hold_all_work_and_never_more_than_their_open_time(seed):
    schedule = schedule_of(
        random_plant(seed, 10, 3, process=seed % 2 * ["routes", "own shifts", "overtime", "crews"]), {}
    )
    load = stage_load(schedule, Overview(schedule).shifts)
    assert (
        load.busy.sum(axis=1).tolist()
        == np.bincount(schedule.plant.ops.stage, schedule.run + schedule.setup, 3).tolist()
    )
    assert ((load.busy >= 0) & (load.busy <= load.open)).all()


@pytest.mark.parametrize("seed", range(20))
def test_a_level_agrees_with_counting_second_by_second(seed):
    chance = np.random.default_rng(seed)
    begins = chance.integers(0, 40, seed // 2)
    ends = begins + chance.integers(0, 12, len(begins))
    level, counts = Level(begins, ends), [int(((begins <= t) & (t < ends)).sum()) for t in range(70)]
    from_s = chance.integers(0, 60, 15)
    to_s = from_s + chance.integers(1, 10, 15)
    assert level.peaks(from_s, to_s).tolist() == [max(counts[a:b]) for a, b in zip(from_s, to_s, strict=True)]
    assert level.peak(5, 50) == (most := max(counts[5:50]), counts.index(most, 5))
