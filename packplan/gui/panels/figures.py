"""The strip of headline figures above the pages."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from packplan.engine.analysis.changes import Changes
from packplan.engine.analysis.wait_limits import has_wait_limits
from packplan.gui.common import theme
from packplan.gui.common.widgets import column, flat_button, label, row, set_colour, wrapped_tip
from packplan.gui.common.wording import about_shaking, lateness_label, likely_late, likely_late_text, likely_overstays
from packplan.gui.document.document import Document
from packplan.io.tables import dates
from packplan.io.tables.cells import CellError
from packplan.io.write.summary import figure_labels, figure_lines, gap_text, method_name, mostly_held
from packplan.text import duration, in_hours, moment, sentences, tr


def _release_text(changes: Changes | None) -> str:
    if changes is None:
        return ""
    count = len(changes)
    text = tr("Changes since release {number}: {count:,}") if count else tr("As in release {number}")
    return text.format(number=changes.release.number, count=count)


class FigureStrip(QWidget):
    start_clicked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._theme = document, theme.current()
        on_time, late_lots, lateness, *others = figure_labels()
        names = [on_time, late_lots, tr("Likely late"), lateness, tr("Overstay"), *others]
        self.captions = {name: label(name, faint=True) for name in names}
        self.values = {name: label(bold=True, scale=1.2) for name in names}
        self._likely_late, self._lateness_caption = self.values[tr("Likely late")], self.captions[tr("Lateness")]
        for each in (self._likely_late, self.captions[tr("Likely late")]):
            each.setToolTip(wrapped_tip(about_shaking()))
        widest = self._likely_late.fontMetrics().horizontalAdvance(tr("about {count:,}").format(count=888))
        self._likely_late.setMinimumWidth(widest)  # it arrives after the others, and must not push them along
        self.values[tr("Lateness")].setToolTip(wrapped_tip(tr("The sum over all lots of priority × time late.")))
        self.start = flat_button(tr("Plan start"), self.start_clicked.emit)
        self.start.setToolTip(wrapped_tip(tr("Change the plan start or the safety margin")))
        self.start.setFont(label(bold=True, scale=1.2).font())
        self.method, self.gap = label(faint=True), label()
        for each in (self.method, self.gap):
            each.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.start_caption = label(faint=True)
        self.start_caption.setIndent(4)
        self._cards = {name: QWidget() for name in names}
        # Kept by name, since the strip is refreshed once more after the language has changed.
        self._overstay, self._setup_caption = self._cards[tr("Overstay")], self.captions[tr("Setup")]
        for name, card in self._cards.items():
            card.setLayout(column(self.captions[name], self.values[name], spacing=0))
        layout = row(column(self.start_caption, self.start, spacing=0), *self._cards.values(), spacing=20)
        layout.addLayout(column(self.method, self.gap, spacing=0), 1)
        layout.setContentsMargins(8, 4, 8, 4)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        document.changed.connect(self.refresh)
        document.risk_changed.connect(self._show_risk)
        self.refresh()

    def refresh(self) -> None:
        document, schedule = self._document, self._document.schedule
        try:
            start = dates.when(document.tables.start).at
            self.start.setText(moment(start, with_year=True))
        except CellError:
            self.start.setText("⚠ " + tr("Set…"))
        margin_s = document.plant.margin_s if document.plant else 0
        with_margin = tr("Plan start · margin {time}").format(time=duration(margin_s))
        self.start_caption.setText(with_margin if margin_s else tr("Plan start"))
        self._lateness_caption.setText(lateness_label(document.plant))
        texts = dict(figure_lines(schedule)) if schedule else {}
        self._overstay.setVisible(schedule is not None and has_wait_limits(schedule.plant))
        self._setup_caption.setText(tr("Setups: {count:,}").format(count=schedule.setups) if schedule else tr("Setup"))
        bad = set()
        if schedule is not None:
            texts[tr("Overstay")] = in_hours(schedule.score.overstay)
            bad |= {tr("Overstay")} if schedule.score.overstay else set()
            bad |= {tr("On time"), tr("Late lots"), tr("Lateness")} if schedule.score.lateness else set()
            bad |= {tr("On time")} if mostly_held(schedule.plant) else set()
            bad |= {tr("Overload")} if schedule.score.overload else set()
        for name, value in self.values.items():
            value.setText(texts.get(name, "–"))
            set_colour(value, self._theme.bad if name in bad else self._theme.text)
        self._show_risk()
        self._show_standing()

    def _show_standing(self) -> None:
        """Where the plan comes from, whether the floor has it, and how good it is."""
        schedule, state = self._document.schedule, self._document.state
        method = method_name(state.project.current.method)
        origin = [method, _release_text(self._document.changes)] if schedule else []
        self.method.setText(" · ".join(filter(None, origin)))
        self.method.setToolTip(wrapped_tip(self.method.text()))
        left_out = mostly_held(self._document.plant) if self._document.plant else ""
        set_colour(self.gap, self._theme.bad if left_out else self._theme.faint)
        if left_out:
            self.gap.setText(left_out)
            self.gap.setToolTip(wrapped_tip(left_out))
            return
        gap = gap_text(schedule, state.bound_s) if schedule else ""
        self.gap.setText(gap and tr("Workload: {gap}").format(gap=gap))
        self.gap.setToolTip(
            wrapped_tip(
                gap and f"{self.gap.text()}. " + tr("This is a proved limit; the true distance is often far smaller.")
            )
        )

    def _show_risk(self) -> None:
        schedule, risk, value = self._document.schedule, self._document.risk, self._likely_late
        value.setText("–" if schedule is None else "…" if risk is None else likely_late_text(risk))
        meaning = tr("The time that lots wait beyond the longest wait before a step, in all.")
        self._overstay.setToolTip(wrapped_tip(sentences(meaning, likely_overstays(risk))))
        warned_of = schedule and risk and likely_late(risk) and (risk.at_risk or schedule.score.lateness)
        set_colour(value, self._theme.bad if warned_of else self._theme.text)
