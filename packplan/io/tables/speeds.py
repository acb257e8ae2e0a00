"""How long a die takes: by family and stage, and by the machine's model where Speeds has a row for it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from packplan.engine.model.plant import Machine
from packplan.io.tables import cells, limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.schema import IDLE_NAMES
from packplan.io.tables.tables import Row
from packplan.text import tr

_STAND_IN = Fraction(1, limits.QUANTITY)
"""For a wrong cell. It keeps the checks that follow from reporting that cell again."""
_ByModel = dict[tuple[int, str], Fraction | None]


class Pace(NamedTuple):
    """The seconds that one die of a family, or of a lot, takes."""

    usual: Sequence[Fraction | None]
    """By stage; None where it is skipped."""
    by_model: Mapping[tuple[int, str], Fraction | None]
    """By stage and model, where that differs. None: the model cannot run it."""
    barred: frozenset[tuple[int, str]] = frozenset()
    """The stages and models with a speed of 0 UPH, which not even a lot's own minutes open."""

    def on(self, machine: Machine) -> Fraction | None:
        return self.by_model.get((machine.stage, machine.model), self.usual[machine.stage])

    def with_own(self, seconds: Mapping[int, Fraction], quantity: int) -> "Pace":
        """With a lot's own run times, by stage."""
        usual = [seconds[stage] / quantity or None if stage in seconds else die for stage, die in enumerate(self.usual)]
        by_model = {key: die for key, die in self.by_model.items() if key[0] not in seconds or key in self.barred}
        return Pace(usual, by_model, self.barred)

    def run_times(self, dies: int, stages: range) -> tuple[tuple[int | None, ...], dict[tuple[int, str], int | None]]:
        """A Lot's `run_s` and `run_s_by_model`, for these stages only."""
        usual = [
            run_seconds(die, dies) if die is not None and stage in stages else None
            for stage, die in enumerate(self.usual)
        ]
        by_model = {
            key: None if die is None else run_seconds(die, dies)
            for key, die in self.by_model.items()
            if usual[key[0]] is not None
        }
        return tuple(usual), by_model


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


def read_paces(reader: RowReader, machines: Sequence[Machine]) -> list[Pace]:
    """By family."""
    models: list[dict[str, str]] = [{} for _ in reader.rows["stages"]]
    for machine in machines:
        if machine.stage >= 0:
            models[machine.stage][name_key(machine.model)] = machine.model
    own = [_family_speeds(reader, row) for row in reader.begin("families")]
    return [_pace(usual, rows, models) for usual, rows in zip(own, _model_speeds(reader, models), strict=True)]


def _pace(usual: list[Fraction | None], rows: _ByModel, models: Sequence[Mapping[str, str]]) -> Pace:
    by_model = dict(rows)
    for stage in {stage for (stage, _), die in rows.items() if die and usual[stage] is None}:
        # The family has no speed of its own here, so only the models that have a row can run it.
        usual[stage] = min(die for key, die in rows.items() if die and key[0] == stage)
        by_model = {(stage, model): None for model in models[stage].values()} | by_model
    return Pace(usual, by_model, frozenset(key for key, die in rows.items() if die is None))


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
