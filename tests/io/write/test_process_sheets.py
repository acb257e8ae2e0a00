"""The floor's papers for routes, ovens, longest waits, crews and calendars by machine."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from packplan.engine.analysis.changes import release_of
from packplan.engine.replan.carry_over import carry_over
from packplan.io.write.paperwork import Paperwork, Selection
from packplan.io.write.setup_handouts import setup_handouts
from tests.engine.replan.test_advance_without_news import PROCESS
from tests.io.write.test_shift_export import NOTES, WHOLE_PLAN, columns, exported, rows_of, shift_sheets
from tests.plants import (
    HOUR,
    TWO_STAGE_QUEUES,
    any_schedule,
    at,
    random_plant,
    schedule_of,
    stack_plant,
    stack_schedule,
    two_stage_plant,
)

SHIFTS = [{"Shift": "Day", "Start": "08:00", "End": "20:00"}, {"Shift": "Night", "Start": "20:00", "End": "08:00"}]


def on(machine, sheet):
    return [row for row in rows_of(sheet) if row["Machine"] == machine]


def test_each_row_names_its_step_and_an_oven_has_a_loading_list(tmp_path):
    book = exported(stack_schedule(), tmp_path)
    assert columns(on("B1", book["Mon 01-04"]), "Step", NOTES) == [
        ("DB1", "Setup 08:00, 30 min\nfrom Idle"), ("DB2", "Recipe Top die\nSetup 11:00, 30 min\nfrom Stack"),
    ]  # fmt: skip
    assert columns(on("Oven", book["Mon 01-04"]), "Lot", "Step", "Start", NOTES) == [
        ("A", "Cure1", at(1.5), "▼ Load lots: 2 of 2\nRecipe 150C"), ("B", "Cure1", at(1.5), "same batch"),
        ("A", "Cure2", at(4.5), "▼ Load lots: 2 of 2\nRecipe 150C"), ("B", "Cure2", at(4.5), "same batch"),
    ]  # fmt: skip
    assert columns(rows_of(book["Schedule"], 1)[-3:], "Step", "Recipe", "Batch", "Lots in the batch") == [
        ("Cure1", "150C", 1, 2), ("Cure2", "150C", 2, 2), ("Cure2", "150C", 2, 2),
    ]  # fmt: skip
    assert "A +1" in {cell.value for row in book["Gantt"].iter_rows() for cell in row}
    assert columns(rows_of(book["Load"], 1)[-1:], "Machine", "Run (h)") == [("Oven", 4)]


def test_a_batch_that_runs_on_after_the_shift_counts_its_dies_in_that_shift(tmp_path):
    sheets = stack_plant() | {"Shifts": [{"Shift": "Short", "Start": "08:00", "End": "13:00"}]}
    (sheet,) = shift_sheets(exported(stack_schedule(sheets), tmp_path))
    assert columns(on("Oven", sheet)[2:], "End", "Dies this shift") == [("14:30 ▶\n01-04", 3600)] * 2


def test_a_run_says_when_it_may_start_and_a_batch_has_the_narrowest_window(tmp_path):
    sheets = stack_plant()
    sheets["Stages"][1]["Longest wait (min)"] = 30
    sheets["Orders"][1]["DB1 (ready)"] = at(2)
    board = stack_schedule(sheets)
    held_back = carry_over(board.plant, replace(board.plan, not_before={("A", "DB1"): HOUR})).schedule
    book = exported(held_back, tmp_path)
    notes = {(row["Lot"], row["Step"]): row[NOTES].split("\n") for row in rows_of(book["Mon 01-04"])}
    assert (notes["A", "DB1"][-1], notes["B", "DB1"][-1]) == ("Not before 09:00", "Material comes 10:00")
    assert notes["A", "Cure1"][-1] == "Start by 10:30  ! OVERSTAYS 30 min"
    assert notes["B", "Cure1"] == ["same batch", "Start by 10:30"]
    summary = {row[0].value: row[1].value for row in book["Summary"].iter_rows()}
    assert (summary["Overstay (h)"], summary["Number of setups"], summary["Mean cycle time (h)"]) == (0.5, 4, 8)
    assert columns(rows_of(book["Lots"], 1), "Lot", "Overstay (h)") == [("A", 0.5), ("B", None)]
    assert rows_of(book["Schedule"], 1)[0]["Not before"] == at(1)


def test_a_crew_has_a_list_of_its_setups_in_order_of_time(tmp_path):
    sheets = two_stage_plant() | {"Shifts": SHIFTS, "Crews": [{"Crew": "Techs", "Count": 1, "Stages": "Saw, Bond"}]}
    book = exported(schedule_of(sheets), tmp_path)
    assert book.sheetnames == [*WHOLE_PLAN, "01-04 Day", "01-04 Day Techs"]
    setups = rows_of(book["01-04 Day Techs"])
    assert columns(setups, "Setup start", "Machine", "Setup from", "Set up for", "Run starts") == [
        ("08:00", "S1", "Idle", "SOP", "08:30"), ("08:30", "B1", "Idle", "SOP", "09:30"),
        ("09:00", "B2", "Idle", "QFN", "12:00"), ("10:30", "S1", "SOP", "QFN", "11:00"),
    ]  # fmt: skip
    assert on("B2", book["01-04 Day"])[0][NOTES] == "Setup 09:00, 30 min\nfrom Idle"
    (bond_only,) = setup_handouts(Paperwork(schedule_of(sheets), Selection(stages=[1])))
    assert len(bond_only.lines) == 2


def test_a_crew_has_one_list_while_an_area_works_other_hours(tmp_path):
    sheets = two_stage_plant() | {"Crews": [{"Crew": "Techs", "Count": 1, "Stages": "Saw, Bond"}]}
    sheets["Shifts"] = [*SHIFTS, {"Shift": "Saw day", "Start": "08:00", "End": "10:00", "For": "Saw"}]
    sheets["Overtime"] = [{"For": "S1", "From": at(2), "To": at(6)}]
    book = exported(schedule_of(sheets), tmp_path)
    assert [name for name in book.sheetnames if "Techs" in name] == ["01-04 Day Techs"]
    assert columns(rows_of(book["01-04 Day Techs"]), "Setup start", "Machine") == [
        ("08:00", "S1"), ("08:30", "B1"), ("09:00", "B2"), ("10:30", "S1"),
    ]  # fmt: skip


def test_a_runs_old_start_is_not_written_beside_its_limit(tmp_path):
    sheets = two_stage_plant()
    sheets["Stages"][1]["Longest wait (min)"] = 240
    first = release_of(schedule_of(sheets))
    sheets["Orders"][0]["Ready"] = at(2)
    rows = rows_of(exported(schedule_of(sheets), tmp_path, released=first)["Mon 01-04"])
    (notes,) = (row[NOTES] for row in rows if (row["Machine"], row["Lot"]) == ("B1", "B"))
    assert notes.split("\n") == ["Start by 16:00", "was 11:30"]


def test_each_area_has_sheets_for_its_own_shifts_and_overtime(tmp_path):
    sheets = two_stage_plant()
    sheets["Shifts"] = [*SHIFTS, {"Shift": "Bond day", "Start": "09:00", "End": "12:00", "For": "Bond"}]
    sheets["Overtime"] = [{"For": "B1", "From": at(3), "To": at(6)}]
    first = release_of(schedule_of(sheets, TWO_STAGE_QUEUES | {"B1": ("A",), "B2": ("B", "C")}))
    book = exported(schedule_of(sheets), tmp_path, released=first)
    work = {sheet.title: columns(rows_of(sheet), "Machine", "Lot") for sheet in shift_sheets(book)}
    assert {name: rows for name, rows in work.items() if rows} == {
        "01-04 Day": [("S1", "A"), ("S1", "B"), ("S1", "C")],
        "01-04 Bond day": [("B1", "A"), ("B1", "B"), ("B2", "C")],
        "01-04 Overtime": [("B1", "B")],
        "01-05 Bond day": [("B2", "C")],
    }
    assert book["01-04 Overtime"]["A1"].value.endswith("12:00–14:00")
    assert rows_of(book["Changes"])[0]["Shift"] == "Mon 01-04 Bond day"
    assert not any("Day" in name for name in exported(schedule_of(sheets), tmp_path, Selection(stages=[1])).sheetnames)


def test_a_plant_without_these_rules_has_no_column_for_them(tmp_path):
    book = exported(schedule_of(two_stage_plant()), tmp_path)
    headings = {cell.value for row in (book["Mon 01-04"][3], book["Schedule"][1], book["Lots"][1]) for cell in row}
    assert not headings & {"Step", "Recipe", "Batch", "Crew", "Not before", "Start by", "Overstay (h)"}


@pytest.mark.parametrize("seed", range(30))
def test_every_die_is_on_one_sheet_and_every_setup_on_its_crews_list(seed):
    chance = random.Random(seed)
    sheets = random_plant(chance, 6, 3, floor=True, process=[name for name in PROCESS if chance.random() < 0.7])
    schedule = any_schedule(sheets, chance)
    plant, paperwork, dies = schedule.plant, Paperwork(schedule), Counter()
    for period, machines in paperwork.periods.items():
        for run, done in paperwork.facts.work_in(period, machines):
            dies[plant.lots[run.lot].name, run.step] += done
    assert dict(dies) == {
        (lot.name, visit.step.name): lot.quantity - lot.done * (place == 0)
        for lot in plant.lots
        for place, visit in enumerate(lot.visits)
    }
    begun = [line for each in setup_handouts(paperwork) for line in each.lines if "◀" not in line.cells[0]]
    assert len(begun) == ((schedule.setup > 0) & (schedule.crew >= 0)).sum()
