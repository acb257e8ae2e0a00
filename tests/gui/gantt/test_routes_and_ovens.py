"""Passes, batches, wait limits and early setups on the board."""

import random
from itertools import compress

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QColor

from packplan.engine.analysis.changes import release_of
from packplan.engine.analysis.overview import Overview
from packplan.gui.document.state import without_lots
from packplan.gui.gantt.drag import Drag
from packplan.gui.gantt.drawing import FREE_PLACE, Texts
from packplan.gui.gantt.filters import Filter
from packplan.gui.gantt.legend import entries_of
from packplan.gui.gantt.marks import Marks
from packplan.gui.gantt.tooltips import about_bar
from tests.plants import (
    HOUR,
    STACK_JOINS,
    STACK_QUEUES,
    assert_valid,
    at,
    random_plant,
    schedule_of,
    stack_plant,
    two_stage_plant,
)


@pytest.fixture
def stack(desk, monkeypatch):
    """Drops are not repaired, so that they land as the test says."""
    monkeypatch.setattr(type(desk.gantt.drop_repair), "available", False)
    desk.open(stack_plant(), STACK_QUEUES, joins=STACK_JOINS)
    return desk


def colour_at(desk, machine, hours, down=0):
    return desk.gantt.viewport().grab().toImage().pixelColor(desk.point(machine, hours) + QPoint(0, down))


def texts_drawn(desk, monkeypatch):
    asked, get = set(), Texts.get
    monkeypatch.setattr(Texts, "get", lambda self, text: asked.add(text) or get(self, text))
    desk.gantt.viewport().grab()
    return asked


def cures(desk):
    return {f"{lot}{step[-1]}": start / HOUR for (lot, step), (_, start, _) in desk.times().items() if "Cure" in step}


def test_a_bar_says_its_pass_and_a_batch_how_full_it_is(desk, monkeypatch):
    desk.open(stack_plant(), STACK_QUEUES, joins={("B", "Cure1")})
    assert {"A", "A #2", "1/2"} <= texts_drawn(desk, monkeypatch)
    assert [colour_at(desk, "Oven", hours) == FREE_PLACE for hours in (3.1, 5.7)] == [False, True]
    lines = desk.gantt.lines_at(QPointF(desk.bar("B", "Cure1")))
    assert lines[0] == "B · Cure1 (pass 1 of 2) · Oven"
    assert {"Recipe: 150C", "Batch, 2 of 2 places: A, B"} <= set(lines)


def test_a_pin_is_not_drawn_over_how_full_a_batch_is(desk, monkeypatch):
    sheets = stack_plant()
    sheets["Orders"] = [{**order, "Lot": order["Lot"] * 40} for order in sheets["Orders"]]  # too long for their bars
    queues = {machine: tuple((lot * 40, step) for lot, step in queue) for machine, queue in STACK_QUEUES.items()}
    desk.open(sheets, queues, joins={("B" * 40, "Cure1")})
    assert "2/2" in texts_drawn(desk, monkeypatch)
    desk.gantt.select([desk.op("B" * 40, "Cure1")])
    desk.gantt.setFocus()
    desk.press("P")
    assert desk.document.schedule.pins
    assert "2/2" not in texts_drawn(desk, monkeypatch)


def test_a_selected_lot_has_its_steps_named(stack, monkeypatch):
    steps = {"DB1", "Cure1", "DB2", "Cure2"}
    assert not steps & texts_drawn(stack, monkeypatch)
    stack.click(stack.bar("A", "DB2"))
    assert steps <= texts_drawn(stack, monkeypatch)


def test_clicks_select_a_batch_and_one_of_its_lots_by_turns(stack):
    a, b = (stack.op(lot, "Cure1") for lot in "AB")
    for lot, selected in (("A", [b, a]), ("A", [a]), ("B", [b]), ("B", [a, b])):
        stack.click(stack.bar(lot, "Cure1"))
        assert stack.gantt.selected == selected


