"""The Overview page. It works only while it is in view, so it costs a drag on the board nothing."""

from collections.abc import Collection

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QFrame, QScrollArea, QStackedWidget, QWidget

from packplan.engine.analysis import overview_words as words
from packplan.engine.analysis.overview import Overview
from packplan.engine.analysis.risk import risk_of
from packplan.gui.common import theme
from packplan.gui.common.widgets import column, flat_button, label, row
from packplan.gui.document.document import Document
from packplan.gui.document.document_runner import DocumentRunner
from packplan.gui.document.jobs import Job, wait_for
from packplan.gui.overview.printing import OverviewPrintout
from packplan.gui.overview.view import OverviewView
from packplan.io.write.summary import mostly_held
from packplan.text import sentences, tr, visible


class OverviewPage(QWidget):
    picked = Signal(object)
    """A Pick, for the board to show."""
    print_asked = Signal()
    pdf_asked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._runner = document, DocumentRunner(self, document)
        self.overview: Overview | None = None
        self.view: OverviewView | None = None
        """Made when it is first needed, to keep the start quick."""
        self.headline, self._remark = label(wrap=True, bold=True, scale=1.1), label(wrap=True, faint=True)
        self.cycle_time = label(wrap=True)
        self.period = QComboBox()
        self.period.setAccessibleName(tr("Load"))
        self.period.addItems([tr("Load by day"), tr("Load by shift")])
        self._empty = label(wrap=True, faint=True, scale=1.25)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        buttons = flat_button(tr("Print…"), self.print_asked.emit), flat_button(tr("Save as PDF…"), self.pdf_asked.emit)
        top = row(column(self.headline, self.cycle_time, self._remark, spacing=0), self.period, *buttons, margin=6)
        top.setStretch(0, 1)
        charts = QWidget()
        charts.setLayout(column(top, self._scroller, spacing=0))
        self._stack = QStackedWidget()
        self._stack.addWidget(self._empty)
        self._stack.addWidget(charts)
        self.setLayout(column(self._stack))
        self.setFocusProxy(self._scroller)
        self.period.currentIndexChanged.connect(self._draw)
        document.changed.connect(self._refresh)
        document.risk_changed.connect(self._show_risk)

    @property
    def _at_risk(self) -> Collection[str] | None:
        risk = self._document.risk
        return None if risk is None else risk.at_risk

    @property
    def _by_shift(self) -> bool:
        return self.period.currentIndex() == 1 and not self.period.isHidden()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def stop(self) -> None:
        self._runner.abandon()

    def _refresh(self) -> None:
        schedule = self._document.schedule
        if self.overview is not None and self.overview.schedule is schedule:
            return
        self.overview = None
        if schedule is None or not self.isVisible():
            self._runner.drop()
            self._empty.setText(tr("The overview appears once there is a plan.") if schedule is None else "")
            self._stack.setCurrentWidget(self._empty)
        else:
            self._runner.start(lambda job: Overview(schedule), self._take)

    def _take(self, job: Job[Overview]) -> None:
        self.overview = overview = job.result()
        self.headline.setText(visible(sentences(mostly_held(overview.schedule.plant), words.bottleneck(overview))))
        hint = tr("Click a chart to see its lots or machines on the board.")
        self._remark.setText(visible(sentences(words.about_load(overview), hint)))
        self.cycle_time.setText(words.about_cycle_time(overview))
        self.period.setVisible(bool(overview.schedule.plant.shifts))
        self._draw()
        self._stack.setCurrentIndex(1)

    def _draw(self) -> None:
        if self.overview is None:
            return
        if self.view is None:
            self.view = OverviewView(self.font(), theme.current())
            self.view.picked.connect(self.picked)
            self._scroller.setWidget(self.view)
        self.view.draw(self.overview, self._by_shift, self._at_risk)

    def _show_risk(self) -> None:
        if self.view is not None and self.overview is not None and self.overview.schedule is self._document.schedule:
            self.view.customers.draw(self.overview.schedule, self._at_risk)

    def printout(self) -> OverviewPrintout:
        schedule = self._document.schedule
        assert schedule is not None
        overview = self.overview or Overview(schedule)
        risk = self._document.risk or wait_for(
            self, tr("Working out which lots are at risk…"), lambda job: risk_of(schedule), cancellable=False
        )
        return OverviewPrintout.of(self._document.title, overview, self._by_shift, risk.at_risk, self.font())
