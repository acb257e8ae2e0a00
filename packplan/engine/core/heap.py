"""A binary heap of whole numbers, least first, in the `heap` column of a table. The caller keeps its size."""

from packplan.engine.core.jit import subroutine
from packplan.engine.core.records import Table


@subroutine
def push(rows: Table, size: int, key: int) -> int:
    """Gives the new size."""
    place = size
    while place and key < rows[(place - 1) >> 1].heap:
        rows[place].heap, place = rows[(place - 1) >> 1].heap, (place - 1) >> 1
    rows[place].heap = key
    return size + 1


@subroutine
def pop(rows: Table, size: int) -> int:
    """Gives the least key. The size is then one less."""
    least, key, place, size = rows[0].heap, rows[size - 1].heap, 0, size - 1
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += child + 1 < size and rows[child + 1].heap < rows[child].heap
        if key <= rows[child].heap:
            break
        rows[place].heap, place = rows[child].heap, child
    rows[place].heap = key
    return least
