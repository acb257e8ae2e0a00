"""The code in a shift sheet's corner. In any language, it tells which plan and which shift the sheet is of."""

import hashlib
import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from packplan.engine.model.release import ReleasedRun

TRIAL = 0
_CODE = re.compile(r"PP-(\d{1,9})-([0-9A-F]{8})-(\d{14})-(\d{1,6})", re.ASCII)


def plan_mark(plan_start: datetime, runs: Iterable[ReleasedRun]) -> str:
    """Made of times alone, so that it outlives the renaming of a lot or a machine."""
    times = np.array([(run.start_s, run.end_s) for run in runs], "<i8")
    return hashlib.sha256(plan_start.isoformat().encode() + times.tobytes()).hexdigest()[:8].upper()


class SheetCode(NamedTuple):
    release: int
    """Its number, or TRIAL."""
    mark: str
    begins: datetime
    ends: datetime

    @property
    def text(self) -> str:
        length_s = round((self.ends - self.begins).total_seconds())
        return f"PP-{self.release}-{self.mark}-{self.begins:%Y%m%d%H%M%S}-{length_s}"


def read_code(text: str) -> SheetCode | None:
    if not (match := _CODE.fullmatch(text)):
        return None
    try:
        begins = datetime.strptime(match[3], "%Y%m%d%H%M%S")
        return SheetCode(int(match[1]), match[2], begins, begins + timedelta(seconds=int(match[4])))
    except (ValueError, OverflowError):
        return None
