"""The Gantt's context menu: what can be done to the bar, the machine and the time under the pointer."""

from collections.abc import Mapping
from functools import partial
from typing import Protocol

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule
from packplan.gui.common.widgets import menu_text
from packplan.gui.controllers.board_expedite import expedite_order
from packplan.gui.controllers.daily import Daily
from packplan.gui.controllers.start_day import DayStart
from packplan.gui.document.document import Document
from packplan.gui.gantt.board import Board
from packplan.gui.gantt.filters import Filter
from packplan.gui.gantt.margins import time_step
from packplan.gui.tables.order_commands import OrderCommands
from packplan.text import moment_of, tr

_MOST_HELD = 25


class Host(Protocol):
    """What the menu needs of the window."""

    @property
    def document(self) -> Document: ...
    @property
    def board(self) -> Board: ...
    @property
    def daily(self) -> Daily: ...
    @property
    def day(self) -> DayStart: ...
    @property
    def commands(self) -> Mapping[str, QAction]: ...
    def explain_lot(self) -> None: ...
    def go_to_order(self, name: str) -> None: ...


def show_board_menu(window: Host, point: QPointF) -> None:
    board, gantt = window.board, window.board.gantt
    schedule, op = gantt.schedule, gantt.op_at(point)
    if schedule is None:
        return
    menu = QMenu(gantt)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    gantt.plan_changed.connect(menu.close)  # its entries speak of the plan on which it was opened
    if op is not None:
        _add_bar_entries(menu, window, schedule, op)
    if gantt.editable:
        _add_time_entries(menu, window, schedule.plant, point)
    if op is None:
        _add_held_lots(menu, window, schedule.plant)
        menu.addAction(tr("Collapse all stages"), lambda: board.collapse_all(True))
        menu.addAction(tr("Expand all stages"), lambda: board.collapse_all(False))
    menu.popup(gantt.mapToGlobal(point.toPoint()))


def _add_bar_entries(menu: QMenu, window: Host, schedule: Schedule, op: Op) -> None:
    board, gantt, plant = window.board, window.board.gantt, schedule.plant
    gantt.select([*(each for each in gantt.selected if each != op), op] if op in gantt.selected else [op])
    order, late = plant.lot_of(op).order, schedule.order_late_by[plant.order_of[plant.ops.lot[op]]]
    menu.addAction(tr("Why is this lot late?") if late else tr("Where does its time go?"), window.explain_lot)
    menu.addSeparator()
    board.commands.fill_menu(menu)
    menu.addSeparator()
    if gantt.editable:
        if schedule.is_running(op):
            text = menu_text(tr("Interrupt {lot}").format(lot=plant.lot_of(op).name))
            menu.addAction(text, lambda: window.daily.interrupt(schedule.machine(op)))
        text = menu_text(tr("Expedite {lot}").format(lot=order))
        menu.addAction(f"{text}…", lambda: expedite_order(gantt, window.document, board, order))
        orders = list(dict.fromkeys(plant.lot_of(each).order for each in gantt.selected))
        commands, name = OrderCommands(gantt, window.document), plant.lot_of(op).name
        commands.add_to(menu, orders, with_hot=False)
        if name != order and any(row.name == name for row in window.document.tables.rows["orders"]):
            menu.addAction(menu_text(tr("Hold only {lot}…").format(lot=name)), lambda: commands.hold([name]))
        menu.addSeparator()
    menu.addAction(tr("Show only its machines"), lambda: gantt.set_filter(Filter(lot=order)))
    menu.addAction(tr("Go to its order"), lambda: window.go_to_order(order))
    menu.addSeparator()


def _add_time_entries(menu: QMenu, window: Host, plant: Plant, point: QPointF) -> None:
    gantt, daily = window.board.gantt, window.daily
    frame, row = gantt.frame, gantt.row_at(point)
    step = max(900, min(3600, time_step(frame, 5)))
    since_midnight = frame.seconds(max(point.x(), frame.rect.left())) - plant.midnight_s
    at_s = max(0, plant.midnight_s + round(since_midnight / step) * step)
    if row is not None and (machine := row[1]) is not None:
        text = tr("Mark downtime on {machine}…").format(machine=plant.machines[machine].name)
        menu.addAction(menu_text(text), lambda: daily.mark_downtime(machine, at_s))
        if gantt.bars is not None and gantt.bars.closed_time.next_off_shift(machine, at_s):
            text = tr("Add overtime on {machine}…").format(machine=plant.machines[machine].name)
            menu.addAction(menu_text(text), lambda: daily.add_overtime(machine, at_s))
    if at_s:
        when = moment_of(plant, at_s)
        menu.addAction(
            tr("Advance to {when}").format(when=when) + "…", lambda: window.day.with_files([], plant.when(at_s))
        )
        menu.addAction(tr("Freeze until {when}").format(when=when), lambda: daily.freeze_until(at_s))
    if gantt.freeze_s:
        menu.addAction(tr("Unfreeze"), lambda: daily.freeze_until(0))
    menu.addAction(window.commands["repair"])
    menu.addSeparator()


def _add_held_lots(menu: QMenu, window: Host, plant: Plant) -> None:
    """They have no bars, so they are freed from the menu of an empty place."""
    if plant.held and window.board.gantt.editable:
        held, commands = menu.addMenu(tr("Free from hold")), OrderCommands(window.board.gantt, window.document)
        for lot in plant.held[:_MOST_HELD]:
            text = menu_text(" · ".join(filter(None, (lot.name, lot.reason))))
            held.addAction(text, partial(commands.free, [lot.name]))
        if len(plant.held) > _MOST_HELD:
            more = tr("and {count:,} more").format(count=len(plant.held) - _MOST_HELD)
            held.addAction(more, partial(window.go_to_order, plant.held[_MOST_HELD].name))
        menu.addSeparator()
