"""The earliest times that a lot could have with the plant to itself, after the frozen work. No plan can beat them."""

import numpy as np

from packplan.engine.control import NO_HALT
from packplan.engine.core.calendar import ends_at, to_clock
from packplan.engine.core.jit import kernel
from packplan.engine.core.shop import Shop, run_time
from packplan.engine.core.terms import Terms, may_run
from packplan.engine.model.arrays import NEVER, NONE, Ints


def earliest_arrivals_and_ends(shop: Shop, terms: Terms, halt: Ints = NO_HALT) -> tuple[Ints, Ints]:
    """By operation. After a halt they ignore setups and busy machines, and so may be earlier still."""
    least_setups = []
    for stage in range(len(shop.stages)):
        first, between = terms.first_setups(shop, stage), shop.setup_matrix(stage)[:-1]
        # A detour through another recipe can be quicker than the direct first setup.
        is_other = np.arange(len(between))[:, None] != np.arange(len(between) + 1)
        from_another = between.min(axis=0, where=is_other, initial=np.iinfo(np.int32).max)
        least_setups.append(np.minimum(first, first[:, :-1].min(axis=1, initial=NEVER)[:, None] + from_another).ravel())
    arrivals, ends = np.zeros((2, len(shop.ops)), np.int64)
    _find_earliest(shop, terms, np.concatenate(least_setups), arrivals, ends, halt)
    return arrivals, ends


def earliest_finish(shop: Shop, terms: Terms, halt: Ints = NO_HALT) -> Ints:
    return earliest_arrivals_and_ends(shop, terms, halt)[1][shop.lots["last"]]


@kernel
def _find_earliest(shop: Shop, terms: Terms, least_setups: Ints, arrivals: Ints, ends: Ints, halt: Ints) -> None:
    """`least_setups` is laid out as `shop.able` is. A parent comes before its sub-lots."""
    calendars, plant = shop.calendars, shop.plant_calendar
    for lot in shop.lots:
        op, previous = lot.first, NONE
        while previous != lot.last:
            facts, pin, stage = shop.ops[op], terms.ops[op], shop.stages[shop.ops[op].stage]
            left = 0 if facts.previous == NONE else ends[facts.previous] + shop.ops[facts.previous].wait
            arrivals[op] = max(left, facts.ready)
            best, arrival = NEVER, pin.keep_by if pin.is_frozen else max(arrivals[op], pin.pinned_from)
            at_once = ends_at(calendars, plant, to_clock(calendars, plant, arrival) + facts.least_run, facts.least_run)
            if stage.has_ovens:  # a batch goes on while its oven is closed
                at_once = arrival + facts.least_run
            for machine in range(stage.first_machine, stage.stop_machine):
                if best == at_once or halt[0] or stage.has_ovens:
                    best = at_once
                    break
                if may_run(shop, terms, machine, op):
                    calendar, run = shop.machines[machine].calendar, run_time(shop, machine, op)
                    set_up = terms.machines[machine].free + least_setups[shop.machines[machine].able_row + facts.recipe]
                    end = max(0 if pin.is_frozen else set_up, to_clock(calendars, calendar, arrival)) + run
                    best = min(best, ends_at(calendars, calendar, end, run))
            ends[op], previous, op = best, op, facts.next


def excused(shop: Shop, terms: Terms, finish: Ints) -> tuple[Terms, int]:
    """With due times put off by the lateness that these finishes make certain; and that lateness."""
    certain = np.maximum(0, shop.largest_by_order(terms.priority * (finish - terms.due)))
    due = np.where(terms.due < NEVER, terms.due + -(-certain[shop.lots["order"]] // terms.priority), NEVER)
    return terms.with_lots(due=due), int(certain.sum())
