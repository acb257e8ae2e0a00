"""The release and the remembered choices last through whatever happens to the plan."""

import pytest

from packplan.engine.analysis.changes import Changes, release_of
from packplan.io.project import open_project
from tests.plants import at


@pytest.fixture
def document(desk):
    desk.open()
    return desk.document


def release(document):
    document.release(release_of(document.schedule, document.state.released))


def changes(document):
    return [(row.kind.name, row.lot) for row in Changes(document.schedule, document.state.released).rows]


def rename(document, table, old, new):
    (row,) = (row for row in document.tables.rows[table] if row.name == old)
    document.edit_tables("Rename", document.tables.edited(table, {row.id: {"name": new}}))


def test_undo_takes_back_the_drag_and_not_the_release(desk, document):
    desk.drag("B", "Bond", "B2", 9)
    release(document)
    document.remember("export", {"stages": ["Saw"]})
    desk.press("Ctrl+Z")
    assert (document.state.released.number, document.state.choices) == (1, {"export": {"stages": ["Saw"]}})
    assert ("MOVED", "B") in changes(document)
    desk.press("Ctrl+Y")
    assert changes(document) == []


@pytest.mark.parametrize(("table", "old"), [("orders", "A"), ("machines", "B1"), ("stages", "Bond")])
@pytest.mark.parametrize("released_first", [True, False])
def test_a_rename_and_its_undo_are_no_change_for_the_floor(desk, document, table, old, released_first):
    if released_first:
        release(document)
    rename(document, table, old, "Other")
    if not released_first:
        release(document)
    assert changes(document) == []
    document.undo_stack.undo()
    assert changes(document) == []


def test_lots_that_advance_finished_are_not_gone_but_deleted_ones_are(desk, document):
    release(document)
    desk.advance_to(at(4))
    document.edit_tables("Delete", document.tables.without("orders", [document.tables.rows["orders"][-1].id]))
    assert (document.state.released.finished, changes(document)) == ({"A"}, [("GONE", "C")])
    desk.press("Ctrl+Z", "Ctrl+Z")
    assert (document.state.released.finished, changes(document)) == (frozenset(), [])


def test_they_last_through_a_run_a_switch_saving_and_recovery(desk, document, tmp_path):
    desk.answers = ["Keep"]
    desk.press("Ctrl+K")
    release(document)
    document.remember("layouts", [1])
    kept = document.state.released, {"layouts": [1]}
    desk.run("msss")
    desk.window.side.compare.switch.click()
    assert (document.state.released, document.state.choices) == kept
    assert desk.bench.autosave.save_now()
    recovered = open_project(desk.bench.autosave.file)
    assert (recovered.released, recovered.choices) == kept
    desk.file_names = [tmp_path / "p.packplan"] * 2
    desk.press("Ctrl+S", "Ctrl+W", "Ctrl+O")
    assert (document.state.released, document.state.choices, document.modified) == (*kept, False)


def test_a_release_is_a_change_to_save(document):
    release(document)
    assert (document.modified, document.undo_stack.count()) == (True, 0)


def test_the_headline_says_whether_the_floor_has_this_plan(desk, document):
    standing = desk.window.figures.method
    release(document)
    assert standing.text() == "MSPI · As in release 1"
    desk.drag("B", "Bond", "B2", 9)
    assert standing.text() == "Edited by hand · Changes since release 1: 1"
