"""--advance-to: the project as it stands at a later time."""

from argparse import Namespace
from dataclasses import replace
from datetime import datetime

from packplan.io.inputs import Loaded
from packplan.io.read.workbook import Imported
from packplan.io.tables import dates, limits
from packplan.io.tables.cells import CellError
from packplan.io.tables.faults import InputError
from packplan.io.tables.progress import advanced


def time_to_advance_to(options: Namespace) -> datetime:
    try:
        return dates.when(options.advance_to, options.date_order).at
    except CellError as error:
        raise InputError(f"--advance-to: {error}") from None


def advance(loaded: Loaded, to: datetime, file: str) -> Loaded:
    """Advancing to the plan start itself changes nothing, so a script that is run twice does no harm."""
    project, before, board = loaded.project, loaded.plant, loaded.board()
    if board is None:
        raise InputError(f"{file}: It holds no plan to advance. Give a project that solve has saved with --out.")
    at_s = before.seconds(to)
    if not 0 <= at_s <= limits.PLAN_S:
        place = "before" if at_s < 0 else "too long after"
        raise InputError(f"--advance-to: {to:%Y-%m-%d %H:%M} is {place} the plan start, {before.start:%Y-%m-%d %H:%M}.")
    tables = advanced(project.current.tables, board, at_s)
    after = Imported(tables, file).plant()
    project = replace(
        project,
        current=replace(project.current, tables=tables, plan=board.plan.restarted(at_s)),
        released=project.released and project.released.advanced(before, after),
    )
    finished = len(before.orders.keys() - after.orders.keys())
    return Loaded(project, after, [*loaded.notes, f"Advanced to {to:%Y-%m-%d %H:%M}. Lots finished: {finished:,}."])
