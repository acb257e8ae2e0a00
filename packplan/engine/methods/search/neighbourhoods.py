"""The named ways to cool a plan, and the plans that each one suits. docs/methods.md says what each is for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto

from packplan.engine.methods.search.goal import Goal
from packplan.engine.model.arrays import NEVER


class Moves(Enum):
    STRINGS = auto()
    """Within one stage after another, with some ruin and recreate across them."""
    WHOLE_LOTS = auto()
    KICKS = auto()
    SEQUENCE = auto()


@dataclass(frozen=True)
class Neighbourhood:
    """Pairs are the values at the start and at the end of a cooling. Times are in typical operations."""

    name: str
    suits: Callable[[Goal], bool]
    heat: tuple[float, float]
    """In typical setups. With `weighs_lateness`, in what it costs a lot to be one typical operation late."""
    lateness: tuple[float, float]
    """The price of a second late, against 1 for a second of workload."""
    moves: Moves = Moves.STRINGS
    weighs_lateness: bool = False
    reinserts: bool = False
    give: float = 0.0
    """How far past its due time a lot may be pushed."""
    cushion: float = 0.0
    """How long before its due time a lot is meant to finish, to leave room for the late ones."""
    reach: float = 1.0
    """How much of a lot's lateness one sweep tries to win back."""
    focus: float = 0.0
    """The share of the swaps that begin at an operation which holds a late lot up."""
    keeps_margin: bool = False
    uproots: bool = False
    """It begins by placing the latest lots anew, at the others' expense."""
    adds_no_cost: bool = False


def _is_late(goal: Goal) -> bool:
    return not goal.best.clean


def has_one_stage(goal: Goal) -> bool:
    return goal.shop.stages_with_work == 1 and not _is_job_shop(goal)


def _is_job_shop(goal: Goal) -> bool:
    return bool(
        goal.shop.stages["has_ovens"].any()
        or (goal.shop.ops["previous"] >= goal.shop.stages["first_op"][goal.shop.ops["stage"]]).any()
    )


def _is_narrow_line(goal: Goal) -> bool:
    """With more machines a stage, lots gain too much by overtaking each other."""
    return not _is_job_shop(goal) and 1 < goal.shop.stages_with_work >= len(goal.shop.machines) / 3


def _is_small_job_shop(goal: Goal) -> bool:
    """Each move of the sequence may retime the whole plan."""
    return _is_job_shop(goal) and len(goal.shop.ops) <= 5_000 and not goal.terms.pinned.any()


def _has_stages(goal: Goal) -> bool:
    return not has_one_stage(goal)


TIDY = Neighbourhood("tidy", _has_stages, (0.8, 0.03), (0.3, 10), reinserts=True, keeps_margin=True)
# With no later stage to be delayed, a lot may be late for a while, which opens ways between tight due times.
TIDY_ONE_STAGE = replace(TIDY, name="tidy one stage", suits=has_one_stage, heat=(0.9, 0.02), give=NEVER, reach=NEVER)
TIDY_LINE = Neighbourhood(
    "tidy line", lambda goal: _is_narrow_line(goal) and goal.best.clean, (1.5, 0.05), (1, 30), Moves.WHOLE_LOTS
)

CATCH_UP = Neighbourhood("catch up", _has_stages, (0.4, 0.05), (1, 10), cushion=0.5)
UPROOT = replace(CATCH_UP, name="uproot", uproots=True)
GIVE_WAY = Neighbourhood(
    "give way", lambda goal: _has_stages(goal) and not goal.few_are_late, (2, 0.1), (0.3, 2), reinserts=True, give=0.7,
    reach=3,
)  # fmt: skip
REORDER = Neighbourhood("reorder", has_one_stage, (1.3, 0.05), (30, 30), weighs_lateness=True, give=NEVER, reach=NEVER)
REORDER_LINE = replace(REORDER, name="reorder line", suits=_is_narrow_line, heat=(2, 0.1), moves=Moves.WHOLE_LOTS)
KICK_LINE = replace(REORDER_LINE, name="kick line", heat=(1, 0.4), moves=Moves.KICKS)
RESEQUENCE = Neighbourhood(
    "resequence", lambda goal: _is_small_job_shop(goal) and not goal.few_are_late, (1, 0.07), (1000, 1000),
    Moves.SEQUENCE, weighs_lateness=True,
)  # fmt: skip

# A move from the baseline costs setups, so this begins with the moves that gain most, and warms up if they are too few.
MEND = Neighbourhood("mend", _is_late, (0.5, 2), (3, 1000), focus=1.0)
MAKE_ROOM = replace(MEND, name="make room", heat=(3, 0.3), lateness=(3, 30), reinserts=True, give=0.7, reach=3)
GO_BACK = replace(MEND, name="go back", suits=lambda goal: True, heat=(0.5, 0.1), lateness=(1000, 1000))
FINISH_SOONER = Neighbourhood(
    "finish sooner", lambda goal: True, (1e-3, 1e-3), (1, 1), give=-NEVER, cushion=NEVER, adds_no_cost=True
)

AGAINST_HARM = (
    RESEQUENCE, REORDER_LINE, KICK_LINE, REORDER, TIDY_ONE_STAGE, CATCH_UP, UPROOT, GIVE_WAY,
    replace(MAKE_ROOM, suits=lambda goal: goal.few_are_late),
)  # fmt: skip
AGAINST_WORKLOAD = TIDY, TIDY_ONE_STAGE, TIDY_LINE
WITH_FEW_MOVES = MEND, MAKE_ROOM
