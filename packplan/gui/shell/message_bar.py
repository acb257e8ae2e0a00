"""The window's message bar. It lies over the foot of the page, so that nothing moves under the pointer."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QFrame, QTabWidget

from packplan.gui.common import dialogs
from packplan.gui.common.widgets import Banner
from packplan.text import tr

_MOST_LINES = 3


class MessageBar(Banner):
    def __init__(self, pages: QTabWidget) -> None:
        super().__init__()
        self._pages, self._said = pages, ""
        self.setParent(pages)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.hide()
        pages.installEventFilter(self)

    def say(self, text: str, action: str = "", handler: Callable[[], object] | None = None) -> None:
        self._said, lines = text, text.split("\n")
        if len(lines) > _MOST_LINES and not action:
            text, action = "\n".join(lines[:_MOST_LINES]), tr("Show all {count:,}").format(count=len(lines))
            handler = partial(dialogs.show_problems, self._pages, tr("Notes"), lines)
        super().say(text, action, handler)
        self._place()

    def add(self, text: str, action: str, handler: Callable[[], object]) -> None:
        """For news that comes by itself, and must not wipe out what has not been read. It stands first."""
        if self.isHidden():
            self.say(text, action, handler)
        elif self._said.count("\n") + 1 < _MOST_LINES:
            self.say(f"{text}\n{self._said}", action, handler)
        else:
            self.say(f"{text}\n{self._said}")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        width, foot = self._pages.width(), self._pages.height() - self._pages.tabBar().sizeHint().height()
        height = max(self.heightForWidth(width), self.minimumSizeHint().height())
        self.setGeometry(0, foot - height, width, height)
        self.raise_()
