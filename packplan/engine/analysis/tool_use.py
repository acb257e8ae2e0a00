"""How many of each tool are in use over time, and what waits for them."""

from typing import NamedTuple

import numpy as np

from packplan.engine.analysis.load import Level
from packplan.engine.model.resources import Tool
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


def tool_use(schedule: Schedule) -> list[ToolUse]:
    """In the order of `plant.tools`."""
    if not schedule.plant.tools:
        return []
    ops = np.flatnonzero(schedule.tool_wait)
    held, _, held_from, held_to = np.array(schedule.tool_spans(), np.int64).reshape(-1, 4).T
    wanted, wait, got = schedule.tool[ops], schedule.tool_wait[ops], schedule.setup_start[ops]
    asked = schedule.open_after(schedule.machines[ops], schedule.worked_by(schedule.machines[ops], got) - wait)
    return [
        ToolUse(
            tool,
            Level(held_from[held == number], held_to[held == number]),
            Level(asked[wanted == number], got[wanted == number]),
            int(wait[wanted == number].sum()),
        )
        for number, tool in enumerate(schedule.plant.tools)
    ]
