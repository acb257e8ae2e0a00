"""How long a run takes: by family and stage, and by the machine's model where Speeds has a row for it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

from packplan.engine.model.resources import Machine
from packplan.io.tables import cells, limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.schema import IDLE_NAMES, SPEED_UNITS
from packplan.io.tables.tables import Row
from packplan.text import tr


class Speed(NamedTuple):
    seconds: Fraction
    whole_run: bool = False
    """They are those of a run, whatever its quantity, and not those of a die."""

    def a_die(self, quantity: int) -> Fraction:
        return self.seconds / quantity if self.whole_run else self.seconds

    def run_s(self, dies: int) -> int:
        return run_seconds(self.seconds, 1 if self.whole_run else dies)


class Speeds(NamedTuple):
    """Those of a family, or of a lot, at one stage."""

    usual: Speed | None
    """None if there is none."""
    by_model: Mapping[str, Speed | None] = MappingProxyType({})
    """Where that differs. None: the model cannot run it."""
    barred: frozenset[str] = frozenset()
    """The models with a speed of 0 UPH, which not even a lot's own minutes open."""

    def on(self, machine: Machine) -> Speed | None:
        return self.by_model.get(machine.model, self.usual)


SKIPPED = Speeds(None)
"""A time of 0."""
_STAND_IN = Speed(Fraction(1, limits.QUANTITY))
"""For a wrong cell. It keeps the checks that follow from reporting that cell again."""
_ByModel = dict[str, Speed | None]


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


def read_speeds(reader: RowReader, machines: Sequence[Machine]) -> list[dict[int, Speeds]]:
    """By family, and by each stage at which it has any."""
    models: list[dict[str, str]] = [{} for _ in reader.rows["stages"]]
    for machine in machines:
        if machine.stage >= 0:
            models[machine.stage][name_key(machine.model)] = machine.model
    stage_of = {
        f"{key}:{row.id}": stage for stage, row in enumerate(reader.rows["stages"]) for key in SPEED_UNITS.values()
    }
    speeds = [_family_speeds(reader, row, stage_of) for row in reader.begin("families")]
    for (family, stage), rows in _model_speeds(reader, models).items():
        usual, barred = speeds[family].get(stage, SKIPPED).usual, frozenset(m for m in rows if rows[m] is None)
        if usual is None and any(rows.values()):
            # The family has no speed of its own here, so only the models that have a row can run it.
            usual, rows = min(filter(None, rows.values())), dict.fromkeys(models[stage].values()) | rows
        speeds[family][stage] = Speeds(usual, rows, barred)
    return speeds


def _speed(unit: str, text: str) -> Speed:
    """A figure of 0 gives 0 seconds, in any unit."""
    if unit == "uph":
        uph = cells.amount(text, limits.QUANTITY)
        return Speed(uph and 3600 / uph)
    return Speed(cells.amount(text, limits.PLAN_S)) if unit == "rate" else Speed(own_seconds(text), True)


def _family_speeds(reader: RowReader, row: Row, stage_of: Mapping[str, int]) -> dict[int, Speeds]:
    if name_key(row.name) in IDLE_NAMES:
        message = tr("{name} means a machine without a family. Choose another name.")
        reader.fault(row, "name", message.format(name=row.name))
    speeds: dict[int, Speeds] = {}
    for stage, column in sorted((stage_of[key], key) for key in row.cells if key in stage_of):
        unit = column.partition(":")[0]
        speed = reader.read(row, column, partial(_speed, unit)) or _STAND_IN
        if unit == "uph" and not speed.seconds:
            reader.fault(row, column, tr("A speed of 0 UPH never finishes. Leave it blank to skip the stage."))
            speed = _STAND_IN
        elif stage in speeds:
            message = tr("Give only one of s/die, UPH and minutes for {stage}.")
            reader.fault(row, column, message.format(stage=reader.rows["stages"][stage].name))
            speed = _STAND_IN
        speeds[stage] = Speeds(speed) if speed.seconds else SKIPPED
    return speeds


def _model_speeds(reader: RowReader, models: Sequence[Mapping[str, str]]) -> dict[tuple[int, int], _ByModel]:
    """The rows of Speeds, by family and stage."""

    def find_model(stage: int, name: str) -> str:
        if (model := models[stage].get(name_key(name))) is None:
            message = tr("No machine of {stage} is of the model “{name}”.")
            message = message.format(stage=reader.rows["stages"][stage].name, name=name)
            raise reader.unknown(message, name, lambda: list(models[stage].values()))
        return model

    speeds: dict[tuple[int, int], _ByModel] = {}
    for row in reader.begin("speeds"):
        stage, family = reader.refer(row, "stage", "stages"), reader.refer(row, "family", "families")
        model = None if stage is None else reader.read(row, "model", partial(find_model, stage))
        column = "minutes" if row.get("minutes") else "uph"
        given = reader.read(row, column, partial(_speed, column)) or _STAND_IN
        if bool(row.get("uph")) == bool(row.get("minutes")):
            reader.fault(row, column, tr("Give either UPH or Minutes."))
        if stage is None or family is None or model is None:
            continue
        speed = given if given.seconds else None
        earlier = speeds.setdefault((family, stage), {}).setdefault(model, speed)
        if earlier != speed and _STAND_IN not in (earlier, speed):
            message = tr("An earlier row gives {family} another speed on {model}. Keep one of them.")
            reader.fault(row, column, message.format(family=row.get("family"), model=model))
    return speeds
