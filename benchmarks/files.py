"""Reading, exporting, saving and the second day's questions."""

import tempfile
from functools import partial
from pathlib import Path

from benchmarks.common import parser, path_of, print_header, print_row, timed, warm_up
from packplan.engine.replan.promise import promise
from packplan.engine.solve import solve
from packplan.io.project import Project, Scenario, open_project, save_project
from packplan.io.read.workbook import read_workbook
from packplan.io.tables.build_plant import check
from packplan.io.write.shift_sheets import export_shifts
from packplan.io.write.workbook import write_workbook


def measure(path: Path, folder: Path) -> list[float]:
    reading, (imported, plant) = timed(lambda: (each := read_workbook(path), each.plant()))
    schedule, tables = solve(plant, time_limit=10).schedule, imported.tables
    promises = []
    for family in plant.families[:10]:
        trial = check(tables.inserted("orders", [{"name": "Trial", "family": family, "quantity": "10000"}])).plant
        assert trial is not None
        promises.append(timed(partial(promise, trial, schedule.plan, len(plant.lots)))[0])
    return [
        reading,
        timed(lambda: export_shifts(schedule, folder / "shifts.xlsx"))[0],
        timed(lambda: write_workbook(tables, folder / "plant.xlsx"))[0],
        timed(lambda: save_project(Project(Scenario(tables, schedule.plan)), folder / "p.packplan"))[0],
        timed(lambda: open_project(folder / "p.packplan"))[0],
        max(promises),
    ]


def main() -> None:
    options = parser(__doc__).parse_args()
    warm_up()
    print_header(
        "Seconds", "Import", "Shift export", "Workbook export", "Save", "Open project", "Promise, slowest of 10"
    )
    with tempfile.TemporaryDirectory() as folder:
        for case in options.cases or ("line", "giant"):
            print_row(case, *(f"{seconds:.2f}" for seconds in measure(path_of(options.data, case), Path(folder))))


if __name__ == "__main__":
    main()
