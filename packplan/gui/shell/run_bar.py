"""The toolbar: the few commands of every day, the method and its time, and the progress of a run."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QProgressBar, QSpinBox, QToolBar, QToolButton

from packplan.engine.control import Progress
from packplan.engine.solve import METHODS, USUAL_SECONDS
from packplan.gui.common.settings import preference, set_preference
from packplan.gui.common.widgets import wrapped_tip
from packplan.io.write.summary import method_name
from packplan.text import mark, tr

_ABOUT = {
    "optimise": mark("Searches for the best plan in the time given. It starts from the plan on the board."),
    "msss": mark("The report's savings method: quick, and fills one machine after another."),
    "mspi": mark("The report's insertion method: quick, and fills all machines at once."),
    "ip": mark("Proves the best plan. For small plants without closed time."),
}


def _limit_of(method: str) -> int:
    kept = preference(f"seconds/{method}")
    return int(kept) if kept.isdecimal() else round(USUAL_SECONDS[method])


class RunBar(QToolBar):
    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__(tr("Toolbar"), movable=False, iconSize=QSize(18, 18))
        self.setObjectName("toolbar")
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.method = QComboBox()
        self.method.setAccessibleName(tr("Method"))
        for number, method in enumerate(METHODS):
            self.method.addItem(method_name(method), method)
            self.method.setItemData(number, wrapped_tip(tr(_ABOUT[method])), Qt.ItemDataRole.ToolTipRole)
        self.seconds = QSpinBox(minimum=1, maximum=86_400, suffix=tr("{seconds} s").format(seconds=""))
        self.seconds.setAccessibleName(tr("Time limit"))
        self.seconds.setToolTip(tr("Time limit"))
        self.progress = QProgressBar(maximum=1000, textVisible=False)
        self.progress.setMaximumWidth(150)
        self.progress.setMaximumHeight(14)
        self.progress.setAccessibleName(tr("Progress"))
        for group in (("open", "save"), ("undo", "redo"), ("day", "import", "export")):
            self.addActions([actions[key] for key in group])
            self.addSeparator()
        for key in ("undo", "redo"):
            if isinstance(tool := self.widgetForAction(actions[key]), QToolButton):
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        self.addWidget(self.method)
        self.addWidget(self.seconds)
        self.addActions([actions["run"], actions["stop"]])
        self._progress_action = self.addWidget(self.progress)
        self.method.currentIndexChanged.connect(self._show_limit)
        self.seconds.valueChanged.connect(self._remember_limit)
        self._show_limit()
        self.set_running(False)

    def _show_limit(self) -> None:
        method = self.method.currentData()
        self.seconds.setEnabled(method in USUAL_SECONDS)
        if method in USUAL_SECONDS:
            self.seconds.setValue(_limit_of(method))

    @property
    def optimise_seconds(self) -> int:
        """Whichever method is chosen."""
        self.seconds.interpretText()
        return _limit_of("optimise")

    def _remember_limit(self, seconds: int) -> None:
        set_preference(f"seconds/{self.method.currentData()}", seconds)

    def set_running(self, running: bool) -> None:
        self.progress.setValue(0)
        self._progress_action.setVisible(running)

    def show_progress(self, progress: Progress) -> None:
        self.progress.setValue(round(1000 * progress.fraction))
