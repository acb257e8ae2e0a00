"""Reads the cells of Hold and Hot, in which any text but a "no" is a mark."""

import re
from collections.abc import Iterable

from packplan.io.tables import cells
from packplan.io.tables.cells import name_key
from packplan.text import mark

YES, NO = mark("yes"), mark("no")
_NO = re.compile(
    r"|no?|0+(\.0*)?|false|off|nil|n\.?/?a\.?|[(<]?(none|null|nan?|blank)[)>]?|[-–—]+|nein|いいえ|なし"
    r"|no[nt]?[ -]?(on )?(hold|held|hot)|normal|released|unheld|[否無无不非]|不是|[沒没]有|正常|一般|普通"
    r"|[未無无不非](扣留|hold|急件)|已?(解除|放行)"
)
_YES = frozenset({"yes", "y", "1", "1.0", "是", "true", "t", "x", "v", "✓"})
_RUNNING = re.compile(r"run(ning)?|active|wip|in[ _-]?pro(cess|gress)|processing|(生[產产]|加工|作[業业]|[執执]行)中")
_WAITING = re.compile(r"wait(ing)?|queued?|idle|ready|open|new|等待中?|待(加工|生[產产]|機|机)|排[隊队]中?")


def words_for_no(texts: Iterable[str]) -> set[str]:
    """Those of a column that say no only in this company: F beside T, and RUN and WAIT in a column of statuses."""
    keys = {text: name_key(text) for text in texts if not _NO.fullmatch(name_key(text))}
    if set(keys.values()) <= {"t", "f", ".t.", ".f."}:
        return {text for text, key in keys.items() if "f" in key}
    if any(_RUNNING.fullmatch(key) or key == "hold" for key in keys.values()):
        return {text for text, key in keys.items() if _RUNNING.fullmatch(key) or _WAITING.fullmatch(key)}
    return set()


def is_marked(text: str) -> bool:
    cells.refuse_excel_error(text)
    return not _NO.fullmatch(name_key(text))


def hold_reason(text: str) -> str | None:
    """None if the lot is not on hold; empty for a plain yes."""
    if not is_marked(text):
        return None
    return "" if name_key(text) in _YES else text
