"""Keeps a grid's first columns in sight while the others scroll, as Excel's frozen panes do."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QStyle, QStyleOptionHeader, QStyleOptionViewItem, QTableView, QWidget

from packplan.gui.tables.model import Index


class FrozenColumns(QWidget):
    """A picture of those columns, which lies over the grid once that has scrolled. A click goes to the real cell."""

    def __init__(self, grid: QTableView, count: int) -> None:
        super().__init__(grid)
        self._grid, self._count = grid, count
        self.hide()
        grid.horizontalScrollBar().valueChanged.connect(self.follow)
        grid.horizontalHeader().sectionResized.connect(self.follow)
        for signal in (
            grid.verticalScrollBar().valueChanged,
            grid.model().dataChanged,
            grid.selectionModel().selectionChanged,
        ):
            signal.connect(self._repaint)

    def _repaint(self) -> None:
        self.update()

    def follow(self) -> None:
        """The grid's size, and how far it has scrolled."""
        grid = self._grid
        width, inside = sum(map(grid.columnWidth, range(self._count))), grid.viewport().geometry()
        top = grid.horizontalHeader().geometry().top()
        self.setGeometry(inside.left(), top, width, inside.bottom() + 1 - top)
        self.setVisible(grid.horizontalScrollBar().value() > 0 and 2 * width < inside.width())

    def uncover(self, index: Index) -> None:
        """Scroll back until this cell is not underneath."""
        covered = self.width() - self._grid.visualRect(index).left()
        if not self.isHidden() and index.isValid() and covered > 0:
            bar = self._grid.horizontalScrollBar()
            bar.setValue(bar.value() - covered)

    def paintEvent(self, event: QPaintEvent) -> None:
        grid, model, header = self._grid, self._grid.model(), self._grid.horizontalHeader()
        last = grid.rowAt(grid.viewport().height() - 1)
        rows = range(max(0, grid.rowAt(0)), model.rowCount() if last < 0 else last + 1)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), grid.palette().base())
            for column in range(self._count):
                left, width = header.sectionPosition(column), grid.columnWidth(column)
                for row in rows:
                    option, index = QStyleOptionViewItem(), model.index(row, column)
                    top = header.height() + grid.rowViewportPosition(row)
                    option.rect = QRect(left, top, width - 1, grid.rowHeight(row) - 1)
                    if grid.selectionModel().isSelected(index):
                        option.state |= QStyle.StateFlag.State_Selected
                    grid.itemDelegate().paint(painter, option, index)
                    painter.setPen(grid.palette().mid().color().lighter(110))
                    painter.drawLine(left, option.rect.bottom() + 1, left + width, option.rect.bottom() + 1)
                self._paint_heading(painter, column, QRect(left, 0, width, header.height()))
            painter.setPen(grid.palette().dark().color())
            painter.drawLine(self.rect().topRight(), self.rect().bottomRight())

    def _paint_heading(self, painter: QPainter, column: int, box: QRect) -> None:
        header, model, option = self._grid.horizontalHeader(), self._grid.model(), QStyleOptionHeader()
        option.initFrom(header)
        option.rect, option.textAlignment = box, header.defaultAlignment()
        option.text = model.headerData(column, Qt.Orientation.Horizontal)
        painter.save()
        painter.setFont(model.headerData(column, Qt.Orientation.Horizontal, Qt.ItemDataRole.FontRole) or header.font())
        header.style().drawControl(QStyle.ControlElement.CE_Header, option, painter, header)
        painter.restore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        grid, header = self._grid, self._grid.horizontalHeader()
        at = event.position().toPoint() - QPoint(header.offset(), header.height())
        index = grid.model().index(grid.rowAt(at.y()), grid.columnAt(at.x()))
        if at.y() >= 0 and index.isValid():
            grid.setFocus()
            grid.setCurrentIndex(index)
