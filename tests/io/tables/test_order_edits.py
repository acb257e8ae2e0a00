"""Hold, hot, split and unsplit, and merges in which sub-lots meet their mother."""

import pytest

from packplan.io.tables import order_edits
from packplan.io.tables.build_plant import check
from packplan.io.tables.faults import InputError
from packplan.io.tables.merging import reconcile
from tests.plants import at, bay_plant, run_times, tables_of


def bay(*orders):
    sheets = bay_plant()
    sheets["Orders"] += orders
    return tables_of(sheets).tables


def parted(**second):
    """With the mother lot M, which has been split already."""
    part = {"Family": "SOP", "Quantity": 500, "Mother lot": "M", "At stage": "Bond", "Due": at(30), "Bond (min)": 0.25}
    return bay(part | {"Lot": "M.1"}, part | {"Lot": "M.2"} | second)


def lots(tables):
    return {lot.name: lot for lot in check(tables).plant.lots}


def test_holding_a_sub_lot_holds_its_row_and_holding_a_mother_all_its_rows():
    tables = order_edits.hold(parted(), ["A.2", "M"], " Query ")
    assert [(lot.name, lot.reason) for lot in check(tables).plant.held] == [(n, "Query") for n in ("A", "M.1", "M.2")]
    assert [lot.name for lot in check(order_edits.free(tables, ["A", "M.2"])).plant.held] == ["M.1"]
    assert order_edits.free(tables, ["A", "M"]) == parted()


@pytest.mark.parametrize("reason", ["", "no", "0", "#N/A"])
def test_a_reason_that_would_read_as_no_hold_still_holds(reason):
    assert [lot.name for lot in check(order_edits.hold(bay(), ["B"], reason)).plant.held] == ["B"]


def test_hot_reaches_every_sub_lot():
    tables = order_edits.set_hot(bay(), ["A"])
    assert [name for name, lot in lots(tables).items() if lot.hot] == ["A", "A.1", "A.2"]
    assert order_edits.set_hot(tables, ["A.1"], False) == bay()


def test_a_split_is_undone_even_against_the_sub_lot_size():
    tables = order_edits.split(bay(), ["B"], 3, "Saw")
    assert [name for name in lots(tables) if name.startswith("B")] == ["B.1", "B.2", "B.3"]
    assert order_edits.unsplit(tables, ["B.2"]) == bay()
    sized = tables.edited("families", {tables.rows["families"][0].id: {"sub_lot_size": "1000"}})
    assert run_times(lots(order_edits.unsplit(sized, ["B"]))["B"]) == (3600, 7200)


@pytest.mark.parametrize(
    ("order", "count", "cause"),
    [
        ({"Quantity": 3}, 4, "more than the lot's 3 dies"),
        ({"Quantity": 9, "On machine": "B1"}, 2, "no stage left"),
    ],
)
def test_a_split_that_cannot_be_is_refused(order, count, cause):
    with pytest.raises(InputError, match=cause):
        order_edits.split(bay({"Lot": "D", "Family": "QFN", **order}), ["D"], count)


def test_sub_lots_that_wait_together_are_joined_with_all_their_dies():
    joined = lots(order_edits.unsplit(parted(Due=at(20), Priority=3, Quantity=499), ["M.2"]))
    assert list(joined)[-2:] == ["C", "M"]
    whole = joined["M"]
    assert (whole.quantity, run_times(whole), whole.due_s, whole.priority) == (999, (None, 30), 20 * 3600, 3)


@pytest.mark.parametrize("second", [{"At stage": "Saw"}, {"On machine": "B1"}, {"Hold": "yes"}])
def test_sub_lots_that_have_parted_are_not_joined(second):
    with pytest.raises(InputError, match="gone their own ways"):
        order_edits.unsplit(parted(**second), ["M"])


def merged(tables, *contents):
    """The dies of each lot, merged name by name, and what there was to say."""
    result = reconcile(tables, contents)
    rows = {row.name: dict(row.cells) for row in result.tables.rows["orders"]}
    for _, content in result.contents:
        rows[content["name"]] = rows.get(content["name"], {}) | content
    return rows, [text for _, text in result.notes], result.problems


def dies(rows):
    return {name: int(row["quantity"]) for name, row in rows.items() if name not in "BC"}


def test_a_whole_lot_in_the_file_updates_its_sub_lots_and_adds_no_die():
    rows, (note,), _ = merged(parted(), {"name": "m", "quantity": "1500", "due": "2027-02-01", "at_stage": "Saw"})
    assert dies(rows) == {"A": 3600, "M.1": 500, "M.2": 500}
    assert (rows["M.2"]["due"], rows["M.2"]["at_stage"]) == ("2027-02-01", "Bond")
    assert "already split" in note


def test_a_planned_sub_lot_in_the_file_makes_the_split_real():
    rows, notes, problems = merged(bay(), {"name": "A.2", "mother": "A", "on_machine": "B1"})
    assert (dies(rows), notes, problems) == ({"A.1": 1800, "A.2": 1800}, [], [])
    assert rows["A.1"]["at_stage"] == "Bond"


def test_other_sub_lots_in_the_file_take_the_place_of_the_lot():
    rows, (note,), _ = merged(bay(), *({"name": f"A-{end}", "mother": "A", "quantity": "1800"} for end in "xy"))
    assert (dies(rows), rows["A-x"]["family"]) == ({"A-x": 1800, "A-y": 1800}, "SOP")
    assert "take the place" in note


def test_a_sub_lot_that_is_split_off_another_leaves_the_rest_alone():
    rows, notes, _ = merged(
        parted(), {"name": "M.2", "quantity": "300"}, {"name": "M.3", "mother": "M", "quantity": "200"}
    )
    assert (dies(rows), notes) == ({"A": 3600, "M.1": 500, "M.2": 300, "M.3": 200}, [])


def test_a_merge_that_would_lose_or_double_dies_is_refused():
    *_, problems = merged(parted(), {"name": "B"}, {"name": "M-x", "mother": "M", "quantity": "400"})
    assert [(index, "lost or doubled" in text) for index, text in problems] == [(1, True)]
