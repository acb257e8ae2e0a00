"""The preview of Start the day, for a site's list of 37,000 lots with 8,000 of ours, and 1,000 machines."""

import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.common import print_header, print_row
from packplan.engine.solve import solve
from packplan.gui.controllers.day_sources import read_sources
from packplan.gui.document.state import Snapshot, State, derive
from packplan.io.morning.files import WORDS
from packplan.io.morning.words import NOT_OURS, PART
from packplan.io.project import Project, Scenario
from packplan.io.tables.tables import Tables

START = datetime(2027, 1, 4, 8)
STAGES, MACHINES, FAMILIES, OURS, ROWS = 5, 1_000, 50, 8_000, 37_000


def plant_tables() -> Tables:
    stages = [{"name": f"Stage {n}", "default_setup": "30", "codes": f"{n + 1}100"} for n in range(STAGES)]
    tables = Tables(f"{START:%Y-%m-%d %H:%M}").inserted("stages", stages)
    speeds = {f"rate:{row.id}": "1.5" for row in tables.rows["stages"]}
    tables = tables.inserted("families", [{"name": f"F{n}", **speeds} for n in range(FAMILIES)])
    tables = tables.inserted("parts", [{"part": f"PN{n}-*", "family": f"F{n}"} for n in range(FAMILIES)])
    return tables.inserted("machines", [{"name": f"M{n}", "stage": f"Stage {n % STAGES}"} for n in range(MACHINES)])


def write_lists(folder: Path, day: int) -> list[Path]:
    """Each day a fifth of our lots finish, as many are new, and the others move on a stage."""
    rng, now = random.Random(day), START + timedelta(days=day)
    lots = ["LOT_ID,PART_NO,CUR_QTY,OPER,EQP_ID,LOT_STATUS,DUE_DATE,PO_NO"]
    machines, free = ["EQP_ID,STATUS,LOT_ID,Family,EST_END_TIME"], [*range(MACHINES - 50)]
    by_stage = [free[stage::STAGES] for stage in range(STAGES)]
    for n in range(day * OURS // STAGES, day * OURS // STAGES + OURS):
        stage = STAGES - 1 - (n * STAGES // OURS - day)
        machine = f"M{by_stage[stage].pop()}" if by_stage[stage] else ""
        due = f"{START + timedelta(hours=100 + n // 40):%Y-%m-%d %H:%M}"
        status = "RUN" if machine else "WAIT"
        lots.append(f"L{n},PN{n % FAMILIES}-{n % 7},{5000 + n % 4000},{stage + 1}100,{machine},{status},{due},PO{n}")
        machines += [f"{machine},RUN,L{n},,{now + timedelta(minutes=rng.randint(1, 120))}"] if machine else []
    machines += [f"M{n},DOWN,,,{now + timedelta(hours=8)}" for n in range(MACHINES - 50, MACHINES)]
    lots += [f"X{n},ZX{n % 900},{rng.randint(1, 9000)},{n % 60}77,,WAIT,2027-02-01,PO{n}" for n in range(ROWS - OURS)]
    for name, lines in (("lots.csv", lots), ("machines.csv", machines)):
        (folder / name).write_text("\n".join(lines), "utf-8")
    return [folder / "lots.csv", folder / "machines.csv"]


def preview(name: str, snapshot: Snapshot, paths: list[Path], day: int) -> Tables | None:
    """In a thread, as the window does it. A stall is how long this thread has to wait for its turn."""
    with ThreadPoolExecutor(1) as pool:
        began = last = time.perf_counter()
        work = pool.submit(lambda: read_sources(snapshot, paths).morning(snapshot, START + timedelta(days=day)))
        stall = 0.0
        while not work.done():
            time.sleep(0.005)
            stall, last = max(stall, time.perf_counter() - last), time.perf_counter()
    assert not work.result().report.problems
    print_row(name, f"{last - began:.1f}", f"{1000 * stall:.0f}")
    return work.result().tables


def main() -> None:
    print_header("Preview", "Seconds", "Longest stall (ms)")
    with tempfile.TemporaryDirectory() as folder:
        project, paths = Project(Scenario(plant_tables())), write_lists(Path(folder), 0)
        preview("Nothing taught yet", derive(State(project), False), paths, 0)
        project = replace(project, choices={WORDS: {PART: {f"zx{n}": NOT_OURS for n in range(900)}}})
        tables = preview("The first morning", derive(State(project), False), paths, 0)
        assert tables is not None and len(tables.rows["orders"]) == OURS
        checked = derive(State(Project(Scenario(tables))), False).checked
        assert checked.plant is not None
        project = replace(project, current=Scenario(tables, solve(checked.plant, time_limit=3).schedule.plan))
        preview("The second morning", derive(State(project), True, checked), write_lists(Path(folder), 1), 1)


if __name__ == "__main__":
    main()
