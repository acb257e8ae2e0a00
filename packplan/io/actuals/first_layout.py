"""Shift sheets of the first layout. They have no code in their corner, so their head and their rows must tell."""

import re
from collections.abc import Sequence
from datetime import datetime

from packplan.io.write.sheet_code import TRIAL, SheetCode

NO_MARK = ""
DIES_HEADINGS = ("Actual dies", "實際顆數")
"""They do not say whether the count is the shift's or the total."""
_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d)", re.ASCII)
_MOMENT = re.compile(r"(\d\d)-(\d\d) (?:\S+ )?(\d\d):(\d\d)", re.ASCII)


def code_of_head(rows: Sequence[Sequence[str]], row: int) -> SheetCode | None:
    """For a sheet whose headings are in `row`, below its title and its span of time."""
    if row < 2 or not any(text in DIES_HEADINGS for text in rows[row]):
        return None
    title, span = _DAY.search(" ".join(rows[row - 2])), _MOMENT.findall(" ".join(rows[row - 1]))
    if title is None or len(span) != 2:
        return None
    year, month = int(title[1]), int(title[2])
    try:
        begins, ends = (datetime(year + (int(mm) < month), int(mm), int(dd), int(h), int(m)) for mm, dd, h, m in span)
    except ValueError:
        return None
    return SheetCode(TRIAL, NO_MARK, begins, ends)
