"""Setups that follow from what changes between two families: the package, the wire, the wafer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from packplan.text import mark, tr

FAMILY = mark("Family")
"""The attribute that every family has: its own name."""


class AttributeChange(NamedTuple):
    attribute: str
    source: str | None
    """None from Idle."""
    to: str
    seconds: int


@dataclass(frozen=True)
class AttributeRules:
    """One stage's rules for one attribute."""

    attribute: str
    values: tuple[str, ...]
    """By family. Equal values are spelt alike."""
    seconds: Mapping[tuple[str | None, str | None], int]
    """By the values from and to. None fits any."""

    def best_fit(self, source: str | None, to: str) -> int:
        """A `source` of None is Idle, which only a rule with a blank From fits."""
        if source == to:
            return 0
        fits = ((source, to), (source, None), (None, to), (None, None))
        return next((self.seconds[fit] for fit in fits if fit in self.seconds), 0)

    def matrix(self) -> NDArray[np.int32]:
        """`best_fit` from each family and then Idle (rows) to each family, without a call for each pair."""
        number = {value: index for index, value in enumerate(dict.fromkeys(self.values))}
        by_value = np.zeros((len(number) + 1, len(number)), np.int32)
        known = [pair for pair in self.seconds if all(value is None or value in number for value in pair)]
        for source, to in sorted(known, key=lambda pair: (pair[0] is not None, pair[1] is not None)):
            rows, columns = (slice(None) if value is None else number[value] for value in (source, to))
            by_value[rows, columns] = self.seconds[source, to]
        np.fill_diagonal(by_value, 0)
        of_family = [number[value] for value in self.values]
        return by_value[[*of_family, len(number)]][:, of_family]


def rule_matrix(rules: Sequence[AttributeRules], families: int) -> NDArray[np.int32]:
    """Seconds from family to family, with Idle last, as the rules alone give them."""
    seconds = np.zeros((families + 1, families + 1), np.int32)
    for each in rules:
        seconds[:, :-1] += each.matrix()
    return seconds


def changes(rules: Sequence[AttributeRules], source: int | None, to: int) -> list[AttributeChange]:
    """The attributes that differ between two families. A `source` of None is Idle."""
    pairs = [(each, None if source is None else each.values[source], each.values[to]) for each in rules]
    return [
        AttributeChange(each.attribute, old, new, each.best_fit(old, new)) for each, old, new in pairs if old != new
    ]


def what_changes(rules: Sequence[AttributeRules], source: int | None, to: int) -> str:
    """For the technician, like "Package QFN64 → BGA32, Wire Au → Cu". The family itself goes without saying."""
    return ", ".join(
        f"{attribute} {new or '–'}" if old is None else f"{attribute} {old or '–'} → {new or '–'}"
        for attribute, old, new, _ in changes(rules, source, to)
        if attribute != FAMILY and (old or new)
    )


def setup_source(rules: Sequence[AttributeRules], source: int | None, to: int) -> str:
    """The minutes that the rules add up, like "Package 120 + Wire 30"."""
    return " + ".join(
        f"{attribute_label(attribute)} {round(seconds / 60, 2):g}"
        for attribute, _, _, seconds in changes(rules, source, to)
        if seconds
    )


def attribute_label(attribute: str) -> str:
    return tr(FAMILY) if attribute == FAMILY else attribute
