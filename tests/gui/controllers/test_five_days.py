"""A week's daily rounds on the synthetic sample plants."""

import random
from contextlib import closing
from datetime import timedelta

import openpyxl
import pytest

from packplan.gui.shell.start_page import sample_path
from tests.gui.conftest import field, starts_the_day
from tests.plants import HOUR


def fills(button, **values):
    def answer(dialog):
        for name, value in values.items():
            field(dialog, name.replace("_", " ")).when = value
        return button

    return answer


def exports_two_sheets(plant):
    def answer(dialog):
        field(dialog, "Last shift" if plant.shifts else "Last day").setCurrentIndex(3)
        return "Export"

    return answer


def merges(dialog):
    dialog.merge.setChecked(True)
    return "Import"


def dies_of(plant):
    """Of each lot that leaves the plant under its own name."""
    split = {lot.parent for lot in plant.lots}
    return {(lot.order, lot.name): lot.quantity for number, lot in enumerate(plant.lots) if number not in split}


@pytest.mark.parametrize(("sample", "most_left"), [("floor", 0.5), ("bay", 0.5), ("stack", 0.9)])
def test_five_days_lose_no_die_and_double_none(desk, tmp_path, sample, most_left):
    chance, document, commands = random.Random(5), desk.document, desk.window.commands
    desk.window.files.open_path(sample_path(sample))
    desk.run("mspi")
    expected, held = dies_of(document.plant), [lot.name for lot in document.plant.held]
    first_lots, products = set(expected), sorted({document.plant.families[lot.family] for lot in document.plant.lots})

    def assert_sound():
        assert (dies_of(document.plant), [lot.name for lot in document.plant.held]) == (expected, held)
        desk.assert_valid()

    for day in range(5):
        before, finishes = desk.times(), dict(zip(document.plant.lot_index, document.schedule.finish, strict=True))
        desk.answers = [starts_the_day(document.plant.start + timedelta(days=1))]
        desk.press("Ctrl+T")
        expected = {(order, lot): dies for (order, lot), dies in expected.items() if finishes[lot] > 24 * HOUR}
        assert_sound()
        assert all((machine, end + 24 * HOUR) == before[key][::2] for key, (machine, _, end) in desk.times().items())

        plant, new = document.plant, {f"D{day}-{number}": chance.randint(30, 150) * 100 for number in range(15)}
        due = f"{plant.start + timedelta(days=6):%Y/%m/%d}"
        lines = [f"{lot},{chance.choice(products)},{dies},{due}" for lot, dies in new.items()]
        (tmp_path / "o.csv").write_text("\n".join(["批號,產品族,數量,交期", *lines]), "cp950")
        desk.file_names, desk.answers = [tmp_path / "o.csv"], [merges]
        desk.press("Ctrl+I")
        added = {(order, lot): dies for (order, lot), dies in dies_of(document.plant).items() if order in new}
        assert {name: sum(dies for (order, _), dies in added.items() if order == name) for name in new} == new
        expected |= added
        assert_sound()

        desk.answers = [fills("OK", To=plant.start + timedelta(hours=10)), "Take them off"]
        desk.window.daily.mark_downtime(chance.choice(plant.machines_of(len(plant.stages) // 2)), HOUR)
        assert desk.answers in ([], ["Take them off"])  # asked only if it traps a lot
        assert_sound()

        desk.answers = ["Freeze"]
        commands["freeze"].trigger()
        frozen = {key: times for key, times in desk.times().items() if times[1] < 8 * HOUR}
        score = document.schedule.score
        desk.run("optimise")
        assert_sound()
        assert frozen and frozen.items() <= desk.times().items()
        assert document.schedule.score <= score

        desk.file_names, desk.answers = [tmp_path / f"{day}.xlsx"], [exports_two_sheets(plant)]
        desk.press("Ctrl+E")
        with closing(openpyxl.load_workbook(tmp_path / f"{day}.xlsx", read_only=True)) as book:
            listed = {row[0] for row in book["Lots"].iter_rows(min_row=2, max_col=1, values_only=True)}
        assert listed - set(held) == {order for order, _ in expected}

        saved, desk.file_names = desk.times(), [tmp_path / "floor.packplan"] * (1 + (day == 0))
        desk.press("Ctrl+S", "Ctrl+W", "Ctrl+O")
        assert (desk.times(), document.project.freeze_s) == (saved, 8 * HOUR)
        assert_sound()
    assert len(first_lots & expected.keys()) < most_left * len(first_lots)