def test_a_batch_is_dragged_whole_and_a_lot_out_of_it_and_back_in(stack):
    stack.drag("A", "Cure2", "Oven", 8)
    assert cures(stack) == {"A1": 1.5, "B1": 1.5, "A2": 8, "B2": 8}
    assert stack.document.undo_stack.undoText() == "Move batch (A, B)"
    stack.click(stack.bar("B", "Cure2"))
    stack.drag("B", "Cure2", "Oven", 12)
    assert cures(stack) == {"A1": 1.5, "B1": 1.5, "A2": 8, "B2": 12}
    stack.hold("B", "Cure2", "Oven", 8.7)
    assert stack.gantt.preview.heading == "B → Oven, Mon 01-04 16:00 · batch 2/2"
    stack.release()
    assert cures(stack)["B2"] == 8
    assert stack.document.undo_stack.undoText() == "Put B into the batch of Mon 01-04 16:00 on Oven"
    stack.assert_valid()


def test_the_menu_takes_a_lot_out_and_puts_it_back(stack):
    stack.context_menu(stack.bar("B", "Cure2"), "Take B out of the batch")
    assert (cures(stack)["A2"], cures(stack)["B2"]) == (4.5, 6.5)
    stack.context_menu(stack.bar("B", "Cure2"), "Move into the batch", "Mon 01-04 12:30 · Oven · 1/2")
    assert cures(stack)["B2"] == 4.5
    stack.context_menu(stack.bar("B", "Cure2"), "Select in this batch", "A")
    assert stack.gantt.selected[0] == stack.op("A", "Cure2")


def test_a_lot_dropped_on_a_full_batch_goes_beside_it(stack):
    sheets = stack_plant()
    sheets["Orders"].append({"Lot": "C", "Family": "Stack", "Quantity": 1, "At stage": "Cure2"})
    stack.open(sheets, STACK_QUEUES | {"Oven": (*STACK_QUEUES["Oven"], ("C", "Cure2"))}, joins=STACK_JOINS)
    stack.hold("C", "Cure2", "Oven", 2.6)
    assert stack.gantt.preview.reason == "That batch is full."
    stack.release()
    assert cures(stack)["C2"] == 3.5


def test_a_drag_shows_that_a_first_pass_cannot_go_behind_the_second(stack):
    places = ("B1", 1.3), ("B1", 9.3), ("Oven", 9.3)
    stack.click(stack.bar("B", "DB1"))
    before = [colour_at(stack, *place, 7).lightness() for place in places]
    stack.hold("B", "DB1", "B2", 12)
    assert stack.gantt.preview.reason == "B must run before B, which has to wait for it."
    zone = Drag(stack.gantt.schedule, stack.gantt.selected, stack.gantt.selected[0]).zone(0)
    assert zone.to_s < 6 * HOUR
    after = [colour_at(stack, *place, 7).lightness() for place in places]
    assert [now < was - 20 for was, now in zip(before, after, strict=True)] == [False, True, True]
    stack.release()
    stack.assert_valid()


@pytest.mark.parametrize("seed", range(12))
def test_any_drag_of_a_lot_or_a_batch_is_refused_or_keeps_the_rules_and_the_batch(seed):
    chance = random.Random(seed)
    sheets = random_plant(seed, 8, 3, process={"routes", "ovens"})
    schedule = schedule_of(sheets, {})
    for _ in range(15):
        lead = chance.randrange(len(schedule.plant.ops))
        ops = chance.choice([[lead], schedule.batch_of(lead)])
        machine = chance.choice(schedule.plant.machines_of(schedule.plant.ops.stage[lead]))
        drag, at_s = Drag(schedule, ops, lead), chance.randrange(schedule.figures.makespan_s + 1)
        moved = drag.preview(machine, drag.snapped(machine, at_s, 600, 60), drag.batch_at(machine, at_s)).schedule
        if moved is not None:
            assert moved.machine(lead) == machine and set(ops) <= set(moved.batch_of(lead))
            assert_valid(sheets, schedule := moved)


@pytest.mark.parametrize("seed", range(3, 6))
def test_the_keys_keep_every_rule_and_every_view_can_show_the_result(stack, seed):
    chance, gantt = random.Random(seed), stack.gantt
    stack.open(random_plant(seed, 7, 3, floor=True, process=True), {"none": ()})
    stack.document.release(release_of(stack.document.schedule))
    gantt.fit()
    for _ in range(12):
        schedule = gantt.schedule
        op = chance.randrange(len(schedule.plant.ops))
        key = chance.choice(["Ctrl+Shift+Left", "Ctrl+Shift+Right", "Ctrl+Right", "Ctrl+Up", "Ctrl+Down", "P", "S"])
        others = [
            each
            for each in np.flatnonzero(schedule.plant.ops.stage == schedule.plant.ops.stage[op]).tolist()
            if schedule.batch[each] != schedule.batch[op]
        ]
        if key != "S" or others:
            gantt.select([chance.choice(others), op] if key == "S" else chance.choice([[op], schedule.batch_of(op)]))
            gantt.setFocus()
            stack.press(key)
        gantt.viewport().grab()
        assert about_bar(gantt.bars, op)[0].startswith(schedule.plant.lot_of(op).name)
        stack.assert_valid()
    changes, overview = gantt.bars.background.changes, Overview(gantt.schedule)
    assert len(changes.rows) == sum(changes.counts.values())
    assert overview.setups.count[-1].sum() == np.count_nonzero(gantt.schedule.setup) or overview.is_cut


