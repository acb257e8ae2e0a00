"""Reads the cells of Hold and Hot, in which any text but a "no" is a mark."""

from packplan.io.tables import cells
from packplan.io.tables.cells import name_key
from packplan.text import mark

YES, NO = mark("yes"), mark("no")
_NO = frozenset({"", "no", "n", "0", "0.0", "否", "false", "none", "n/a", "-", "–", "—", "無", "无", "不", "不是"})
_YES = frozenset({"yes", "y", "1", "是", "true", "x", "v", "✓"})


def is_marked(text: str) -> bool:
    cells.refuse_excel_error(text)
    return name_key(text) not in _NO


def hold_reason(text: str) -> str | None:
    """None if the lot is not on hold; empty for a plain yes."""
    if not is_marked(text):
        return None
    return "" if name_key(text) in _YES else text
