"""Tools and crews alike: how many of each are in use over time, against how many there are, and what waits for them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from packplan.engine.analysis.load import Level, open_pieces
from packplan.engine.model.arrays import NONE, Ints, Mask
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Crew, Tool
from packplan.engine.model.spans import shift_spans
from packplan.engine.model.working_time import WEEK
from packplan.engine.schedule import Schedule
from packplan.text import tr

Resource = Tool | Crew


class ResourceUse(NamedTuple):
    resource: Resource
    ops: Ints
    """Those that need it."""
    available: Level
    """How many there are. A crew's may change with the shift."""
    held: Level
    waiting: Level
    """The machines that stand ready without it."""

    @property
    def most(self) -> int:
        return int(self.held.counts.max())

    @property
    def waited_s(self) -> int:
        """The working time that machines lose, in all."""
        return int(self.waiting.area_until(self.waiting.times[-1:])[0])

    @property
    def all_in_use_s(self) -> int:
        times = np.union1d(self.held.times, self.available.times)
        return int(np.diff(times)[self.held.at(times[:-1]) >= np.maximum(1, self.available.at(times[:-1]))].sum())


def stages_served(plant: Plant, resource: Resource) -> str:
    stages = [resource.stage] if isinstance(resource, Tool) else sorted(resource.stages)
    return ", ".join(plant.stages[stage].name for stage in stages)


def resources_heading(plant: Plant) -> str:
    """Empty for a plant that has neither."""
    if not plant.crews:
        return tr("Tools") if plant.tools else ""
    return tr("Tools and crews") if plant.tools else tr("Crews")


def resource_use(schedule: Schedule) -> list[ResourceUse]:
    """The crews, and then the tools."""
    return [*_crew_use(schedule), *_tool_use(schedule)]


def _crew_use(schedule: Schedule) -> Iterator[ResourceUse]:
    plant = schedule.plant
    if not plant.crews:
        return
    crew_of = np.where(schedule.setup > 0, schedule.crew, NONE)
    setting_up = open_pieces(schedule, crew_of != NONE, schedule.setup_start, schedule.setup_end)
    waits = _waits(schedule, schedule.crew_wait, 0)
    for number, crew in enumerate(plant.crews):
        own = crew_of == number
        count = _headcount(plant, crew, 2 * schedule.figures.makespan_s + WEEK)
        yield ResourceUse(crew, np.flatnonzero(own), count, _level(setting_up, own), _level(waits, own))


def _tool_use(schedule: Schedule) -> Iterator[ResourceUse]:
    if not schedule.plant.tools:
        return
    held, _, held_from, held_to = np.array(schedule.tool_spans(), np.int64).reshape(-1, 4).T
    waits = _waits(schedule, schedule.tool_wait, schedule.crew_wait)
    for number, tool in enumerate(schedule.plant.tools):
        own, count = schedule.tool == number, Level.of_steps(np.zeros(1, np.int64), np.array([tool.count]))
        in_use = Level(held_from[held == number], held_to[held == number])
        yield ResourceUse(tool, np.flatnonzero(own), count, in_use, _level(waits, own))


def _waits(schedule: Schedule, wait: Ints, before_setup: Ints | int) -> Ints:
    """As `open_pieces`, of waits that end so much working time before their setups begin."""
    over = schedule.worked_by(schedule.machines, schedule.setup_start) - before_setup
    from_s, to_s = schedule.open_after(schedule.machines, np.array([over - wait, over]))
    return open_pieces(schedule, wait > 0, from_s, to_s)


def _level(pieces: Ints, ops: Mask) -> Level:
    _, from_s, to_s = pieces[:, ops[pieces[0]]]
    return Level(from_s, to_s)


def _headcount(plant: Plant, crew: Crew, to_s: int) -> Level:
    shifts = [
        (begin, end, count)
        for shift, count in crew.count_in_shift.items()
        for _, begin, end in shift_spans(plant, 0, to_s, [plant.shifts[shift]])
    ]
    times = np.unique([0, *(at for begin, end, _ in shifts for at in (begin, end))])
    counts = np.full(len(times), NONE)
    for begin, end, count in sorted(shifts, key=lambda shift: shift[2]):
        counts[slice(*np.searchsorted(times, [begin, end]))] = count
    return Level.of_steps(times, np.where(counts == NONE, crew.count, counts))
