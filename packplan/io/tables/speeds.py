"""How long a die takes: by family and stage, and by the machine's model where Speeds has a row for it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

from packplan.engine.model.lots import Step, Visit
from packplan.engine.model.resources import Machine
from packplan.io.tables import cells, limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.schema import IDLE_NAMES
from packplan.io.tables.tables import Row
from packplan.text import tr

_STAND_IN = Fraction(1, limits.QUANTITY)
"""For a wrong cell. It keeps the checks that follow from reporting that cell again."""
_ByModel = dict[tuple[int, str], Fraction | None]


class Speeds(NamedTuple):
    """The seconds that one die of a family, or of a lot, takes at one stage."""

    usual: Fraction | None
    """None where the stage is skipped."""
    by_model: Mapping[str, Fraction | None] = MappingProxyType({})
    """Where that differs. None: the model cannot run it."""
    barred: frozenset[str] = frozenset()
    """The models with a speed of 0 UPH, which not even a lot's own minutes open."""

    def on(self, machine: Machine) -> Fraction | None:
        return self.by_model.get(machine.model, self.usual)


NO_SPEEDS = Speeds(None)


class Pace:
    """A whole route, with the speeds of its steps by their place in it."""

    def __init__(self, route: Sequence[Step], speeds: Mapping[int, Speeds]) -> None:
        self.route, self.speeds = route, speeds
        self.places = sorted(place for place, each in speeds.items() if each.usual is not None)
        """Of the steps that are not skipped."""
        self._visits: dict[tuple[int, int], tuple[Visit, ...]] = {}

    def at(self, place: int) -> Speeds:
        return self.speeds.get(place, NO_SPEEDS)

    def with_own(self, seconds: Mapping[int, Fraction], quantity: int) -> "Pace":
        """With a lot's own run times, by place."""
        own = {
            place: Speeds(run / quantity or None, dict.fromkeys(self.at(place).barred), self.at(place).barred)
            for place, run in seconds.items()
        }
        return Pace(self.route, {**self.speeds, **own})

    def visits(self, dies: int, first: int) -> tuple[Visit, ...]:
        """From this place on. Lots of one size get the very same tuple."""
        if (dies, first) not in self._visits:
            self._visits[dies, first] = tuple(self._visit(place, dies) for place in self.places if place >= first)
        return self._visits[dies, first]

    def _visit(self, place: int, dies: int) -> Visit:
        usual, by_model, _ = self.speeds[place]
        assert usual is not None
        if not by_model:
            return Visit(self.route[place], run_seconds(usual, dies))
        runs = {model: None if die is None else run_seconds(die, dies) for model, die in by_model.items()}
        return Visit(self.route[place], run_seconds(usual, dies), runs)


def run_seconds(a_die: Fraction, dies: int) -> int:
    numerator, denominator = a_die.as_integer_ratio()
    return -(-numerator * dies // denominator)


def own_seconds(text: str) -> Fraction:
    """A lot's own minutes in seconds. Minutes like 0.1666667 stand for whole seconds, and must not round up."""
    exact = cells.amount(text, limits.PLAN_S // 60) * 60
    return Fraction(round(exact)) if round(exact) and abs(exact - round(exact)) < Fraction(1, 10_000) else exact


def minutes_text(seconds: int) -> str:
    """Two decimals, cut and not rounded, read back as the same seconds in any column of minutes."""
    return f"{seconds * 100 // 60 / 100:.2f}".rstrip("0").rstrip(".")


def read_paces(reader: RowReader, machines: Sequence[Machine], steps: Sequence[Step]) -> list[Pace]:
    """By family."""
    models: list[dict[str, str]] = [{} for _ in reader.rows["stages"]]
    for machine in machines:
        if machine.stage >= 0:
            models[machine.stage][name_key(machine.model)] = machine.model
    own = [_family_speeds(reader, row) for row in reader.begin("families")]
    pairs = zip(own, _model_speeds(reader, models), strict=True)
    return [Pace(steps, _by_stage(usual, rows, models)) for usual, rows in pairs]


def _by_stage(
    usual: Sequence[Fraction | None], rows: _ByModel, models: Sequence[Mapping[str, str]]
) -> dict[int, Speeds]:
    speeds = {stage: Speeds(die) for stage, die in enumerate(usual) if die is not None}
    for stage in {stage for stage, _ in rows}:
        own, by_model = usual[stage], {model: die for (at, model), die in rows.items() if at == stage}
        barred = frozenset(model for model, die in by_model.items() if die is None)
        if own is None and any(by_model.values()):
            # The family has no speed of its own here, so only the models that have a row can run it.
            own, by_model = min(filter(None, by_model.values())), dict.fromkeys(models[stage].values()) | by_model
        speeds[stage] = Speeds(own, by_model, barred)
    return speeds


def _uph(text: str) -> Fraction:
    return cells.amount(text, limits.QUANTITY)


def _family_speeds(reader: RowReader, row: Row) -> list[Fraction | None]:
    if name_key(row.name) in IDLE_NAMES:
        message = tr("{name} means a machine without a family. Choose another name.")
        reader.fault(row, "name", message.format(name=row.name))
    speeds: list[Fraction | None] = []
    for stage in reader.rows["stages"]:
        before, uph_column = len(reader.faults), f"uph:{stage.id}"
        rate = reader.read(row, f"rate:{stage.id}", lambda text: cells.amount(text, limits.PLAN_S))
        uph = reader.read(row, uph_column, _uph)
        if uph == 0:
            reader.fault(row, uph_column, tr("A speed of 0 UPH never finishes. Leave it blank to skip the stage."))
        elif row.get(uph_column) and row.get(f"rate:{stage.id}"):
            reader.fault(row, uph_column, tr("Give s/die or UPH for {stage}, not both.").format(stage=stage.name))
        speeds.append(_STAND_IN if len(reader.faults) > before else 3600 / uph if uph else rate or None)
    return speeds


def _model_speeds(reader: RowReader, models: Sequence[Mapping[str, str]]) -> list[_ByModel]:
    """The rows of Speeds, by family."""

    def find_model(stage: int, name: str) -> str:
        if (model := models[stage].get(name_key(name))) is None:
            message = tr("No machine of {stage} is of the model “{name}”.")
            message = message.format(stage=reader.rows["stages"][stage].name, name=name)
            raise reader.unknown(message, name, lambda: list(models[stage].values()))
        return model

    speeds: list[_ByModel] = [{} for _ in reader.rows["families"]]
    for row in reader.begin("speeds"):
        stage, family = reader.refer(row, "stage", "stages"), reader.refer(row, "family", "families")
        model = None if stage is None else reader.read(row, "model", partial(find_model, stage))
        uph = reader.read(row, "uph", _uph)
        if stage is None or family is None or model is None:
            continue
        die = _STAND_IN if uph is None else 3600 / uph if uph else None
        earlier = speeds[family].setdefault((stage, model), die)
        if earlier != die and _STAND_IN not in (earlier, die):
            message = tr("An earlier row gives {family} another speed on {model}. Keep one of them.")
            reader.fault(row, "uph", message.format(family=row.get("family"), model=model))
    return speeds
