"""Reads a block from the clipboard with the same care as a file."""

from collections.abc import Mapping, Sequence

from packplan.io.read.columns import learn_habits, settle
from packplan.io.read.layout import lay_out
from packplan.io.read.matching import Matcher, cell_at
from packplan.io.read.order_checks import review_orders
from packplan.io.read.report import Report
from packplan.io.read.review import review_rivals
from packplan.io.read.setups import means_no_change
from packplan.io.read.sheets import Sheet
from packplan.io.read.table import read_table
from packplan.io.read.unread_columns import review_headings
from packplan.io.tables.cells import is_number, name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import IDLE_NAMES, Column, Kind
from packplan.text import tr

Block = Sequence[Sequence[str]]


def pasted_rows(
    block: Block, table: str, columns: Sequence[Column], under_cursor: Sequence[Column], decimal_sign: str,
    date_order: DateOrder | None,
) -> tuple[list[dict[str, str]], list[str]]:  # fmt: skip
    """Rows by column key, and notes. A block goes by its headings, or else fills the columns from the cursor on."""
    sheet, report, matcher = Sheet(tr("Clipboard"), "", [list(row) for row in block]), Report(), Matcher(columns)
    header = matcher.header_row(sheet)
    width = max(len(row) - _blank_tail(row) for row in block)
    if header is not None and _is_headed(block, header, matcher, under_cursor[0]):
        layout = lay_out(sheet, columns, header)
        review_rivals(layout, columns, report, can_ask=False)
        read = read_table(layout, columns, report, date_order, decimal_sign)
        review_headings(layout, table, columns, read.numbers, report)
        if table == "orders":
            review_orders(layout, read, report, from_erp=False)
        contents = read.contents
    elif width > len(under_cursor):
        raise _does_not_fit()
    else:
        filled = under_cursor[: max(map(len, block))]
        texts = [(column.kind, [cell_at(row, index) for row in block]) for index, column in enumerate(filled)]
        settled = _settled(sheet, texts, decimal_sign, date_order, report)
        contents = [
            dict(zip((column.key for column in filled), row, strict=True)) for row in zip(*settled, strict=True)
        ]
    if report.problems:
        raise InputError(report.problems)
    return contents, report.notes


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
    block: Block, names: Sequence[str], at: tuple[int, int], decimal_sign: str
) -> Mapping[tuple[int, int], str]:
    """Cells by row and column. `names` are the matrix's, Idle first. A block with names on both edges goes by them."""
    sheet, report = Sheet(tr("Clipboard"), "", [list(row) for row in block]), Report()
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
        (
            Kind.NUMBER,
            [
                cell_at(row, column) if number in places[0] and column in places[1] else ""
                for number, row in enumerate(block)
            ],
        )
        for column in range(width)
    ]
    settled = _settled(sheet, texts, decimal_sign, None, report)
    if report.problems:
        raise InputError(report.problems)
    cells_at = (
        (source, to, settled[column][row]) for row, source in places[0].items() for column, to in places[1].items()
    )
    return {(source, to): "" if to in (source, 0) and means_no_change(text) else text for source, to, text in cells_at}


def _settled(
    sheet: Sheet, columns: Sequence[tuple[Kind, list[str]]], sign: str, date_order: DateOrder | None, report: Report
) -> list[list[str]]:
    habits, settled = learn_habits(columns, sign, date_order), []
    for column, (kind, texts) in enumerate(columns):
        spellings, errors = settle(kind, texts, habits)
        settled.append(spellings)
        report.problems += [f"{sheet.place(row, column)}: {message}" for row, message in errors.items()]
    return settled


def _blank_tail(row: Sequence[str]) -> int:
    return next((count for count, text in enumerate(reversed(row)) if text), len(row))


def _does_not_fit() -> InputError:
    return InputError(
        tr("The copied cells do not fit here. Paste them further up or left, or copy them with their headings.")
    )
