"""Follows new lots with the repair that a drop gets, however they were added, and says what they cost."""

from dataclasses import replace
from itertools import compress

from PySide6.QtCore import QObject, Signal

from packplan.engine.analysis.compare import turned
from packplan.engine.methods.search.settle import settle
from packplan.engine.model.plan import Plan
from packplan.engine.replan.carry_over import carry_over, surviving
from packplan.engine.schedule import Schedule
from packplan.gui.document.document import Document
from packplan.gui.document.document_runner import DocumentRunner
from packplan.gui.document.jobs import Job
from packplan.gui.document.state import prepared, without_lots
from packplan.gui.gantt.edit_words import effects_text
from packplan.gui.gantt.knock_on import operations_moved
from packplan.text import listing, sentences, tr

_REPAIR_S = 4.0
"""At most. Nobody waits for it."""


class NewLotRepair(QObject):
    remarked = Signal(str)
    disturbed = Signal(str)
    """The plan is still worse than before the lots came."""

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document, self.runner = document, DocumentRunner(self, document)
        self._before: Schedule | None = None
        self._lots = frozenset[str]()
        self._unrepaired = False
        self._unmoved: Plan | None = None
        """The other lots as they stood before a repair moved them. A slip that is put right must leave no trace."""
        self._edition = 0
        """Of the document, when it was last seen here. Any other means that another kind of step came between."""
        document.tables_edited.connect(self._follow_edit)

    def _follow_edit(self, edition_before: int, shown_before: Schedule | None) -> None:
        """A lot is typed cell by cell, and the next may come before its repair. All count from the same plan."""
        slotted_in, now = self._document.snapshot.slotted_in, self._document.schedule
        is_retyped = bool(slotted_in) and slotted_in <= self._lots
        if edition_before != self._edition or not (self._unrepaired or is_retyped):
            self._before, self._lots, self._unrepaired, self._unmoved = shown_before, frozenset(), False, None
        self._edition, self._lots = self._document.state.edition, self._lots | slotted_in
        if self._before is not None and now is not None and (slotted_in or self._unrepaired):
            self._lots = self._lots.intersection(now.plant.lot_index)
            self._unrepaired = self._unmoved is not None or (bool(self._lots) and _is_worse(self._before, now))
            if self._unrepaired:
                self._start(self._before, now)

    def _start(self, before: Schedule, now: Schedule) -> None:
        document, lots, freeze_s = self._document, self._lots, self._document.project.freeze_s
        orders = list(dict.fromkeys(lot.order for lot in now.plant.lots if lot.name in lots))
        unmoved = self._unmoved and replace(self._unmoved, pins=now.plan.pins)

        def work(job: Job[tuple[Plan, Schedule, int]]) -> tuple[Plan, Schedule, int]:
            document.kernels.wait(("optimise",), job.stop)
            after = slotted = now if unmoved is None else carry_over(now.plant, unmoved, freeze_s).schedule
            others = without_lots(slotted.plan, lots, slotted.plant)
            if _is_worse(before, slotted):
                alone = surviving(now.plant, others)
                after = settle(alone, slotted, freeze_s=freeze_s, seconds=_REPAIR_S, stop=job.stop.is_set)
            return others, prepared(after), operations_moved(slotted, after)

        def take(job: Job[tuple[Plan, Schedule, int]]) -> None:
            others, after, moved = job.result()
            document.improve_last_step(after)
            self._edition, self._unrepaired, self._unmoved = document.state.edition, False, others if moved else None
            room = tr("Operations moved to make room: {count:,}.").format(count=moved) if moved else ""
            text, is_worse = sentences(_effects(orders, before, after), room), _is_worse(before, after)
            self.remarked.emit("" if is_worse else text)
            if is_worse:
                late = _newly_late(before, after)
                self.disturbed.emit(sentences(text, tr("Now late: {lots}.").format(lots=listing(late)) * bool(late)))

        self.runner.start(work, take)
        self.remarked.emit(sentences(_effects(orders, before, now), tr("Looking for a repair…")))


def _effects(orders: list[str], before: Schedule, after: Schedule) -> str:
    return tr("With {lots}: {effects}.").format(lots=listing(orders, 3), effects=effects_text(before, after))


def _newly_late(before: Schedule, after: Schedule) -> list[str]:
    late = compress(after.plant.orders, after.order_late_by)
    return [order for order in late if order not in before.plant.orders] + turned(before, after).late


def _is_worse(before: Schedule, after: Schedule) -> bool:
    """An import can take late lots away while it makes others late, and the totals alone would hide that."""
    return after.score.harm > before.score.harm or bool(_newly_late(before, after))
