"""Every kind of file gives the same orders, whatever its name."""

import re
import struct
from datetime import datetime

import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font

from packplan.io.read.sheets import read_bytes, sheets_in
from packplan.io.tables.faults import InputError
from tests.io.read import files
from tests.io.read.files import Cell, column, orders_from, parts_of, refusal, serial, zipped

DAY = Cell(serial(datetime(2027, 1, 5)), "yyyy/m/d", "2027/1/5")
MOMENT = Cell(serial(datetime(2027, 1, 5, 12)), "yyyy/m/d h:mm", "2027/1/5 12:00")
ROWS = [
    ["批號", "Family", "Qty", "Due", "Saw (min)", "Customer"],
    [
        Cell(7, '"L"0000', "L0007"),
        "SOP",
        Cell(13.625, '0.0"K"', "13.6K"),
        DAY,
        Cell(0.0625, "h:mm", "1:30"),
        "台積 & Co",
    ],
    [Cell(8, "00000", "00008"), "QFN", Cell(5200, '#,##0,"K"', "5K"), MOMENT, 45],
    ["Hidden", "QFN", 100],
    [Cell("Gone", shown="Gone", struck=True), "SOP", 100],
]
MEANT = [
    {
        "name": "L0007",
        "family": "SOP",
        "quantity": "13625",
        "due": "2027-01-05",
        "min:1": "90",
        "customer": "台積 & Co",
    },
    {"name": "00008", "family": "QFN", "quantity": "5200", "due": "2027-01-05 12:00", "min:1": "45"},
]
SHEET = "xl/worksheets/sheet1.xml"


def contents(imported):
    imported.plant()
    return [row.cells for row in imported.tables.rows["orders"]]


@pytest.mark.parametrize("write", files.WRITERS)
def test_values_formats_hidden_and_struck_rows(write, tmp_path):
    imported = orders_from(tmp_path, write(ROWS, {3}))
    assert contents(imported) == MEANT
    assert [warning.split(": ", 2)[2] for warning in imported.report.warnings] == [
        "Left out because they are hidden: row 4 (Hidden)",
        "Left out because they are struck through: row 5 (Gone)",
    ]


@pytest.mark.parametrize("write", [files.xlsx, files.xls, files.xlsb, files.ods, files.xml2003, files.html])
def test_a_file_that_is_cut_short_is_refused(write, tmp_path):
    data = write(ROWS).rstrip(b"\0")
    assert "damaged" in refusal(lambda: orders_from(tmp_path, data[:-45]))


def replaced(part, old, new):
    def change(parts):
        changed = re.sub(old, new, parts[part])
        assert changed != parts[part]
        return parts | {part: changed}

    return change


def strict(parts):
    old, new = b"schemas.openxmlformats.org/%b/2006/", b"purl.oclc.org/ooxml/%b/"
    for kind in (b"spreadsheetml", b"officeDocument"):
        parts = {name: part.replace(old % kind, new % kind) for name, part in parts.items()}
    return replaced(SHEET, rb't="n"><v>46392.5<', b't="d"><v>2027-01-05T12:00:00<')(parts)


