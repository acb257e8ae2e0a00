"""MSSS and MSPI on every file: time, peak memory and result. The tests' checker judges every plan."""

import statistics
from functools import partial

from benchmarks.common import outcome, parser, path_of, peak_gib, plant_of, print_header, print_row, timed, warm_up
from packplan.engine.solve import solve
from packplan.io.write.summary import as_json
from tests.checker import check_plan, read_sheets


def main() -> None:
    options = parser(__doc__).parse_args()
    paths = sorted(options.data.glob("p*/*.xlsx"), key=lambda path: path.stat().st_size)
    warm_up()
    print_header("Case", "MSSS, s", "MSSS setup", "MSPI, s", "MSPI setup", "Peak GiB")
    for case in options.cases or [path.stem for path in paths]:
        plant, cells, results = plant_of(options.data, case), [], []
        for method in ("msss", "mspi"):
            runs = [timed(partial(solve, plant, method)) for _ in range(3 if len(plant.lots) < 1000 else 1)]
            results.append(runs[0][1])
            cells += [f"{statistics.median(seconds for seconds, _ in runs):.2f}", outcome(results[-1].schedule)]
        memory, sheets = peak_gib(), read_sheets(path_of(options.data, case))
        for result in results:
            check_plan(sheets, as_json(result))
        print_row(case, *cells, f"{memory:.2f}")


if __name__ == "__main__":
    main()
