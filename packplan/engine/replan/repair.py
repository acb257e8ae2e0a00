"""Recovers from a disturbance by moving few operations.

Each round tries the operations that hold a late lot up or overload a machine, alone and together with the rest of
their lot, and makes the change that gains most for each operation moved. Moves that turn out to be needless are
then taken back.
"""

from collections.abc import Callable

import numpy as np

from packplan.engine.analysis.compare import count_moved
from packplan.engine.control import Control
from packplan.engine.core.hold_back import held_back
from packplan.engine.core.insertion import Steps, blank_labels, place_steps
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import seeded
from packplan.engine.core.score import priced, score_of
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import blank_slack, harmless_slack
from packplan.engine.core.terms import Terms
from packplan.engine.core.timing import timed
from packplan.engine.model.arrays import NEVER, NONE
from packplan.engine.model.objective import LEAST_HARM, Score

_RETRIED = 12


def repair(shop: Shop, terms: Terms, board: Queues, goal: Score, control: Control) -> Queues:
    """Stops as soon as the harm is no worse than in `goal`."""
    queues = (
        board if score_of(shop, terms, board).overstay <= goal.overstay else held_back(shop, terms, board, control.halt)
    )
    score = score_of(shop, terms, queues)
    slack, labels, rng = blank_slack(shop, terms), blank_labels(shop), seeded(0)

    def placed_anew(ops: tuple[int, ...]) -> Queues:
        trial = queues.without(np.isin(np.arange(len(shop.ops)), ops))
        times, steps = timed(shop, terms, trial), Steps(ops[0], len(ops), len(ops))
        harmless_slack(shop, terms, times, slack, int(shop.ops["stage"][ops[0]]))
        place_steps(shop, terms, trial, times, slack, labels, steps, LEAST_HARM, 0.0, 0.0, rng)
        return trial

    promising: list[tuple[int, ...]] = []
    while score.harm > goal.harm and not control.halted:
        ranked = []
        for ops in promising or _suspects(shop, terms, queues):
            if control.halted:
                break
            trial = placed_anew(ops)
            trial_score = score_of(shop, terms, trial)
            if trial_score.harm < score.harm:
                gain = priced(Score(*np.subtract(score.harm, max(trial_score.harm, goal.harm)).tolist()), LEAST_HARM)
                moved = 1 if len(ops) == 1 else max(1, count_moved(queues, trial))
                ranked.append((-gain / moved, trial_score, ops))
        if not (ranked or promising):
            break
        ranked.sort()
        # The runners-up usually still help, and trying them first spares most of the work.
        promising = [ops for _, _, ops in ranked[1:_RETRIED]] if len(shop.ops) > 1_000 else []
        if ranked:
            queues, score = placed_anew(ranked[0][2]), ranked[0][1]
            control.found(score)
    return without_needless_moves(shop, terms, board, queues, max(score.harm, goal.harm), lambda: control.stopped)


def _suspects(shop: Shop, terms: Terms, queues: Queues) -> list[tuple[int, ...]]:
    """The operations on the chains that decide the late lots and slid pins, the most blamed first.

    Each comes alone, and then with the rest of its lot's route.
    """
    times = timed(shop, terms, queues)
    own, previous, is_fixed = times.ops, shop.ops["previous"].tolist(), terms.ops["keep_by"] < NEVER
    blame = np.maximum(0, own["start"] - np.minimum(terms.ops["keep_by"], own["expires"])).astype(np.float64)
    blame[shop.lots["last"]] += terms.priority * np.maximum(0, times.finish(shop) - terms.due)
    is_queued = (own["before"] != NONE) & (own["start_clock"] - own["setup"] == own["end_clock"][own["before"]])
    waited_for, blames = np.where(is_queued, own["before"], previous).tolist(), [*blame.tolist(), 0.0]
    for op in times.order[::-1].tolist():
        blames[waited_for[op]] += blames[op]
    blame = np.array(blames[:-1]) + np.maximum(0, times.machines["load"] - terms.machines["capacity"])[own["machine"]]
    holders = np.flatnonzero((own["heir"] != NONE) & (own["taken"] > own["asked"].clip(0))[own["heir"]])
    blame[holders] += blame[own["heir"][holders]]
    blame[is_fixed] = 0
    suspects: list[tuple[int, ...]] = []
    for op in np.argsort(-blame, kind="stable")[: np.count_nonzero(blame)].tolist():
        route = shop.ops_of(shop.ops["lot"][op])
        rest = route[route.index(op) :]
        suspects += [(op,), tuple(rest)] if len(rest) > 1 and not is_fixed[rest].any() else [(op,)]
    return suspects


def without_needless_moves(
    shop: Shop, terms: Terms, board: Queues, queues: Queues, reached: tuple[int, ...], stop: Callable[[], bool]
) -> Queues:
    """Put operations back where the board has them, as far as the harm stays within `reached`."""
    moved, was, now = count_moved(board, queues), *(timed(shop, terms, each).ops for each in (board, queues))
    is_displaced = (was["machine"] != now["machine"]) | (was["before"] != now["before"])
    for op in board.queued[is_displaced[board.queued] & terms.movable[board.queued]].tolist():
        if stop():
            break
        machine, without = int(was["machine"][op]), queues.without(np.arange(len(shop.ops)) == op)
        old = board.of(machine).tolist()
        ahead = np.flatnonzero(np.isin(without.of(machine), old[: old.index(op)]))
        trial = without.inserted(machine, int(ahead[-1]) + 1 if len(ahead) else 0, op, bool(board.joins[op]))
        trial.not_before[op] = board.not_before[op]
        if score_of(shop, terms, trial).harm <= reached and (fewer := count_moved(board, trial)) < moved:
            queues, moved = trial, fewer
    return queues
