"""Ruin and recreate across stages, judged on exact times.

A few lots that are near each other leave a range of stages and come back one by one, each through the whole range
at once. After Christiaens and Vanden Berghe's slack induction by string removals.
"""

import math
from typing import NamedTuple

import numpy as np

from packplan.engine.core.arrays import NONE, Shop
from packplan.engine.core.calendar import Ints
from packplan.engine.core.insertion import Labels, place_lot
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, insert, lot_at, remove, spare_room
from packplan.engine.core.rng import Chance, below, uniform
from packplan.engine.core.score import priced, scored
from packplan.engine.core.slack import Slack, harmless_slack
from packplan.engine.core.timing import Times, time_stages
from packplan.engine.model.objective import Prices, Score

_MOST_LOTS = 8
_BLINK = 0.03


class Journal(NamedTuple):
    lots: Ints
    removed: Ints
    """A row for each removed operation: stage, lot, machine, position."""
    best: Ints
    """The Score of `best_queues`."""
    best_queues: Queues


def blank_journal(shop: Shop, queues: Queues) -> Journal:
    copy = Queues(spare_room(len(queues.lots)), queues.first, queues.size.copy())
    removed = np.zeros((_MOST_LOTS * len(shop.wait), 4), np.int64)
    return Journal(np.zeros(_MOST_LOTS, np.int64), removed, np.full(len(Score._fields), np.iinfo(np.int64).max), copy)


@inline
def _choose_lots(
    shop: Shop, queues: Queues, times: Times, journal: Journal, stage: int, seed: int, chance: Chance
) -> int:
    """The seed lot, with strings beside it and on other machines at the same time."""
    journal.lots[0], count = seed, 1
    wanted = 1 + below(chance, 1 + below(chance, _MOST_LOTS))
    machine = times.machine[stage, seed]
    for _ in range(wanted):
        position = 0
        while (
            position < queues.size[machine]
            and times.end[stage, lot_at(queues, machine, position)] < times.end[stage, seed]
        ):
            position += 1
        length = 1 + below(chance, wanted)
        position -= below(chance, length + 1)
        for offset in range(length):
            lot = lot_at(queues, machine, position + offset)
            for known in range(count):
                if journal.lots[known] == lot:
                    lot = NONE
            if lot != NONE and count < wanted:
                journal.lots[count] = lot
                count += 1
        machine = shop.stage_from[stage] + below(chance, shop.stage_from[stage + 1] - shop.stage_from[stage])
    for index in range(count - 1, 0, -1):
        other = below(chance, index + 1)
        journal.lots[index], journal.lots[other] = journal.lots[other], journal.lots[index]
    return count


@inline
def _keep(queues: Queues, journal: Journal, score: Score) -> None:
    for term in range(len(score)):
        journal.best[term] = score[term]
    for machine in range(len(queues.size)):
        journal.best_queues.size[machine] = queues.size[machine]
        for place in range(queues.first[machine], queues.first[machine] + queues.size[machine]):
            journal.best_queues.lots[place] = queues.lots[place]


@kernel
def keep_if_best(shop: Shop, queues: Queues, times: Times, journal: Journal) -> None:
    score = scored(shop, queues, times)
    for term in range(len(score)):
        if score[term] != journal.best[term]:
            if score[term] < journal.best[term]:
                _keep(queues, journal, score)
            return


@kernel
def reinsert_lots(
    shop: Shop, queues: Queues, times: Times, slack: Slack, labels: Labels, journal: Journal,
    rounds: int, temperature: float, prices: Prices, chance: Chance, halt: Ints,
) -> None:  # fmt: skip
    """Anneal for some rounds, keeping the best plan in the journal. `times` is up to date before and after."""
    stages, lots = shop.visits.shape
    current, stale = priced(scored(shop, queues, times), prices), stages
    for _ in range(rounds):
        if halt[0]:
            break
        seed, stage = below(chance, lots), below(chance, stages)
        if below(chance, 2):
            for _ in range(min(lots, 200)):
                if times.finish[stages, seed] > shop.due[seed]:
                    break
                seed = below(chance, lots)
        if not shop.visits[stage, seed]:
            continue
        begin, stop = 0, stages
        if below(chance, 2):
            begin, stop = below(chance, stage + 1), stage + 1 + below(chance, stages - stage)
        count, removed = _choose_lots(shop, queues, times, journal, stage, seed, chance), 0
        for index in range(count):
            for stage in range(begin, stop):
                lot = journal.lots[index]
                machine = times.machine[stage, lot]
                if machine != NONE:
                    journal.removed[removed, 0], journal.removed[removed, 1] = stage, lot
                    journal.removed[removed, 2], journal.removed[removed, 3] = machine, remove(queues, machine, lot)
                    removed += 1
        time_stages(shop, queues, times, min(begin, stale), stages)
        limit = current - temperature * math.log(uniform(chance))
        placed = 0
        while placed < count and not halt[0] and priced(scored(shop, queues, times), prices) <= limit:
            harmless_slack(shop, queues, times, slack, begin)
            lot = journal.lots[placed]
            place_lot(shop, queues, times, slack, labels, lot, begin, stop, stop, prices, 0.0, _BLINK, chance)
            time_stages(shop, queues, times, begin, stages)
            placed += 1
        cost = priced(scored(shop, queues, times), prices)
        if placed == count and cost <= limit:
            current, stale = cost, stages
            keep_if_best(shop, queues, times, journal)
            continue
        for entry in range(removed):
            stage, lot = journal.removed[entry, 0], journal.removed[entry, 1]
            if times.machine[stage, lot] != NONE:
                remove(queues, times.machine[stage, lot], lot)
        for entry in range(removed - 1, -1, -1):
            stage, lot, machine = journal.removed[entry, 0], journal.removed[entry, 1], journal.removed[entry, 2]
            insert(queues, machine, journal.removed[entry, 3], lot)
            times.machine[stage, lot] = machine
        stale = begin
    time_stages(shop, queues, times, stale, stages)
