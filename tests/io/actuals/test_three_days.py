"""Day after day: export, fill in, import and plan again. A floor of the test's own keeps count of every die."""

import random
from collections import Counter
from datetime import timedelta

import numpy as np
import openpyxl
import pytest

from packplan.engine.solve import solve
from packplan.gui.shell.start_page import sample_path
from packplan.io.read.workbook import read_workbook
from tests.io.actuals.filling import Round, run_in, shift_rows, write_on
from tests.io.write.test_shift_export import shift_sheets
from tests.plants import assert_valid, random_plant, sheets_of, tables_of

DAY = 86_400


def dies_ahead(plant):
    """By order and step."""
    dies = Counter()
    for lot in plant.lots:
        for place, visit in enumerate(lot.visits):
            dies[lot.order, visit.step.name] += lot.quantity - lot.done * (place == 0)
    return +dies


def work_a_day(schedule, chance):
    """The floor falls behind by a tenth, and moves one run that a free machine can take.

    Gives what it writes for each run, and the dies that it has done by order and step. Of a finished batch, it
    writes on the first row alone.
    """
    plant, written, done = schedule.plant, {}, Counter()
    times = np.array([schedule.start, schedule.end]) * 11 // 600 * 60
    runs = [(op, *times[:, op].tolist()) for op in schedule.queued.tolist()]
    for op, start, end in runs:
        lot, running = plant.lot_of(op), schedule.is_running(op)
        before = lot.done * running
        if end <= DAY:
            dies, entry = lot.quantity, {"end": plant.when(end)} | ({} if running else {"start": plant.when(start)})
        elif start < DAY or running:
            dies = min(lot.quantity - 1, before + max(0, (lot.quantity - before) * (DAY - start) // (end - start + 1)))
            entry = {"dies": dies} | ({} if running else {"start": plant.when(start)})
        else:
            dies, entry = 0, {"dies": 0}
        written[plant.ops.key(op)] = {} if end <= DAY and schedule.batch[op] != op else entry
        done[lot.order, plant.ops.step(op).name] += dies - before
    moves = [
        (op, plant.machines[other].name)
        for op, start, end in runs
        if 0 < start < end < DAY and schedule.batch[op] == op
        for other in plant.machines_of(plant.ops.stage[op])
        if other != schedule.machine(op) and plant.run_on(op, other) is not None
    ]
    op, machine = chance.choice(moves)
    written[plant.ops.key(op)]["machine"] = machine
    return written, done, machine


def fill_in(day, written):
    """Each run on its row in the day's last shift that has one."""
    book, ends, rows = openpyxl.load_workbook(day.blank), day.schedule.plant.when(DAY), {}
    for sheet in shift_sheets(book):
        if (code := sheet[2][-2].value) and code.split("-")[3] < f"{ends:%Y%m%d%H%M%S}":
            rows |= {run_in(row): row for row in shift_rows([sheet]) if row["Lot"].value}
    for run, row in rows.items():
        write_on(row, **written[run])
    book.save(day.folder / "filled.xlsx")
    return day.folder / "filled.xlsx"


@pytest.mark.parametrize(
    "source",
    [
        lambda: tables_of(random_plant(5, 150, 3, 4, floor=True)),
        lambda: read_workbook(sample_path("bay")),
        lambda: read_workbook(sample_path("stack")),
    ],
    ids=["random", "bay", "stack"],
)
def test_three_days_lose_no_die_and_double_none(source, tmp_path):
    chance, imported = random.Random(1), source()
    tables, plant, release = imported.tables, imported.plant(), None
    ahead, first_start = dies_ahead(plant), plant.start
    for _ in range(3):
        schedule = solve(plant, "optimise", iterations=30, released=release).schedule
        assert_valid(sheets_of(tables), schedule)
        day = Round(tables, schedule, tmp_path, release)
        written, done, other_machine = work_a_day(schedule, chance)
        path = fill_in(day, written)
        taken = day.imported(plant.when(DAY), path)
        assert any(row[1] == other_machine and "It was planned on" in row[3] for row in taken.sections[0].rows)
        day.take(taken)
        assert day.imported(taken.to, path).tables == taken.tables
        tables, plant, release = day.tables, day.schedule.plant, day.release
        ahead -= done
        assert +done and dies_ahead(plant) == ahead
    assert (release.number, plant.start - first_start) == (3, timedelta(days=3))
    assert "Changes" in openpyxl.load_workbook(Round(tables, day.schedule, tmp_path, release).blank, read_only=True)
