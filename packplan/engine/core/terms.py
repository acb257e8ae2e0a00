"""The terms that a plan is held to: due times, capacities, pins, frozen work, the margin and a baseline.

They begin as the plant's own. A search changes them to say what it is after, and leaves the shop as it is.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from packplan.engine.core.jit import inline
from packplan.engine.core.records import Table, columns, copied
from packplan.engine.core.shop import Shop, run_time
from packplan.engine.model.arrays import NEVER, NONE, Ints, Mask

OPERATION_TERMS = columns("pinned_from keep_by only_on is_frozen base_machine base_before move_price")
"""A pin keeps it `only_on` a machine, to start from `pinned_from` and by `keep_by`. Frozen work starts exactly then.

The baseline is a plan that should change little, such as the released one. It has the operation on `base_machine`,
behind `base_before`, and `move_price` is what a change costs, in seconds of workload.
"""
LOT_TERMS = columns("due priority hot")
"""A lot that is split later is due at the latest finish that leaves its sub-lots their run time."""
MACHINE_TERMS = columns("capacity frozen free setup_row frozen_load")
"""`frozen` operations lead its queue, and nothing may go before them. The other columns tell how they leave it."""


class Terms(NamedTuple):
    ops: Table
    lots: Table
    machines: Table
    margin: int
    margin_price: float
    """What a second of one lot's margin is worth, in seconds of workload."""
    setup_cost: int
    has_baseline: bool = False

    def with_ops(self, **values: ArrayLike) -> "Terms":
        return self._replace(ops=copied(self.ops, **values))

    def with_lots(self, **values: ArrayLike) -> "Terms":
        return self._replace(lots=copied(self.lots, **values))

    def with_machines(self, **values: ArrayLike) -> "Terms":
        return self._replace(machines=copied(self.machines, **values))

    @property
    def due(self) -> Ints:
        return self.lots["due"]

    @property
    def priority(self) -> Ints:
        return self.lots["priority"]

    @property
    def hot(self) -> Mask:
        return self.lots["hot"] != 0

    @property
    def movable(self) -> Mask:
        return self.ops["is_frozen"] == 0

    @property
    def pinned(self) -> Mask:
        """To a time, and not by the freeze."""
        return (self.ops["keep_by"] < NEVER) & self.movable

    @property
    def capacity_left(self) -> Ints:
        capacity = self.machines["capacity"]
        return np.where(capacity < NEVER, capacity - self.machines["frozen_load"], NEVER)

    def allow(self, shop: Shop, machines: Ints | int, ops: Ints | int) -> Mask:
        """`may_run` for arrays."""
        only_on = self.ops["only_on"][ops]
        return shop.can_run(machines, ops) & ((only_on == NONE) | (only_on == machines))

    def first_setups(self, shop: Shop, stage: int) -> Ints:
        """[machine of the stage, recipe or Idle]: the setup that follows the frozen work."""
        rows = self.machines["setup_row"][shop.machines_at(stage), None]
        return shop.setups[rows + np.arange(len(shop.setup_matrix(stage)))].astype(np.int64)


@inline
def may_run(shop: Shop, terms: Terms, machine: int, op: int) -> bool:
    only_on = terms.ops[op].only_on
    return (
        shop.able[shop.machines[machine].able_row + shop.ops[op].recipe]
        and (only_on < 0 or only_on == machine)
        and run_time(shop, machine, op) != NONE
    )


@inline
def price_of_machine(asked: Table, op: int, machine: int) -> int:
    """What it costs to run on this machine, given a baseline. `asked` has the columns of OPERATION_TERMS."""
    return 0 if asked[op].base_machine == machine else asked[op].move_price


@inline
def price_of_turn(asked: Table, before: int, op: int) -> int:
    """What it costs to follow this operation. It is a quarter of a move, since a move changes three such links."""
    return 0 if op == NONE or asked[op].base_before == before else asked[op].move_price >> 2
