"""How many of each tool are in use over time, and what waits for them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.analysis.load import Level
from packplan.engine.core.arrays import NONE
from packplan.engine.core.calendar import Ints, clocks, start_times
from packplan.engine.model.plant import Tool
from packplan.engine.schedule import Schedule


class ToolUse(NamedTuple):
    tool: Tool
    held: Level
    waiting: Level
    """The machines that stand ready without it."""
    waited_s: int
    """Their working time lost, in all."""

    @property
    def most(self) -> int:
        return int(self.held.counts.max())

    @property
    def all_in_use_s(self) -> int:
        return int(np.diff(self.held.times)[self.held.counts[:-1] >= self.tool.count].sum())


def tool_of_runs(schedule: Schedule) -> Ints:
    """[stage, lot]: the tool that it needs, or NONE."""
    return np.where(schedule.shop.visits, schedule.tool_needed[:, schedule.shop.family], NONE)


def runs_with(schedule: Schedule, tool: int) -> NDArray[np.bool_]:
    return tool_of_runs(schedule) == tool


def tool_use(schedule: Schedule) -> list[ToolUse]:
    """In the order of `plant.tools`."""
    if not schedule.plant.tools:
        return []
    shop, ops = schedule.shop, np.nonzero(schedule.tool_wait)
    held, _, held_from, held_to = np.array(schedule.tool_spans(), np.int64).reshape(-1, 4).T
    wanted, wait, got = tool_of_runs(schedule)[ops], schedule.tool_wait[ops], schedule.setup_start[ops]
    calendar = shop.calendar[schedule.times.machine[ops]]
    asked = start_times(shop.calendars, calendar, clocks(shop.calendars, calendar, got) - wait)
    return [
        ToolUse(
            tool,
            Level(held_from[held == number], held_to[held == number]),
            Level(asked[wanted == number], got[wanted == number]),
            int(wait[wanted == number].sum()),
        )
        for number, tool in enumerate(schedule.plant.tools)
    ]
