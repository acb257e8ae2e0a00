"""Keeps each scarce tool to as many machines as it has units, so that no run of the stage waits for it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.arrays import NONE, Shop, may_run
from packplan.engine.core.calendar import Ints
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, machine_of_slots
from packplan.engine.core.tools import TOOL, UNTIL, tool_of


class ToolLimits(NamedTuple):
    uses: NDArray[np.bool_]
    """[tool, machine]. It has no rows where tools are left to the timing."""
    stranded: NDArray[np.bool_]
    """[family]: it has a lot that none of its tool's machines may run."""


def tool_limits(shop: Shop, queues: Queues, stage: int, is_limited: bool) -> ToolLimits:
    """With the machines that the frozen and pinned work gives each tool."""
    tools = shop.tools
    uses = np.zeros(((len(tools.unit_from) - 1) * is_limited, len(shop.free)), np.bool_)
    if is_limited:
        holders, held = (
            np.repeat(np.arange(len(shop.free)), np.diff(tools.earlier_from)),
            tools.earlier[:, UNTIL] != NONE,
        )
        uses[tools.earlier[held, TOOL], holders[held]] = True
        for machine, lot in zip(machine_of_slots(queues), queues.lots, strict=True):
            if shop.stage_from[stage] <= machine < shop.stage_from[stage + 1]:
                tool = tools.needed[stage, shop.family[lot]]
                uses[tool, machine] |= tool != NONE
    return ToolLimits(uses, np.zeros(tools.needed.shape[1], np.bool_))


@inline
def gives_last_unit(shop: Shop, limits: ToolLimits, stage: int, machine: int, lot: int) -> bool:
    """Note that the machine runs the lot; says whether its tool has thereby got all the machines that it can serve."""
    tool = tool_of(shop, stage, lot)
    if tool == NONE or not len(limits.uses) or limits.uses[tool, machine]:
        return False
    limits.uses[tool, machine], users = True, 0
    for other in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
        users += limits.uses[tool, other]
    return users >= shop.tools.unit_from[tool + 1] - shop.tools.unit_from[tool]


@kernel
def bar_other_machines(shop: Shop, limits: ToolLimits, stage: int, tool: int, lots: Ints) -> None:
    """Take the tool's families off the other machines' qualifications. The shop must have its own copy of those."""
    first, stop = shop.stage_from[stage], shop.stage_from[stage + 1]
    for lot in lots:
        if tool_of(shop, stage, lot) == tool:
            has_machine = False
            for machine in range(first, stop):
                has_machine |= limits.uses[tool, machine] and may_run(shop, stage, machine, lot)
            limits.stranded[shop.family[lot]] |= not has_machine
    for family in range(len(limits.stranded)):
        if shop.tools.needed[stage, family] == tool and not limits.stranded[family]:
            for machine in range(first, stop):
                shop.qualified[machine, family] &= limits.uses[tool, machine]
