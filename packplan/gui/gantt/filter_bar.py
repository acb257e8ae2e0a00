"""The fields that filter the board."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from packplan.engine.model.plant import Plant
from packplan.gui.common.search_field import SearchField
from packplan.gui.common.widgets import STRETCH, row
from packplan.gui.gantt.filters import Filter
from packplan.text import tr, visible


class FilterBar(QWidget):
    changed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._filter = Filter()
        self.stage, self.model, self.family = (
            self._choice(name, anything)
            for name, anything in (
                (tr("Stage"), tr("All stages")),
                (tr("Model"), tr("All models")),
                (tr("Family"), tr("All families")),
            )
        )
        self.lot = SearchField(tr("Lot, or part of its name"))
        self.lot.textEdited.connect(self._announce)
        layout = row(self.stage, self.model, self.family, self.lot, STRETCH)
        layout.setContentsMargins(4, 0, 4, 4)
        self.setLayout(layout)

    def _choice(self, name: str, anything: str) -> QComboBox:
        box = QComboBox(maxVisibleItems=20, minimumContentsLength=14)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setAccessibleName(name)
        box.addItem(anything, "")
        box.currentIndexChanged.connect(self._announce)
        return box

    def offer(self, plant: Plant) -> None:
        models = sorted({machine.model for machine in plant.machines} - {""})
        self.model.setVisible(bool(models))
        for box, names in ((self.stage, plant.stage_index), (self.model, models), (self.family, plant.families)):
            if [box.itemData(index) for index in range(1, box.count())] != list(names):
                with QSignalBlocker(box):
                    while box.count() > 1:
                        box.removeItem(box.count() - 1)
                    for name in names:
                        box.addItem(visible(name), name)
        before = self._filter
        self.show_filter(before)
        if self._chosen() != before:  # a name is gone from the tables
            self._announce()

    def show_filter(self, wanted: Filter) -> None:
        self._filter = wanted
        for box, name in ((self.stage, wanted.stage), (self.model, wanted.model), (self.family, wanted.family)):
            with QSignalBlocker(box):
                box.setCurrentIndex(max(0, box.findData(name)))
        if self.lot.text().strip() != wanted.lot:
            self.lot.setText(wanted.lot)

    def _chosen(self) -> Filter:
        stage, model, family = (box.currentData() for box in (self.stage, self.model, self.family))
        return replace(self._filter, stage=stage, model=model, family=family, lot=self.lot.text().strip())

    def _announce(self) -> None:
        self._filter = self._chosen()
        self.changed.emit(self._filter)
