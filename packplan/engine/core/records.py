"""Tables of whole numbers with named columns: `table["due"]` in Python, and `table[lot].due` in a kernel.

A kernel that takes a few tables compiles several times faster than one that takes an array for each column.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Table = NDArray[Any]
Row = Any
"""One row of a table, in a kernel. It is a view, so a write to it changes the table."""


def columns(whole: str, real: str = "") -> np.dtype[Any]:
    return np.dtype([(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()])


def table(kind: np.dtype[Any], rows: int, **values: ArrayLike) -> Table:
    """Columns that are not given are 0."""
    return _filled(np.zeros(rows, kind), values)


def copied(source: Table, **values: ArrayLike) -> Table:
    """With new values in some columns."""
    return _filled(source.view(np.int64).copy().view(source.dtype), values)  # numpy copies rows field by field


def _filled(rows: Table, values: dict[str, ArrayLike]) -> Table:
    for name, value in values.items():
        rows[name] = value
    return rows
