"""The strip of headline figures above the pages."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from packplan.gui.common import theme
from packplan.gui.common.widgets import column, flat_button, label, row, set_colour, wrapped_tip
from packplan.gui.document.document import Document
from packplan.io.tables import dates
from packplan.io.tables.cells import CellError
from packplan.io.write.summary import figure_labels, figure_lines, gap_text, method_name
from packplan.text import moment, tr


class FigureStrip(QWidget):
    start_clicked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._theme = document, theme.current()
        self.values = {name: label(bold=True, scale=1.2) for name in figure_labels()}
        self.values[tr("Lateness")].setToolTip(wrapped_tip(tr("The sum over all lots of priority × time late.")))
        self.start = flat_button(tr("Plan start"), self.start_clicked.emit)
        self.start.setToolTip(wrapped_tip(tr("Change the plan start")))
        self.start.setFont(label(bold=True, scale=1.2).font())
        self.method, self.gap = label(faint=True), label(faint=True)
        for each in (self.method, self.gap):
            each.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        caption = label(tr("Plan start"), faint=True)
        caption.setIndent(4)
        cards = [column(label(name, faint=True), value, spacing=0) for name, value in self.values.items()]
        layout = row(column(caption, self.start, spacing=0), *cards, spacing=22)
        layout.addLayout(column(self.method, self.gap, spacing=0), 1)
        layout.setContentsMargins(8, 4, 8, 4)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        document, schedule = self._document, self._document.schedule
        try:
            start = dates.when(document.tables.start).at
            self.start.setText(moment(start, with_year=True))
        except CellError:
            self.start.setText("⚠ " + tr("Set…"))
        texts = dict(figure_lines(schedule)) if schedule else {}
        bad = set()
        if schedule is not None:
            bad |= {tr("On time"), tr("Late lots"), tr("Lateness")} if schedule.score.lateness else set()
            bad |= {tr("Overload")} if schedule.score.overload else set()
        for name, value in self.values.items():
            value.setText(texts.get(name, "–"))
            set_colour(value, self._theme.bad if name in bad else self._theme.text)
        gap = gap_text(schedule, document.state.bound_s) if schedule else ""
        self.method.setText(method_name(document.project.current.method) if schedule else "")
        self.gap.setText(gap and tr("Setup: {gap}").format(gap=gap))
        self.gap.setToolTip(
            wrapped_tip(
                gap and f"{self.gap.text()}. " + tr("This is a proved limit; the true distance is often far smaller.")
            )
        )
