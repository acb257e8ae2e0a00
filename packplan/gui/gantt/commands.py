"""What the keyboard and the context menu do to the selected bars."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu

from packplan.engine.replan import edits
from packplan.engine.schedule import Op, Schedule
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import TimeEdit, menu_text
from packplan.gui.gantt.drag import Drag, move_label, operations_named
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.gantt.margins import time_step
from packplan.text import tr, visible

Edit = Callable[[Schedule, Op], None]


class BarCommands:
    """The last bar selected leads, as the bar under the pointer does in a drag."""

    def __init__(self, gantt: Gantt) -> None:
        self.gantt = gantt
        self.edits = [
            self._editing(tr("Move to…"), ["Return", "Enter"], self._move_by_form),
            self._editing(tr("Earlier in its queue"), ["Ctrl+Shift+Left"], partial(self._shift, -1)),
            self._editing(tr("Later in its queue"), ["Ctrl+Shift+Right"], partial(self._shift, 1)),
            self._editing(tr("A little earlier"), ["Ctrl+Left"], partial(self._nudge, -1)),
            self._editing(tr("A little later"), ["Ctrl+Right"], partial(self._nudge, 1)),
            self._editing(tr("To the machine above"), ["Ctrl+Up"], partial(self._change_machine, -1)),
            self._editing(tr("To the machine below"), ["Ctrl+Down"], partial(self._change_machine, 1)),
        ]
        self.pin = self._editing(tr("Pin"), ["P"], self._toggle_pin)
        self.whole_lot = self._action(tr("Select the whole lot"), ["L"], self._select_lots)
        for key, along, across in (("Left", -1, 0), ("Right", 1, 0), ("Up", 0, -1), ("Down", 0, 1)):
            self._action("", [key], partial(self._walk, along, across, False))
            self._action("", [f"Shift+{key}"], partial(self._walk, along, across, True))
        for key, pages in (("PgUp", -0.9), ("PgDown", 0.9)):
            self._action("", [key], partial(self._turn_page, pages))

    def _action(self, text: str, keys: list[str], handler: Callable[[], None]) -> QAction:
        action = QAction(text, self.gantt)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: handler())
        self.gantt.addAction(action)
        return action

    def _editing(self, text: str, keys: list[str], edit: Edit) -> QAction:
        return self._action(text, keys, partial(self._apply, edit))

    def _apply(self, edit: Edit) -> None:
        gantt = self.gantt
        if gantt.schedule is not None and gantt.selected and gantt.editable:
            lead = gantt.selected[-1]
            if refusal := edits.why_not(gantt.schedule, lead, gantt.schedule.machine(lead)):
                gantt.remarked.emit(refusal)
            else:
                edit(gantt.schedule, lead)

    def fill_menu(self, menu: QMenu) -> None:
        schedule, lead = self.gantt.schedule, self.gantt.selected[-1]
        assert schedule is not None
        self.pin.setText(tr("Unpin") if lead in schedule.pins else tr("Pin"))
        if self.gantt.editable and not schedule.is_running(lead):
            menu.addAction(self.pin)
            machines = menu.addMenu(tr("Move to machine"))
            for machine in self._machines(schedule, lead):
                action = machines.addAction(menu_text(schedule.plant.machines[machine].name))
                action.setEnabled(machine != schedule.machine(lead))
                action.triggered.connect(lambda _=False, to=machine: self._apply(partial(self._to_machine, to)))
            menu.addMenu(tr("Move")).addActions(self.edits)
        menu.addAction(self.whole_lot)

    @staticmethod
    def _machines(schedule: Schedule, op: Op) -> list[int]:
        return [machine for machine in schedule.plant.machines_of(op.stage) if not edits.why_not(schedule, op, machine)]

    def _movable(self, schedule: Schedule) -> list[Op]:
        return [op for op in self.gantt.selected if not schedule.is_running(op)]

    def _move(self, schedule: Schedule, lead: Op, machine: int, start_s: int) -> None:
        ops = self._movable(schedule)
        preview = Drag(schedule, ops, lead).preview(machine, start_s)
        if preview.schedule is None:
            self.gantt.remarked.emit(preview.heading)
        else:
            self.gantt.edited.emit(move_label(preview.schedule, ops), preview.schedule, preview.reason)
            self.gantt.reveal(lead)

    def _to_machine(self, machine: int, schedule: Schedule, lead: Op) -> None:
        self._move(schedule, lead, machine, int(schedule.times.start[lead]))

    def _change_machine(self, step: int, schedule: Schedule, lead: Op) -> None:
        machines = self._machines(schedule, lead)
        place = machines.index(schedule.machine(lead)) + step
        if 0 <= place < len(machines):
            self._to_machine(machines[place], schedule, lead)
        else:
            self.gantt.remarked.emit(tr("There is no further machine that may run it."))

    def _nudge(self, step: int, schedule: Schedule, lead: Op) -> None:
        self._move(
            schedule,
            lead,
            schedule.machine(lead),
            int(schedule.times.start[lead]) + step * time_step(self.gantt.frame, 5),
        )

    def _shift(self, step: int, schedule: Schedule, lead: Op) -> None:
        if shifted := edits.shifted_in_queue(schedule, lead, step):
            self.gantt.edited.emit(move_label(shifted, [lead]), shifted, "")
            self.gantt.reveal(lead)

    def _move_by_form(self, schedule: Schedule, lead: Op) -> None:
        plant, machines = schedule.plant, QComboBox()
        for machine in self._machines(schedule, lead):
            machines.addItem(visible(plant.machines[machine].name), machine)
        machines.setCurrentIndex(machines.findData(schedule.machine(lead)))
        start = TimeEdit(plant.when(schedule.times.start[lead]))
        shown = start.when
        note = f"{plant.lots[lead.lot].name} · {plant.stages[lead.stage].name}"
        if others := [op for op in self._movable(schedule) if op != lead]:
            note += "\n" + tr("Moving with it: {operations}").format(operations=operations_named(schedule, others))
        if dialogs.fill_in(self.gantt, tr("Move"), note, {tr("Machine"): machines, tr("Start"): start}, tr("Move")):
            start_s = int(schedule.times.start[lead]) if start.when == shown else plant.seconds(start.when)
            if self.gantt.schedule is schedule:  # a run may have ended while the form was open
                self._move(schedule, lead, machines.currentData(), start_s)

    def _toggle_pin(self, schedule: Schedule, lead: Op) -> None:
        ops = self._movable(schedule)
        if lead in schedule.pins:
            ops = [op for op in ops if op in schedule.pins]
            text, edited = tr("Unpin {lot}"), edits.unpinned(schedule, ops)
        else:
            text, edited = tr("Pin {lot}"), edits.pinned(schedule, ops)
        self.gantt.edited.emit(text.format(lot=operations_named(schedule, ops)), edited, "")

    def _select_lots(self) -> None:
        gantt = self.gantt
        if (schedule := gantt.schedule) is not None:
            plant, selected = schedule.plant, set(gantt.selected)
            lots = (lot for order in {plant.lots[op.lot].order for op in selected} for lot in plant.orders[order])
            others = [op for lot in lots for op in schedule.ops_of(lot) if op not in selected]
            gantt.select(others + gantt.selected)

    def _turn_page(self, pages: float) -> None:
        self.gantt.pan(0, pages * self.gantt.frame.rect.height())

    def _walk(self, along: int, across: int, adding: bool) -> None:
        """Select the next bar on the machine, or the nearest in time on the next machine that has any."""
        gantt, schedule = self.gantt, self.gantt.schedule
        if schedule is None or not schedule.plant.lots:
            return
        shown = np.flatnonzero((gantt.rows.height > 0) & (schedule.queues.size > 0))
        target = next(schedule.ops_on(int(shown[0] if len(shown) else schedule.queues.size.argmax())))
        if gantt.selected:
            target = lead = gantt.selected[-1]
            machine = schedule.machine(lead)
            if along:
                queue = list(schedule.ops_on(machine))
                target = queue[min(max(0, schedule.position(lead) + along), len(queue) - 1)]
            else:
                others = range(machine + across, len(schedule.plant.machines) if across > 0 else -1, across)
                machine = next(
                    (each for each in others if schedule.queues.size[each] and gantt.rows.height[each]), machine
                )
                target = min(
                    schedule.ops_on(machine), key=lambda op: abs(schedule.times.start[op] - schedule.times.start[lead])
                )
        gantt.select([*(op for op in gantt.selected if adding and op != target), target])
        gantt.reveal(target)