def test_a_selected_lots_clock_is_drawn_and_a_drag_previews_overstay(desk):
    sheets = two_stage_plant()
    sheets["Stages"][1]["Longest wait (min)"] = 120
    desk.open(sheets)
    gantt = desk.gantt
    desk.click(desk.bar("C", "Bond"))
    assert Marks(gantt.selected).flags(gantt.schedule, gantt.colours)[-1].text == "Start Bond by Mon 01-04 14:00"
    desk.hold("C", "Bond", "B3", 8)
    assert ("Overstay +2 h", 2 * HOUR) in gantt.preview.effects
    gantt.edited.emit("", gantt.preview.schedule, "")
    foot = round(gantt.rows.row_height / 2) - 1
    assert [colour_at(desk, "B3", hours, foot) for hours in (5, 7)] == [
        QColor(gantt.colours.good),
        QColor(gantt.colours.bad),
    ]
    assert desk.window.banner.message.text() == "This move makes lots wait too long: C."
    assert ("Overstay", "overstay") in entries_of(gantt.bars)
    desk.release()


def test_a_setup_that_is_done_early_stands_apart_from_its_run(desk):
    sheets = stack_plant() | {"Crews": [{"Crew": "Techs", "Count": 1, "Stages": "Bond"}]}
    for row in sheets["Orders"]:
        row["Ready"] = at(4)
    desk.open(sheets, STACK_QUEUES, joins=STACK_JOINS)
    schedule = desk.gantt.schedule
    early = min((desk.op(lot, "DB1") for lot in "AB"), key=schedule.setup_start.__getitem__)
    machine, hours = schedule.plant.machines[schedule.machine(early)].name, schedule.setup_end[early] / HOUR
    assert hours < schedule.start[early] / HOUR
    is_setup = [colour_at(desk, machine, hours + off, 2) == QColor(desk.gantt.colours.setup) for off in (-0.2, 0.2)]
    assert is_setup == [True, False]
    assert any(
        line.startswith("It is set up early") for line in desk.gantt.lines_at(QPointF(desk.point(machine, hours - 0.2)))
    )
    assert desk.window.board.showing_resources.text() == "Crews"


def test_the_filter_takes_a_recipe(stack):
    stack.gantt.set_filter(Filter(family="Top die"))
    assert list(compress(stack.gantt.schedule.plant.ops.keys, stack.gantt.filtered.ops)) == [("A", "DB2"), ("B", "DB2")]


def test_ctrl_shift_arrow_moves_a_whole_batch_past_the_next(stack):
    sheets = stack_plant()
    sheets["Orders"].append({"Lot": "C", "Family": "Stack", "Quantity": 1, "At stage": "Cure2"})
    stack.open(sheets, STACK_QUEUES | {"Oven": (*STACK_QUEUES["Oven"], ("C", "Cure2"))}, joins=STACK_JOINS)
    stack.click(stack.bar("A", "Cure2"))
    stack.press("Ctrl+Shift+Right")
    assert cures(stack) == {"A1": 1.5, "B1": 1.5, "C2": 3.5, "A2": 5.5, "B2": 5.5}


def test_a_batch_that_loses_its_first_lot_does_not_join_the_one_before(stack):
    plan = without_lots(stack.document.state.plan, {"A"}, stack.document.plant)
    assert (plan.queues["Oven"], plan.joins) == ((("B", "Cure1"), ("B", "Cure2")), frozenset())


def test_a_plain_plant_has_none_of_these_signs(desk):
    desk.open()
    assert [name for name, _ in entries_of(desk.gantt.bars)] == ["Setup", "Late", "SOP", "QFN"]
    assert not Drag(desk.gantt.schedule, [0], 0).has_zones
