"""The one entry point to the methods."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from packplan.engine.core.control import Control, Progress
from packplan.engine.methods.bound.setup_bound import setup_bound
from packplan.engine.methods.construct.stagewise import MSPI, MSSS, affordable, best_variation
from packplan.engine.methods.exact.ip import prove
from packplan.engine.methods.exact.ip_model import MOST_ARCS_TO_SOLVE, refuse_if_unfit
from packplan.engine.methods.search.optimise import optimise
from packplan.engine.model.objective import Score
from packplan.engine.model.plant import Plant
from packplan.engine.replan.freeze import Problem, make_problem, running_queues
from packplan.engine.replan.repair import repair
from packplan.engine.result import Result
from packplan.engine.schedule import Schedule

METHODS = ("optimise", "msss", "mspi", "ip")
USUAL_SECONDS = {"optimise": 10.0, "ip": 60.0}
_BOUND_S = 1.0
_WARM_START_S = 5.0


class Stopped(Exception):
    """MSSS or MSPI was stopped before it had a whole plan."""


def solve(
    plant: Plant,
    method: str = "optimise",
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    start_from: Schedule | None = None,
    freeze_s: int = 0,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """`start_from` is a whole plan for this plant. Its pins hold, and so does its work before `freeze_s`.

    MSSS and MSPI take no time limit, since that would make their plan depend on the machine.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}")
    if (time_limit is not None and not time_limit > 0) or (iterations is not None and iterations < 1):
        raise ValueError("time_limit and iterations must be above 0")
    if start_from is not None and start_from.plant is not plant:
        raise ValueError("start_from must be a plan for this plant")
    if method not in USUAL_SECONDS:
        time_limit = None
    elif time_limit is None and (iterations is None or method == "ip"):
        time_limit = USUAL_SECONDS[method]
    control = Control(time_limit, stop, progress)
    with control.watching():
        problem = make_problem(plant, start_from, freeze_s)
        control.fixed = problem.fixed_score
        if method == "ip":
            return _integer_program(problem, control, seed)
        if method == "optimise":
            return _optimise(problem, control, seed, iterations)
        queues = best_variation(problem, affordable(problem.shop, MSSS if method == "msss" else MSPI), control)
        if queues is None:
            raise Stopped
        return Result(method, problem.schedule(queues), control.seconds)


def _optimise(problem: Problem, control: Control, seed: int, iterations: int | None) -> Result:
    with ThreadPoolExecutor(1) as pool:
        # A second is enough for all but the largest plants, whose long runs can spare more.
        seconds = min(control.left / 2, _BOUND_S if iterations else max(_BOUND_S, control.left / 15))
        bound = pool.submit(setup_bound, problem.plant, seconds, lambda: control.stopped)

        def is_proved(score: Score) -> bool:
            return bound.done() and score.clean and score.setup + control.fixed.setup == bound.result()

        schedule = problem.schedule(optimise(problem, control, seed, iterations, is_proved))
        return Result("optimise", schedule, control.seconds, _meets(schedule, bound.result()), bound.result())


def _integer_program(problem: Problem, control: Control, seed: int) -> Result:
    refuse_if_unfit(problem, MOST_ARCS_TO_SOLVE)
    operations = 1 + int(problem.shop.visits.sum())
    with control.part(min(_WARM_START_S, control.left / 2)) as first:
        start = optimise(problem, first, seed, min(100, 3 + operations), lambda score: False)
    proof = prove(problem, start, control)
    schedule = problem.schedule(proof.queues)
    # Under pins or a freeze, the solver's bound says nothing about the plant's other plans.
    unbound = not problem.pins and problem.heads.size.sum() == running_queues(problem.plant).size.sum()
    bound = proof.setup_bound_s if unbound else None
    return Result("ip", schedule, control.seconds, _meets(schedule, proof.setup_bound_s), bound, proof.infeasible)


def _meets(schedule: Schedule, bound: int | None) -> bool:
    score = schedule.score
    return bound is not None and not (score.overload or score.lateness) and score.setup <= bound


def recover(
    board: Schedule, goal: Score, *, freeze_s: int = 0, time_limit: float = 10.0,
    stop: Callable[[], bool] | None = None, progress: Callable[[Progress], None] | None = None,
) -> Result:  # fmt: skip
    """Move as few operations as it can, until the plan's overload and lateness are no worse than the goal's."""
    control = Control(time_limit, stop, progress)
    with control.watching():
        problem = make_problem(board.plant, board, freeze_s)
        assert problem.board is not None
        control.fixed = fixed = problem.fixed_score
        goal = Score(overload=max(0, goal.overload - fixed.overload), lateness=max(0, goal.lateness - fixed.lateness))
        return Result("manual", problem.schedule(repair(problem.shop, problem.board, goal, control)), control.seconds)
