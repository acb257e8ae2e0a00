"""Getting the engine ready, and waiting for it."""

import signal
import threading

import pytest

import packplan
from packplan import runs
from packplan.cli import main
from packplan.engine import warmup
from packplan.engine.core import kernel_cache
from tests.plants import random_plant, save_workbook


@pytest.fixture
def plant(tmp_path):
    return save_workbook(random_plant(3, 30, 2), tmp_path / "plant.xlsx")


@pytest.fixture
def damaged_cache(tmp_path, monkeypatch):
    """Its list of files has been emptied. This process has the kernels already, so nothing is really compiled."""
    monkeypatch.setattr(kernel_cache, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(kernel_cache, "_used", set())
    monkeypatch.setattr(kernel_cache, "damage_found", threading.Event())
    monkeypatch.setattr(runs, "_loaded", set())
    monkeypatch.setattr(warmup, "warm_up", warmup.warm_up.__wrapped__)
    warmup.warm_up("board")
    next(tmp_path.glob("*.board")).write_bytes(b"")


def test_the_command_line_says_once_that_a_damaged_cache_is_rebuilt(damaged_cache, plant, capsys):
    assert main(["solve", str(plant), "--method", "mspi", "--json"]) == 0
    assert capsys.readouterr().err.count("damaged") == 1
    assert warmup.is_compiled("board")


def test_the_api_logs_that_a_damaged_cache_is_rebuilt(damaged_cache, plant, caplog):
    packplan.solve(packplan.read_plant(plant), "mspi")
    assert "damaged" in caplog.text


def test_an_unwritable_cache_folder_is_named_as_the_cause_of_the_wait(monkeypatch, capsys):
    monkeypatch.setattr(kernel_cache, "cache_folder", lambda: None)
    monkeypatch.setattr(runs, "_loaded", set())
    assert main(["compile"]) == 0
    assert "PACKPLAN_CACHE" in capsys.readouterr().err


def test_ctrl_c_ends_a_run_that_has_no_end_and_reaches_the_caller(plant):
    """Raised in another thread, as Windows does, the signal wakes no wait in this one."""
    threads, polls, most_polls = set(threading.enumerate()), [], 500

    def press_once():
        polls.append(None)
        if len(polls) == 5:
            signal.raise_signal(signal.SIGINT)
        return len(polls) >= most_polls

    with pytest.raises(KeyboardInterrupt):
        packplan.solve(packplan.read_plant(plant), iterations=10**9, stop=press_once)
    assert len(polls) < most_polls
    assert set(threading.enumerate()) <= threads


@pytest.mark.parametrize("callback", ["stop", "progress"])
def test_a_failing_callback_ends_the_run_and_reaches_the_caller(callback, plant):
    answers = [False] * 3
    with pytest.raises(IndexError):
        packplan.solve(packplan.read_plant(plant), iterations=10**9, **{callback: lambda *_: answers.pop()})


USE_EVERYTHING = """
import sys
from pathlib import Path
from numba.core import event
from packplan.engine import warmup
from packplan.engine.analysis.changes import release_of
from packplan.engine.analysis.risk import risk_of
from packplan.engine.methods.search.expedite import expedite
from packplan.engine.methods.search.settle import settle
from packplan.engine.model.objective import Score
from packplan.engine.model.plan import Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.replan.explain import explain, suggest
from packplan.engine.solve import recover, solve
from packplan.io.tables.progress import advanced
from packplan.io.write.shift_sheets import export_shifts
from tests.plants import plant_of, random_plant, tables_of

def cases():
    for seed, lots, stages in ((1, 1, 1), (2, 30, 1), (3, 1, 3), (4, 20, 3), (5, 0, 2)):
        sheets = random_plant(seed, lots, stages, floor=stages == 3)
        plant = plant_of(sheets)
        yield tables_of(sheets).tables, plant, carry_over(plant, Plan()).schedule

def use_the_board():
    for tables, plant, board in cases():
        risk_of(board), board.tool_spans(), advanced(tables, board, 7200)
        export_shifts(board, Path(sys.argv[1]), released=release_of(board))
        [(explain(board, lot), suggest(board, lot)) for lot in range(min(len(plant.lots), 2))]

def use_the_search():
    for _, plant, first in cases():
        board = solve(plant, iterations=12, start_from=first, released=release_of(first)).schedule
        recover(board, Score(), freeze_s=3600, time_limit=0.2), settle(board, first, seconds=0.1)
        [expedite(board, name, seconds=0.1) for name in list(plant.orders)[-1:]]

with event.install_recorder("numba:compile") as compiled:
    warmup.warm_up("board")
    use_the_board()
    for part in warmup.PARTS:
        warmup.warm_up(part)
    use_the_search()
print(sorted({each.data["dispatcher"].__name__ for _, each in compiled.buffer}))
"""


def test_kernels_are_cached_whole_so_nothing_compiles_later(run_python, tmp_path):
    """One that the warm-up misses would be compiled in the window's own process, without notice."""
    done = run_python(USE_EVERYTHING, tmp_path / "shifts.xlsx")
    assert done.stdout == "[]\n", done.stderr
