"""How much Optimise changes a released plan, and what that costs over five days. The tests' checker judges it."""

import random
from datetime import timedelta
from typing import Any

from benchmarks.common import minutes, parser, path_of, print_header, print_row, warm_up
from packplan.engine.analysis.changes import release_of
from packplan.engine.model.release import Release
from packplan.engine.model.working_time import DAY
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.schedule import Schedule
from packplan.engine.solve import solve
from packplan.io.tables.progress import advanced
from tests.checker import read_sheets
from tests.plants import assert_valid, plant_of, sheets_of, tables_of

Sheets = dict[str, list[dict[str, Any]]]

SECONDS = {"week": 10, "floor": 30}
DAYS, NEW_A_DAY = 5, 0.1
MORE_LEAD_DAYS = 2
"""Without it the new lots overbook the plants, and the setups of plans that differ in lateness do not compare."""


def copies(orders: list[dict[str, Any]], share: float, day: int, seed: int, more_lead: int = 0) -> list[dict[str, Any]]:
    """Of some orders, under new names, and with their times so many days later."""
    chosen = random.Random(f"{seed} {day}").sample(orders, round(share * len(orders)))
    days = {"Ready": day, "Due": day + more_lead}
    return [
        row
        | {"Lot": f"{row['Lot']}-{day}"}
        | {key: row[key] + timedelta(days=later) for key, later in days.items() if key in row}
        for row in chosen
    ]


def planned(
    sheets: Sheets, seconds: float, seed: int, board: Schedule | None = None, released: Release | None = None
) -> Schedule:
    plant = plant_of(sheets)
    start = board and carry_over(plant, board.plan.restarted(board.plant.seconds(plant.start))).schedule
    schedule = solve(plant, time_limit=seconds, seed=seed, start_from=start, released=released).schedule
    assert_valid(sheets, schedule)
    return schedule


def moved(before: Schedule, after: Schedule) -> str:
    """The share of the operations that either plan starts within a day, and that have another machine."""
    same = [after.plant.ops.index[key] for key in before.plant.ops.keys]
    soon = (before.start < DAY) | (after.start[same] < DAY)
    return f"{(before.machines != after.machines[same])[soon].mean():.1%}, {after.figures.late_lots} late"


def over_days(sheets: Sheets, first: Schedule, seconds: float, seed: int, is_steady: bool) -> tuple[int, int]:
    """All setup, done or still planned at the end, and the late lots of the last plan. Each day renews capacities."""
    today, schedule, done = sheets, first, 0
    for day in range(1, DAYS):
        today = sheets_of(advanced(tables_of(today).tables, schedule, DAY))
        left = carry_over(plant_of(today), schedule.plan.restarted(DAY)).schedule
        done += schedule.figures.setup_s - left.figures.setup_s
        today["Orders"] += copies(sheets["Orders"], NEW_A_DAY, day, seed, MORE_LEAD_DAYS)
        for row, original in zip(today["Machines"], sheets["Machines"], strict=True):
            row |= {key: value for key, value in original.items() if key == "Capacity (min)"}
        schedule = planned(today, seconds, seed, *((schedule, release_of(schedule)) if is_steady else ()))
    return done + schedule.figures.setup_s, schedule.figures.late_lots


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--seed", type=int, default=1)
    options = arguments.parse_args()
    warm_up()
    print_header("Case", "Another seed", "4% more lots", "Five days, steady", "Five days, afresh", "Steady costs")
    for case in options.cases or SECONDS:
        sheets, seconds, seed = read_sheets(path_of(options.data, case)), SECONDS.get(case, 10), options.seed
        first = planned(sheets, seconds, seed)
        more = sheets | {"Orders": sheets["Orders"] + copies(sheets["Orders"], 0.04, 0, seed)}
        again, grown = (planned(each, seconds, seed + 1, first, release_of(first)) for each in (sheets, more))
        totals = [over_days(sheets, first, seconds, seed, is_steady) for is_steady in (True, False)]
        print_row(
            f"{case}, {seconds} s", moved(first, again), moved(first, grown),
            *(f"{minutes(setup)}, {late} late" for setup, late in totals), f"{totals[0][0] / totals[1][0] - 1:+.1%}",
        )  # fmt: skip


if __name__ == "__main__":
    main()
