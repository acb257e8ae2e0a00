"""Recovers from a disturbance by moving few operations.

Each round tries the operations that hold a late lot up or overload a machine, alone and together with the rest of
their lot, and makes the change that gains most for each operation moved. Moves that turn out to be needless are
then taken back.
"""

from collections.abc import Callable, Iterator

import numpy as np

from packplan.engine.analysis.compare import count_moved
from packplan.engine.core.arrays import NEVER, NONE, Shop, stage_of_machines
from packplan.engine.core.control import Control
from packplan.engine.core.insertion import blank_labels, place_lot
from packplan.engine.core.queues import Queues, filtered, machine_of_slots, packed, queue_of, roomy
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import priced, score_of
from packplan.engine.core.slack import blank_slack, harmless_slack
from packplan.engine.core.timing import timed
from packplan.engine.core.tools import holder_before
from packplan.engine.model.objective import LEAST_HARM, Score
from packplan.engine.replan.edits import inserted

Change = tuple[int, int, int]
"""A lot, and the range of stages at which it is placed anew."""
_RETRIED = 12


def repair(shop: Shop, board: Queues, goal: Score, control: Control) -> Queues:
    """Stops as soon as slip, overload and lateness are no worse than in `goal`."""
    queues, score = board, score_of(shop, board)
    mover = _Mover(shop)
    promising: list[Change] = []
    while score.harm > goal.harm and not control.halted:
        fresh = not promising
        ranked = []
        for change in promising or _suspects(shop, queues):
            if control.halted:
                break
            trial = mover.apply(queues, change)
            trial_score = score_of(shop, trial)
            if trial_score.harm < score.harm:
                gain = _priced_harm(score.harm) - _priced_harm(max(trial_score.harm, goal.harm))
                moved = 1 if change[2] - change[1] == 1 else count_moved(queues, trial)
                ranked.append((-gain / moved, trial_score, change))
        if not ranked and fresh:
            break
        ranked.sort()
        # The runners-up usually still help, and trying them first spares most of the work.
        promising = [change for _, _, change in ranked[1:_RETRIED]] if shop.visits.size > 1_000 else []
        if ranked:
            queues, score = mover.apply(queues, ranked[0][2]), ranked[0][1]
            control.found(score)
    return without_needless_moves(shop, board, queues, max(score.harm, goal.harm), lambda: control.stopped)


def _priced_harm(harm: tuple[int, int, int]) -> float:
    return priced(Score(*harm), LEAST_HARM)


def _suspects(shop: Shop, queues: Queues) -> list[Change]:
    """The operations on the chains that decide the late lots and slid pins, the most blamed first."""
    times = timed(shop, queues)
    stages = len(shop.wait)
    blame = np.zeros(shop.visits.shape)
    owed = shop.priority * np.maximum(0, times.finish[-1] - shop.due).astype(np.float64)
    for stage in reversed(range(stages)):
        _, parents, children = shop.forks[shop.forks[:, 0] == stage].T
        np.add.at(owed, parents, owed[children])
        for machine in range(shop.stage_from[stage], shop.stage_from[stage + 1]):
            queue, passed_on = queue_of(queues, machine).tolist(), 0.0
            overload = max(0, times.load[machine] - shop.capacity[machine])
            for position, lot in reversed(list(enumerate(queue))):
                total = owed[lot] + passed_on + max(0, times.start[stage, lot] - shop.keep_by[stage, lot])
                blame[stage, lot] = total + overload
                set_up = times.end_clock[stage, lot] - times.run[stage, lot] - times.setup[stage, lot]
                queued = position > 0 and set_up == times.end_clock[stage, queue[position - 1]]
                owed[lot], passed_on = (0.0, total) if queued else (total, 0.0)
        if shop.tools.at_stage[stage]:
            for lot in np.flatnonzero((times.turns.given_at[stage] > 0) & (blame[stage] > 0)).tolist():
                blame[stage, holder_before(shop, times.turns, times.end, stage, lot)] += blame[stage, lot]
    blame[(shop.keep_by < NEVER) | ~shop.visits] = 0
    changes = []
    for index in np.argsort(-blame, axis=None, kind="stable")[: np.count_nonzero(blame)].tolist():
        stage, lot = divmod(index, len(shop.family))
        changes.append((lot, stage, stage + 1))
        if stage + 1 < stages and (shop.keep_by[stage:, lot] == NEVER).all():
            changes.append((lot, stage, stages))
    return changes


def _lifted(shop: Shop, queues: Queues, lot: int, begin: int, stop: int) -> Queues:
    machines = machine_of_slots(queues)
    in_range = (machines >= shop.stage_from[begin]) & (machines < shop.stage_from[stop])
    return filtered(queues, ~(in_range & (queues.lots == lot)))


class _Mover:
    def __init__(self, shop: Shop) -> None:
        self.shop, self.slack, self.labels, self.chance = shop, blank_slack(shop), blank_labels(shop), seeded(0)

    def apply(self, queues: Queues, change: Change) -> Queues:
        shop, (lot, begin, stop) = self.shop, change
        queues = roomy(_lifted(shop, queues, *change), int(queues.size.max()) + 1)
        times = timed(shop, queues)
        harmless_slack(shop, queues, times, self.slack, begin)
        place_lot(
            shop, queues, times, self.slack, self.labels, lot, begin, stop, stop, LEAST_HARM, 0.0, 0.0, self.chance
        )
        return packed(queues)


def without_needless_moves(
    shop: Shop, board: Queues, queues: Queues, reached: tuple[int, ...], stop: Callable[[], bool]
) -> Queues:
    """Put operations back where the board has them, as far as the harm stays within `reached`."""
    stages, moved = stage_of_machines(shop), count_moved(board, queues)
    for machine, lot in list(_displaced(board, queues)):
        if stop():
            break
        without = _lifted(shop, queues, lot, stages[machine], stages[machine] + 1)
        old = queue_of(board, machine).tolist()
        ahead = np.flatnonzero(np.isin(queue_of(without, machine), old[: old.index(lot)]))
        trial = inserted(without, machine, int(ahead[-1]) + 1 if len(ahead) else 0, lot)
        if score_of(shop, trial).harm <= reached and (fewer := count_moved(board, trial)) < moved:
            queues, moved = trial, fewer
    return queues


def _displaced(board: Queues, queues: Queues) -> Iterator[tuple[int, int]]:
    """The old machine and the lot of each operation that no longer follows the same lot there."""
    for machine in range(len(board.size)):
        old, new = (queue_of(each, machine).tolist() for each in (board, queues))
        pairs = set(zip([NONE, *new], new, strict=False))
        yield from (
            (machine, lot) for before, lot in zip([NONE, *old], old, strict=False) if (before, lot) not in pairs
        )
