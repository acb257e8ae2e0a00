"""The board's Find field."""

from PySide6.QtCore import QStringListModel, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter

from packplan.engine.model.plant import Plant
from packplan.gui.common.search_field import SearchField
from packplan.text import tr


class FindBox(SearchField):
    """It keeps the focus after Enter, with its text selected, so that the next lot can be typed at once."""

    asked = Signal(str)
    left = Signal()
    """By Esc, for the board."""

    def __init__(self) -> None:
        super().__init__(tr("Find a lot"))
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(completer)
        completer.activated.connect(self._ask)
        self.returnPressed.connect(lambda: self._ask(self.text()))

    def offer(self, plant: Plant) -> None:
        self._names.setStringList([*{**plant.orders, **plant.lot_index}, *(lot.name for lot in plant.held)])

    def _ask(self, text: str) -> None:
        self.asked.emit(text)
        QTimer.singleShot(0, self, self.selectAll)  # after the completer has put its text in

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self.completer().popup()
        if event.key() == Qt.Key.Key_Escape and not (popup and popup.isVisible()):
            self.left.emit()
        else:
            super().keyPressEvent(event)
