"""The one entry point to the methods."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

from packplan.engine.control import Control, Progress
from packplan.engine.core.compile_plant import compiled
from packplan.engine.core.hold_back import without_idle_holds
from packplan.engine.core.queues import Queues
from packplan.engine.core.shop import Shop
from packplan.engine.methods.bound.setup_bound import setup_bound
from packplan.engine.methods.construct.stagewise import MSPI, MSSS, affordable, build
from packplan.engine.methods.exact.ip import prove
from packplan.engine.methods.exact.ip_model import MOST_ARCS_TO_SOLVE, refuse_if_unfit
from packplan.engine.methods.search.mend import mend
from packplan.engine.methods.search.optimise import optimise
from packplan.engine.model.objective import Score
from packplan.engine.model.plant import Plant
from packplan.engine.model.release import Release
from packplan.engine.replan.freeze import Problem, make_problem
from packplan.engine.replan.guards import off_dead_machines, with_frozen_kept
from packplan.engine.replan.repair import repair
from packplan.engine.replan.sisters import in_number_order
from packplan.engine.replan.steady import twins_as_in_baseline, with_baseline, with_release
from packplan.engine.result import Result
from packplan.engine.schedule import Schedule

METHODS = ("optimise", "msss", "mspi", "ip")
USUAL_SECONDS = {"optimise": 10.0, "ip": 60.0}
_BOUND_S = 1.0
_BOUND_GRACE_S = 0.2
"""After a halt, the plan waits no longer for the bound, whose thread ends by itself."""
_WARM_START_S = 5.0
_FINISHING_S_AN_OPERATION = 1e-6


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
    released: Release | None = None,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """`start_from` is a whole plan for this plant. Its pins hold, and so does its work before `freeze_s`.

    Optimise changes the `released` plan only for a real gain. MSSS and MSPI have no time limit unless they are given
    one, since it makes their plan depend on the machine.
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}")
    if (time_limit is not None and not time_limit > 0) or (iterations is not None and iterations < 1):
        raise ValueError("time_limit and iterations must be above 0")
    if start_from is not None and start_from.plant is not plant:
        raise ValueError("start_from must be a plan for this plant")
    if time_limit is None and (iterations is None or method == "ip"):
        time_limit = USUAL_SECONDS.get(method)
    control = Control(time_limit, stop, progress)
    control.reserve = _FINISHING_S_AN_OPERATION * len(plant.ops)
    with control.watching():
        problem = make_problem(plant, start_from, freeze_s)
        if released is not None:
            problem = replace(problem, terms=with_release(problem, released))
        if method == "ip":
            return _integer_program(problem, control, seed)
        if method == "optimise":
            return _optimise(problem, control, seed, iterations)
        return _classic(problem, control, method)


def _schedule(problem: Problem, queues: Queues) -> Schedule:
    """No method can tell identical machines or sister sub-lots apart, so they are put in order here."""
    shop, terms = problem.shop, problem.terms
    if queues is problem.board:
        queues = in_number_order(problem, queues)
    else:
        queues = without_idle_holds(shop, terms, off_dead_machines(problem.plant, shop, terms, queues))
        queues = in_number_order(problem, queues)
        if not terms.has_baseline and problem.board is not None:
            terms = with_baseline(problem, problem.board, 1.0)
        if terms.has_baseline:
            queues = twins_as_in_baseline(shop, terms, queues)
    return problem.schedule(queues)


def _classic(problem: Problem, control: Control, method: str) -> Result:
    variations, whole = affordable(problem.shop, MSSS if method == "msss" else MSPI), list[int]()

    def best_for(shop: Shop) -> Queues:
        built = build(replace(problem.plain(), shop=shop), variations, control).values()
        if not built:
            raise Stopped
        whole.append(sum(each.is_whole for each in built))
        return min(built, key=lambda each: each.score).queues

    if problem.board is None:
        queues = best_for(problem.shop)
    else:
        queues = with_frozen_kept(problem.schedule(problem.board), problem.terms, best_for) or problem.board
    schedule = _schedule(problem, queues)
    return Result(method, schedule, control.seconds, cut_short=not control.stopped and min(whole) < len(variations))


