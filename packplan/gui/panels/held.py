"""The lots on hold, with their reasons. It is out of sight while there are none."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QWidget

from packplan.engine.model.lots import HeldLot
from packplan.gui.common.widgets import STRETCH, button, column, label, row, wrapped_tip
from packplan.gui.document.document import Document
from packplan.gui.tables.order_commands import OrderCommands
from packplan.text import tr, visible

_MOST_LINES = 5
_NAME = Qt.ItemDataRole.UserRole


class HeldLots(QWidget):
    chosen = Signal(str)
    freed = Signal(list)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._commands = document, OrderCommands(self, document)
        self._held: tuple[HeldLot, ...] = ()
        self.heading = label(bold=True)
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.setAccessibleName(tr("On hold"))
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.free = button(tr("Free from hold"), self._free)
        self.free.setEnabled(False)
        self.setLayout(column(row(self.heading, STRETCH, self.free, margin=6), self.list, spacing=0))
        self.list.itemSelectionChanged.connect(lambda: self.free.setEnabled(bool(self.list.selectedItems())))
        self.list.itemActivated.connect(lambda item: self.chosen.emit(item.data(_NAME)))
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        plant = self._document.plant
        held = plant.held if plant else ()
        self.setVisible(bool(held))
        if held == self._held:
            return
        self._held = held
        self.heading.setText(tr("Lots on hold: {count:,}").format(count=len(held)))
        self.list.clear()
        for lot in held:
            text = f"{lot.name} · " + (lot.reason or tr("No reason given"))
            item = QListWidgetItem(visible(text), self.list)
            item.setToolTip(wrapped_tip(text))
            item.setData(_NAME, lot.name)
        self.list.setFixedHeight(max(0, self.list.sizeHintForRow(0)) * min(len(held), _MOST_LINES) + 4)

    def _free(self) -> None:
        names = [item.data(_NAME) for item in self.list.selectedItems()]
        self._commands.free(names)
        self.freed.emit(names)