def prefixed(parts):
    return parts | {SHEET: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", parts[SHEET]).replace(b"xmlns=", b"xmlns:x=")}


def shared_strings(parts):
    items = re.findall(rb"<is>(.*?)</is>", parts[SHEET])
    sheet = re.sub(
        rb't="inlineStr"><is>(.*?)</is>', lambda match: b't="s"><v>%d</v>' % items.index(match[1]), parts[SHEET]
    )
    strings = b"<sst>%b</sst>" % b"".join(b"<si>%b</si>" % item for item in items)
    return parts | {SHEET: sheet, "xl/SharedStrings.xml": strings} if items else parts


@pytest.mark.parametrize(
    "change",
    [
        strict,
        prefixed,
        shared_strings,
        lambda parts: {name.replace("/", "\\"): part for name, part in parts.items()},
        lambda parts: parts | {SHEET: parts[SHEET].decode().encode("utf-16")},
        lambda parts: {name: part for name, part in parts.items() if "Content_Types" not in name},
        replaced("xl/styles.xml", rb"<fill>.*?</fill>", b"<fill/>"),
        replaced("xl/styles.xml", rb"<borders.*</borders>", b"<borders><border & <left"),
        replaced(
            "xl/workbook.xml", rb"<definedNames ?/>", b'<definedNames><definedName name="_xlnm.Print_Titles">#N/A'
        ),
        replaced(SHEET, rb"</sheetData>", b'</sheetData><dataValidations><dataValidation type="odd" sqref="A:"/>'),
        replaced(SHEET, rb' r="[A-Z]*\d+"', b""),
        replaced(SHEET, rb'"', b"'"),
        replaced(SHEET, rb"</row>", b'<c s="1"/>' * 16_000 + b"</row>"),
        replaced(SHEET, rb'(<c r="F1".*?)</row>', rb'\1<c r="XFD1"><v>1</v></c></row>'),
    ],
)
def test_workbooks_as_other_programs_write_them(change, tmp_path):
    assert contents(orders_from(tmp_path, zipped(change(parts_of(files.xlsx(ROWS, {3})))))) == MEANT


def test_text_that_is_struck_through_inside_its_cell(tmp_path):
    rich = replaced(SHEET, rb"<t>Hidden</t>", b"<r><rPr><strike/></rPr><t>Hidden</t></r>")
    for change in (rich, lambda parts: shared_strings(rich(parts))):
        assert contents(orders_from(tmp_path, zipped(change(parts_of(files.xlsx(ROWS)))))) == MEANT


def test_a_rule_that_strikes_through_is_warned_of(tmp_path):
    rule = FormulaRule(['$F2="x"'], font=Font(strike=True))
    data = files.xlsx(ROWS[:3], change=lambda sheet: sheet.conditional_formatting.add("A2:F9", rule))
    assert "conditional format" in orders_from(tmp_path, data).report.warnings[0]


def test_an_excel_error_is_not_a_blank(tmp_path):
    assert "cell D2: #N/A is an Excel error" in refusal(
        lambda: orders_from(tmp_path, [ROWS[0], ["A", "SOP", 1, "#N/A"]])
    )


def with_results(results, calculated):
    rows = [["Lot", "Family", "Qty", "Saw (min)"], *([f"L{n}", "SOP", 9, f] for n, f in enumerate(results))]
    parts, values = parts_of(files.xlsx(rows)), iter(results.values())
    parts[SHEET] = re.sub(rb"<v ?/>|<v></v>", lambda _: b"<v>%d</v>" % next(values), parts[SHEET])
    return zipped(replaced("xl/workbook.xml", b'fullCalcOnLoad="1"', b"")(parts) if calculated else parts)


@pytest.mark.parametrize(("results", "calculated"), [({"=C2*2": 0}, False), ({"=C2*2": 0, "=68*1": 0}, True)])
def test_a_zero_that_only_holds_a_formulas_place_is_refused(results, calculated, tmp_path):
    problems = refusal(lambda: orders_from(tmp_path, with_results(results, calculated)))
    assert "cell D2: The formula =C2*2 has no saved result" in problems


@pytest.mark.parametrize(("calculated", "warned"), [(True, False), (False, True)])
def test_a_zero_among_real_results_is_read(calculated, warned, tmp_path):
    imported = orders_from(tmp_path, with_results({"=C2*2": 18, "=C2-9": 0}, calculated))
    assert column(imported, "min:1") == ["18", "0"]
    assert any("cell D3" in each and "placeholder" in each for each in imported.report.warnings) == warned


def test_a_web_report_with_a_table_for_each_page(tmp_path):
    head = "<tr><th>Lot<th>Family<th>Qty"
    page = f"""<body><table><tr><td colspan=3>Open lots</td></tr><tr><td><table>{head}
        <tr><td>A<td rowspan=2>SOP<td>1,200<tr><td><b>B</b><td>5<tr><td><s>X</s><td>QFN<td>5</table>
        <table>{head}<tr><td>="007"<td>QFN<td>6</table></td></tr></table><script>"<td>"</script></body>"""
    imported = orders_from(tmp_path, page)
    assert [column(imported, key) for key in ("name", "family", "quantity")] == [
        ["A", "B", "007"], ["SOP", "SOP", "QFN"], ["1200", "5", "6"],
    ]  # fmt: skip


def test_a_databases_printout(tmp_path):
    text = "LOT_ID CUSTOMER  FAMILY     QTY\n------ --------- ------ -------\nA      台積電 Co SOP       1200\n"
    imported = orders_from(tmp_path, text + "B                QFN          5\n\n2 rows selected.\n")
    assert (column(imported, "customer"), column(imported, "quantity")) == (["台積電 Co", ""], ["1200", "5"])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7", "It is PDF"),
        (zipped({"orders.txt": "x"}), "It is a zip archive"),
        (zipped({"content.xml": "?", "META-INF/manifest.xml": "<encryption-data/>"}), "It is encrypted"),
        (files.biff(ROWS)[:20] + b"\x2f\0\2\0\1\0" + files.biff(ROWS)[20:], "It is encrypted"),
        (b"<html><frameset></frameset></html>", "It is a web page"),
    ],
    ids=["pdf", "zip", "ods", "xls", "frames"],
)
def test_what_cannot_be_read_is_named(data, cause):
    with pytest.raises(InputError, match=f"^f: {cause}"):
        sheets_in(data, "f")


def test_a_file_that_is_held_for_a_moment_is_waited_for(tmp_path, hold):
    (path := tmp_path / "o.csv").write_bytes(b"x")
    hold(type(path), "open", times=3)
    assert read_bytes(path) == b"x"


@pytest.mark.parametrize("result", [struct.pack("<d", 0), b"\3\0\0\0\0\0\xff\xff"])
def test_an_xls_formula_that_no_program_worked_out_is_refused(result, tmp_path):
    def read(saved):
        data = files.biff([["Lot", "Family", "Qty", "Saw (min)"], ["A", "SOP", 9, 77]])
        start = data.rindex(struct.pack("<HH", 0x203, 14))
        formula = struct.pack("<HH", 6, 25) + data[start + 4 : start + 10] + saved + bytes(6) + b"\3\0\x1e\x4d\0"
        return orders_from(tmp_path, data[:start] + formula + data[start + 18 :])

    assert "cell D2: The formula =… has no saved result" in refusal(lambda: read(result))
    assert column(read(struct.pack("<d", 77)), "min:1") == ["77"]
