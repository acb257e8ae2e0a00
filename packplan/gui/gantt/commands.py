"""What the keyboard and the context menu do to the selected bars."""

from collections.abc import Callable
from functools import partial
from itertools import islice

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu

from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.replan import edits
from packplan.engine.schedule import Schedule
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import TimeEdit, menu_text
from packplan.gui.gantt.drag import Drag
from packplan.gui.gantt.edit_words import move_label, operations_named
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.gantt.margins import time_step
from packplan.text import duration, moment_of, tr, visible

Edit = Callable[[Schedule, Op], None]
_MOST_PARTNERS = 200
_MACHINES_A_MENU = 30
_MOST_BATCHES = 15
_REPAIR_S = 2.0
"""At most. Longer than after a drag, since no preview has warned of the harm."""


def _machine_text(plant: Plant, op: Op, number: int) -> str:
    machine = plant.machines[number]
    if not machine.model:
        return machine.name
    return f"{machine.name} · {machine.model} · {duration(plant.run_on(op, number) or 0)}"


def _has_time(schedule: Schedule, op: Op) -> bool:
    return op in schedule.pins and schedule.pins[op][1] is not None


def _is_kept(schedule: Schedule, op: Op) -> bool:
    return op in schedule.pins and schedule.pins[op][1] is None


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
        self.keep = self._editing(tr("Keep on this machine"), ["K"], self._toggle_keep)
        self.keep.setCheckable(True)
        self.swap = self._editing(tr("Swap"), ["S"], self._swap)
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
                return
            try:
                edit(gantt.schedule, lead)
            except edits.Forbidden as forbidden:
                gantt.remarked.emit(str(forbidden))

    def fill_menu(self, menu: QMenu) -> None:
        schedule, lead = self.gantt.schedule, self.gantt.selected[-1]
        assert schedule is not None
        self.pin.setText(tr("Unpin") if _has_time(schedule, lead) else tr("Pin"))
        self.keep.setChecked(_is_kept(schedule, lead))
        self.swap.setText(tr("Swap these two") if self._is_pair(schedule) else tr("Swap with another bar…"))
        if self.gantt.editable and not schedule.is_running(lead):
            menu.addActions([self.pin, self.keep, self.swap])
            self._offer_machines(menu.addMenu(tr("Move to machine")), schedule, lead)
            menu.addMenu(tr("Move")).addActions(self.edits)
        if schedule.plant.machines[schedule.machine(lead)].batch_size:
            self._offer_batches(menu, schedule, lead)
        menu.addAction(self.whole_lot)

    def _offer_batches(self, menu: QMenu, schedule: Schedule, lead: Op) -> None:
        plant, batch = schedule.plant, schedule.batch_of(lead)
        if len(batch) > 1:
            lots = menu.addMenu(tr("Select in this batch"))
            for ops, name in ((batch, tr("All its lots")), *(([op], plant.lot_of(op).name) for op in batch)):
                lots.addAction(menu_text(name), partial(self.gantt.select, ops))
        if not self.gantt.editable or schedule.is_running(lead):
            return
        if len(batch) > 1:
            text = tr("Take {lot} out of the batch").format(lot=plant.lot_of(lead).name)
            menu.addAction(menu_text(text), partial(self._apply, self._take_out))
        drag, others = Drag(schedule, self._movable(schedule), lead), menu.addMenu(tr("Move into the batch"))
        zones = filter(None, map(drag.zone, self._machines(schedule, lead)))
        roomy = [op for zone in zones for op in zone.batches if op not in batch]
        nearest = sorted(roomy, key=lambda op: abs(schedule.start[op] - schedule.start[lead]))[:_MOST_BATCHES]
        others.setEnabled(bool(nearest))
        for op in sorted(nearest, key=schedule.start.__getitem__):
            oven = plant.machines[schedule.machine(op)]
            text = (
                f"{moment_of(plant, schedule.start[op])} · {oven.name} · {len(schedule.batch_of(op))}/{oven.batch_size}"
            )
            others.addAction(menu_text(text), partial(self._apply, partial(self._join, op)))

    def _join(self, batch: Op, schedule: Schedule, lead: Op) -> None:
        self._move(schedule, lead, schedule.machine(batch), int(schedule.end[batch]), batch=batch)

    def _take_out(self, schedule: Schedule, lead: Op) -> None:
        """Into a batch of its own, right after the one that it leaves."""
        self.gantt.select([lead])
        self._move(schedule, lead, schedule.machine(lead), int(schedule.end[lead]))

    def _offer_machines(self, menu: QMenu, schedule: Schedule, lead: Op) -> None:
        """Hundreds would not fit on the screen, so they come in groups."""
        plant, machines = schedule.plant, self._machines(schedule, lead)
        for first in range(0, len(machines), _MACHINES_A_MENU):
            group = machines[first : first + _MACHINES_A_MENU]
            title = menu_text(f"{plant.machines[group[0]].name} – {plant.machines[group[-1]].name}")
            entries = menu if group == machines else menu.addMenu(title)
            for machine in group:
                action = entries.addAction(menu_text(_machine_text(plant, lead, machine)))
                action.setEnabled(machine != schedule.machine(lead))
                action.triggered.connect(lambda _=False, to=machine: self._apply(partial(self._to_machine, to)))

    @staticmethod
    def _machines(schedule: Schedule, op: Op) -> list[int]:
        of_stage = schedule.plant.machines_of(schedule.plant.ops.stage[op])
        return [machine for machine in of_stage if not edits.why_not(schedule, op, machine)]

    def _movable(self, schedule: Schedule) -> list[Op]:
        return [op for op in self.gantt.selected if not schedule.is_running(op)]

    def _move(
        self, schedule: Schedule, lead: Op, machine: int, start_s: int, repair: bool = True, batch: Op | None = None
    ) -> None:
        ops = self._movable(schedule)
        preview = Drag(schedule, ops, lead).preview(machine, start_s, batch)
        if preview.schedule is None:
            self.gantt.remarked.emit(preview.heading)
        else:
            label = move_label(schedule, preview.schedule, ops)
            self.gantt.drop(label, preview.schedule, preview.reason, repair, _REPAIR_S)
            self.gantt.reveal(lead)

    def _to_machine(self, machine: int, schedule: Schedule, lead: Op) -> None:
        self._move(schedule, lead, machine, int(schedule.start[lead]))

    def _change_machine(self, step: int, schedule: Schedule, lead: Op) -> None:
        machines = self._machines(schedule, lead)
        place = machines.index(schedule.machine(lead)) + step
        if 0 <= place < len(machines):
            self._to_machine(machines[place], schedule, lead)
        else:
            self.gantt.remarked.emit(tr("There is no further machine that may run it."))

    def _nudge(self, step: int, schedule: Schedule, lead: Op) -> None:
        """Without repair, as a shift in the queue is: such steps come several in a row."""
        start_s = int(schedule.start[lead]) + step * time_step(self.gantt.frame, 5)
        self._move(schedule, lead, schedule.machine(lead), start_s, repair=False)

    def _shift(self, step: int, schedule: Schedule, lead: Op) -> None:
        if len(set(schedule.batch_of(lead)) & set(self.gantt.selected)) > 1:
            if (start_s := Drag(schedule, self._movable(schedule), lead).in_next_turn(step)) is not None:
                self._move(schedule, lead, schedule.machine(lead), start_s, repair=False)
        elif shifted := edits.shifted_in_queue(schedule, lead, step):
            self.gantt.edited.emit(move_label(schedule, shifted, [lead]), shifted, "")
            self.gantt.reveal(lead)

    def _move_by_form(self, schedule: Schedule, lead: Op) -> None:
        plant, machines = schedule.plant, QComboBox()
        for machine in self._machines(schedule, lead):
            machines.addItem(visible(_machine_text(plant, lead, machine)), machine)
        machines.setCurrentIndex(machines.findData(schedule.machine(lead)))
        start = TimeEdit(plant.when(schedule.start[lead]))
        shown = start.when
        note = " · ".join(plant.ops.key(lead))
        if others := [op for op in self._movable(schedule) if op != lead]:
            note += "\n" + tr("Moving with it: {operations}").format(operations=operations_named(schedule, others))
        if dialogs.fill_in(self.gantt, tr("Move"), note, {tr("Machine"): machines, tr("Start"): start}, tr("Move")):
            start_s = int(schedule.start[lead]) if start.when == shown else plant.seconds(start.when)
            self._move(schedule, lead, machines.currentData(), start_s)

    def _toggle_pin(self, schedule: Schedule, lead: Op) -> None:
        ops = self._movable(schedule)
        if _has_time(schedule, lead):
            self._unpin(schedule, ops)
        else:
            text = tr("Pin {lot}").format(lot=operations_named(schedule, ops))
            self.gantt.edited.emit(text, edits.pinned(schedule, ops), "")

    def _toggle_keep(self, schedule: Schedule, lead: Op) -> None:
        ops = self._movable(schedule)
        if _is_kept(schedule, lead):
            self._unpin(schedule, [op for op in ops if _is_kept(schedule, op)])
        else:
            text = tr("Keep on this machine: {operations}").format(operations=operations_named(schedule, ops))
            self.gantt.edited.emit(text, edits.kept_on_machine(schedule, ops), "")

    def _unpin(self, schedule: Schedule, ops: list[Op]) -> None:
        ops = [op for op in ops if op in schedule.pins]
        text = tr("Unpin {lot}").format(lot=operations_named(schedule, ops))
        self.gantt.edited.emit(text, edits.unpinned(schedule, ops), "")

    def _is_pair(self, schedule: Schedule) -> bool:
        return len(self.gantt.selected) == len(set(schedule.batch[self.gantt.selected])) == 2

    def _swap(self, schedule: Schedule, lead: Op) -> None:
        selected = self.gantt.selected
        other = selected[0] if self._is_pair(schedule) else self._ask_partner(schedule, lead)
        if other is not None:
            first, second = (schedule.plant.lot_of(op).name for op in (other, lead))
            text = tr("Swap {first} and {second}").format(first=first, second=second)
            self.gantt.drop(text, edits.swapped(schedule, other, lead), seconds=_REPAIR_S)

    def _ask_partner(self, schedule: Schedule, lead: Op) -> Op | None:
        """Offers the bars of its stage that it can change places with, the nearest in time first."""
        plant, starts, choices = schedule.plant, schedule.start, QComboBox(maxVisibleItems=20)
        own = schedule.batch_of(lead)
        others = [
            op for machine in self._machines(schedule, lead) for op in schedule.queue(machine).tolist() if op not in own
        ]
        others.sort(key=lambda op: abs(starts[op] - starts[lead]))
        able = (op for op in others if not edits.why_not(schedule, op, schedule.machine(lead)))
        partners = list(islice(able, _MOST_PARTNERS))
        if not partners:
            self.gantt.remarked.emit(tr("There is no bar that it could change places with."))
            return None
        for op in partners:
            names = plant.lot_of(op).name, plant.machines[schedule.machine(op)].name, moment_of(plant, starts[op])
            choices.addItem(visible(" · ".join(names)))
        note = tr("{lot} changes places with this lot. You can also select two bars with Ctrl, and press S.")
        note = note.format(lot=plant.lot_of(lead).name)
        chosen = dialogs.fill_in(self.gantt, tr("Swap"), note, {tr("Lot"): choices}, tr("Swap"))
        return partners[choices.currentIndex()] if chosen else None

    def _select_lots(self) -> None:
        gantt = self.gantt
        if (schedule := gantt.schedule) is not None:
            plant, selected = schedule.plant, set(gantt.selected)
            lots = (lot for order in {plant.lot_of(op).order for op in selected} for lot in plant.orders[order])
            others = [op for lot in lots for op in plant.ops.of_lot(lot) if op not in selected]
            gantt.select(others + gantt.selected)

    def _turn_page(self, pages: float) -> None:
        self.gantt.pan(0, pages * self.gantt.frame.rect.height())

    def _walk(self, along: int, across: int, adding: bool) -> None:
        """Select the next bar on the machine, or the nearest in time on the next machine that has any."""
        gantt, schedule = self.gantt, self.gantt.schedule
        if schedule is None or not schedule.plant.lots:
            return
        sizes = np.bincount(schedule.machines, minlength=len(schedule.plant.machines))
        shown = np.flatnonzero((gantt.rows.height > 0) & (sizes > 0))
        target = int(schedule.queue(int(shown[0] if len(shown) else sizes.argmax()))[0])
        if gantt.selected:
            target = lead = gantt.selected[-1]
            machine = schedule.machine(lead)
            if along:
                queue = schedule.queue(machine).tolist()
                target = queue[min(max(0, schedule.position(lead) + along), len(queue) - 1)]
            else:
                others = range(machine + across, len(schedule.plant.machines) if across > 0 else -1, across)
                machine = next((each for each in others if sizes[each] and gantt.rows.height[each]), machine)
                target = min(
                    schedule.queue(machine).tolist(), key=lambda op: abs(schedule.start[op] - schedule.start[lead])
                )
        gantt.select([*(op for op in gantt.selected if adding and op != target), target])
        gantt.reveal(target)
