"""The pop-ups behind a cell's arrow: a name, several names, or a date."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from PySide6.QtCore import QDate, QPoint, Qt, QTime
from PySide6.QtWidgets import (
    QCalendarWidget,
    QCheckBox,
    QFrame,
    QLayout,
    QListWidget,
    QListWidgetItem,
    QTimeEdit,
    QWidget,
)

from packplan.gui.common.language import display_locale
from packplan.gui.common.widgets import STRETCH, button, column, row
from packplan.gui.tables.model import GridModel
from packplan.io.tables import cells, dates
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.schema import Kind
from packplan.text import tr, visible

Choose = Callable[[str], None]


def open_picker(parent: QWidget, at: QPoint, model: GridModel, cell: tuple[int, int], choose: Choose) -> None:
    popup = QFrame(parent, Qt.WindowType.Popup, frameShape=QFrame.Shape.StyledPanel)
    popup.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def finish(text: str) -> None:
        if popup.isVisible():
            popup.close()
            choose(text)

    kind, text = model.kind(cell[1]), model.text(*cell)
    if kind is Kind.WHEN:
        focus = _fill_with_calendar(popup, text, model.document.tables.start, finish)
    else:
        focus = _fill_with_list(popup, kind, model.choices(*cell), text, finish)
    popup.layout().setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)  # type: ignore[union-attr]
    popup.adjustSize()
    screen = parent.screen().availableGeometry()
    popup.move(min(at.x(), screen.right() - popup.width()), min(at.y(), screen.bottom() - popup.height()))
    popup.show()
    focus.setFocus()


def _fill_with_list(popup: QFrame, kind: Kind, names: list[str], text: str, finish: Choose) -> QWidget:
    several = kind in (Kind.REFERENCES, Kind.DAYS)
    if kind is Kind.DAYS:
        with suppress(CellError):
            text = dates.weekdays_text(dates.weekdays(text))
    chosen = {name_key(name) for name in (text, *cells.names(text))}
    view = QListWidget()
    items = [QListWidgetItem(tr(name) if kind is Kind.DAYS else visible(name), view) for name in names]
    for item, name in zip(items, names, strict=True):
        if several:
            item.setCheckState(Qt.CheckState.Checked if name_key(name) in chosen else Qt.CheckState.Unchecked)
        elif name_key(name) in chosen:
            view.setCurrentItem(item)
    view.setFixedSize(
        max(160, view.sizeHintForColumn(0) + 30), min(12, max(2, len(names))) * (view.fontMetrics().height() + 4) + 6
    )
    layout = column(view, margin=2)
    if several:

        def finish_with_ticked() -> None:
            ticked = [
                name for item, name in zip(items, names, strict=True) if item.checkState() == Qt.CheckState.Checked
            ]
            finish(("," if kind is Kind.DAYS else ", ").join(ticked))

        layout.addWidget(button(tr("OK"), finish_with_ticked))
        view.itemActivated.connect(finish_with_ticked)
    else:
        for signal in (view.itemClicked, view.itemActivated):
            signal.connect(lambda item: finish(names[view.row(item)]))
    popup.setLayout(layout)
    return view


def _fill_with_calendar(popup: QFrame, text: str, plan_start: str, finish: Choose) -> QWidget:
    when = dates.When(datetime.now(), False)
    with suppress(CellError):
        when = dates.when(text) if text else dates.when(plan_start)._replace(has_time=False)
    calendar, timed, time = QCalendarWidget(), QCheckBox(tr("Time")), QTimeEdit(QTime(when.at.hour, when.at.minute))
    calendar.setLocale(display_locale())
    calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
    calendar.setSelectedDate(QDate(when.at.year, when.at.month, when.at.day))
    timed.setChecked(when.has_time)
    time.setDisplayFormat("HH:mm")
    time.timeChanged.connect(lambda: timed.setChecked(True))

    def finish_with_date() -> None:
        finish(calendar.selectedDate().toString("yyyy-MM-dd") + time.time().toString(" HH:mm") * timed.isChecked())

    calendar.activated.connect(finish_with_date)
    popup.setLayout(column(calendar, row(timed, time, STRETCH, button(tr("OK"), finish_with_date)), margin=4))
    return calendar
