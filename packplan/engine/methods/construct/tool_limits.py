"""Keeps each scarce tool to as many machines as it has units, so that no run of the stage waits for it."""

from typing import NamedTuple

import numpy as np

from packplan.engine.core.jit import inline
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.model.arrays import NONE, Ints, Mask


class ToolLimits(NamedTuple):
    uses: Mask
    """[tool, machine]. It has no rows where tools are left to the timing."""
    stranded: Mask
    """By recipe: it has a lot that none of its tool's machines may run."""


def tool_limits(shop: Shop, queues: Queues, stage: int, is_limited: bool) -> ToolLimits:
    """With the machines that the work which is queued already gives each tool."""
    uses = np.zeros((len(shop.tools) * is_limited, len(shop.machines)), np.bool_)
    if is_limited:
        tools = shop.ops["tool"][queues.queued]
        uses[tools[tools != NONE], queues.machines[tools != NONE]] = True
    return ToolLimits(uses, np.zeros(len(shop.setup_matrix(stage)), np.bool_))


@inline
def gives_last_unit(shop: Shop, limits: ToolLimits, machine: int, op: int) -> bool:
    """Note that the machine runs the lot; says whether its tool has thereby got all the machines that it can serve."""
    tool = shop.ops[op].tool
    if tool == NONE or not len(limits.uses) or limits.uses[tool, machine]:
        return False
    limits.uses[tool, machine], users = True, 0
    for other in range(len(shop.machines)):
        users += limits.uses[tool, other]
    return users >= shop.tools[tool].count


@inline
def bar_other_machines(shop: Shop, terms: Terms, limits: ToolLimits, tool: int, ops: Ints) -> None:
    """Take the tool's recipes off the other machines' qualifications. The shop must have its own copy of those."""
    stage = shop.stages[shop.tools[tool].stage]
    for op in ops:
        if shop.ops[op].tool == tool:
            has_machine = False
            for machine in range(stage.first_machine, stage.stop_machine):
                has_machine |= limits.uses[tool, machine] and may_run(shop, terms, machine, op)
            limits.stranded[shop.ops[op].recipe] |= not has_machine
    for op in ops:
        if shop.ops[op].tool == tool and not limits.stranded[shop.ops[op].recipe]:
            for machine in range(stage.first_machine, stage.stop_machine):
                shop.able[shop.machines[machine].able_row + shop.ops[op].recipe] &= limits.uses[tool, machine]
