"""Two saws and two bonders. A die takes 6 s at Saw and 12 s at Bond, so 600 dies take one hour and two."""

import json
from datetime import datetime

import openpyxl
import pytest

import packplan
from packplan.cli import main
from packplan.io import inputs
from packplan.io.project import save_project
from packplan.io.tables.faults import InputError

NOW, HOUR = datetime(2027, 1, 4, 9), 3600
LOTS, MACHINES = "LOT_ID,PART_NO,CUR_QTY,OPER,EQP_ID,LOT_STATUS", "EQP_ID,STATUS,LOT_ID,Family,EST_END_TIME"


def workbook(folder, orders=None):
    sheets = {
        "Settings": [["Setting", "Value"], ["Plan start", "2027-01-04 08:00"]],
        "Stages": [["Stage", "Default setup (min)", "Codes"], ["Saw", 0, "2100, 2150"], ["Bond", 0, 3100]],
        "Machines": [["Stage", "Machine"], ["Saw", "S1"], ["Saw", "S2"], ["Bond", "B1"], ["Bond", "B2"]],
        "Families": [["Family", "Saw (s/die)", "Bond (s/die)"], ["QFN", 6, 12], ["BGA", 6, 12]],
        "Parts": [["Part", "Family"], ["P1-?X", "BGA"], ["P1-*", "QFN"], ["P1-AB", "BGA"]],
        "Orders": orders or [["Lot", "Family", "Quantity"], ["A", "QFN", 600], ["B", "QFN", 600]],
    }
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "plant.xlsx")
    return folder / "plant.xlsx"


@pytest.fixture
def morning(tmp_path):
    """Each call goes on from the one before."""

    def read(lots=None, machines=None, at=NOW, lot_headings=LOTS, **options):
        paths = {}
        for name, headings, rows in (("lots", lot_headings, lots), ("machines", MACHINES, machines)):
            if rows is not None:
                paths[name] = tmp_path / f"{name}.csv"
                paths[name].write_text("\n".join([headings, *rows.split()]), "utf-8")
        source = saved if (saved := tmp_path / "day.packplan").exists() else workbook(tmp_path)
        loaded = inputs.load(source, paths.get("lots"), as_of=at, machines=paths.get("machines"), **options)
        save_project(loaded.project, saved)
        return loaded

    return read


@pytest.fixture
def planned(tmp_path):
    """Both lots are sawn from 08:00 to 09:00, and bonded until 11:00."""
    packplan.solve(packplan.read_plant(workbook(tmp_path)), "optimise", iterations=50).save(tmp_path / "day.packplan")


def state(loaded):
    plant = loaded.plant
    return {
        lot.name: (
            None if lot.running_on is None else plant.machines[lot.running_on].name,
            [v.run_s for v in lot.visits],
        )
        for lot in plant.lots
    }


def test_a_workbook_takes_parts_codes_statuses_and_times(tmp_path):
    orders = [
        ["Lot", "Family", "Part", "Quantity", "At stage", "On machine", "Status", "Started", "Ends", "Done"],
        ["A", None, "P1-AX", 600, 3100, "B1", "RUN", "2027-01-04 07:30"],
        ["B", None, "p1-ab", 600, "3100", "B2", "生產中", "2027-01-04 07:30", "2027-01-04 11:00"],
        ["C", "QFN", None, 600, 2150, "S1", "WAIT", None, None, 450],
        ["D", "QFN", None, 600, 2100, None, "HOLD"],
        ["E", None, "nothing known", 600, None, None, "closed"],
    ]
    loaded = inputs.load(workbook(tmp_path, orders))
    assert state(loaded) == {"A": ("B1", [5400]), "B": ("B2", [3 * HOUR]), "C": (None, [900, 7200])}
    assert [loaded.plant.families[lot.family] for lot in loaded.plant.lots] == ["BGA", "QFN", "QFN"]
    assert [lot.name for lot in loaded.plant.held] == ["D"]


@pytest.mark.parametrize(
    ("until", "cells", "left_s"),
    [
        ("2027-01-04T09:10", "2027-01-04T09:20,100,2027-01-04T08:00", 600),
        ("", "2027-01-04T09:20,100,2027-01-04T08:00", 1200),
        ("", ",100,2027-01-04T08:00", 6000),
        ("", ",,2027-01-04T08:00", 3600),
        ("2027-01-04T14:00", ",,", 5 * HOUR),
    ],
)
def test_progress_comes_from_until_ends_done_and_started_in_that_order(morning, until, cells, left_s):
    loaded = morning(f"A,P1-A,600,3100,B1,RUN,{cells}", f"B1,RUN,A,,{until}", lot_headings=f"{LOTS},Ends,Done,Started")
    assert state(loaded)["A"] == ("B1", [left_s])


