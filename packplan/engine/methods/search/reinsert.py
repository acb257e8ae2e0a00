"""Ruin and recreate across stages, judged on exact times.

A few lots that are near each other leave a range of stages and come back one by one, each through the whole range
at once. After Christiaens and Vanden Berghe's slack induction by string removals.
"""

import math
from typing import NamedTuple

from packplan.engine.core.insertion import Steps, blank_labels, place_steps
from packplan.engine.core.jit import inline, kernel
from packplan.engine.core.queues import Queues, copy_into, op_at, remove
from packplan.engine.core.records import Table, columns, table
from packplan.engine.core.rng import Rng, below, uniform
from packplan.engine.core.score import priced, scored
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import Slack, harmless_slack
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import Times
from packplan.engine.core.timing import time_stages
from packplan.engine.methods.search.incumbent import Incumbent, keep_if_best
from packplan.engine.model.arrays import NONE, Ints
from packplan.engine.model.objective import Prices

_MOST_LOTS = 8
_BLINK = 0.03
_RUINED = columns("lot first length")


class Ruins(NamedTuple):
    lots: Table
    labels: Table
    before: Queues
    """The plan to go back to."""


def blank_ruins(shop: Shop, queues: Queues) -> Ruins:
    return Ruins(table(_RUINED, _MOST_LOTS), blank_labels(shop), queues.copy())


@inline
def _visit(shop: Shop, terms: Terms, lot: int, begin: int, stop: int) -> tuple[int, int]:
    """The lot's first operation in a range of stages that is not frozen, and how many there are from it on in a row."""
    op, first, length = shop.lots[lot].first, NONE, 0
    while op != NONE and shop.ops[op].lot == lot:
        if begin <= shop.ops[op].stage < stop and not terms.ops[op].is_frozen:
            first, length = first if length else op, length + 1
        elif length:
            break
        op = shop.ops[op].next
    return first, length


@inline
def _choose_lots(shop: Shop, queues: Queues, times: Times, chosen: Table, seed: int, rng: Rng) -> int:
    """The seed's lot, with strings beside it and on other machines at the same time."""
    chosen[0].lot, count, wanted = shop.ops[seed].lot, 1, 1 + below(rng, 1 + below(rng, _MOST_LOTS))
    machine, stage = times.ops[seed].machine, shop.stages[shop.ops[seed].stage]
    for _ in range(wanted):
        position = 0
        for op in queues.ops[queues.first[machine] : queues.first[machine + 1]]:
            position += times.ops[op].end < times.ops[seed].end
        length = 1 + below(rng, wanted)
        position -= below(rng, length + 1)
        for offset in range(length):
            op = op_at(queues, machine, position + offset)
            for known in range(count):
                if op != NONE and chosen[known].lot == shop.ops[op].lot:
                    op = NONE
            if op != NONE and count < wanted:
                chosen[count].lot, count = shop.ops[op].lot, count + 1
        machine = stage.first_machine + below(rng, stage.stop_machine - stage.first_machine)
    for index in range(count - 1, 0, -1):
        other = below(rng, index + 1)
        chosen[index].lot, chosen[other].lot = chosen[other].lot, chosen[index].lot
    return count


@kernel
def reinsert_lots(
    shop: Shop, terms: Terms, queues: Queues, times: Times, slack: Slack, ruins: Ruins, best: Incumbent, rounds: int,
    temperature: float, prices: Prices, rng: Rng, halt: Ints,
) -> None:  # fmt: skip
    """Anneal for some rounds. `times` is up to date before and after."""
    stages, lots = len(shop.stages), len(shop.lots)
    current = priced(scored(shop, terms, times), prices)
    copy_into(ruins.before, queues)
    stale = stages
    for _ in range(rounds):
        if halt[0]:
            break
        lot, stage = below(rng, lots), below(rng, stages)
        for _ in range(min(lots, 200) * below(rng, 2)):
            if times.ops[shop.lots[lot].last].finish > terms.lots[lot].due:
                break
            lot = below(rng, lots)
        seed = _visit(shop, terms, lot, stage, stage + 1)[0]
        if seed == NONE:
            continue
        begin, stop = 0, stages
        if below(rng, 2):
            begin, stop = below(rng, stage + 1), stage + 1 + below(rng, stages - stage)
        count = _choose_lots(shop, queues, times, ruins.lots, seed, rng)
        for ruined in ruins.lots[:count]:
            op, ruined.length = _visit(shop, terms, ruined.lot, begin, stop)
            ruined.first = op
            for _ in range(ruined.length):
                remove(queues, times.ops[op].machine, op)
                op = shop.ops[op].next
        limit, placed, changed = current - temperature * math.log(uniform(rng)), 0, min(begin, stale)
        while True:
            time_stages(shop, terms, queues, times, changed, stages)
            score = scored(shop, terms, times)
            if placed == count or halt[0] or priced(score, prices) > limit:
                break
            steps = Steps(ruins.lots[placed].first, ruins.lots[placed].length, ruins.lots[placed].length)
            if steps.length:
                harmless_slack(shop, terms, times, slack, begin)
                place_steps(shop, terms, queues, times, slack, ruins.labels, steps, prices, 0.0, _BLINK, rng)
            placed, changed = placed + 1, begin
        if placed == count and priced(score, prices) <= limit:
            current, stale = priced(score, prices), stages
            copy_into(ruins.before, queues)
            keep_if_best(best, queues, score)
        else:
            stale = begin
            copy_into(queues, ruins.before)
            for machine in range(shop.stages[begin].first_machine, shop.stages[stop - 1].stop_machine):
                for place in range(queues.first[machine], queues.first[machine + 1]):
                    times.ops[queues.ops[place]].machine = machine
    time_stages(shop, terms, queues, times, stale, stages)
