"""The workbook for the floor: a sheet for each shift, behind those that cover the whole plan."""

import gc
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from packplan.engine.analysis.risk import Risk, risk_of
from packplan.engine.model.release import Release
from packplan.engine.schedule import Schedule
from packplan.io.tables.faults import InputError
from packplan.io.write import overview_sheets
from packplan.io.write.changes_handout import changes_handout
from packplan.io.write.gantt_sheet import write_gantt
from packplan.io.write.handout import Handout, write_handout
from packplan.io.write.load_sheet import write_load
from packplan.io.write.meeting_sheet import write_overview
from packplan.io.write.paperwork import Paperwork, Selection
from packplan.io.write.setup_handouts import setup_handouts
from packplan.io.write.shift_handouts import ShiftHandouts
from packplan.io.write.xlsx import writing
from packplan.text import sentences, tr

_OTHER_FORMATS = re.compile(r"\.(pdf|csv|tsv|txt|xls[bm]?|xlt[xm]?|ods|xml|html?|json|docx?|png)", re.IGNORECASE)


def require_workbook_name(path: Path) -> None:
    """Under the name of another format, no program would open the file."""
    if _OTHER_FORMATS.fullmatch(path.suffix):
        message = tr("{file}: The shift sheets are an Excel workbook, so the name must end in .xlsx.")
        hint = tr("The window's Export shifts can save a PDF.") if path.suffix.lower() == ".pdf" else ""
        raise InputError(sentences(message.format(file=path), hint))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """It would spend a fifth of the export in searching the plant, and the rows leave it nothing to find."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def export_shifts(
    schedule: Schedule, path: Path, selection: Selection | None = None, method: str = "",
    progress: Callable[[float], None] = lambda share: None, *,
    released: Release | None = None, release: Release | None = None, risk: Risk | None = None,
) -> None:  # fmt: skip
    """`released` and `release` are as in Paperwork. `progress` may raise, to give up; the old file then stays."""
    require_workbook_name(path)
    paperwork = Paperwork(schedule, selection or Selection(), released, release)
    with _collector_paused(), writing(path, paperwork.stamp, shorten=True) as book:
        risk = risk or risk_of(schedule)
        overview_sheets.write_summary(book.sheet(tr("Summary")), paperwork, method, risk)
        write_overview(book.sheet(tr("Overview")), schedule, risk.at_risk)
        if changes := changes_handout(paperwork):
            write_handout(book.sheet(changes.name), changes)
        overview_sheets.write_schedule(book.sheet(tr("Schedule")), paperwork, lambda share: progress(0.3 * share))
        overview_sheets.write_lots(book.sheet(tr("Lots")), paperwork, risk)
        if schedule.plant.held:
            overview_sheets.write_held(book.sheet(tr("On hold")), schedule.plant)
        write_load(book.sheet(tr("Load")), schedule, paperwork.stages)
        write_gantt(book.sheet(tr("Gantt")), paperwork)
        for handout in floor_handouts(paperwork, lambda share: progress(0.35 + 0.6 * share)):
            write_handout(book.sheet(handout.name), handout)


def floor_handouts(paperwork: Paperwork, progress: Callable[[float], None]) -> Iterator[Handout]:
    """Each shift's sheet, and behind them the crews' setup lists."""
    shifts = ShiftHandouts(paperwork)
    for number, period in enumerate(paperwork.periods):
        progress(number / len(paperwork.periods))
        yield shifts.of(period)
    yield from setup_handouts(paperwork)
