"""Reads a block from the clipboard with the same care as a file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from packplan.io.read.columns import learn_habits
from packplan.io.read.known import NOTHING_KNOWN, Known
from packplan.io.read.layout import Layout, lay_out
from packplan.io.read.matching import Matcher, cell_at
from packplan.io.read.order_checks import review_orders
from packplan.io.read.report import Report
from packplan.io.read.review import review_rivals
from packplan.io.read.rows import RowFilter
from packplan.io.read.setups import MINUTES, means_no_change
from packplan.io.read.sheets import Sheet
from packplan.io.read.table import ColumnReader, Read, read_table
from packplan.io.read.unread_columns import review_headings
from packplan.io.tables.cells import is_number, name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import IDLE_NAMES, Column, Kind
from packplan.text import tr

Block = Sequence[Sequence[str]]


def pasted_rows(
    sheet: Sheet, table: str, columns: Sequence[Column], under_cursor: Sequence[Column], decimal_sign: str,
    date_order: DateOrder | None, known: Known = NOTHING_KNOWN,
) -> tuple[list[dict[str, str]], Report]:  # fmt: skip
    """Rows by column key. A block goes by its headings, or else fills the columns from the cursor on."""
    block, report, matcher = sheet.rows, Report(), Matcher(columns)
    report.take_from(sheet)
    header, use_hidden = matcher.header_row(sheet), table != "orders" or sheet.folded
    width = max(len(row) - _blank_tail(row) for row in block)
    if header is not None and _is_headed(block, header, matcher, under_cursor[0]):
        layout = replace(lay_out(sheet, columns, header), use_hidden=use_hidden)
        review_rivals(layout, columns, report, can_ask=False)
        read = read_table(layout, columns, report, date_order, decimal_sign, known)
        review_headings(layout, table, columns, read.numbers, report)
        if table == "orders":
            review_orders(layout, read, report, from_erp=False)
    elif width > len(under_cursor):
        raise _does_not_fit()
    else:
        filled = under_cursor[: max(map(len, block))]
        keys = [column.key for column in filled]
        layout = Layout(sheet, -1, {key: index for index, key in enumerate(keys)}, use_hidden=use_hidden)
        # Only whole rows can be left out. Figures for rows that are there already would move up to the wrong ones.
        names = [index for index, column in enumerate(filled) if column.kind is Kind.NAME]
        numbers = RowFilter(layout, names, []).rows_by_looks(
            report, may_leave_out=bool(names) or under_cursor[0] == columns[0]
        )
        texts = [[cell_at(block[number], index) for number in numbers] for index in range(len(filled))]
        settled = _settled(sheet, filled, texts, numbers, decimal_sign, report, date_order, known)
        read = Read([dict(zip(keys, row, strict=True)) for row in zip(*settled, strict=True)], numbers)
    if report.problems:
        raise InputError(report.problems)
    return read.contents, report


def pasted_cell(sheet: Sheet, column: Column, decimal_sign: str) -> str:
    """A single cell, as it is read in this column."""
    report = Report()
    ((text,),) = _settled(sheet, [column], sheet.rows, [0], decimal_sign, report)
    if report.problems:
        raise InputError(report.problems)
    return text


def tiled(sheet: Sheet, height: int, width: int) -> Sheet:
    """As in Excel, a block is repeated over a selection whose size is a multiple of its own."""
    rows, columns = len(sheet.rows), max(map(len, sheet.rows))
    if height % rows or width % columns:
        return sheet
    downs, acrosses = range(0, height, rows), range(0, width, columns)
    return replace(
        sheet,
        rows=[(row + [""] * (columns - len(row))) * len(acrosses) for row in sheet.rows] * len(downs),
        struck={(r + down, c + across) for r, c in sheet.struck for down in downs for across in acrosses},
        hidden_rows={row + down for row in sheet.hidden_rows for down in downs},
    )


def _is_headed(block: Block, header: int, matcher: Matcher, first: Column) -> bool:
    """Two headings prove it. One will do in a first row without figures: a required column's own, or the cursor's."""
    row = block[header]
    matched = matcher.match(row)
    if len(matched) > 1:
        return True
    if header or any(map(is_number, row)) or (len(block) == 1 and len(row) == 1):
        return False
    ((key, index),) = matched.items()
    found = matcher.identify(row[index])
    is_own = found is not None and name_key(row[index]) in map(name_key, (found.column.title, found.column.label))
    return (is_own and found is not None and found.column.required) or (
        key == first.key and index == 0 and len(block) > 1
    )


def pasted_matrix(
    sheet: Sheet, names: Sequence[str], at: tuple[int, int], decimal_sign: str
) -> tuple[Mapping[tuple[int, int], str], Report]:
    """Cells by row and column. `names` are the matrix's, Idle first. A block with names on both edges goes by them."""
    block, report = sheet.rows, Report()
    report.take_from(sheet)
    index = dict.fromkeys(IDLE_NAMES, 0) | {name_key(name): number for number, name in enumerate(names)}
    width = max(map(len, block))
    edge = next((number for number, text in enumerate(block[0]) if number and name_key(text) in index), None)
    rows, columns = range(at[0], at[0] + len(block)), range(at[1], at[1] + width)
    places = dict(enumerate(rows)), dict(enumerate(columns))
    if edge is not None and not any(map(is_number, block[0][:edge])) and len(block) > 1:
        edges = [(row, edge - 1) for row in range(1, len(block))], [(0, column) for column in range(edge, width)]
        for cells, found in zip(edges, places, strict=True):
            found.clear()
            for row, column in cells:
                if (
                    name_key(name := cell_at(block[row], column)) in index
                    and index[name_key(name)] not in found.values()
                ):
                    found[row or column] = index[name_key(name)]
                elif name:
                    unknown = tr("There is no family “{name}” in Families.")
                    message = tr("The name {name} is used twice.") if name_key(name) in index else unknown
                    report.problems.append(f"{sheet.place(row, column)}: {message.format(name=name)}")
    elif rows.stop > len(names) or columns.stop > len(names):
        raise _does_not_fit()
    texts = [
        [
            cell_at(row, column) if number in places[0] and column in places[1] else ""
            for number, row in enumerate(block)
        ]
        for column in range(width)
    ]
    numbers = RowFilter(Layout(sheet, -1, {str(at): at for at in range(width)}), [], []).rows_by_looks(report, False)
    settled = _settled(sheet, [MINUTES] * width, texts, numbers, decimal_sign, report)
    if report.problems:
        raise InputError(report.problems)
    cells_at = (
        (source, to, settled[column][row]) for row, source in places[0].items() for column, to in places[1].items()
    )
    pasted = {
        (source, to): "" if to in (source, 0) and means_no_change(text) else text for source, to, text in cells_at
    }
    return pasted, report


def _settled(
    sheet: Sheet, columns: Sequence[Column], texts: Block, numbers: Sequence[int], sign: str, report: Report,
    date_order: DateOrder | None = None, known: Known = NOTHING_KNOWN,
) -> list[list[str]]:  # fmt: skip
    """`texts` are by column, and `numbers` are their rows in the block."""
    kinds = [column.kind for column in columns]
    habits = learn_habits(zip(kinds, texts, strict=True), sign, date_order, sheet.epoch, known.plan_start)
    return [
        ColumnReader(sheet, column, [(number, index) for number in numbers], habits, report).read(texts[index])
        for index, column in enumerate(columns)
    ]


def _blank_tail(row: Sequence[str]) -> int:
    return next((count for count, text in enumerate(reversed(row)) if text), len(row))


def _does_not_fit() -> InputError:
    return InputError(
        tr("The copied cells do not fit here. Paste them further up or left, or copy them with their headings.")
    )
