"""Beside the Machines table: a count for each stage, by which its machine group grows or shrinks."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QScrollArea, QSpinBox, QWidget

from packplan.gui.common.widgets import label
from packplan.gui.document.document import Document
from packplan.io.tables import limits
from packplan.text import tr, visible


class MachineGroups(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._document = document
        self.counts: dict[str, QSpinBox] = {}

    def refresh(self) -> None:
        tables = self._document.tables
        stages = list(dict.fromkeys(row.name for row in tables.named("stages")))
        if stages != list(self.counts) or self.widget() is None:
            self._build(stages)
        for stage, box in self.counts.items():
            with QSignalBlocker(box):
                box.setValue(len(tables.machine_group(stage)))

    def _build(self, stages: list[str]) -> None:
        inside = QWidget()
        form = QFormLayout(inside)
        form.addRow(label(tr("Machines in each group"), bold=True))
        if not stages:
            form.addRow(label(tr("Enter the stages first."), faint=True))
        self.counts = {stage: QSpinBox(maximum=limits.ROWS["machines"]) for stage in stages}
        for stage, box in self.counts.items():
            box.setKeyboardTracking(False)
            box.setAccessibleName(stage)
            box.valueChanged.connect(partial(self._resize_group, stage))
            form.addRow(label(visible(stage)[:30]), box)
        self.setWidget(inside)
        self.setFixedWidth(inside.sizeHint().width() + 16)

    def _resize_group(self, stage: str, count: int) -> None:
        step = tr("Set {stage} to {count} machines").format(stage=stage, count=count)
        with QSignalBlocker(self.counts[stage]):  # a held arrow goes on repeating while a large plant takes this in
            self._document.edit_tables(step, self._document.tables.with_machine_count(stage, count))
