"""What each neighbourhood of the search earns: Optimise with and without it, on a case that it is meant for."""

from unittest import mock

from benchmarks.common import outcome, parser, plant_of, print_header, print_row, warm_up
from packplan.engine.methods.search import neighbourhoods
from packplan.engine.solve import solve

CASES = {
    "own-calendars": ("catch up", "uproot", "make room", "tidy"),
    "own-overbooked": ("give way",),
    "flowshop-6": ("reorder line", "kick line"),
    "pcb-1": ("tidy line",),
    "wtsds-41": ("reorder",),
    "solomon-RC205": ("tidy one stage",),
    "jobshop-random07": ("resequence",),
}
_SETS = "AGAINST_HARM", "AGAINST_WORKLOAD", "WITH_FEW_MOVES"


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--seconds", type=float, default=5)
    arguments.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    options = arguments.parse_args()
    warm_up()

    def median(case: str, without: str = "") -> str:
        sets = {name: [each for each in getattr(neighbourhoods, name) if each.name != without] for name in _SETS}
        with mock.patch.multiple(neighbourhoods, **sets):
            plant = plant_of(options.data, case)
            plans = [solve(plant, time_limit=options.seconds, seed=seed).schedule for seed in options.seeds]
        return outcome(sorted(plans, key=lambda plan: plan.score)[len(plans) // 2])

    print_header("Neighbourhood", "Case", "With it", "Without it")
    for case in options.cases or CASES:
        whole = median(case)
        for name in CASES[case]:
            print_row(name, case, whole, median(case, name))


if __name__ == "__main__":
    main()
