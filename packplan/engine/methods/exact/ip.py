"""Solves the integer program with HiGHS, from a warm start."""

import math
import threading
from typing import Any, NamedTuple

import highspy
import numpy as np

from packplan.engine.control import Control
from packplan.engine.core.queues import Queues
from packplan.engine.core.score import score_of
from packplan.engine.methods.exact.ip_model import Model
from packplan.engine.replan.freeze import Problem

_GRACE_S = 0.25


class Proof(NamedTuple):
    queues: Queues
    workload_bound_s: int | None
    """Given the pins and the frozen work."""
    infeasible: bool


def prove(problem: Problem, start: Queues, control: Control) -> Proof:
    shop, model = problem.shop, Model(problem)
    highs = model.highs()
    options = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.9, "mip_feasibility_tolerance": 1e-8}
    for option, value in {**options, "time_limit": max(0.01, control.left)}.items():
        highs.setOptionValue(option, value)
    if score_of(shop, problem.terms, start).clean:
        solution = highspy.HighsSolution()
        solution.col_value = model.values_of(start)
        highs.setSolution(solution)
    plans, bounds = [start], [-math.inf]

    def keep(event: Any) -> None:
        plans.append(model.queues_of(np.array(event.data_out.mip_solution)))
        control.found(score_of(shop, problem.terms, plans[-1]))

    def poll(event: Any) -> None:
        bounds[0] = event.data_out.mip_dual_bound
        if control.halted:
            event.interrupt()

    def run() -> None:
        highs.run()
        highs.resetGlobalScheduler(False)  # its worker threads would block this thread's end on Windows

    highs.cbMipImprovingSolution.subscribe(keep)
    highs.cbMipInterrupt.subscribe(poll)
    # HiGHS does not look up while it solves a large relaxation. Then it is left to end by itself.
    # As a daemon it could call back into a Python that is shutting down, which aborts the process.
    solver = threading.Thread(target=run, name="HiGHS", daemon=False)
    solver.start()
    while solver.is_alive() and not control.halted:
        solver.join(0.02)
    solver.join(_GRACE_S)
    infeasible = False
    if not solver.is_alive():
        infeasible = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        bounds[0] = highs.getInfo().mip_dual_bound
        if highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            plans.append(model.queues_of(np.array(highs.getSolution().col_value)))
    best = min(plans, key=lambda queues: score_of(shop, problem.terms, queues))
    proved = math.isfinite(bounds[0]) and not infeasible
    bound = max(0, math.ceil(bounds[0] - 1e-3)) if proved else None
    return Proof(best, bound, infeasible and not score_of(shop, problem.terms, best).clean)
