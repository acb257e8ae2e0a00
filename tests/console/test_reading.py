"""--column and --encoding, and `read_plant`'s arguments of the same names."""

import json

import pytest

import packplan
from tests.plants import save_workbook, two_stage_plant

COLUMNS = {"Ticket (a=b)": "Lot", "Kind of thing": "Family", "How many": "Quantity"}
FLAGS = [word for pair in COLUMNS.items() for word in ("--column", "=".join(pair))]
QUICKLY = ("--method", "mspi", "--json")


@pytest.fixture
def plant(tmp_path):
    return save_workbook(two_stage_plant(), tmp_path / "plant.xlsx")


@pytest.fixture
def orders(tmp_path):
    (path := tmp_path / "erp.csv").write_text(f"{','.join(COLUMNS)}\nX,SOP,3600\n")
    return path


def lots(out):
    return {each["lot"] for each in json.loads(out)["operations"]}


def test_any_layout_is_mapped_once(plant, orders, run, tmp_path):
    status, _, err = run("solve", plant, "--orders", orders, *QUICKLY)
    assert status == 2 and "Kind of thing" in err
    assert lots(run("solve", plant, "--orders", orders, *FLAGS, "--out", tmp_path / "p.packplan", *QUICKLY)[1]) == {"X"}
    orders.write_text(f"{','.join(COLUMNS)}\nTomorrow,QFN,100\n")
    assert lots(run("solve", tmp_path / "p.packplan", "--orders", orders, *QUICKLY)[1]) == {"Tomorrow"}


def test_columns_of_the_workbooks_own_orders(run, tmp_path):
    def rename(book):
        for cell, heading in zip(book["Orders"][1], COLUMNS, strict=False):
            cell.value = heading

    plant = save_workbook(two_stage_plant(), tmp_path / "p.xlsx", rename)
    assert lots(run("solve", plant, *FLAGS, *QUICKLY)[1]) == {"A", "B", "C"}


def test_columns_for_the_integer_program(plant, orders, run, tmp_path):
    assert run("ip-model", plant, "--orders", orders, *FLAGS, "--out", tmp_path / "m.lp")[0] == 0


@pytest.mark.parametrize("columns", [COLUMNS, FLAGS[1::2]])
def test_read_plant_takes_the_same_and_the_saved_project_remembers(columns, plant, orders, tmp_path):
    packplan.solve(packplan.read_plant(plant, orders=orders, columns=columns), "mspi").save(tmp_path / "p.packplan")
    packplan.solve(packplan.read_plant(tmp_path / "p.packplan"), "mspi").save(tmp_path / "q.packplan")
    result = packplan.solve(packplan.read_plant(tmp_path / "q.packplan", orders=orders), "mspi")
    assert {each.lot for each in result.operations} == {"X"}


@pytest.mark.parametrize("encoding", ["cp950", "gbk"])
def test_the_same_bytes_in_the_encoding_that_is_named(encoding, plant, orders, run):
    name = "中文".encode("gbk")
    orders.write_bytes(b"Lot,Family,Quantity\n" + name + b",SOP,10\n")
    assert lots(run("solve", plant, "--orders", orders, "--encoding", encoding, *QUICKLY)[1]) == {name.decode(encoding)}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--column", "Lot"], "--column Lot"),
        (["--column", "How many=Quantity", "--column", "How many=Priority"], "two columns"),
        (["--column", "How many=Weight"], "Weight"),
        (["--column", "Nowhere=Lot"], "Nowhere"),
        (["--encoding", "klingon"], "klingon"),
    ],
)
def test_a_wrong_flag_is_refused_by_name(flags, cause, plant, orders, run):
    status, out, err = run("solve", plant, "--orders", orders, *flags)
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize("flags", [["--encoding", "gbk"], ["--column", "a=Lot"]])
def test_a_flag_that_would_do_nothing_is_refused(flags, plant, run, tmp_path):
    run("solve", plant, "--out", tmp_path / "p.packplan", *QUICKLY)
    status, _, err = run("solve", tmp_path / "p.packplan", *flags)
    assert status == 2 and "none was given" in err


def test_what_reading_passed_over_is_told_with_a_refusal(plant, orders, run):
    orders.write_text("Lot,Family,Quantity,Mystery\nX,Unknown,10,1\n")
    status, _, err = run("solve", plant, "--orders", orders)
    assert status == 2 and err.index("Mystery") < err.index("Unknown")


@pytest.mark.parametrize(("hold", "on_time", "held"), [("", "1 of 3", 2), ("QA", "0 of 3", 3)])
def test_a_plan_without_most_of_its_lots_reads_as_no_success(hold, on_time, held, plant, run, tmp_path):
    (orders := tmp_path / "o.csv").write_text(f"Lot,Family,Qty,Hold\nA,SOP,5,QA\nB,SOP,5,QA\nC,SOP,5,{hold}\n")
    status, out, _ = run("solve", plant, "--orders", orders, "--method", "mspi")
    assert (status, out.splitlines()[1].split(None, 2)[2]) == (0, on_time)
    assert f"Most lots are not planned: {held} of 3 are on hold." in out and "100%" not in out
