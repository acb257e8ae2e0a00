"""Finds what keeps a lot from being planned: in its route, or on the machine where it is said to be running."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from packplan.engine.model.lots import Visit
from packplan.engine.model.resources import Machine
from packplan.io.tables import limits
from packplan.io.tables.routes import Pace
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.speeds import minutes_text
from packplan.io.tables.tables import Row
from packplan.text import listing, tr


class LotChecks:
    def __init__(self, reader: RowReader, machines: Sequence[Machine]) -> None:
        self._reader, self._machines, self._stages = reader, machines, reader.rows["stages"]
        self._kinds: list[dict[tuple[str, frozenset[int] | None], Machine]] = [{} for _ in self._stages]
        for machine in machines:
            if machine.stage >= 0:
                self._kinds[machine.stage].setdefault((machine.model, machine.families), machine)
        self._closed: dict[Pace, list[int]] = {}
        self._batches: dict[int, list[tuple[str, int]]] = defaultdict(list)
        """By machine: the lots that are running there, each with its recipe."""

    def route(self, row: Row, family: int, pace: Pace, first: int, visits: Sequence[Visit], sound: bool) -> bool:
        """From the place `first` on. False if the lot is too long to work with."""
        if sound and self._stages and not visits:
            message = tr("Lot {lot} has no run time at any stage that is left. Give its family a speed.")
            self._reader.fault(row, "family", message.format(lot=row.name))
        elif any(max((run, *filter(None, by_model.values()))) > limits.PLAN_S for _, run, by_model, _ in visits):
            message = tr("This lot would run for more than {years} years.")
            self._reader.fault(row, "quantity", message.format(years=limits.PLAN_YEARS))
            return False
        if pace not in self._closed:
            self._closed[pace] = list(self._closed_places(family, pace))
            self._waits(pace)
        for place in self._closed[pace]:
            if place >= first:
                self._refuse_step(row, family, pace, place)
        return True

    def _closed_places(self, family: int, pace: Pace) -> Iterator[int]:
        """The steps that no machine may run."""
        for place in pace.places:
            kinds, recipe = self._kinds[pace.route.steps[place].stage].values(), _recipe(family, pace, place)
            if kinds and not any(each.runs(recipe) and pace.at(place).on(each) for each in kinds):
                yield place

    def _refuse_step(self, row: Row, family: int, pace: Pace, place: int) -> None:
        step, recipe = pace.route.steps[place], self._reader.rows["families"][_recipe(family, pace, place)]
        if place in pace.untimed and not pace.at(place).barred:
            message = tr("{family} has no speed at {stage}, so lot {lot} cannot be planned. Give it one in Families.")
        else:
            message = tr("No machine of {stage} may run {family}, so lot {lot} cannot be planned.")
        message = message.format(stage=self._stages[step.stage].name, family=recipe.name, lot=row.name)
        if not pace.route.rows:
            self._reader.fault(row, "family", message)
        elif step.recipe is not None or not pace.route.rows[place].get("recipe"):  # an unknown one has its own fault
            self._reader.fault_in(
                "routes", pace.route.rows[place], "stage" if step.recipe is None else "recipe", message
            )

    def _waits(self, pace: Pace) -> None:
        for before, place in pairwise(pace.places):
            previous, step = pace.route.steps[before], pace.route.steps[place]
            if step.longest_wait_s is not None and step.longest_wait_s < previous.wait_s:
                message = tr(
                    "The longest wait before {step} is {longest} min, but lots must wait {least} min after {previous}."
                ).format(
                    step=step.name, longest=minutes_text(step.longest_wait_s), previous=previous.name,
                    least=minutes_text(previous.wait_s),
                )  # fmt: skip
                self._reader.fault_in(*pace.route.source_of(place, "longest_wait"), "longest_wait", message)

    def running(self, row: Row, number: int, family: int, pace: Pace, place: int, quantity: int) -> Fraction | None:
        """Seconds a die on the machine that a lot is said to be running on; None if it cannot be."""
        machine, batch, families = self._machines[number], self._batches[number], self._reader.rows["families"]
        stage, recipe = pace.route.steps[place].stage, _recipe(family, pace, place)
        if machine.stage != stage:
            message = tr("{machine} is not a machine of {stage}.")
        elif place not in pace.places:
            message = tr("This lot skips {stage}, so it cannot be running on {machine}.")
        elif not machine.runs(recipe):
            message = tr("{machine} is not qualified for {family}.")
        elif pace.at(place).on(machine) is None:
            message = tr("The model of {machine} has no speed for {family}.")
        elif batch and machine.batch_size is None:
            message = tr("{machine} is already running lot {lot}.")
        elif len(batch) >= (machine.batch_size or 1):
            message = tr("{machine} has a batch size of {size}, and is already full with {lot}.")
        elif batch and batch[0][1] != recipe:
            message = tr("This lot needs {family}, but {machine} is running {other} for {lot}. A batch has one recipe.")
        else:
            batch.append((row.name, recipe))
            return pace.a_die(place, machine, quantity)
        message = message.format(
            machine=machine.name, stage=self._stages[stage].name, family=families[recipe].name, size=machine.batch_size,
            lot=listing([name for name, _ in batch]), other=families[batch[0][1]].name if batch else "",
        )  # fmt: skip
        self._reader.fault(row, "on_machine", message)
        return None


def _recipe(family: int, pace: Pace, place: int) -> int:
    recipe = pace.route.steps[place].recipe
    return family if recipe is None else recipe
