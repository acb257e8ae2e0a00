"""The one preview of Start the day. It follows the files, the time and what the planner teaches it."""

from collections.abc import Sequence
from datetime import datetime
from functools import cache
from pathlib import Path

from openpyxl.utils import get_column_letter
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QPlainTextEdit, QTabWidget, QWidget

from packplan.gui.common import dialogs
from packplan.gui.common.widgets import STRETCH, TimeEdit, button, column, label, row
from packplan.gui.controllers.chooser import Chooser, Options
from packplan.gui.controllers.day_sources import DaySources, read_sources
from packplan.gui.document.jobs import Job, Runner
from packplan.gui.document.state import Snapshot
from packplan.gui.panels.text_table import TextTable
from packplan.io.actuals.preview import Section
from packplan.io.morning.lists import MACHINE_LIST, lot_columns
from packplan.io.morning.start_day import Lists, Morning
from packplan.io.morning.words import PLAIN_MEANINGS, Word, own_meanings
from packplan.io.read.choices import assigned
from packplan.io.read.layout import Layout, targets
from packplan.io.read.matching import cell_at
from packplan.io.read.report import Report
from packplan.io.read.sheets import LIST_PATTERNS
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import KEEP, OWN
from packplan.text import tr, visible

_FileColumn = tuple[bool, int]
"""Whether it is of the list of lots, and its place there."""
_NOT_TO_CHOOSE = ("listed", "die_done", "left", "rests_until")


def _text_page(lines: Sequence[str]) -> QWidget:
    return QPlainTextEdit(dialogs.problem_text(lines), readOnly=True)


def _section_page(section: Section) -> QWidget:
    if not section.rows:
        return _text_page([section.if_empty])
    table = TextTable(section.title, section.headings)
    table.show_rows(section.rows, tuple)
    return table


