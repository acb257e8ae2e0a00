"""The one side panel."""

from PySide6.QtWidgets import QTabWidget, QWidget

from packplan.gui.common.widgets import column
from packplan.gui.document.document import Document
from packplan.gui.gantt.gestures import Gantt
from packplan.gui.panels.compare import ComparePanel
from packplan.gui.panels.lot import LotPanel
from packplan.gui.panels.progress import ProgressPlot
from packplan.gui.panels.promise import PromisePanel
from packplan.gui.panels.warnings import WarningsPanel
from packplan.text import tr


class SidePanel(QWidget):
    def __init__(self, document: Document, gantt: Gantt) -> None:
        super().__init__()
        self.warnings, self.lot = WarningsPanel(document), LotPanel(document, gantt)
        self.promise, self.compare = PromisePanel(document), ComparePanel(document)
        self.progress = ProgressPlot()
        self.tabs = QTabWidget(documentMode=True, usesScrollButtons=False)
        self.tabs.setAccessibleName(tr("Side panel"))
        for panel, name in (
            (self.warnings, tr("Warnings")),
            (self.lot, tr("Lot")),
            (self.promise, tr("Promise")),
            (self.compare, tr("Compare")),
        ):
            self.tabs.addTab(panel, name)
        self.setLayout(column(self.tabs, self.progress, spacing=0))
        self.warnings.counted.connect(self._count)
        self.warnings.refresh()
        self.tabs.currentChanged.connect(lambda: None if self.tabs.currentWidget() is self.lot else gantt.light(()))
        document.opened.connect(self._start_afresh)

    def _count(self, count: int) -> None:
        self.tabs.setTabText(0, tr("Warnings") + f" ({count:,})" * bool(count))

    def _start_afresh(self) -> None:
        self.tabs.setCurrentIndex(0)
        self.progress.hide()

    def turn_to(self, panel: QWidget) -> None:
        self.show()
        self.tabs.setCurrentWidget(panel)

    def stop(self) -> None:
        for panel in (self.lot, self.promise, self.compare):
            panel.stop()
