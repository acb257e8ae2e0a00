"""Any bytes give a result or a clear refusal."""

import copy
import random
import struct
from contextlib import suppress

import pytest

from packplan.engine.model.plant import Plant
from packplan.io.read import delimited
from packplan.io.read.orders import ranked_layouts, with_orders
from packplan.io.read.sheets import sheets_in
from packplan.io.read.workbook import from_sheets, plant_sheets
from packplan.io.tables import limits
from packplan.io.tables.faults import InputError
from tests.io.read import files
from tests.io.read.test_containers import ROWS
from tests.plants import save_workbook, tables_of, two_stage_plant

PIECES = [
    *b'" , ; | \t \n \r < > & = 0 9999999 -1 1e99 nan XFD ZZZ <td> </table> <!-- <row> <f> : % ( ) [h]'.split(b" "),
    *(text.encode() for text in ("合計", "（K）", "²", "٣", "Due", "Qty", "00:00", "+08:00")),
    *(b"\0", b"\xff\xff\xff\x7f", b"\xfe\xff"),
]


def text(rows, hidden):
    return "\n".join(",".join(getattr(cell, "shown", str(cell)) for cell in row) for row in rows).encode()


def mutated(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.9:
        parts = files.parts_of(data)
        name = chance.choice([name for name in parts if "theme" not in name and "docProps" not in name])
        return files.zipped(parts | {name: mutated(parts[name], chance)})
    used = len(data.rstrip(b"\0"))
    for _ in range(chance.choice([1, 1, 2, 5])):
        at = chance.randrange(used + 1)
        piece = chance.choice([chance.choice(PIECES), chance.randbytes(1), data[chance.randrange(used + 1) :][:30]])
        data = data[:at] + piece + data[at + chance.choice([0, len(piece), len(piece), chance.randrange(40)]) :]
    return data


def outcome(data, base):
    try:
        with_orders(base, ranked_layouts(base.tables, sheets_in(data, "f"))[0]).plant()
    except InputError as error:
        assert all(problem.removeprefix("Warning: ").startswith("f") for problem in error.problems)
        return "refused"
    return "read"


@pytest.mark.parametrize("write", [*files.WRITERS, text])
def test_a_damaged_file_is_read_or_refused_by_name(write):
    chance, base, data = random.Random(write.__name__), tables_of(two_stage_plant()), write(ROWS, {3})
    assert {outcome(mutated(data, chance), base) for _ in range(120)} == {"read", "refused"}


ODD_CELLS = (
    "", "-", "K", "h", "(K)", "Unit: h", "UOM", "Qty (K)", "Due time", "To", "Value", "Total", "Plan start",
    "Idle", "1", "0.5", "1:30", "24:00", "1e99", "20270104080000", "00.00.0000", "²", "{0}",
    "Saw (h)", "Capacity/day", "作廢", "Rank",
)  # fmt: skip


def test_a_workbook_with_odd_cells_is_read_or_refused(tmp_path):
    chance, outcomes = random.Random(2), set()
    whole = plant_sheets(save_workbook(two_stage_plant(), tmp_path / "p.xlsx"))
    for _ in range(200):
        sheets = copy.deepcopy(whole)
        rows = chance.choice([sheet.rows for sheet in sheets if sheet.rows])
        for _ in range(chance.choice([1, 2, 6])):
            if chance.random() < 0.2:
                rows.insert(chance.randrange(len(rows) + 1), [])
            row = chance.choice(rows)
            at = chance.randrange(len(row) + 1)
            row[at : at + chance.randrange(2)] = [chance.choice(ODD_CELLS)]
        try:
            outcomes.add(type(from_sheets(sheets, "p.xlsx").plant()))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {Plant, InputError}


def test_any_text_on_the_clipboard_comes_back_from_it():
    chance = random.Random(1)
    for _ in range(500):
        rows = delimited.from_clipboard("".join(chance.choices('ab"""\t\n\r ', k=chance.randrange(20))))
        assert rows and all(rows)
        with suppress(ValueError):
            ((only,),) = rows
            assert "\t" in only or delimited.from_clipboard(delimited.to_clipboard(rows)) == rows


def _in_a_circle():
    data = bytearray(files.xls(ROWS))
    struct.pack_into("<i", data, 512 + 4, 1)  # the directory's sector follows itself
    return bytes(data)


def _far_cell(reference):
    parts = files.parts_of(files.xlsx(ROWS))
    name = "xl/worksheets/sheet1.xml"
    return files.zipped(parts | {name: parts[name].replace(b'r="B2"', b'r="%b"' % reference)})


@pytest.mark.parametrize(
    "make",
    [
        _in_a_circle,
        lambda: _far_cell(b"B9999999"),
        lambda: files.flat_ods(ROWS).replace(b"<t:table-row ", b'<t:table-row t:number-rows-repeated="999999999" ', 1),
        lambda: files.flat_ods(ROWS).replace(b"<x:p>", b"<x:p>" * 5000, 1),
        lambda: b'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "bb">]><Workbook>&b;</Workbook>',
        lambda: b"<table>" + b"<tr><td colspan=16000 rowspan=60000>x" * 300 + b"</table>",
        lambda: b"<table>" + b"<tr><td>x<table>" * 5000,
        lambda: b"Lot,Family,Qty" + b"," * 20_000 + b"x\n",
        lambda: (b"," * 16_000 + b"x\n") * 100,
    ],
)
def test_a_small_file_cannot_unfold_into_all_memory(make, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 100_000)
    with pytest.raises(InputError):
        sheets_in(make(), "f")
