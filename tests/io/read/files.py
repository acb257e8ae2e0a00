"""Writes one list in every container, and reads lists into the two-stage plant."""

import io
import quopri
import struct
import zipfile
from datetime import datetime, timedelta
from html import escape
from typing import NamedTuple

import openpyxl
from openpyxl.styles import Font

from packplan.io.read.orders import replace_orders
from packplan.io.read.workbook import read_workbook
from packplan.io.tables.faults import InputError
from tests.plants import save_workbook, tables_of, two_stage_plant


class Cell(NamedTuple):
    value: object
    code: str = "General"
    shown: str = ""
    struck: bool = False


def serial(at):
    return (at - datetime(1899, 12, 30)).total_seconds() / 86_400


def _cells(row):
    return [each if isinstance(each, Cell) else Cell(each, shown=str(each)) for each in row]


def _looks(rows):
    return list(dict.fromkeys([("General", False), *((c.code, c.struck) for row in rows for c in _cells(row))]))


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def parts_of(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def xlsx(rows, hidden=(), change=None):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for number, row in enumerate(rows):
        book.active.row_dimensions[number + 1].hidden = number in hidden
        for column, cell in enumerate(_cells(row)):
            made = book.active.cell(number + 1, column + 1, cell.value)
            made.number_format, made.font = cell.code, Font(strike=cell.struck)
    if change:
        change(book.active)
    book.save(data)
    return data.getvalue()


def biff(rows, hidden=()):
    """The records of an .xls without their container."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def text(words, size="<H"):
        return struct.pack(size, len(words)) + b"\1" + words.encode("utf-16-le")

    def opening(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 3515, 1996, 0, 6))

    looks = _looks(rows)
    head = opening(5) + record(0x42, struct.pack("<H", 1200))
    for struck in (False, True):
        head += record(0x31, struct.pack("<HHHHHBBBB", 200, 8 * struck, 8, 400, 0, 0, 0, 0, 0) + text("Arial", "<B"))
    for number, (code, _) in enumerate(looks):
        head += record(0x41E, struct.pack("<H", 164 + number) + text(code))
    for number, (_, struck) in enumerate(looks):
        head += record(0xE0, struct.pack("<HHH", struck, 164 + number, 0) + bytes(14))
    body = opening(0x10)
    for number, row in enumerate(rows):
        body += record(0x208, struct.pack("<HHHHII", number, 0, len(row), 255, 0, 0x100 | 0x20 * (number in hidden)))
        for column, cell in enumerate(_cells(row)):
            at = struct.pack("<HHH", number, column, looks.index((cell.code, cell.struck)))
            is_text = isinstance(cell.value, str)
            body += (
                record(0x204, at + text(cell.value)) if is_text else record(0x203, at + struct.pack("<d", cell.value))
            )
    name = b"\0\0" + text("Orders", "<B")
    return head + record(0x85, struct.pack("<I", len(head) + 12 + len(name)) + name) + record(10) + body + record(10)


def xls(rows, hidden=()):
    """Sector 0 is the table of sectors, 1 is the directory, and the records follow."""

    def entry(name, kind, child, start, size):
        title = (name + "\0").encode("utf-16-le")
        links = struct.pack("<HBBiii", len(title), kind, 1, -1, -1, child)
        return title.ljust(64, b"\0") + links + bytes(36) + struct.pack("<iQ", start, size)

    stream = biff(rows, hidden).ljust(4096, b"\0")
    count = -(-len(stream) // 512)
    header = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(16) + struct.pack("<5H", 0x3E, 3, 0xFFFE, 9, 6) + bytes(10)
    header += struct.pack("<9i", 1, 1, 0, 4096, -2, 0, -2, 0, 0)
    chains = struct.pack(f"<{count + 2}i", -3, -2, *range(3, count + 2), -2)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, len(stream))
    return (
        header.ljust(512, b"\xff")
        + chains.ljust(512, b"\xff")
        + directory.ljust(512, b"\0")
        + stream.ljust(512 * count, b"\0")
    )


def xlsb(rows, hidden=()):
    def record(kind, body=b""):
        small = (bytes([n] if n < 128 else [n & 127 | 128, n >> 7]) for n in (kind, len(body)))
        return b"".join(small) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def links(*targets):
        kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        each = (
            f'<Relationship Id="rId{n}" Type="{kinds}/{kind}" Target="{to}"/>'
            for n, (kind, to) in enumerate(targets, 1)
        )
        return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{"".join(each)}</Relationships>'

    looks = _looks(rows)
    styles = record(278) + record(615, struct.pack("<I", len(looks)))
    styles += b"".join(record(44, struct.pack("<H", 164 + n) + text(code)) for n, (code, _) in enumerate(looks))
    styles += record(616) + record(611, struct.pack("<I", 2))
    styles += b"".join(record(43, struct.pack("<HHH", 200, flag, 400) + bytes(15) + text("Arial")) for flag in (0, 8))
    styles += record(612) + record(626, struct.pack("<I", 1)) + record(47, b"\xff\xff" + bytes(14)) + record(627)
    styles += record(617, struct.pack("<I", len(looks)))
    styles += b"".join(
        record(47, struct.pack("<HHH", 0, 164 + n, s) + bytes(8) + b"\3\0") for n, (_, s) in enumerate(looks)
    )
    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)) + record(145)
    for number, row in enumerate(rows):
        sheet += record(0, struct.pack("<IIHBBBI", number, 0, 300, 0, 0x10 * (number in hidden), 0, 0))
        for column, cell in enumerate(_cells(row)):
            at = struct.pack("<II", column, looks.index((cell.code, cell.struck)))
            is_text = isinstance(cell.value, str)
            sheet += record(6, at + text(cell.value)) if is_text else record(5, at + struct.pack("<d", cell.value))
    listed = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("Orders"))
    return zipped(
        {
            "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
            "xl/_rels/workbook.bin.rels": links(("worksheet", "worksheets/sheet1.bin"), ("styles", "styles.bin")),
            "xl/workbook.bin": record(131) + record(143) + listed + record(144) + record(157, bytes(26)) + record(132),
            "xl/styles.bin": styles + record(618) + record(279),
            "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
        }
    )


def _iso(cell):
    return (datetime(1899, 12, 30) + timedelta(seconds=round(cell.value * 86_400))).isoformat()


def flat_ods(rows, hidden=()):
    def typed(cell):
        if isinstance(cell.value, str):
            return 'o:value-type="string"'
        if "y" in cell.code:
            return f'o:value-type="date" o:date-value="{_iso(cell)}"'
        if ":" in cell.code:
            return f'o:value-type="time" o:time-value="PT{round(cell.value * 1440)}M"'
        return f'o:value-type="float" o:value="{cell.value}"'

    lines = "".join(
        f'<t:table-row t:visibility="{"collapse" if number in hidden else "visible"}">'
        + "".join(
            f'<t:table-cell t:style-name="s{c.struck:d}" {typed(c)}><x:p>{escape(c.shown)}</x:p></t:table-cell>'
            for c in _cells(row)
        )
        + '<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'
        for number, row in enumerate(rows)
    )
    spaces = (("o", "office"), ("t", "table"), ("x", "text"), ("s", "style"))
    names = " ".join(f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for short, name in spaces)
    return (
        f'<?xml version="1.0"?><o:document {names}><s:style s:name="s1">'
        '<s:text-properties s:text-line-through-style="solid"/></s:style>'
        f'<t:table t:name="Orders">{lines}<t:table-row t:number-rows-repeated="1048000">'
        '<t:table-cell t:number-columns-repeated="16384"/></t:table-row></t:table></o:document>'
    ).encode()


def ods(rows, hidden=()):
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": flat_ods(rows, hidden)})


def xml2003(rows, hidden=()):
    def data(cell):
        if isinstance(cell.value, str):
            return f'<Data ss:Type="String">{cell.value}</Data>'  # with its ampersands bare, as ERP systems leave them
        kind, value = ("DateTime", _iso(cell) + ".000") if "y" in cell.code else ("Number", cell.value)
        return f'<Data ss:Type="{kind}">{value}</Data>'

    looks, space = _looks(rows), "urn:schemas-microsoft-com:office:spreadsheet"
    styles = "".join(
        f'<Style ss:ID="s{n}"><Font ss:StrikeThrough="{struck:d}"/><NumberFormat ss:Format="{escape(code)}"/></Style>'
        for n, (code, struck) in enumerate(looks)
    )
    lines = "".join(
        f'<Row ss:Hidden="{number in hidden:d}">'
        + "".join(f'<Cell ss:StyleID="s{looks.index((c.code, c.struck))}">{data(c)}</Cell>' for c in _cells(row))
        + "</Row>"
        for number, row in enumerate(rows)
    )
    return (
        f'\n<?xml version="1.0" encoding="Big5"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>{styles}</Styles>'
        f'<Worksheet ss:Name="Orders"><Table>{lines}</Table></Worksheet></Workbook>'
    ).encode("cp950")


def html(rows, hidden=()):
    def written(cell):
        exact = "" if isinstance(cell.value, str) else f' x:num="{cell.value}"'
        return f"<td class=s{cell.struck:d}{exact}>{escape(cell.shown)}&nbsp;"

    lines = "".join(
        f"<TR{' style=display:none' * (number in hidden)}>{''.join(map(written, _cells(row)))}\n"
        for number, row in enumerate(rows)
    )
    return f"<html><style>.s1 {{text-decoration: line-through}}</style><table>{lines}</table></html>".encode()


def mhtml(rows, hidden=()):
    return (
        b'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="cut"\r\n\r\n--cut\r\n'
        b'Content-Transfer-Encoding: quoted-printable\r\nContent-Type: text/html; charset="gb2312"\r\n\r\n'
        + quopri.encodestring(html(rows, hidden).decode().encode("gbk"))
        + b"\r\n--cut--\r\n"
    )


WRITERS = (xlsx, xls, biff, xlsb, ods, flat_ods, xml2003, html, mhtml)


def orders_from(folder, content, **options):
    """Text, bytes or rows, as the orders of the two-stage plant."""
    data = content.encode() if isinstance(content, str) else content if isinstance(content, bytes) else xlsx(content)
    (folder / "o.dat").write_bytes(data)
    return replace_orders(tables_of(two_stage_plant()), folder / "o.dat", **options)


def plant_from(folder, sheets, change=None):
    """The two-stage plant with these sheets, which have just the headings of their rows."""

    def write(book):
        for name, rows in sheets.items():
            if name in book:
                del book[name]
            sheet, headings = book.create_sheet(name), list({key: None for row in rows for key in row})
            for line in (headings, *([row.get(key) for key in headings] for row in rows)):
                sheet.append(line)
        if change:
            change(book)

    return read_workbook(save_workbook(two_stage_plant(), folder / "p.xlsx", write))


def column(imported, key, table="orders"):
    imported.plant()
    return [row.get(key) for row in imported.tables.rows[table]]


def refusal(read):
    try:
        read().plant()
    except InputError as error:
        return str(error)
    raise AssertionError("it was not refused")
