"""Plans as they are made without PackPlan, to compare its methods with."""

from packplan.engine.core.append import appended
from packplan.engine.model.plant import Plant
from packplan.engine.replan.freeze import make_problem
from packplan.engine.schedule import Schedule


def earliest_due_date(plant: Plant) -> Schedule:
    """What a planner does in a spreadsheet: by due date, each lot to the machine where it ends first."""
    problem = make_problem(plant)
    terms = problem.terms
    due = terms.due[plant.ops.lot].astype(float)
    return problem.schedule(appended(problem.shop, terms, problem.frozen, terms.movable, due))
