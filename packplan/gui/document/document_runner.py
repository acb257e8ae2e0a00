"""Background work about the document. Its result reaches only the state that it was asked for.

It also waits while the user is in a dialog, a menu or a command, so that none of these sees the document change.
"""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject

from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Job, Runner, user_is_occupied

Value = TypeVar("Value")


class DocumentRunner(Runner):
    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self._wanted_for: int | None = None
        """The edition whose end makes the job useless; None if it is wanted even then."""
        document.opened.connect(self.drop)
        document.changed.connect(self._drop_if_useless)

    def start(
        self,
        work: Callable[[Job[Value]], Value],
        done: Callable[[Job[Value]], None],
        outdated: Callable[[Job[Value]], None] | None = None,
    ) -> None:
        """`done` gets the job only if the tables, the plan, the freeze and the release are still as they are now.

        Otherwise `outdated` gets it; without that, the job is stopped and dropped as soon as they change.
        """
        asked = self._document.state.edition
        self._wanted_for = asked if outdated is None else None

        def deliver(job: Job[Value]) -> None:
            if self._document.state.edition == asked:
                done(job)
            elif outdated is not None:
                outdated(job)

        super().start(work, deliver)

    def _drop_if_useless(self) -> None:
        if self._wanted_for not in (None, self._document.state.edition):
            self.drop()

    def _may_deliver(self) -> bool:
        return not user_is_occupied()
