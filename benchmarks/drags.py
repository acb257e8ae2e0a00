"""Seeded drags on an optimised plan, to another machine or by up to a shift, with the repair that follows a drop."""

import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from benchmarks.common import parser, path_of, plant_of, print_header, print_row, timed, warm_up
from packplan.engine.analysis.compare import count_moved
from packplan.engine.core.earliest import earliest_finish
from packplan.engine.methods.search.settle import settle
from packplan.engine.model.lots import Op
from packplan.engine.replan.edits import Move, move, why_not
from packplan.engine.schedule import Schedule
from packplan.engine.solve import solve
from tests.checker import read_sheets
from tests.plants import assert_valid

CASES = ("floor", "line")
SHIFT_S = 8 * 3600
_CHECKED_ONE_IN = 10


class Outcome(NamedTuple):
    late_unrepaired: int
    late: int
    moved: int
    seconds: float


def drags(board: Schedule, count: int, seed: int) -> Iterator[Move]:
    chance = random.Random(seed)
    for op in chance.sample([op for op in board.queued.tolist() if not board.is_running(op)], count):
        start, others = int(board.start[op]), _other_machines(board, op)
        if others and chance.random() < 0.5:
            yield Move(op, chance.choice(others), start)
        else:
            yield Move(op, board.machine(op), start + chance.randint(-SHIFT_S, SHIFT_S))


def _other_machines(board: Schedule, op: Op) -> list[int]:
    group = board.plant.machines_of(board.plant.ops.stage[op])
    return [machine for machine in group if machine != board.machine(op) and why_not(board, op, machine) is None]


def newly_late(board: Schedule, after: Schedule) -> int:
    """Leaves out the lots that could not be on time with their pins, even alone."""
    hopeless = after.shop.largest_by_order(earliest_finish(after.shop, after.terms) - after.due) > 0
    return int(np.count_nonzero((after.order_late_by > 0) & (board.order_late_by == 0) & ~hopeless))


def dragged(board: Schedule, drag: Move) -> tuple[Outcome, Schedule]:
    to_drop, dropped = timed(lambda: move(board, [drag]).schedule)
    to_settle, settled = timed(lambda: settle(board, dropped))
    moved = count_moved(dropped.queues, settled.queues)
    return Outcome(newly_late(board, dropped), newly_late(board, settled), moved, to_drop + to_settle), settled


def spread(values: np.ndarray) -> str:
    return "; ".join(f"{value:.3g}" for value in np.quantile(values, [0.5, 0.9, 1], method="higher").round(2))


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--drags", type=int, default=200)
    options = arguments.parse_args()
    warm_up()
    print("Each cell: the median; nine in ten; the worst.\n")
    print_header("Case", "Newly late, unrepaired", "Newly late", "Other bars moved", "Seconds")
    for case in options.cases or CASES:
        sheets, outcomes = read_sheets(path_of(options.data, case)), []
        board = solve(plant_of(options.data, case), time_limit=30, seed=1).schedule
        for number, drag in enumerate(drags(board, options.drags, seed=1)):
            outcome, settled = dragged(board, drag)
            outcomes.append(outcome)
            if number % _CHECKED_ONE_IN == 0:
                assert_valid(sheets, settled)
        print_row(case, *map(spread, np.transpose(outcomes)))


if __name__ == "__main__":
    main()
