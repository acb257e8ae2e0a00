"""What the colours of the bars can stand for."""

from typing import NamedTuple

import numpy as np

from packplan.colours import category_colour
from packplan.engine.analysis.risk import Risk
from packplan.engine.model.arrays import NEVER, NONE, Ints
from packplan.engine.model.lots import remark_under
from packplan.engine.schedule import Schedule
from packplan.io.tables.schema import OWN
from packplan.text import duration, mark, tr

COLOURINGS = {
    "family": mark("Family"),
    "customer": mark("Customer"),
    "lateness": mark("Lateness"),
    "risk": mark("Risk"),
}
_TIGHT_S = 4 * 3600
_GREEN, _YELLOW, _ORANGE, _RED, _GREY = "#9fd3a8", "#f4e28c", "#f7b566", "#f29a94", "#c9ced6"


class Colours(NamedTuple):
    legend: dict[int, tuple[str, str]]
    """A name and a colour, by number."""
    of_lot: Ints


def time_to_spare(schedule: Schedule) -> Ints:
    """[lot]: NEVER without a due date. A lot that is split has that of its worst sub-lot."""
    plant, due = schedule.plant, schedule.due
    spare = np.where(due < NEVER, due - schedule.finish, NEVER)
    split_from = plant.ops.previous[plant.ops.first]
    np.minimum.at(spare, plant.ops.lot[split_from[split_from != NONE]], spare[split_from != NONE])
    return spare


def colours_of(schedule: Schedule, colouring: str, spare: Ints, risk: Risk | None) -> Colours:
    plant = schedule.plant
    if colouring == "lateness":
        tight_s = plant.margin_s or _TIGHT_S
        return _graded(
            (tr("On time"), _GREEN, spare >= tight_s),
            (tr("Under {time} to spare").format(time=duration(tight_s)), _YELLOW, spare < tight_s),
            (tr("Late"), _RED, spare < 0),
            (tr("No due date"), _GREY, spare >= NEVER),
        )
    if colouring == "risk":
        return _by_risk(schedule, risk)
    if colouring == "customer" or colouring.startswith(OWN):
        heading = colouring.removeprefix(OWN) if colouring.startswith(OWN) else None
        texts = [lot.customer if heading is None else remark_under(lot, heading) for lot in plant.lots]
        numbers = {name: number for number, name in enumerate(sorted(set(texts)))}
        names = [name or (tr("No customer") if heading is None else "–") for name in numbers]
        of_lot = np.array([numbers[text] for text in texts], np.int64)
    else:
        names, of_lot = list(plant.families), np.array([lot.family for lot in plant.lots], np.int64)
    return Colours({each: (names[each], f"#{category_colour(each)}") for each in np.unique(of_lot).tolist()}, of_lot)


def _by_risk(schedule: Schedule, risk: Risk | None) -> Colours:
    plant = schedule.plant
    late = schedule.order_late_by[plant.order_of] > 0
    if risk is None:
        return _graded((tr("Working out which lots are at risk…"), _GREY, ~late), (tr("Late"), _RED, late))
    sometimes, often = (
        np.array([order in names for order in plant.orders], np.bool_)[plant.order_of]
        for names in (risk.chance, set(risk.at_risk))
    )
    return _graded(
        (tr("Safe"), _GREEN, ~sometimes),
        (tr("Slight risk"), _YELLOW, sometimes),
        (tr("At risk"), _ORANGE, often),
        (tr("Late"), _RED, late),
    )


def _graded(*grades: tuple[str, str, np.ndarray]) -> Colours:
    """Each has a name, a colour and its lots. A later grade overrules an earlier one."""
    of_lot = np.zeros(len(grades[0][2]), np.int64)
    for number, (_, _, lots) in enumerate(grades):
        of_lot[lots] = number
    return Colours({number: (name, colour) for number, (name, colour, _) in enumerate(grades)}, of_lot)
