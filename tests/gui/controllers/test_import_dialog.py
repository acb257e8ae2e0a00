"""The preview asks what a file leaves in doubt, and the project remembers the answers."""

import pytest

from packplan.gui.overview.page import OverviewPage
from packplan.gui.panels.figures import FigureStrip
from tests.gui.conftest import field
from tests.io.read import files
from tests.plants import two_stage_plant


def choose(box, value):
    assert box.isVisible() and box.findData(value) >= 0
    box.setCurrentIndex(box.findData(value))


def bring_in(desk, folder, content, look=lambda dialog: None):
    def answer(dialog):
        look(dialog)
        return "Import"

    (path := folder / "erp.xls").write_bytes(content.encode() if isinstance(content, str) else content)
    desk.answers = [answer]
    desk.window.files.import_orders(path)


def test_tomorrows_file_needs_no_answer(desk, tmp_path):
    def answer(dialog):
        assert dialog.tables is None and "Which column is Due" in dialog.outcome.toPlainText()
        choose(field(dialog, "Which column is Due?"), 4)
        choose(field(dialog, "Qty: unit"), "K")
        choose(field(dialog, "Priority: unit"), "rank")

    header = "Lot,Family,Qty,Delivery date,Ship date,Priority\n"
    desk.open()
    bring_in(desk, tmp_path, header + "X,SOP,1.5,2027-02-01,2027-01-06,1\n", answer)
    assert (desk.column("orders", "quantity"), desk.column("orders", "due")) == (["1500"], ["2027-01-06"])
    bring_in(desk, tmp_path, header + "Y,SOP,2,2027-02-01,2027-01-07,1\nZ,QFN,3,2027-02-01,2027-01-08,3\n")
    assert [desk.column("orders", key) for key in ("quantity", "due", "priority")] == [
        ["2000", "3000"], ["2027-01-07", "2027-01-08"], ["3", "1"],
    ]  # fmt: skip


def test_the_encoding_is_offered_and_remembered(desk, tmp_path):
    text = "Lot,Family,Qty,Customer\n{},SOP,5,华东\n"
    desk.open()
    bring_in(desk, tmp_path, text.format("X").encode("gbk"), lambda dialog: choose(dialog.encoding, "gb18030"))
    bring_in(desk, tmp_path, text.format("Y").encode("gbk"))
    assert (desk.column("orders", "name"), desk.column("orders", "customer")) == (["Y"], ["华东"])


def test_a_hidden_row_is_left_out_unless_it_is_asked_for(desk, tmp_path):
    def ask_for_it(dialog):
        assert "Left out because they are hidden: row 3 (Y)" in dialog.outcome.toPlainText()
        dialog.use_hidden.click()

    desk.open()
    bring_in(desk, tmp_path, files.xlsx([["Lot", "Family", "Qty"], ["X", "SOP", 1], ["Y", "SOP", 2]], {2}), ask_for_it)
    assert desk.column("orders", "name") == ["X", "Y"]
    assert "No due date was found" in desk.dialogs[-1]


@pytest.mark.parametrize(("new", "after"), [(2, 14), (8, 8)])
def test_a_short_list_is_merged_and_a_long_one_replaces(new, after, desk, tmp_path):
    desk.open(two_stage_plant() | {"Orders": [{"Lot": f"L{n}", "Family": "SOP", "Quantity": 5} for n in range(12)]})
    bring_in(desk, tmp_path, "Lot,Family,Qty\n" + "".join(f"N{n},SOP,5\n" for n in range(new)))
    assert len(desk.column("orders", "name")) == after


def test_a_plan_without_most_of_its_lots_reads_as_no_success(desk, tmp_path):
    def map_to_hold(dialog):
        choose(field(dialog, "State"), "hold")
        assert "On hold, and not planned: 2 of 3." in dialog.outcome.toPlainText()

    desk.open()
    bring_in(desk, tmp_path, "Lot,Family,Qty,State\nA,SOP,5,R1\nB,SOP,5,W2\nC,QFN,5,\n", map_to_hold)
    strip, overview = desk.window.findChild(FigureStrip), desk.window.findChild(OverviewPage)
    said = "Most lots are not planned: 2 of 3 are on hold."
    assert (strip.values["On time"].text(), strip.gap.text()) == ("1 of 3", said)
    assert desk.window.side.warnings.heading.text() == f"⚠ {said}"
    desk.window.pages.turn_to(overview)
    desk.wait(lambda: overview.overview)
    assert overview.headline.text().startswith(said)