def _optimise(problem: Problem, control: Control, seed: int, iterations: int | None) -> Result:
    seconds = _BOUND_S if iterations else control.left / 15
    pool = ThreadPoolExecutor(1)
    bound = pool.submit(setup_bound, problem.plant, seconds, lambda: control.halted)
    pool.shutdown(wait=False)

    def is_proved(score: Score) -> bool:
        return bound.done() and score.clean and score.cost == bound.result()

    schedule = _schedule(problem, optimise(problem, control, seed, iterations, is_proved))
    while wait([bound], _BOUND_GRACE_S).not_done and not control.halted:
        pass
    setup = bound.result() if bound.done() else 0
    workload = _with_runs(problem.plant, setup)
    # More setup might buy margin that this plan loses.
    optimal = _meets(schedule, workload) and schedule.score.cost + _least_run_s(problem.plant) <= (workload or 0)
    return Result("optimise", schedule, control.seconds, optimal, setup, workload_bound_s=workload)


def _integer_program(problem: Problem, control: Control, seed: int) -> Result:
    plain, plant = problem.plain(), problem.plant
    refuse_if_unfit(plain, MOST_ARCS_TO_SOLVE)
    operations = 1 + int(problem.terms.movable.sum())
    with control.part(min(_WARM_START_S, control.left / 2)) as first:
        start = optimise(plain, first, seed, min(100, 3 + operations), lambda score: False)
    proof = prove(plain, start, control)
    schedule = _schedule(problem, proof.queues)
    is_tied = bool(problem.pins or len(problem.frozen.queued) > problem.shop.machines["running"].sum())
    workload = None if is_tied else proof.workload_bound_s
    # With a choice of speeds, a plan of more workload may have less setup.
    setup = None if workload is None or problem.shop.has_choice_of_speed else max(0, workload - _least_run_s(plant))
    optimal = _meets(schedule, proof.workload_bound_s)
    return Result("ip", schedule, control.seconds, optimal, setup, proof.infeasible, is_tied, workload)


def workload_bound(plant: Plant, seconds: float = _BOUND_S, stop: Callable[[], bool] = lambda: False) -> int | None:
    """No plan without overload or lateness has less workload. None if it finds that there is no such plan."""
    return _with_runs(plant, setup_bound(plant, seconds, stop))


def _with_runs(plant: Plant, setup: int | None) -> int | None:
    return None if setup is None else setup + _least_run_s(plant)


def _least_run_s(plant: Plant) -> int:
    return int(compiled(plant)[0].least_work.sum())


def _meets(schedule: Schedule, workload_bound: int | None) -> bool:
    """No bound speaks of hot lots, which rank above workload, nor of a cost for each setup."""
    score = schedule.score
    is_least = workload_bound is not None and schedule.figures.workload_s <= workload_bound
    return is_least and not (
        score.overload or score.overstay or score.lateness or score.hot or schedule.plant.setup_cost_s
    )


def recover(
    board: Schedule, goal: Score, *, freeze_s: int = 0, time_limit: float = 10.0,
    stop: Callable[[], bool] | None = None, progress: Callable[[Progress], None] | None = None,
) -> Result:  # fmt: skip
    """Move as few operations as it can, until the plan's overload and lateness are no worse than the goal's."""
    control = Control(time_limit, stop, progress)
    with control.watching():
        problem = make_problem(board.plant, board, freeze_s)
        assert problem.board is not None
        goal = Score(*goal.harm)._replace(slip=0)
        with control.part(time_limit / 4) as first:
            queues = repair(problem.shop, problem.terms, problem.board, goal, first)
        queues = mend(replace(problem, terms=problem.terms.with_lots(hot=0)), queues, control, time_limit / 2, goal)
        return Result("manual", min(board, problem.schedule(queues), key=lambda each: each.score.harm), control.seconds)
