"""A machine's calendar is a few layers, and shares all but its own with other machines."""

import random
from dataclasses import replace

import numpy as np
import pytest

from packplan.engine.model.plan import Plan
from packplan.engine.model.resources import Machine
from packplan.engine.model.working_time import DAY, WHOLE_PLANT, Downtime, Scope, Shift
from packplan.engine.replan.carry_over import carry_over
from tests.checker import Rules
from tests.plants import HOUR, plant_of, random_plant, schedule_of, two_stage_plant

LAYERS = {"own shifts", "overtime", "stage downtime", "maintenance"}


def test_machines_with_downtime_of_their_own_share_the_plants():
    machines, rows = 2_000, 5_000
    everywhere = [Downtime(WHOLE_PLANT, row * HOUR + 1800, row * HOUR + 1860) for row in range(rows)]
    own = [Downtime(Scope(machines=frozenset([n])), n * HOUR, n * HOUR + 600) for n in range(machines)]
    plant = replace(
        plant_of(two_stage_plant()),
        machines=tuple(Machine(f"M{number}", min(number, 1)) for number in range(machines)),
        shifts=(Shift("Long", 8 * HOUR, 4 * HOUR),),
        downtime=(*everywhere, *own),
    )
    schedule = carry_over(plant, Plan()).schedule
    assert len(schedule.shop.calendars) < 5 * (machines + rows)
    # A day has 20 open hours, of which the plant loses a minute each, and M49 ten more on the third day.
    assert [schedule.worked(machine, 2 * DAY, 3 * DAY) for machine in (1, 49)] == [20 * 59 * 60, 20 * 59 * 60 - 600]


@pytest.mark.parametrize("seed", range(40))
def test_every_machine_is_open_when_the_checker_says_so(seed):
    sheets, chance = random_plant(seed, 6, 3, process=LAYERS if seed % 4 else False), random.Random(seed)
    schedule, rules = schedule_of(sheets, {}), Rules(sheets)
    for number, machine in enumerate(schedule.plant.machines):
        clock = rules.working_time(machine.name)
        for begin, end in clock.work_spans(0, 90 * HOUR):
            moments = np.array([begin, chance.randrange(begin, end), end - 1])
            worked = schedule.worked_by(number, moments)
            assert schedule.open_after(number, worked).tolist() == moments.tolist()
            assert np.diff(worked).tolist() == np.diff(moments).tolist()
        assert schedule.worked(number, 0, end) == 90 * HOUR
