"""When can we promise it? A trial order, its earliest harmless finish, and one click to accept it."""

from dataclasses import replace
from itertools import count
from typing import NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from packplan.engine.replan.promise import promise
from packplan.engine.schedule import Schedule
from packplan.gui.common import dialogs
from packplan.gui.common.widgets import STRETCH, TimeEdit, button, column, label
from packplan.gui.document.document import Document
from packplan.gui.document.document_runner import DocumentRunner
from packplan.gui.document.jobs import Job
from packplan.gui.document.state import Snapshot, derive
from packplan.io.project import Scenario
from packplan.io.tables import cells, dates
from packplan.io.tables.build_plant import check
from packplan.io.tables.cells import name_key
from packplan.io.tables.route_edits import products
from packplan.text import duration, listing, moment, moment_of, tr, visible


class Offer(NamedTuple):
    headline: str
    details: str
    accepted: Snapshot | None = None


def _harm_to_others(before: Schedule, after: Schedule) -> str:
    late_by = dict(zip(after.plant.orders, after.order_late_by, strict=True))
    later = [name for name, was in zip(before.plant.orders, before.order_late_by, strict=True) if late_by[name] > was]
    if later:
        return "⚠ " + tr("These lots become late, or later than they are: {lots}").format(lots=listing(later))
    return tr("No other lot becomes late, or later than it is.")


def make_offer(now: Snapshot, order: dict[str, str]) -> Offer:
    """The accepted order is due when it was promised, so that later plans keep the promise."""
    state = now.state
    assert now.schedule is not None and state.plan is not None
    if name_key(order["name"]) in {name_key(lot.mother) for lot in now.schedule.plant.lots if lot.mother}:
        return Offer("", tr("The name {name} is used twice.").format(name=order["name"]))
    tables = state.tables.inserted("orders", [order])
    plant, faults, _ = check(tables)
    if plant is None:
        return Offer("", "\n".join(fault.message for fault in faults[:3]))
    if order["name"] not in plant.orders:  # a row without a name is no order yet
        return Offer("", tr("Enter a name."))
    schedule = promise(plant, state.plan, plant.orders[order["name"]][0], state.project.freeze_s)
    number = list(plant.orders).index(order["name"])
    safe_s = int(schedule.order_safe_finish[number])
    finish = plant.when(safe_s + -(safe_s + plant.start.second) % 60)
    details = _harm_to_others(now.schedule, schedule)
    if plant.margin_s:
        text = tr("It is planned to finish {when}; the promise keeps the safety margin of {time}.")
        when = moment_of(plant, int(schedule.order_finish[number]))
        details = f"{text.format(when=when, time=duration(plant.margin_s))}\n{details}"
    if (overload := schedule.score.overload - now.schedule.score.overload) > 0:
        details += "\n⚠ " + tr("No machine has capacity left for it: it adds {time} of overload.").format(
            time=duration(overload)
        )
    if (overstay := schedule.score.overstay - now.schedule.score.overstay) > 0:
        details += "\n⚠ " + tr("It adds {time} of overstay.").format(time=duration(overstay))
    tables = tables.edited("orders", {state.tables.next_id: {"due": dates.when_text(finish)}})
    state = state.with_current(Scenario(tables, schedule.plan, state.project.current.method))
    accepted = derive(
        replace(
            state, new_lots=state.new_lots | {plant.lots[lot].name for lot in plant.orders[order["name"]]}, bound_s=None
        ),
        True,
    )
    return Offer(moment(finish, with_year=True), details, accepted)


class PromisePanel(QWidget):
    accepted = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.name, self.quantity, self.customer = QLineEdit(), QLineEdit(placeholderText=tr("dies")), QLineEdit()
        self.family = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.ready = TimeEdit(dates.EPOCH_1900)
        self.headline, self.details = label(bold=True, scale=1.4), label(wrap=True)
        self.accept = button(tr("Accept the order"), self._accept)
        fields: dict[str, QWidget] = {
            tr("Lot"): self.name, tr("Family"): self.family, tr("Quantity"): self.quantity,
            tr("Ready"): self.ready, tr("Customer"): self.customer,
        }  # fmt: skip
        heading = label(tr("When can we promise it?"), bold=True)
        self.setLayout(
            column(
                heading, dialogs.form(fields), self.headline, self.details, self.accept, STRETCH, margin=8, spacing=8
            )
        )
        self.setFocusProxy(self.quantity)
        self._offer: Offer | None = None
        self._runner = DocumentRunner(self, document)
        self._pause = QTimer(self, singleShot=True, interval=250)
        self._pause.timeout.connect(self._work_out)
        for signal in (
            self.name.textChanged,
            self.quantity.textChanged,
            self.customer.textChanged,
            self.family.activated,
            self.ready.dateTimeChanged,
        ):
            signal.connect(self._withdraw)
        document.opened.connect(self._start_afresh)
        document.changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def stop(self) -> None:
        self._pause.stop()
        self._runner.abandon()

    def _start_afresh(self) -> None:
        for field in (self.name, self.quantity, self.customer):
            field.clear()
        self.ready.when = self.ready.when.replace(year=1980)

    def refresh(self) -> None:
        plant = self._document.plant
        if self.isVisible() and plant is not None:
            chosen = self.family.currentData()
            self.family.clear()
            for name in products(self._document.tables):
                self.family.addItem(visible(name), name)
            self.family.setCurrentIndex(max(0, self.family.findData(chosen)))
            self.ready.when = max(self.ready.when, plant.start)
            if not self.name.text():
                taken = {*plant.orders, *plant.lot_index, *(lot.name for lot in plant.held)}
                self.name.setText(next(name for number in count(1) if (name := f"NEW-{number}") not in taken))
        self._withdraw()

    def _withdraw(self) -> None:
        self._offer = None
        self._runner.drop()
        self.accept.setEnabled(False)
        self.headline.setText("")
        if self._document.schedule is None:
            self.details.setText(tr("Make a plan first."))
        elif not self.quantity.text():
            self.details.setText(tr("Enter a quantity, and the earliest finish appears here."))
        elif self.isVisible():
            self.details.setText("…")
            self._pause.start()

    def _work_out(self) -> None:
        now = self._document.snapshot
        if now.schedule is None or not self.quantity.text():
            return
        order = {
            "name": cells.trimmed(self.name.text()),
            "family": self.family.currentData() or "",
            "quantity": cells.trimmed(self.quantity.text()),
            "ready": dates.when_text(self.ready.when),
            "customer": cells.trimmed(self.customer.text()),
        }
        self._runner.start(lambda job: make_offer(now, order), self._show_offer)

    def _show_offer(self, job: Job[Offer]) -> None:
        self._offer = offer = job.result()
        self.headline.setText(offer.headline)
        self.details.setText(offer.details)
        self.accept.setEnabled(offer.accepted is not None)

    def _accept(self) -> None:
        if self._offer is not None and (after := self._offer.accepted) is not None:
            name, when = cells.trimmed(self.name.text()), self._offer.headline
            self.name.clear()
            self.quantity.clear()
            self._document.push(tr("Accept {lot}").format(lot=name), after)
            self.headline.setText(when)
            self.details.setText(tr("{lot} is in the orders and in the plan, due then.").format(lot=name))
            self.accepted.emit(name)
