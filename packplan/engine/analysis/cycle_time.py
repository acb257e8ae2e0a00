"""How long orders stay in the plant, against how long they run."""

from typing import NamedTuple

import numpy as np

from packplan.engine.schedule import Schedule


class CycleTime(NamedTuple):
    """Means over the orders."""

    cycle_s: int
    """From its ready time, or the plan start if that is later, to its finish."""
    run_s: int
    """The runs alone. Sub-lots run side by side, so the one with most run time counts."""

    @property
    def ratio(self) -> float:
        return self.cycle_s / self.run_s if self.run_s else 1.0


def cycle_time(schedule: Schedule) -> CycleTime:
    plant, orders = schedule.plant, len(schedule.plant.orders)
    if not orders:
        return CycleTime(0, 0)
    runs = np.bincount(plant.ops.lot, schedule.run, len(plant.lots))
    runs += [0 if lot.parent is None else runs[lot.parent] for lot in plant.lots]
    longest = np.zeros(orders)
    np.maximum.at(longest, plant.order_of, runs)
    ready = [
        max(0, min(plant.lots[lot].ready_s for lot in lots if plant.lots[lot].parent is None))
        for lots in plant.orders.values()
    ]
    return CycleTime(round(np.mean(schedule.order_finish - ready)), round(longest.mean()))