def test_last_it_comes_from_the_plan_with_a_note(planned, morning):
    loaded = morning("A,P1-A,600,3100,B1,RUN B,P1-A,600,2100,,WAIT", at=datetime(2027, 1, 4, 9, 30))
    assert state(loaded) == {"A": ("B1", [5400]), "B": (None, [3600, 7200])}
    assert any("taken from the plan: A" in note for note in loaded.notes)
    assert "Behind the plan: 1." in loaded.notes[-1]


def test_a_lot_on_a_dead_machine_is_taken_off_and_keeps_its_progress_until_it_runs_again(planned, morning):
    loaded = morning("A,P1-A,600,3100,B1,RUN", "B1,DOWN,A,P1-AX,", at=datetime(2027, 1, 4, 10))
    assert state(loaded)["A"] == (None, [3600])
    assert [(stop.from_s, stop.to_s) for stop in loaded.plant.downtime] == [(0, None)]
    assert loaded.plant.families[loaded.plant.machines[2].current_family] == "BGA"
    loaded = morning("A,P1-A,600,3100,,WAIT", "B1,IDLE,,,", at=datetime(2027, 1, 4, 10, 30))
    assert state(loaded)["A"] == (None, [3600])
    assert not loaded.plant.downtime


def test_the_machine_list_alone_corrects_the_plan(planned, morning):
    loaded = morning(None, "S1,RUN,A,,2027-01-04T10:10 B1,IDLE,,, B2,IDLE,,,", at=datetime(2027, 1, 4, 10))
    assert state(loaded) == {"A": ("S1", [600, 7200]), "B": (None, [3600])}


def test_a_lacking_lot_has_finished_only_if_it_was_under_way_or_listed(morning):
    assert set(state(morning("C,P1-A,100,2100,,WAIT D,P1-A,100,2100,,WAIT"))) == {"A", "B", "C", "D"}
    assert set(state(morning("D,P1-A,100,2100,,WAIT", merge=True))) == {"A", "B", "C", "D"}
    assert set(state(morning("D,P1-A,100,2100,,WAIT"))) == {"A", "B", "D"}


def test_scrap_shortens_later_steps(morning):
    assert state(morning("A,P1-A,558,03100.0,,WAIT"))["A"] == (None, [558 * 12])


def test_sub_lots_take_the_place_of_their_mother_and_she_theirs(morning):
    loaded = morning("A.1,P1-A,400,3100,,WAIT A.2,P1-A,200,2100,,WAIT")
    assert {lot.name: lot.order for lot in loaded.plant.lots} == {"B": "B", "A.1": "A", "A.2": "A"}
    assert state(morning("A,P1-A,600,3100,,WAIT")) == {"B": (None, [3600, 7200]), "A": (None, [7200])}


def test_an_unknown_word_is_named_once_and_taught_once(morning):
    lots = "A,Q7,600,2900,,WAIT B,Q7,600,2900,,ENG X,ZX1,?,77,,BANK Y,ZX2,5,78,,WAIT"
    with pytest.raises(InputError) as refusal:
        morning(lots, "B1,WAIT-REPAIR,,,", values=["ZX*=not ours"])
    problems = [line.partition(" Say")[0] for line in refusal.value.problems if "is not known" in line]
    assert problems == [
        "lots.csv, cell B2: Part “Q7” is not known. Rows with it: 2.",
        "lots.csv, cell D2: Code “2900” is not known. Rows with it: 2.",
        "lots.csv, cell F3: Lot status “ENG” is not known. Rows with it: 1.",
        "machines.csv, cell B2: Machine status “WAIT-REPAIR” is not known. Rows with it: 1.",
    ]
    values = ["ZX*=not ours", "Q7=BGA", "2900=Bond", "ENG=held", "WAIT-REPAIR=down"]
    first = morning(lots, "B1,WAIT-REPAIR,,,", values=values)
    assert state(first) == {"A": (None, [7200])} and first.plant.held[0].reason == "ENG"
    assert morning(lots, "B1,WAIT-REPAIR,,,").project.current.tables == first.project.current.tables


