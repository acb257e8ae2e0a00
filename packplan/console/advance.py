"""--advance-to and --actuals: the project as it stands at a later time."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from packplan.io.actuals.importing import import_actuals
from packplan.io.inputs import Loaded
from packplan.io.tables import dates, limits
from packplan.io.tables.cells import CellError
from packplan.io.tables.faults import InputError
from packplan.io.tables.progress import advanced


def time_in(flag: str, text: str | None, order: dates.DateOrder | None) -> datetime | None:
    try:
        return None if text is None else dates.when(text, order).at
    except CellError as error:
        raise InputError(f"{flag}: {error}") from None


def advance(loaded: Loaded, to: datetime | None, actuals: Sequence[Path], file: str) -> Loaded:
    """Advancing to the plan start itself changes nothing, so a script that is run twice does no harm."""
    tables, board = loaded.project.current.tables, loaded.board()
    if board is None:
        raise InputError(f"{file}: It holds no plan to advance. Give a project that solve has saved with --out.")
    start = loaded.plant.start
    at_s = 0 if to is None else loaded.plant.seconds(to)
    if not 0 <= at_s <= limits.PLAN_S:
        place = "before" if at_s < 0 else "too long after"
        raise InputError(f"--advance-to: {to:%Y-%m-%d %H:%M} is {place} the plan start, {start:%Y-%m-%d %H:%M}.")
    if actuals:
        imported = import_actuals(tables, board, loaded.project.released, actuals, to)
        tables, preview = imported.tables, imported.lines
    else:
        tables, preview = advanced(tables, board, at_s), []
    later = loaded.moved_on(board.plan, tables, file)
    preview = preview or [f"Lots finished: {len(loaded.plant.orders.keys() - later.plant.orders.keys()):,}."]
    return replace(later, notes=[*loaded.notes, f"Advanced to {later.plant.start:%Y-%m-%d %H:%M}.", *preview])
