"""Expedite: finish a lot as early as it can, after showing what that gains and costs."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from packplan.engine.analysis.risk import Risk, risk_of
from packplan.engine.methods.search.expedite import expedite
from packplan.engine.schedule import Schedule
from packplan.gui.common import dialogs
from packplan.gui.common.wording import likely_late_text
from packplan.gui.document.document import Document
from packplan.gui.document.jobs import Cancelled, Job, wait_for
from packplan.gui.document.state import Snapshot, prepared
from packplan.gui.gantt.board import Board
from packplan.gui.gantt.edit_words import effects_text
from packplan.gui.gantt.knock_on import KnockOn, knock_on
from packplan.io.project import Scenario
from packplan.io.tables.order_edits import set_hot
from packplan.text import duration, listing, moment_of, sentences, tr


class Way(NamedTuple):
    moves: KnockOn
    risk_before: Risk
    risk_after: Risk


Ways = dict[str, Way]
"""The gentle one and, if there is one, the forced one."""


def expedite_order(parent: QWidget, document: Document, board: Board, order: str) -> None:
    def work(job: Job[tuple[Snapshot, Ways]]) -> tuple[Snapshot, Ways]:
        document.kernels.wait(("optimise",), job.stop)
        hot = document.edited(set_hot(document.tables, [order]))
        before = hot.schedule
        assert before is not None
        found = expedite(before, order, freeze_s=hot.state.project.freeze_s, stop=job.stop.is_set)._asdict()
        own = [op for lot in before.plant.orders[order] for op in before.plant.ops.of_lot(lot)]
        risk = risk_of(before, job.stop.is_set)
        return hot, {
            key: Way(knock_on(before, prepared(after), own), risk, risk_of(after, job.stop.is_set))
            for key, after in found.items()
            if after is not None
        }

    try:
        hot, ways = wait_for(parent, tr("Looking for the earliest finish…"), work)
    except Cancelled:
        return
    if (chosen := dialogs.ask(parent, *_question(order, ways))) is None:
        return
    way, name = ways[chosen].moves, tr("Expedite {lot}").format(lot=order)
    state = hot.state.with_current(Scenario(hot.state.tables, way.after.plan, "expedite"))
    # What was given up for this lot was chosen, so Repair must not try to win it back.
    document.push(name, Snapshot(replace(state, goal=way.after.score), hot.checked, way.after))
    board.mark_knock_on(way)
    if board.gantt.selected:
        board.gantt.reveal(board.gantt.selected[-1])
    board.remarked.emit(sentences(f"{name}:", _gain(order, way), str(way)))


def _question(order: str, ways: Ways) -> tuple[str, dict[str, str]]:
    before = ways["gentle"].moves.before
    now = tr("{lot} now finishes on {when}. Expediting marks it as hot.")
    parts = [now.format(lot=order, when=moment_of(before.plant, _finish(before, order)))]
    gentle, heading = ways["gentle"], tr("Without making others late:")
    if _finish(gentle.moves.after, order) < _finish(before, order):
        parts.append("\n".join([heading, *_outcome(order, gentle)]))
        answers = {"gentle": tr("Expedite")}
    else:
        blocked = tr("No earlier finish was found that keeps the others on time.")
        parts.append(blocked if "forced" in ways else tr("No earlier finish was found."))
        answers = {"gentle": tr("Only mark it as hot")}
    if forced := ways.get("forced"):
        parts.append("\n".join([tr("Earlier still, at others' expense:"), *_outcome(order, forced)]))
        answers["forced"] = tr("Expedite at others' expense")
    return "\n\n".join(parts), answers


def _finish(schedule: Schedule, order: str) -> int:
    return int(schedule.finish[schedule.plant.orders[order]].max())


def _gain(order: str, way: KnockOn) -> str:
    was, finish = _finish(way.before, order), _finish(way.after, order)
    text = tr("It finishes on {when}, {time} sooner.") if finish < was else tr("It still finishes on {when}.")
    return text.format(when=moment_of(way.after.plant, finish), time=duration(was - finish))


def _outcome(order: str, way: Way) -> list[str]:
    before, after = way.moves.before, way.moves.after
    lines = [_gain(order, way.moves), effects_text(before, after, order), str(way.moves)]
    risks = {"before": likely_late_text(way.risk_before), "after": likely_late_text(way.risk_after)}
    if risks["before"] != risks["after"]:  # the gain may come out of the others' margins
        lines.append(tr("Likely late: {before} → {after}.").format(**risks))
    late_by = zip(after.plant.orders, before.order_late_by, after.order_late_by, strict=True)
    worse = [(name, was) for name, was, now in late_by if now > was and name != order]
    for text, names in (
        (tr("Then late: {lots}"), [name for name, was in worse if not was]),
        (tr("Then later still: {lots}"), [name for name, was in worse if was]),
    ):
        if names:
            lines.append(text.format(lots=listing(names)))
    return lines
