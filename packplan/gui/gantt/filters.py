"""Which part of the plan the board shows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.engine.model.lots import OpKey
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule
from packplan.io.tables.cells import name_key


@dataclass(frozen=True)
class Filter:
    """All that is filled in must hold. It uses names, so it outlives edits to the plant."""

    stage: str = ""
    model: str = ""
    family: str = ""
    """Or a recipe."""
    lot: str = ""
    """The name of a lot or, if no lot has it, a part of names."""
    runs: frozenset[OpKey] | None = None
    caption: str = ""
    """What `runs` have in common."""


class Pick(NamedTuple):
    """What another page asks the board to show."""

    filter: Filter
    span: tuple[int, int] | None = None
    """None is the time of the filter's runs."""


class Filtered(NamedTuple):
    machines: NDArray[np.bool_]
    ops: NDArray[np.bool_] | None
    """By operation: the bars that were asked for. None where only machines were."""


def pick_of(plant: Plant, ops: NDArray[np.bool_], caption: str, span: tuple[int, int] | None = None) -> Pick:
    runs = frozenset(map(plant.ops.keys.__getitem__, np.flatnonzero(ops).tolist()))
    return Pick(Filter(runs=runs, caption=caption), span)


def lots_called(plant: Plant, text: str) -> list[int]:
    """The lot with this name, and its sub-lots; or else all whose names, or else whose own columns, contain it."""
    wanted, names = name_key(text), [name_key(lot.name) for lot in plant.lots]
    orders = (lots for order, lots in plant.orders.items() if name_key(order) == wanted)
    if exact := next(orders, [names.index(wanted)] if wanted in names else []):
        return exact
    remarked = (n for n, lot in enumerate(plant.lots) if any(wanted in name_key(text) for _, text in lot.remarks))
    return [number for number, name in enumerate(names) if wanted in name] or list(remarked)


class Sieve:
    """A filter, with its names looked up in one plant."""

    def __init__(self, wanted: Filter, plant: Plant) -> None:
        self.filter, self.plant = wanted, plant
        self._machines = np.array(
            [wanted.stage in ("", plant.stages[m.stage].name) and wanted.model in ("", m.model) for m in plant.machines]
        )
        self._ops: NDArray[np.bool_] | None = None
        if wanted.family or wanted.lot or wanted.runs is not None:
            self._ops = ops = np.full(len(plant.ops), wanted.runs is None)
            ops[[plant.ops.index[key] for key in wanted.runs or () if key in plant.ops.index]] = True
            if wanted.family:
                called = np.array([name == wanted.family for name in plant.families])
                ops &= called[[lot.family for lot in plant.lots]][plant.ops.lot] | called[plant.ops.recipe]
            if wanted.lot:
                ops &= np.isin(plant.ops.lot, lots_called(plant, wanted.lot))

    def apply(self, schedule: Schedule) -> Filtered:
        if self._ops is None:
            return Filtered(self._machines, None)
        used = np.isin(np.arange(len(self._machines)), schedule.machines[self._ops])
        return Filtered(self._machines & used, self._ops)
