"""CSV, tab-separated text, printed lists and the clipboard."""

import csv
import io
import re
import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator

from packplan.io.read.containers.grid import Book
from packplan.io.tables.cells import trimmed, unwrapped
from packplan.io.tables.faults import InputError, place
from packplan.text import tr

_SEPARATORS = "\t;,|│"
_DOS_END_OF_FILE = "\x1a"
_SAMPLE = 20_000
_UNDERLINE = re.compile(r"^ *[-=]+(?: +[-=]+){2,} *\r?$", re.MULTILINE)
_QUOTED_CELL = re.compile(r'"((?:[^"]|"")*+)"(?=[\t\n]|\Z)')
_CELL_END = re.compile(r"[\t\n]")


def read(text: str, book: Book) -> None:
    sheet, text = book.add_sheet(""), text.rstrip(_DOS_END_OF_FILE)
    declared = re.match(r'"?sep=([^"\r\n])"?[,;]*\r?\n', text)
    if not declared and (underline := _UNDERLINE.search(text[:_SAMPLE])):
        rows = _aligned_rows(text, [match.start() for match in re.finditer(r"[-=]+", underline[0])][1:])
    else:
        sheet.separator = declared[1] if declared else _separator(text)
        rows = _separated_rows(text[declared.end() if declared else 0 :], sheet.separator, book.file)
    for row in rows:
        book.append(sheet, row)


def _separator(text: str) -> str:
    """The one that most lines have the same number of. Titles and decimal commas lose that vote."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:_SAMPLE].splitlines()]

    def votes(separator: str) -> tuple[tuple[int, int], int]:
        counts = Counter(line.count(separator) for line in lines)
        return max(((times, count) for count, times in counts.items() if count >= 2), default=(0, 0)), counts[1]

    return max(_SEPARATORS, key=votes)


def _separated_rows(text: str, separator: str, file: str) -> Iterator[list[str]]:
    body, number, odd_quotes = io.StringIO(text, newline=""), 0, text.count('"') % 2
    # Strict parsing would refuse a space after a closing quote, so swallowed rows are looked for instead.
    try:
        for row in csv.reader(body, delimiter=separator, skipinitialspace=separator not in "\t "):
            for column, cell in enumerate(row):
                if "\n" in cell or "\r" in cell:
                    swallowed = any(line.count(separator) >= max(2, len(row) - 2) for line in cell.splitlines()[1:])
                    if swallowed or (odd_quotes and body.tell() == len(text)):
                        raise _open_quote(place(file, "", number, min(column, 16_383)))
            yield [unwrapped(cell) for cell in row]
            number += 1
    except csv.Error:
        raise _open_quote(place(file, "", number)) from None


def _open_quote(where: str) -> InputError:
    return InputError(tr("{place}: A quotation mark opens here and is not closed.").format(place=where))


def _aligned_rows(text: str, starts: list[int]) -> Iterator[list[str]]:
    """A database's printout, whose dashes under the headings show the columns. Chinese is two places wide."""
    for line in io.StringIO(text, newline=None):
        row, at = [""], 0
        for gap, word in re.findall(r"( *)([^ ]*)", line.rstrip().expandtabs()):
            at += len(gap)
            column = bisect_right(starts, at)
            row += [""] * (column + 1 - len(row))
            row[column] += gap + word
            at += len(word) + sum(unicodedata.east_asian_width(each) in "WF" for each in word)
        yield [trimmed(cell) for cell in row]


def from_clipboard(text: str) -> list[list[str]]:
    """Excel quotes only cells with tabs or line breaks, so any other quotation mark is just a character."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    rows = _clipboard_rows(text, tabs_in_cells=True)
    # Marks such as those of "8 and 12" in two cells also enclose a tab. Only Excel's own leave a rectangle.
    if len(set(map(len, rows))) > 1:
        rows = _clipboard_rows(text, tabs_in_cells=False)
    return rows


def _clipboard_rows(text: str, tabs_in_cells: bool) -> list[list[str]]:
    rows: list[list[str]] = [[]]
    at = 0
    while True:
        quoted = _QUOTED_CELL.match(text, at)
        inside = quoted[1] if quoted else ""
        spans_cells = "\t" in inside and (not tabs_in_cells or "\n" in inside.partition("\t")[2])
        if quoted and not spans_cells and re.search(r'[\t\n"]', inside):
            cell, at = inside.replace('""', '"'), quoted.end()
        else:
            end = found.start() if (found := _CELL_END.search(text, at)) else len(text)
            cell, at = text[at:end], end
        rows[-1].append(trimmed(cell))
        if at == len(text):
            return rows
        if text[at] == "\n":
            rows.append([])
        at += 1


def to_clipboard(rows: Iterable[Iterable[str]]) -> str:
    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if re.search(r'^"|[\t\n]', cell) else cell

    return "".join("\t".join(map(quoted, row)) + "\n" for row in rows)
