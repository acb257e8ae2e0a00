"""Fills in exported shift sheets, as a line leader would."""

import openpyxl

from packplan.engine.analysis.changes import release_of
from packplan.engine.replan.carry_over import carry_over
from packplan.io.actuals.importing import import_actuals
from packplan.io.tables.build_plant import check
from packplan.io.write.shift_sheets import export_shifts
from tests.io.write.test_shift_export import cells_of, shift_sheets

FIELDS = {"start": "Actual start", "end": "Actual end", "dies": "Actual dies so far", "machine": "Actual machine"}
FIELDS["scrap"] = "Scrap"


def run_in(row):
    return row["Lot"].value, row.get("Step", row["Stage"]).value


def shift_rows(sheets):
    """Not those of the crews' lists."""
    return (row for sheet in sheets for row in cells_of(sheet) if "Actual end" in row)


def rows_in(book, lot, step):
    """One for each shift that the run is in, with its cells by heading."""
    return [row for row in shift_rows(shift_sheets(book)) if run_in(row) == (lot, step)]


def write_on(row, **values):
    for key, value in values.items():
        row[FIELDS[key]].value = value


class Round:
    """A released plan with its sheets."""

    def __init__(self, tables, schedule, folder, previous=None):
        self.tables, self.schedule, self.folder = tables, schedule, folder
        self.release = release_of(schedule, previous)
        self.blank = folder / f"release {self.release.number}.xlsx"
        export_shifts(schedule, self.blank, released=previous, release=self.release)

    def copy(self, name="filled.xlsx", change=None, **runs):
        """A keyword like A_Bond fills in that run's first row; a list fills in one row after the other."""
        book = openpyxl.load_workbook(self.blank)
        for run, values in runs.items():
            rows = rows_in(book, *run.replace("__", ".").split("_"))
            for number, each in enumerate(values if isinstance(values, list) else [values]):
                write_on(rows[number], **each)
        if change:
            change(book)
        book.save(self.folder / name)
        return self.folder / name

    def imported(self, to, *paths):
        return import_actuals(self.tables, self.schedule, self.release, paths, to)

    def take(self, imported):
        plant = check(imported.tables).plant
        self.release = self.release.advanced(self.schedule.plant, plant)
        plan = self.schedule.plan.restarted(self.schedule.plant.seconds(imported.to))
        self.tables, self.schedule = imported.tables, carry_over(plant, plan).schedule


def progress(imported):
    """By lot: its stage, machine and dies done, as far as they are given."""
    rows = imported.tables.named("orders")
    return {row.name: " ".join(filter(None, map(row.get, ("at_stage", "on_machine", "done")))) for row in rows}
