"""A field for a word to look for."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QMenu


class SearchField(QLineEdit):
    """The window's shortcuts work in it. A plain field, or its list of completions, would keep Ctrl+E and others."""

    def __init__(self, hint: str) -> None:
        super().__init__(placeholderText=hint, clearButtonEnabled=True)
        self.setAccessibleName(hint)
        # Or it would grow with its clear button, and push its neighbours from under the pointer.
        self.setFixedWidth(max(self.sizeHint().width(), self.fontMetrics().horizontalAdvance(hint)) + 30)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = QKeySequence(event.keyCombination())
        actions = (action for menu in self.window().findChildren(QMenu) for action in menu.actions())
        global_ones = (action for action in actions if action.shortcutContext() != Qt.ShortcutContext.WidgetShortcut)
        command = next((action for action in global_ones if keys in action.shortcuts()), None)
        if command is None:
            super().keyPressEvent(event)
            return
        if (completer := self.completer()) and (popup := completer.popup()):
            popup.hide()
        event.accept()
        command.trigger()
