"""Tells a formula's saved result from the 0 that a program wrote in its place."""

import re
from dataclasses import dataclass, field

from packplan.io.read.containers.grid import Book, DoubtfulZero, Position, Sheet, Uncalculated

_MANY = 3


@dataclass
class Formulas:
    """Those of one sheet."""

    unsaved: dict[Position, str] = field(default_factory=dict)
    zeros: dict[Position, str] = field(default_factory=dict)
    any_result: bool = False

    def add(self, position: Position, formula: str, result: str | None) -> None:
        if result is None:
            self.unsaved[position] = formula
        elif re.fullmatch(r"0(\.0*)?", result):
            self.zeros[position] = formula
        elif result:
            self.any_result = True

    def mark(self, book: Book, sheet: Sheet, calculated: bool) -> None:
        """`calculated`: the file was saved by a program that works formulas out."""
        placeholders = (not calculated and not self.any_result) or any(map(_cannot_be_zero, self.zeros.values()))
        for (row, column), formula in (self.unsaved | (self.zeros if placeholders else {})).items():
            book.put(sheet, row, column, Uncalculated("=" + (formula.removeprefix("=") or "…")))
        if not placeholders and (not calculated or (not self.any_result and len(self.zeros) >= _MANY)):
            for row, column in self.zeros:
                book.put(sheet, row, column, DoubtfulZero("0"))


def _cannot_be_zero(formula: str) -> bool:
    """Sums, products and quotients of positive constants."""
    constants = re.findall(r"[\d.]+", formula)
    return bool(re.fullmatch(r"=?[\d.*/+() ]+", formula)) and all(each.strip("0.") for each in constants)
