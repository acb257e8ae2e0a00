"""What if we buy one more? The plant is optimised with and without it, so that only the tool makes the difference."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QWidget

from packplan.engine.analysis.tool_use import tool_use
from packplan.engine.control import Progress
from packplan.engine.model.resources import Tool
from packplan.engine.schedule import Schedule
from packplan.engine.solve import solve
from packplan.gui.common import dialogs
from packplan.gui.document.state import Snapshot, with_tables
from packplan.gui.gantt.drag import effects_text
from packplan.io.project import Scenario
from packplan.io.tables.faults import InputError
from packplan.text import duration, in_hours, tr, visible


class Trial(NamedTuple):
    scenario: Scenario
    schedule: Schedule


def ask_tool(parent: QWidget, schedule: Schedule, seconds: float) -> Tool | None:
    """The tool that is waited for longest comes first."""
    waits = {use.tool: use.waited_s for use in tool_use(schedule)}
    tools, picker = sorted(waits, key=lambda tool: -waits[tool]), QComboBox()
    for tool in tools:
        text = tr("{tool}: {count:,} in the plant, waited for {time}")
        picker.addItem(visible(text.format(tool=tool.name, count=tool.count, time=in_hours(waits[tool]))))
    note = tr(
        "The plant is optimised as it is, and then with one more, for {time} each. "
        "Both plans are kept in Compare; the board stays as it is."
    ).format(time=duration(round(seconds)))
    accepted = dialogs.fill_in(parent, tr("What if we buy one more tool?"), note, {tr("Tool"): picker}, tr("Run"))
    return tools[picker.currentIndex()] if accepted else None


def try_one_more(
    now: Snapshot, tool: Tool, seconds: float, stop: Callable[[], bool], progress: Callable[[Progress], None]
) -> list[Trial]:
    """As it is, and with one more. Both start from the plan on the board."""
    tables = now.state.tables
    (row,) = (row for row in tables.rows["tools"] if row.name == tool.name)
    richer = with_tables(now, tables.edited("tools", {row.id: {"count": str(tool.count + 1)}}), True)
    trials = []
    for snapshot in (now, richer):
        if (board := snapshot.schedule) is None:
            raise InputError([fault.message for fault in snapshot.checked.faults])
        result = solve(
            board.plant, "optimise", time_limit=seconds, start_from=board, freeze_s=now.state.project.freeze_s,
            stop=stop, progress=progress,
        )  # fmt: skip
        trials.append(Trial(Scenario(snapshot.state.tables, result.schedule.plan, result.method), result.schedule))
    return trials


def verdict_on(tool: Tool, as_it_is: Trial, with_more: Trial) -> str:
    effects = effects_text(as_it_is.schedule, with_more.schedule)
    return tr("With one more {tool}: {effects}.").format(tool=tool.name, effects=effects)
