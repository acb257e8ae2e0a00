"""The steps that each family takes, by its rows of Routes or else in the order of Stages, and how fast."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from types import MappingProxyType

from packplan.engine.model.lots import Step, Visit
from packplan.engine.model.resources import Machine
from packplan.io.tables import cells, limits
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.setup_matrix import setup_seconds
from packplan.io.tables.speeds import SKIPPED, Speed, Speeds, read_speeds, run_seconds
from packplan.io.tables.tables import Row
from packplan.text import listing, tr

_ALL_ALIKE: Mapping[str, int | None] = MappingProxyType({})


class Route:
    """All of a family's steps. A step's place is its number here."""

    def __init__(self, steps: Sequence[Step], stages: Sequence[Row], rows: Sequence[Row] = ()) -> None:
        self.steps, self._stages = tuple(steps), stages
        self.rows = rows
        """Its rows of Routes, by place. None for the order of Stages."""

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        visits = defaultdict(list)
        for place, step in enumerate(self.steps):
            visits[name_key(self._stages[step.stage].name)].append(place)
        return {**visits, **{name_key(step.name): [place] for place, step in enumerate(self.steps)}}

    def places(self, name: str) -> list[int]:
        """That of the step of this name, or else those of all visits to the stage."""
        return self._places.get(name_key(name), [])

    def place(self, name: str, family: str) -> int:
        """Raises CellError unless the name can mean only one step."""
        places = self.places(name)
        if not places:
            raise CellError(tr("The route of {family} does not come to {name}.").format(family=family, name=name))
        if len(places) > 1:
            message = tr("{family} comes to {stage} more than once. In At stage, name the step: {steps}.")
            raise CellError(
                message.format(family=family, stage=name, steps=listing([self.steps[p].name for p in places]))
            )
        return places[0]

    def first_from(self, name: str, stage: int) -> int:
        """Where it first comes to a stage or step. If it never does, its first step at that stage or a later one."""
        same = (place for place, step in enumerate(self.steps) if step.stage == stage)
        later = (place for place, step in enumerate(self.steps) if step.stage > stage)
        return next(chain(self.places(name), same, later), len(self.steps))

    def source_of(self, place: int, column: str) -> tuple[str, Row]:
        """The table and the row that give a step's wait."""
        if self.rows and self.rows[place].get(column):
            return "routes", self.rows[place]
        return "stages", self._stages[self.steps[place].stage]


class Pace:
    """A route with the speeds and ready times of its steps, by place: a family's, or a single lot's."""

    def __init__(
        self,
        route: Route,
        speeds: Mapping[int, Speeds],
        ready_s: Mapping[int, int] | None = None,
        own: Container[int] = (),
    ) -> None:
        self.own = own
        """The places that have a lot's own minutes."""
        self.route, self._speeds, self._ready_s = route, speeds, ready_s or {}
        timed = [place for place, each in speeds.items() if each.usual]
        self.untimed = [
            place for place in range(len(route.rows)) if speeds.get(place) is not SKIPPED and not self.at(place).usual
        ]
        """A step that Routes lists is skipped only by a time of 0. These have no time at all."""
        self.places = sorted(timed + self.untimed)
        """Of the steps that are not skipped."""
        self._visits: dict[tuple[int, int, int], tuple[Visit, ...]] = {}

    def at(self, place: int) -> Speeds:
        return self._speeds.get(place, SKIPPED)

    def wait_before(self, place: int) -> int | None:
        """The wait after the previous step that is not skipped. None if there is no such step."""
        behind = bisect_left(self.places, place)
        return self.route.steps[self.places[behind - 1]].wait_s if behind else None

    def a_die(self, place: int, machine: Machine, quantity: int) -> Fraction | None:
        """The seconds that a die of a lot of this size takes there."""
        speed = self.at(place).on(machine)
        return None if speed is None else speed.a_die(quantity)

    def with_own(self, seconds: Mapping[int, Fraction], quantity: int, ready_s: Mapping[int, int]) -> "Pace":
        """With a lot's own run times and ready times."""
        speeds = dict(self._speeds)
        for place, run in seconds.items():
            barred = self.at(place).barred
            speeds[place] = Speeds(Speed(run / quantity), dict.fromkeys(barred), barred) if run else SKIPPED
        return Pace(self.route, speeds, ready_s, seconds)

    def visits(self, dies: int, first: int, stop: int = limits.ROUTE_STEPS) -> tuple[Visit, ...]:
        """Between these places. Lots of one size get the very same tuple."""
        if (key := (dies, first, stop)) not in self._visits:
            self._visits[key] = tuple(self._visit(place, dies) for place in self.places if first <= place < stop)
        return self._visits[key]

    def rest_of(self, place: int, quantity: int, done: int, spent_s: int) -> Visit:
        """What is left of a run that was interrupted, on whichever machine it goes on."""
        usual, by_model, _ = self.at(place)

        def left_s(speed: Speed) -> int:
            a_die = speed.a_die(quantity)
            return max(1, run_seconds(a_die, quantity - done) - min(spent_s, run_seconds(a_die, 1)))

        runs = {model: speed and left_s(speed) for model, speed in by_model.items()}
        return self._visit(place, quantity)._replace(run_s=left_s(usual) if usual else 0, run_s_by_model=runs)

    def _visit(self, place: int, dies: int) -> Visit:
        usual, by_model, _ = self.at(place)
        runs = {model: speed and speed.run_s(dies) for model, speed in by_model.items()} if by_model else _ALL_ALIKE
        return Visit(self.route.steps[place], usual.run_s(dies) if usual else 0, runs, self._ready_s.get(place, 0))


def read_paces(reader: RowReader, machines: Sequence[Machine], stages: Sequence[Step]) -> list[Pace]:
    """By family. `stages` has a step for each stage."""
    speeds, usual = read_speeds(reader, machines), Route(stages, reader.rows["stages"])
    paces = [Pace(usual, own) for own in speeds]
    for family, route in _read_routes(reader, stages).items():
        found = (speeds[family if step.recipe is None else step.recipe].get(step.stage) for step in route.steps)
        paces[family] = Pace(route, {place: each for place, each in enumerate(found) if each is not None})
    return paces


def _read_routes(reader: RowReader, stages: Sequence[Step]) -> dict[int, Route]:
    found: dict[int, dict[str, tuple[Step, Row]]] = defaultdict(dict)
    too_long = set()
    for row in reader.begin("routes"):
        family, stage = reader.refer(row, "family", "families"), reader.refer(row, "stage", "stages")
        recipe = reader.refer(row, "recipe", "families")
        wait, longest = reader.read(row, "wait", setup_seconds), reader.read(row, "longest_wait", cells.minutes)
        if family is None or stage is None or not row.name:
            continue
        if name_key(row.name) in found[family]:
            message = tr("{family} has two steps named {name}. Give each its own name, like DB1 and DB2.")
            reader.fault(row, "name", message.format(family=row.get("family"), name=row.name))
        elif len(found[family]) < limits.ROUTE_STEPS:
            usual = stages[stage]
            step = Step(
                row.name, stage, recipe, usual.wait_s if wait is None else wait,
                usual.longest_wait_s if longest is None else longest,
            )  # fmt: skip
            found[family][name_key(row.name)] = step, row
        elif family not in too_long:
            too_long.add(family)
            message = tr("The route of {family} has more than the limit of {most} steps.")
            reader.fault(row, "name", message.format(family=row.get("family"), most=limits.ROUTE_STEPS))
    return {
        family: Route([step for step, _ in own.values()], reader.rows["stages"], [row for _, row in own.values()])
        for family, own in found.items()
    }
