import openpyxl

from packplan.gui.gantt.filters import Filter
from packplan.gui.gantt.tooltips import lot_line
from packplan.io.read.workbook import read_workbook
from packplan.io.write.shift_sheets import export_shifts
from packplan.io.write.workbook import write_workbook
from tests.plants import two_stage_plant


def test_an_own_column_is_shown_searched_filtered_coloured_by_and_exported(desk, tmp_path):
    sheets = two_stage_plant()
    for order, text in zip(sheets["Orders"], ("007", "007", "PO-9"), strict=True):
        order["PO (keep)"] = text
    desk.open(sheets)
    board, schedule = desk.window.board, desk.document.schedule
    assert lot_line(schedule, 0).endswith("PO 007")
    assert "PO" in [column.label for column in desk.table("orders").model.columns]
    board.find_lot("po-9")
    assert schedule.plant.lot_of(desk.gantt.selected[0]).name == "C"
    desk.gantt.set_filter(Filter(lot="007"))
    assert {schedule.plant.lot_of(op).name for op in desk.gantt.filtered.ops.nonzero()[0]} == {"A", "B"}
    board.colouring.setCurrentIndex(board.colouring.findText("PO"))
    assert [name for name, _ in desk.gantt.bars.legend.values()] == ["007", "PO-9"]

    export_shifts(schedule, tmp_path / "shifts.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "shifts.xlsx")["Schedule"].values)
    assert {row[rows[0].index("PO")] for row in rows[1:]} == {"007", "PO-9"}
    write_workbook(desk.document.tables, tmp_path / "plant.xlsx")
    again = read_workbook(tmp_path / "plant.xlsx").tables
    assert [row.get("own:PO") for row in again.rows["orders"]] == ["007", "007", "PO-9"]
