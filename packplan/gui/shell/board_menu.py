"""The Gantt's context menu: what can be done to the bar, the machine and the time under the pointer."""

from collections.abc import Mapping
from typing import Protocol

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from packplan.gui.common.widgets import menu_text
from packplan.gui.controllers.daily import Daily
from packplan.gui.gantt.board import Board
from packplan.gui.gantt.filters import Filter
from packplan.gui.gantt.margins import time_step
from packplan.text import moment_of, tr


class Host(Protocol):
    """What the menu needs of the window."""

    @property
    def board(self) -> Board: ...
    @property
    def daily(self) -> Daily: ...
    @property
    def commands(self) -> Mapping[str, QAction]: ...
    def explain_lot(self) -> None: ...
    def go_to_order(self, name: str) -> None: ...


def show_board_menu(window: Host, point: QPointF) -> None:
    board, gantt = window.board, window.board.gantt
    schedule, op, row, frame = gantt.schedule, gantt.op_at(point), gantt.row_at(point), gantt.frame
    if schedule is None:
        return
    plant, menu = schedule.plant, QMenu(gantt)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    gantt.plan_changed.connect(menu.close)  # its entries speak of the plan on which it was opened
    if op is not None:
        gantt.select([*(each for each in gantt.selected if each != op), op] if op in gantt.selected else [op])
        name = plant.lots[op.lot].order
        menu.addAction(
            tr("Why is this lot late?")
            if schedule.order_late_by[plant.order_of[op.lot]]
            else tr("Where does its time go?"),
            window.explain_lot,
        )
        menu.addSeparator()
        board.commands.fill_menu(menu)
        menu.addAction(tr("Show only its machines"), lambda: gantt.set_filter(Filter(lot=name)))
        menu.addAction(tr("Go to its order"), lambda: window.go_to_order(name))
        menu.addSeparator()
    if gantt.editable:
        step = max(900, min(3600, time_step(frame, 5)))
        at_s = max(
            0,
            plant.midnight_s
            + round((frame.seconds(max(point.x(), frame.rect.left())) - plant.midnight_s) / step) * step,
        )
        if row is not None and (machine := row[1]) is not None:
            text = tr("Mark downtime on {machine}…").format(machine=plant.machines[machine].name)
            menu.addAction(menu_text(text), lambda: window.daily.mark_downtime(machine, at_s))
        if at_s:
            when = moment_of(plant, at_s)
            menu.addAction(tr("Advance to {when}").format(when=when) + "…", lambda: window.daily.advance(at_s))
            menu.addAction(tr("Freeze until {when}").format(when=when), lambda: window.daily.freeze_until(at_s))
        if gantt.freeze_s:
            menu.addAction(tr("Unfreeze"), lambda: window.daily.freeze_until(0))
        menu.addAction(window.commands["repair"])
        menu.addSeparator()
    menu.addAction(tr("Collapse all stages"), lambda: board.collapse_all(True))
    menu.addAction(tr("Expand all stages"), lambda: board.collapse_all(False))
    menu.popup(gantt.mapToGlobal(point.toPoint()))
