"""Judges a plan by the rules in the manual. It shares no code with PackPlan.

A plant is a dict of sheets, each a list of rows, each a dict by heading: what openpyxl reads from a tidy workbook.
"""

from tests.checker.judge import check_plan, followed_report, queues_of, shaken_late_lots, shaken_lots
from tests.checker.rules import Rules
from tests.checker.sheets import read_sheets
from tests.checker.working_time import DAYS

__all__ = [
    "DAYS",
    "Rules",
    "check_plan",
    "followed_report",
    "queues_of",
    "read_sheets",
    "shaken_late_lots",
    "shaken_lots",
]
