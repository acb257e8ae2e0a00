"""A callback that fails ends the run, and its error reaches the caller."""

import time

import pytest

from packplan.engine.control import Control
from packplan.engine.solve import Stopped, solve
from tests.plants import plant_of, random_plant

PATIENCE_S = 30


def failing_second_time(error):
    """The first call comes from the caller's own thread, and the later ones from the watcher."""
    calls = []

    def callback(*_):
        calls.append(None)
        if len(calls) == 2:
            raise error

    return callback


def work_until_halted(control):
    while not control.halted and control.seconds < PATIENCE_S:
        time.sleep(0.005)


@pytest.mark.parametrize("callback", ["stop", "progress"])
@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_a_failure_halts_a_part_of_the_run_too(callback, error):
    control = Control(**{callback: failing_second_time(error)})
    with pytest.raises(error), control.watching(), control.part(float("inf")) as part:
        work_until_halted(part)
    assert control.stopped and part.stopped


def test_the_failure_is_not_hidden_by_the_stop_that_it_caused():
    control = Control(progress=failing_second_time(ZeroDivisionError))
    with pytest.raises(ZeroDivisionError), control.watching():
        work_until_halted(control)
        raise Stopped


@pytest.mark.parametrize("callback", ["stop", "progress"])
def test_solve_raises_what_its_callback_raised(callback):
    with pytest.raises(ZeroDivisionError):
        solve(plant_of(random_plant(4, 30, 3)), iterations=10**9, **{callback: failing_second_time(ZeroDivisionError)})
