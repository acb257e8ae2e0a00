"""CSV, tab-separated text and the clipboard."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable

from packplan.io.tables import limits
from packplan.io.tables.cells import trimmed
from packplan.io.tables.faults import InputError, place
from packplan.text import tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;,|"
_CLIPBOARD_CELL = re.compile(r'(?:"((?:[^"\t]|"")*)"(?=[\t\n]|\Z)|([^\t\n]*))(\t|\n|\Z)')


def _decode(data: bytes, file: str) -> tuple[str, list[str]]:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data[:2000].count(0) > len(data[:2000]) // 10:
        encodings = ["utf-16-le" if data[1:2000:2].count(0) > data[:2000:2].count(0) else "utf-16-be"]
    if not encodings:
        # Chinese comes in runs of two-byte characters; a Western accent stands alone among letters.
        chinese = re.search(rb"[\x81-\xfe][\x40-\xfe][\x81-\xfe]|(?<![A-Za-z])[\xa1-\xf9][\xa1-\xfe]", data)
        encodings = ["utf-8", "cp950"] if chinese else ["utf-8", "cp1252", "cp950"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            note = tr("{file}: It does not state its encoding, and was read as {encoding}.")
            return text, [note.format(file=file, encoding=encoding)] if encoding.startswith("cp") else []
    raise InputError(
        tr("{file}: It is not text in a known encoding. Save it from Excel as CSV UTF-8 or as .xlsx.").format(file=file)
    )


def _separator(text: str) -> str:
    """The one that most lines have the same number of. Titles and decimal commas lose that vote."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:20_000].splitlines()]

    def votes(separator: str) -> tuple[int, int]:
        counts = Counter(count for line in lines if (count := line.count(separator)) >= 2)
        return max(((times, count) for count, times in counts.items()), default=(0, 0))

    return max(_SEPARATORS, key=votes)


def read(data: bytes, file: str) -> tuple[list[list[str]], str, list[str]]:
    """The rows, the separator, and notes on what was assumed."""
    text, notes = _decode(data, file)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if text.lstrip().startswith("<"):
        raise InputError(
            tr("{file}: It is a web page or XML. Open it in Excel and save it as .xlsx.").format(file=file)
        )
    declared = re.match(r'"?sep=(.)"?[,;]*\r?\n', text)
    separator = declared[1] if declared else _separator(text)
    body = io.StringIO(text[declared.end() if declared else 0 :], newline="")
    rows: list[list[str]] = []
    # Strict parsing would refuse a space after a closing quote, so swallowed rows are looked for instead.
    try:
        for row in csv.reader(body, delimiter=separator, skipinitialspace=separator != "\t"):
            for column, cell in enumerate(row):
                if "\n" in cell or "\r" in cell:
                    swallowed = any(line.count(separator) >= max(2, len(row) - 2) for line in cell.splitlines()[1:])
                    if swallowed or (body.tell() == len(body.getvalue()) and text.count('"') % 2):
                        raise _open_quote(place(file, "", len(rows), column))
            rows.append([_unwrapped(cell) for cell in row])
            if len(rows) > limits.SHEET_ROWS:
                raise InputError(
                    tr("{file}: It has more than {most:,} rows. Split it.").format(file=file, most=limits.SHEET_ROWS)
                )
    except csv.Error:
        raise _open_quote(place(file, "", len(rows))) from None
    return rows, separator, notes


def _open_quote(where: str) -> InputError:
    return InputError(tr("{place}: A quotation mark opens here and is not closed.").format(place=where))


def _unwrapped(cell: str) -> str:
    """ERP systems write ="000123" to keep Excel from making a number of it."""
    cell = trimmed(cell)
    return cell[2:-1] if len(cell) > 2 and cell.startswith('="') and cell.endswith('"') else cell


def from_clipboard(text: str) -> list[list[str]]:
    """Excel quotes only cells with line breaks, so any other quotation mark is just a character."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    rows: list[list[str]] = [[]]
    for match in _CLIPBOARD_CELL.finditer(text):
        quoted = match[1]
        if quoted is None:
            cell = match[2]
        else:
            cell = quoted.replace('""', '"') if "\n" in quoted or '""' in quoted else f'"{quoted}"'
        rows[-1].append(trimmed(cell))
        if not match[3]:
            break
        if match[3] == "\n":
            rows.append([])
    return rows


def to_clipboard(rows: Iterable[Iterable[str]]) -> str:
    def quoted(cell: str) -> str:
        cell = cell.replace("\t", " ")
        return '"' + cell.replace('"', '""') + '"' if "\n" in cell or cell.startswith('"') else cell

    return "".join("\t".join(map(quoted, row)) + "\n" for row in rows)
