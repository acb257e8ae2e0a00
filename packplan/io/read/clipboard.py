"""Finds what copied cells hold. The clipboard's text has only what they show: 14 for 13,600 in thousands."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from packplan.io.read import delimited
from packplan.io.read.matching import cell_at
from packplan.io.read.sheets import Sheet, sheets_in
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import InputError
from packplan.text import tr

OWN_FORMAT = "application/x-packplan-cells"
"""Marks a copy from our own tables, which show all that they hold."""
_HTML = "text/html"
_FORMATS = ("xml spreadsheet", "star embed source (xml)", "biff8", _HTML)
"""Excel's, LibreOffice's, that of other spreadsheets, and the web's; the fullest first. Each system wraps these names
in its own way, as Qt on Windows does in application/x-qt-windows-mime;value="XML Spreadsheet"."""
_HTML_WITH_VALUES = re.compile(rb"\s(sdval|x:num)\b|content=.?LibreOffice")


def copied_cells(text: str, formats: Sequence[str], data_of: Callable[[str], bytes]) -> Sheet:
    """The text says which cells were copied, and the fullest format that agrees with it says what they hold."""
    copied, has_values = Sheet(tr("Clipboard"), "", delimited.from_clipboard(text)), OWN_FORMAT in formats
    for source, is_exact in () if has_values else _sources(formats, data_of):
        if (held := _laid_over(copied, source)) is not None:
            copied, has_values = held, is_exact
            break
    if not has_values and re.search(r"\d", text):
        copied.notes.append(
            tr("Pasted as shown: the clipboard has only text. If a format rounds or hides anything, import the file.")
        )
    return copied


def _sources(formats: Sequence[str], data_of: Callable[[str], bytes]) -> Iterator[tuple[Sheet, bool]]:
    """Each is fetched only when it is needed, since the other program writes it then."""
    for kind, name in ((kind, name) for kind in _FORMATS for name in formats if kind in name.lower()):
        data = data_of(name)
        if kind in (_FORMATS[0], _HTML) and b"\0" not in data[:8]:
            data = data.partition(b"\0")[0]  # Windows hands over whole blocks of memory
        is_exact = kind != _HTML or bool(_HTML_WITH_VALUES.search(data))
        if kind == _HTML and b"\0" not in data:
            data = b"<html>%b</html>" % data  # it may be a fragment
        with suppress(InputError):
            yield from ((sheet, is_exact) for sheet in sheets_in(data, tr("Clipboard")))


def _laid_over(shown: Sheet, source: Sheet) -> Sheet | None:
    """A format may keep the cells at their place on the sheet, and keep rows that a filter took out of the text."""
    every_row = range(len(source.rows))
    for numbers in (every_row, [number for number in every_row if number not in source.hidden_rows]):
        rows = [source.rows[number] for number in numbers]
        (top, left), (own_top, own_left) = _corner(rows), _corner(shown.rows)
        held = replace(shown, rows=[], hidden_rows=set(), struck=set(), folded=source.folded, epoch=source.epoch)
        for row, line in enumerate(shown.rows):
            at = row + top - own_top
            number, cells = (numbers[at], rows[at]) if 0 <= at < len(rows) else (-1, [])
            columns = range(left - own_left, left - own_left + len(line))
            held.rows.append([cell_at(cells, column) if column >= 0 else "" for column in columns])
            held.struck |= {(row, index) for index, column in enumerate(columns) if (number, column) in source.struck}
            held.hidden_rows |= {row} if number in source.hidden_rows else set()
        pairs = (pair for lines in zip(shown.rows, held.rows, strict=True) for pair in zip(*lines, strict=True))
        if _filled(held.rows) == _filled(rows) and all(_agree(*pair) for pair in pairs):
            return held
    return None


def _corner(rows: Sequence[Sequence[str]]) -> tuple[int, int]:
    """The first row and the first column that hold anything."""
    starts = [(row, next(at for at, text in enumerate(line) if text)) for row, line in enumerate(rows) if any(line)]
    return (starts[0][0], min(column for _, column in starts)) if starts else (0, 0)


def _filled(rows: Sequence[Sequence[str]]) -> int:
    return sum(bool(text) for row in rows for text in row)


def _agree(shown: str, held: str) -> bool:
    """A number or a date can be shown as anything. A merged cell is shown once, and held in all its places."""
    if not shown or type(held) is not str or held in ("TRUE", "FALSE") or held.startswith("#"):
        return True
    return bool(held) and _letters(shown) == _letters(held)


def _letters(text: str) -> str:
    return re.sub(r"""[\s"'=]""", "", name_key(text))
