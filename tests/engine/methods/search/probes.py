"""Ways into the annealer of one stage, whose parts only kernels can call. They are cached as the engine's are."""

from packplan.engine import warmup  # noqa: F401 - it lists the engine's kernels, and must not count these
from packplan.engine.control import NO_HALT
from packplan.engine.core.jit import kernel
from packplan.engine.core.queues import Queues
from packplan.engine.core.rng import bits
from packplan.engine.core.shop import Shop
from packplan.engine.core.slack import blank_slack, pass_back
from packplan.engine.core.terms import Terms
from packplan.engine.core.times import Times
from packplan.engine.core.timing import timed
from packplan.engine.methods.search.anneal import Heat, anneal_stage
from packplan.engine.methods.search.stage_state import StageState, blank_state, load_stage, store_stage
from packplan.engine.methods.search.string_moves import Neighbours, neighbours_at, propose
from packplan.engine.methods.search.tool_pressure import Pressure, blank_pressure
from packplan.engine.model.arrays import NEVER
from packplan.engine.model.objective import Prices


def prices_of(**prices):
    return Prices(**dict.fromkeys(Prices._fields, 0.0) | prices)


def heat_of(temperature, prices, setup_cost=0):
    return Heat(temperature, prices, focus=0.0, setup_cost=setup_cost, adds_no_cost=False)


class LastStage:
    """Its penalties are the plan's lateness, since no stage follows."""

    def __init__(self, shop, terms, queues, near):
        self.times, self.state = timed(shop, terms, queues), blank_state(shop)
        wanted, limit = blank_slack(shop, terms), blank_slack(shop, terms)
        pass_back(shop, terms, self.times, wanted, 0, len(shop.ops), wanted.ops[:0])
        limit.ops["leave_by"] = 2 * NEVER
        self._near, self._pressure = near, blank_pressure(shop, self.state)
        self._plan = shop, terms, queues, self.times, wanted.ops, limit.ops, self.state

    def anneal(self, moves, heat, rng):
        """Changes the queues, and gives the expected change in cost."""
        return _anneal(*self._plan, self._near, self._pressure, moves, heat, rng, NO_HALT)

    def propose(self, rank, rng):
        """On a plant of one stage."""
        if not self.state.places.any():
            self.anneal(0, heat_of(1.0, prices_of()), rng)
        return _propose(self.state, self._near, rank, rng)


@kernel
def _anneal(
    shop: Shop, terms: Terms, queues: Queues, times: Times, wanted, limits, blank: StageState, near: Neighbours,
    pressure: Pressure, moves, heat: Heat, rng, halt,
):  # fmt: skip
    last = len(shop.stages) - 1
    state = load_stage(shop, terms, queues, times, wanted, limits, blank, shop.stages[last], 1.0)
    expected = anneal_stage(
        state, neighbours_at(near, last), pressure, False, terms.has_baseline, moves, heat, rng, halt
    )
    store_stage(queues, state, shop.stages[last])
    return expected


@kernel
def _propose(state: StageState, near: Neighbours, rank, rng):
    return propose(state, near, rank, bits(rng), rng)
