"""A schedule's operations as the board draws them: their times, colours and signs."""

from collections.abc import Collection

import numpy as np

from packplan.colours import category_colour
from packplan.engine.core.arrays import NEVER
from packplan.engine.core.calendar import Ints, off_shift
from packplan.engine.core.queues import machine_of_slots
from packplan.engine.schedule import Op, Schedule
from packplan.gui.gantt.layout import horizon
from packplan.text import mark, tr

COLOURINGS = {"family": mark("Family"), "customer": mark("Customer"), "lateness": mark("Lateness")}
_TIGHT_S = 4 * 3600


class Bars:
    """A schedule's operations as arrays, in queue order."""

    def __init__(self, schedule: Schedule, colouring: str, new_lots: Collection[str] = ()) -> None:
        self.schedule = schedule
        plant, ops = schedule.plant, schedule.queued
        self.legend, self.colour_of_lot = _colours(schedule, colouring)
        self.argb = np.zeros(max(self.legend, default=0) + 1, np.uint32)
        self.argb[list(self.legend)] = [int(f"ff{colour[1:]}", 16) for _, colour in self.legend.values()]
        self.stage, self.lot = ops
        self.machine = machine_of_slots(schedule.queues)
        self.setup_start, self.start, self.end = (
            schedule.setup_start[ops],
            schedule.times.start[ops],
            schedule.times.end[ops],
        )
        self.colour = self.colour_of_lot[self.lot]
        self.late = schedule.late_by[self.lot] > 0
        self.pinned = schedule.shop.only_on[ops] >= 0
        self.running = (
            np.array([-1 if lot.running_on is None else lot.running_on for lot in plant.lots], np.int64)[self.lot]
            == self.machine
        )
        self.new = np.isin(self.lot, [plant.lot_index[name] for name in new_lots if name in plant.lot_index])
        self.off_shift = np.array(off_shift(plant, *horizon(schedule)), np.int64).reshape(-1, 2)

    def at(self, machine: int, seconds: float, tolerance: float) -> Op | None:
        """The operation whose setup or run is nearest, if within the tolerance."""
        schedule = self.schedule
        queue, stage = schedule.queue(machine), schedule.plant.machines[machine].stage
        if not len(queue):
            return None
        distance = np.maximum(schedule.setup_start[stage, queue] - seconds, seconds - schedule.times.end[stage, queue])
        nearest = int(distance.argmin())
        return Op(stage, int(queue[nearest])) if distance[nearest] <= tolerance else None


def _colours(schedule: Schedule, colouring: str) -> tuple[dict[int, tuple[str, str]], Ints]:
    """A name and colour by number, and each lot's number."""
    plant = schedule.plant
    if colouring == "lateness":
        spare = schedule.shop.due - schedule.finish
        kinds = [
            (tr("On time"), "#9fd3a8"),
            (tr("Under 4 h to spare"), "#f4d774"),
            (tr("Late"), "#f29a94"),
            (tr("No due date"), "#c9ced6"),
        ]
        return dict(enumerate(kinds)), np.select(
            [schedule.shop.due >= NEVER, spare < 0, spare < _TIGHT_S], [3, 2, 1], 0
        )
    if colouring == "customer":
        numbers = {name: number for number, name in enumerate(sorted({lot.customer for lot in plant.lots}))}
        names = [name or tr("No customer") for name in numbers]
        of_lot = np.array([numbers[lot.customer] for lot in plant.lots], np.int64)
    else:
        names, of_lot = list(plant.families), schedule.shop.family
    return {number: (names[number], f"#{category_colour(number)}") for number in np.unique(of_lot).tolist()}, of_lot
