"""Limits well above real use. Past them, input is refused before it can exhaust time or memory."""

from packplan.engine.model.working_time import DAY

FILE_MB = 50
UNPACKED_MB = 400
SHEET_ROWS = 320_000
CELLS = 8_000_000
ROWS = {
    "stages": 100, "machines": 2_000, "families": 3_000, "orders": 20_000, "shifts": 50, "downtime": 20_000,
    "speeds": 50_000, "rules": 10_000, "tools": 2_000, "routes": 300_000, "crews": 1_000, "overtime": 20_000,
    "parts": 50_000,
}  # fmt: skip
"""A lot that is split counts as its sub-lots."""
ROUTE_STEPS = 100
REPEATS = 200_000
"""Of all downtime that repeats, together."""
ATTRIBUTES = 20
TOOL_COUNT = 100_000
MARGIN_MINUTES = 100_000
PLAN_YEARS = 10
PLAN_S = PLAN_YEARS * 366 * DAY
SETUP_MINUTES = 100_000
QUANTITY = 10**9
PRIORITY = 10_000
NAME_LENGTH = 250
EXPORT_SHIFTS = 1_000