class StartDayDialog(QDialog):
    def __init__(self, parent: QWidget, snapshot: Snapshot, paths: Sequence[Path], to: datetime | None) -> None:
        """Without `to`, the time is the one that the files suggest."""
        super().__init__(parent)
        assert snapshot.checked.plant is not None
        self.setWindowTitle(tr("Start the day"))
        self._snapshot, self._plant, self._runner = snapshot, snapshot.checked.plant, Runner(self)
        self._is_time_chosen, self._sources = to is not None, DaySources(Lists())
        self._has_files = False
        """Whether `_sources` are those of `paths`."""
        self.paths: Sequence[Path] = ()
        self.morning = Morning()
        """For what is shown. It has no tables while it is worked out, or if it has problems."""
        self._columns = {True: lot_columns(snapshot.state.tables), False: list(MACHINE_LIST)}
        self._meanings, self._targets = cache(self._meanings_of), cache(self._targets_of)
        self._lay_out(to or self._sources.usual_time(self._plant, datetime.now()))
        self.finished.connect(self._runner.drop)
        self.take_files(paths)

    @property
    def lists(self) -> Lists:
        return self._sources.lists

    @property
    def stamp(self) -> str:
        return self._sources.stamp

    def _lay_out(self, to: datetime) -> None:
        self.to, self._files, self.summary, self.tabs = TimeEdit(to), label(wrap=True), label(wrap=True), QTabWidget()
        self.tabs.setAccessibleName(tr("Preview"))
        self._clear = button(tr("No files"), lambda: self.take_files(()))
        self.complete = QCheckBox(tr("It is the whole list, and those lots have finished"))
        self._order = QComboBox(placeholderText=tr("In dates, which comes first?"))
        self._order.addItem(tr("The day (day/month/year)"), "dmy")
        self._order.addItem(tr("The month (month/day/year)"), "mdy")
        self.words = Chooser(
            tr("Words"), (tr("Kind"), tr("Word"), tr("Rows"), tr("Meaning")),
            tr("Say once what each word means. For a step that is not planned here, choose the next one that is."),
            self._word_texts, lambda word: self._meanings(word.kind),
        )  # fmt: skip
        self.columns = Chooser(
            tr("Columns"), (tr("List"), tr("Heading"), tr("Example"), tr("Meaning")),
            tr("Any column of the lots can be kept as your own, such as a PO or remarks."),
            self._column_texts, lambda each: self._targets(each[0]),
        )  # fmt: skip
        buttons = dialogs.ok_cancel(self, tr("Start the day"), self.accept)
        self._start = buttons.button(QDialogButtonBox.StandardButton.Ok)
        files = row(self._files, button(tr("Choose files…"), self.choose_files), self._clear)
        files.setStretch(0, 1)
        time = row(dialogs.form({tr("As of"): self.to}), self._order, STRETCH)
        layout = column(files, time, self.summary, self.complete, self.tabs, buttons, margin=14, spacing=10)
        layout.setStretchFactor(self.tabs, 1)
        self.setLayout(layout)
        self.resize(860, 580)
        self.complete.hide()
        self._order.hide()
        self.to.setFocus()
        self.to.dateTimeChanged.connect(self._take_time)
        self.complete.clicked.connect(lambda on: self._change(self.lists._replace(is_complete=on)))
        self._order.activated.connect(lambda: self._change(self.lists._replace(date_order=self._order.currentData())))
        self.words.chosen.connect(self.teach)
        self.columns.chosen.connect(self.assign)

    def choose_files(self) -> None:
        kinds = tr("Lists of lots and machines, or filled-in shift sheets") + f" ({LIST_PATTERNS})"
        if paths := dialogs.files_to_open(self, tr("Start the day"), kinds):
            self.take_files(paths)

    def take_files(self, paths: Sequence[Path]) -> None:
        snapshot, self.paths, self._has_files = self._snapshot, paths, False
        self._sources = DaySources(Lists())
        self._files.setText("\n".join(visible(path.name) for path in paths))
        self._clear.setEnabled(bool(paths))
        self.complete.setChecked(False)
        self._wait()
        self._runner.start(lambda job: read_sources(snapshot, paths), self._take_sources)

    def _take_sources(self, job: Job[DaySources]) -> None:
        try:
            self._sources, self._has_files = job.result(), True
        except InputError as error:
            self._show(Morning(report=Report(error.problems)))
            return
        none = tr("No files: the plan start moves forward as if the plan had been followed.")
        if self._snapshot.schedule is None:
            none = tr("No files: only the plan start moves.")
        self._files.setText("\n".join(map(visible, self._sources.names)) or none)
        if not self._is_time_chosen:
            with QSignalBlocker(self.to):
                self.to.when = self._sources.usual_time(self._plant, datetime.now())
        self._change(self.lists)

    def _take_time(self) -> None:
        self._is_time_chosen = True
        if self._has_files:
            self._change(self.lists)

    def teach(self, words: Sequence[Word], meaning: str) -> None:
        taught = {kind: dict(own) for kind, own in self.lists.taught.items()}
        for word in words:
            taught.setdefault(word.kind, {})[name_key(word.text)] = meaning
        self._change(self.lists._replace(taught=taught))

    def assign(self, chosen: Sequence[_FileColumn], key: str) -> None:
        lists = self.lists
        for of_lots, index in chosen:
            layout = self._layout(lists, of_lots)
            own = OWN + layout.heading(index) if layout.heading(index) else None
            layout = assigned(layout, index, own if key == KEEP else key or None, self._columns[of_lots])
            lists = lists._replace(lots=layout) if of_lots else lists._replace(machines=layout)
        self._change(lists)

    @staticmethod
    def _layout(lists: Lists, of_lots: bool) -> Layout:
        layout = lists.lots if of_lots else lists.machines
        assert layout is not None
        return layout

    def _wait(self) -> None:
        self.morning = Morning()
        self._start.setEnabled(False)
        self.summary.setText(tr("Reading…"))

    def _change(self, lists: Lists) -> None:
        self._sources = sources = self._sources._replace(lists=lists)
        snapshot, to = self._snapshot, self.to.when
        self._wait()
        self._runner.start(lambda job: sources.morning(snapshot, to), self._take_morning)

    def _take_morning(self, job: Job[Morning]) -> None:
        try:
            self._show(job.result())
        except InputError as error:
            self._show(Morning(report=Report(error.problems)))

    def _show(self, morning: Morning) -> None:
        self.morning, report, unknown = morning, morning.report, morning.unknown
        lines = [*morning.summary, *report.warnings[:3]]
        if unknown:
            lines = [tr("Words that are not known yet: {count:,}.").format(count=len(unknown))]
        elif report.problems:
            lines = [tr("Problems to mend first: {count:,}. Nothing has changed.").format(count=len(report.problems))]
        self.summary.setText("\n".join(map(visible, lines)))
        self.complete.setVisible(morning.finishes_most)
        self._order.setVisible(morning.unclear_date is not None or self._order.currentIndex() >= 0)
        self._start.setEnabled(morning.tables is not None)
        self._start.setDefault(True)
        layouts = ((True, self.lists.lots), (False, self.lists.machines))
        columns = [(of_lots, at) for of_lots, each in layouts if each for at in range(len(each.headings))]
        self.words.show_items(morning.words)
        self.columns.show_items(columns, max(0, self.columns.table.currentIndex().row()))
        pages: dict[str, QWidget] = {tr("Words"): self.words} if unknown else {}
        pages |= {tr("Problems"): _text_page(report.problems)} if report.problems and not unknown else {}
        pages |= {section.title: _section_page(section) for section in morning.sections}
        pages |= {tr("Notes"): _text_page(report.notes)} if report.notes else {}
        pages |= {tr("Words"): self.words} if morning.words else {}
        self._set_pages(pages | ({tr("Columns"): self.columns} if columns else {}), morning.tables is not None)

    def _set_pages(self, pages: dict[str, QWidget], is_sound: bool) -> None:
        title = self.tabs.tabText(self.tabs.currentIndex())
        while old := self.tabs.widget(0):
            self.tabs.removeTab(0)
            if old not in (self.words, self.columns):
                old.deleteLater()
        for name, page in pages.items():
            self.tabs.addTab(page, name)
        if title in pages and (title == tr("Columns") or (is_sound and title != tr("Words"))):
            self.tabs.setCurrentWidget(pages[title])

    def _meanings_of(self, kind: str) -> Options:
        own = own_meanings(self._snapshot.state.tables, kind)
        return [*((tr(each), each) for each in PLAIN_MEANINGS[kind]), *((name, name) for name in own)]

    def _word_texts(self, word: Word) -> list[str]:
        meaning = tr(word.meaning) if word.meaning in PLAIN_MEANINGS[word.kind] else word.meaning
        return [tr(word.kind), word.text, f"{word.rows:,}", meaning or "?"]

    def _targets_of(self, of_lots: bool) -> Options:
        columns = [each for each in self._columns[of_lots] if not each.is_attribute and each.key not in _NOT_TO_CHOOSE]
        keep = [(tr("Keep as my own column"), KEEP)] if of_lots else []
        return [(tr("Not read"), ""), *keep, *((text, key) for key, (_, text) in targets(columns).items())]

    def _column_texts(self, chosen: _FileColumn) -> list[str]:
        of_lots, index = chosen
        if (layout := self.lists.lots if of_lots else self.lists.machines) is None:  # other files are being read
            return [""] * 4
        key = next((key for key, at in layout.columns.items() if at == index), "")
        texts = (cell_at(each, index) for each in layout.sheet.rows[layout.first_row : layout.first_row + 50])
        labels = {value: text for text, value in self._targets(of_lots)}
        return [
            layout.sheet.file, layout.heading(index) or get_column_letter(index + 1), next(filter(None, texts), ""),
            labels.get(KEEP if key.startswith(OWN) else key, key),
        ]  # fmt: skip
