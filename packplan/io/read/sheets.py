"""Reads a workbook or text file as grids of text. Its content tells what kind of file it is, never its name."""

import re
from collections.abc import Callable
from pathlib import Path

from python_calamine import PasswordError

from packplan.held_files import patiently
from packplan.io.read import delimited
from packplan.io.read.containers import encodings, ods, web, xls, xlsb, xlsx, xml2003
from packplan.io.read.containers.grid import Book, DateText, Number, Sheet, Uncalculated, damaged, encrypted
from packplan.io.read.containers.package import Package
from packplan.io.tables import limits
from packplan.io.tables.faults import InputError
from packplan.text import listing, tr

__all__ = ["DateText", "Number", "Sheet", "Uncalculated", "read_bytes", "read_sheets", "sheets_in"]

WORKBOOK_PATTERNS = "*.xlsx *.xlsm *.xls *.xlsb *.ods *.xml"
LIST_PATTERNS = f"{WORKBOOK_PATTERNS} *.csv *.txt *.tsv *.htm *.html *.mht *.mhtml"
_OTHER_KINDS = {b"%PDF": "PDF", b"\x89PNG": "PNG", b"\xff\xd8\xff": "JPEG", b"{\\rtf": "RTF", b"Rar!": "RAR"}
_ARCHIVE = re.compile(rb"^content-type:\s*(multipart/related|text/html)", re.IGNORECASE | re.MULTILINE)
_STATED_ENCODING = re.compile(
    rb"""<(?:meta|\?xml)[^<>]{0,200}?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE
)


def read_bytes(path: Path) -> bytes:
    def read() -> bytes:
        with path.open("rb") as file:
            return file.read((limits.FILE_MB << 20) + 1)

    try:
        if path.is_dir():
            raise InputError(tr("{file}: This is a folder, not a file.").format(file=path))
        data = patiently(read)
    except FileNotFoundError:
        raise InputError(tr("{file}: There is no such file.").format(file=path)) from None
    except OSError as error:
        raise InputError(tr("{file}: It cannot be read: {cause}").format(file=path, cause=error.strerror)) from None
    if len(data) > limits.FILE_MB << 20:
        message = tr("{file}: It is larger than {most} MB. Copy the tables that are needed into a new file.")
        raise InputError(message.format(file=path.name, most=limits.FILE_MB))
    if not data:
        raise InputError(tr("{file}: It is empty.").format(file=path.name))
    return data


def read_sheets(
    path: Path, wanted: Callable[[str], bool] = lambda name: True, encoding: str | None = None
) -> list[Sheet]:
    """Sheets that are not wanted come without rows. `encoding` is for text that does not state its own."""
    return sheets_in(read_bytes(path), path.name, wanted, encoding)


def sheets_in(
    data: bytes, file: str, wanted: Callable[[str], bool] = lambda name: True, encoding: str | None = None
) -> list[Sheet]:
    book = Book(file, wanted)
    try:
        if data.startswith(b"PK\x03\x04"):
            _read_package(Package(data, file), book)
        elif data.startswith((xls.COMPOUND_FILE, *xls.BARE_STREAMS)) and data[4:7:2] != b"\t\t":
            if decoded := xls.read(data, book, encoding):
                for sheet in book.sheets:
                    _note_encoding(sheet, decoded, data, chosen=encoding is not None)
        elif kind := next((kind for sign, kind in _OTHER_KINDS.items() if data.startswith(sign)), None):
            raise _no_table(file, kind)
        else:
            _read_text(data, book, encoding)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise encrypted(file) from None
    except BaseException as error:  # each library raises its own kinds, and a panic in calamine is no Exception
        raise damaged(file) from error
    if not book.sheets:
        raise damaged(file)
    return book.sheets


def _no_table(file: str, kind: str) -> InputError:
    message = tr("{file}: It is {kind}, with no table that can be read. Save the list as .xlsx or CSV.")
    return InputError(message.format(file=file, kind=kind))


def _read_package(package: Package, book: Book) -> None:
    main = package.related(
        "", "officeDocument", "xl/workbook.bin" if "xl/workbook.bin" in package else "xl/workbook.xml"
    )
    if main in package:
        (xlsb if main.lower().endswith(".bin") else xlsx).read(package, main, book)
    elif b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise encrypted(book.file)
    elif "content.xml" in package:
        ods.read(book, package.read("content.xml"), package.read("styles.xml"))
    else:
        raise _no_table(book.file, tr("a zip archive"))


def _read_text(data: bytes, book: Book, encoding: str | None) -> None:
    if _ARCHIVE.search(data[:4000]) and not data.lstrip().startswith(b"<"):
        _read_archive(data, book, encoding)
        return
    decoded = encodings.decode(data, book.file, encoding, _stated_encoding(data))
    text, head = decoded.text, decoded.text[:5000].lstrip()
    if not re.match(
        r"<([?!]|[A-Za-z][\w:]*(\s[^<>]*)?>\s*(<|\Z))|<(html|table|title|h\d|p|b|div|font)\b", head, re.IGNORECASE
    ):
        delimited.read(text, book)
    elif re.search(r"<(\w+:)?Workbook[\s>]", head) and not re.search("<html", head, re.IGNORECASE):
        xml2003.read(text, book)
    elif "opendocument" in head and head.startswith(("<?xml", "<office")):
        ods.read(book, re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode())
    else:
        web.read(text, book, book.add_sheet(""))
        _require_table(book)
    for sheet in book.sheets:
        _note_encoding(sheet, decoded, data, chosen=encoding is not None)


def _stated_encoding(data: bytes) -> str | None:
    found = _STATED_ENCODING.search(data[:5000])
    return found[1].decode() if found else None


def _read_archive(data: bytes, book: Book, encoding: str | None) -> None:
    pages, styles = web.archived_pages(data)
    names: dict[str, str] = {}
    for location, page, stated in pages:
        decoded = encodings.decode(page, book.file, encoding, stated or _stated_encoding(page))
        if linked := web.sheet_names(decoded.text):
            names = linked
        elif not names or location in names:
            sheet = book.add_sheet(names.get(location, ""))
            web.read(decoded.text, book, sheet, styles)
            _note_encoding(sheet, decoded, data, chosen=encoding is not None)
    _require_table(book)


def _require_table(book: Book) -> None:
    if not any(sheet.rows for sheet in book.sheets):
        raise _no_table(book.file, tr("a web page or XML"))


def _name_unreadable_rows(sheet: Sheet, encoding: str) -> None:
    spoilt = (next((text for text in row if encodings.UNREADABLE in text), "") for row in sheet.rows)
    if rows := [f"{tr('row {row}').format(row=number)} ({text[:30]})" for number, text in enumerate(spoilt, 1) if text]:
        message = tr("{place}: Some characters are not {encoding}, and are shown as {sign}. The rest was read: {rows}")
        name = tr(encodings.NAMES.get(encoding, encoding.removesuffix("-sig").upper()))
        sheet.warnings.append(
            message.format(place=sheet.place(), encoding=name, sign=encodings.UNREADABLE, rows=listing(rows, 12))
        )


def _note_encoding(sheet: Sheet, decoded: encodings.Decoded, data: bytes, chosen: bool) -> None:
    if encodings.UNREADABLE in decoded.text:
        _name_unreadable_rows(sheet, decoded.encoding)
    if not decoded.fitting:
        return
    sheet.encodings, sheet.source = decoded.fitting, data
    if chosen:
        return
    used, *others = decoded.fitting
    note = tr("{file}: It does not state its encoding, and was read as {encoding}.")
    note = note.format(file=sheet.file, encoding=tr(encodings.NAMES[used]))
    if decoded.in_doubt and others:
        doubt = tr("If “{text}” looks wrong, choose another encoding in the preview or with --encoding: {names}.")
        sheet.warnings.append(f"{note} {doubt.format(text=encodings.example(decoded.text), names=', '.join(others))}")
    else:
        sheet.notes.append(note)