@pytest.mark.parametrize(
    ("lots", "machines", "problem"),
    [
        ("A,P1-A,600,3100,B1,RUN", "B2,RUN,A,,", "lots.csv, cell E2: Lot A is on two machines: B1 and B2."),
        ("A,P1-A,600,3100,B1,RUN A,P1-A,600,3100,B2,RUN", None, "lots.csv, cell E3: Lot A is on two machines"),
        (None, "B1,RUN,A,, B2,RUN,A,,", "machines.csv, cell C3: Lot A is on two machines"),
        ("A,P1-A,600,3100,B1,RUN", "B1,IDLE,,,", "lots.csv, cell E2: The lists disagree."),
        ("A,P1-A,600,3100,,WAIT", "B1,RUN,A,,", "lots.csv, cell F2: The lists disagree."),
        ("A,P1-A,600,3100,,WAIT", "B1,RUN,B,,", "machines.csv, cell C2: B1 is running lot B, which the list"),
        ("A,P1-A,600,3100,S1,RUN", None, "lots.csv, cell E2: S1 is not a machine of Bond."),
        ("A,P1-A,600,3100,B1,RUN B,P1-A,600,3100,B1,RUN", None, "lots.csv, cell E3: B1 is already running lot A."),
        ("A,P1-A,many,3100,,WAIT", None, "lots.csv, cell C2: “many” is not a number."),
        (None, "B1,DOWN,,,2027-01-04T08:59", "machines.csv, cell E2: Until is Mon 2027-01-04"),
        (None, "B9,DOWN,,,", "machines.csv: It names none of the plant's machines."),
    ],
)
def test_bad_input_names_its_cell(morning, lots, machines, problem):
    with pytest.raises(InputError) as refusal:
        morning(lots, machines, columns={"CUR_QTY": "Quantity"} if lots else None)
    assert refusal.value.problems[0].startswith(problem)


def test_a_time_before_the_plan_start_is_refused(morning):
    with pytest.raises(InputError, match="before the plan start"):
        morning("A,P1-A,600,3100,,WAIT", at=datetime(2027, 1, 4, 7))


def test_a_list_that_would_finish_most_lots_is_refused(morning):
    morning(" ".join(f"N{number},P1-A,600,3100,,WAIT" for number in range(6)))
    with pytest.raises(InputError, match="lacks 4 of the 6 lots under way"):
        morning("N0,P1-A,600,3100,,WAIT N1,P1-A,600,3100,,WAIT")


def test_an_own_column_is_kept_as_text_and_remembered(morning):
    morning("A,P1-A,600,3100,,WAIT,007", lot_headings=f"{LOTS},PO_NO", columns=["PO_NO=keep"])
    loaded = morning("A,P1-A,600,3100,,WAIT,008", lot_headings=f"{LOTS},PO_NO")
    row = loaded.project.current.tables.rows["orders"][0]
    assert (row.get("own:PO_NO"), row.get("part")) == ("008", "P1-A")


def test_the_command_line_and_the_api_read_the_lists_alike(tmp_path, capsys):
    plant, lots, machines = workbook(tmp_path), tmp_path / "lots.csv", tmp_path / "machines.csv"
    lots.write_text(f"{LOTS}\nA,P1-A,600,3100,B1,RUN", "utf-8")
    machines.write_text(f"{MACHINES}\nB1,RUN,A,,2027-01-04 09:10\nB2,FIX,,,", "utf-8")
    flags = ["--as-of", "2027-01-04 09:00", "--orders", str(lots), "--machines", str(machines), "--method", "mspi"]
    assert main(["solve", str(plant), *flags]) == 2
    assert main(["solve", str(plant), *flags, "--value", "FIX=down", "--json"]) == 0
    runs = json.loads(capsys.readouterr().out)["operations"]
    assert [(run["lot"], run["machine"], run["end_s"]) for run in runs if run["stage"] == "Bond"] == [
        ("A", "B1", 600),
        ("B", "B1", 3 * HOUR),
    ]
    read = packplan.read_plant(plant, orders=lots, machines=machines, as_of=NOW, values={"FIX": "down"})
    assert read.start == NOW and packplan.solve(read, "mspi").to_dict()["operations"] == runs


def test_merge_keeps_the_lots_that_the_file_lacks(tmp_path):
    (tmp_path / "more.csv").write_text("Lot,Part,Quantity\nB,P1-A,100\nC,P1-AX,50", "utf-8")
    plant = inputs.load(workbook(tmp_path), tmp_path / "more.csv", merge=True).plant
    assert [(lot.name, lot.quantity, lot.family) for lot in plant.lots] == [("A", 600, 0), ("B", 100, 0), ("C", 50, 1)]
