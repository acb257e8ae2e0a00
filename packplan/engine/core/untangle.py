"""Breaks a deadlock. Where routes come back, a machine's next operation can wait for one that is queued behind it."""

from packplan.engine.core.jit import inline, subroutine
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.core.times import UNKNOWN, Times


@inline
def _waited_for(shop: Shop, queues: Queues, times: Times, machine: int) -> int:
    """The operation that could run, and that the route of this machine's next one has to get past."""
    place = times.machines[machine].place
    while times.ops[queues.ops[place]].followed != UNKNOWN:  # a batch waits for all its lots
        place += 1
    op = queues.ops[place]
    while times.ops[op].followed == UNKNOWN:
        op = shop.ops[op].previous
    return op


@subroutine
def untangle(shop: Shop, queues: Queues, times: Times, machine: int) -> int:
    """Timing has stopped at the machines from this one on. Let an operation jump its queue; gives its machine.

    Each machine waits for one other, so following them leads into a ring. The operation of the ring whose lot has been
    there longest goes first.
    """
    while times.machines[machine].place == queues.first[machine + 1]:
        machine += 1
    mark, steps = machine, 0
    while True:  # Brent's way of finding a cycle
        machine, steps = times.ops[_waited_for(shop, queues, times, machine)].machine, steps + 1
        if machine == mark:
            break
        if steps & (steps - 1) == 0:
            mark = machine
    chosen = op = _waited_for(shop, queues, times, machine)
    while times.ops[op].machine != mark:
        op = _waited_for(shop, queues, times, times.ops[op].machine)
        chosen = op if times.ops[op].arrival < times.ops[chosen].arrival else chosen
    machine = times.ops[chosen].machine
    place = head = times.machines[machine].place
    while queues.ops[place] != chosen:
        place += 1
    if place + 1 < queues.first[machine + 1]:
        queues.joins[queues.ops[place + 1]] &= queues.joins[chosen]
    for behind in range(place, head, -1):
        queues.ops[behind] = queues.ops[behind - 1]
    queues.ops[head], queues.joins[chosen] = chosen, False
    if times.machines[machine].last >= 0:
        times.ops[times.machines[machine].last].after = chosen
    return machine
