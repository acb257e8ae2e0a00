"""The integer program and the bound, against brute force."""

import random

import highspy
import pytest

from packplan.engine.methods.bound.setup_bound import setup_bound
from packplan.engine.methods.exact.ip_model import Refused
from packplan.engine.replan import edits
from packplan.engine.replan.freeze import make_problem
from packplan.engine.solve import solve
from packplan.io.write.model_file import write_model
from tests.plants import (
    HOUR,
    assert_valid,
    at,
    bay_plant,
    best_by_brute_force,
    plant_of,
    random_plant,
    stack_plant,
    two_stage_plant,
)

pytestmark = pytest.mark.usefixtures("short_steps")


def tiny(seed, calendars=False):
    return random_plant(seed, (5, 3, 3)[seed % 3], (1, 2, 2)[seed % 3], 2, calendars)


@pytest.mark.parametrize("seed", range(40))
def test_the_integer_program_agrees_with_brute_force(seed):
    sheets = tiny(seed)
    overload, lateness, setup = best_by_brute_force(sheets)
    result = solve(plant_of(sheets), "ip")
    assert_valid(sheets, result.schedule)
    assert (result.optimal, result.infeasible) == (not (overload or lateness), bool(overload or lateness))
    if result.optimal:
        assert result.figures.setup_s == result.setup_bound_s == setup


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("seed", range(15))
def test_a_written_model_has_the_same_optimum_without_any_warm_start(seed, suffix, tmp_path):
    sheets, path = tiny(seed), tmp_path / f"模型{suffix}"
    problem = make_problem(plant_of(sheets))
    write_model(problem, path)
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(path.rename(tmp_path / f"model{suffix}")))
    highs.run()
    overload, lateness, setup = best_by_brute_force(sheets)
    if overload or lateness:
        assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
    else:
        runs = sum(visit.run_s for lot in problem.plant.lots for visit in lot.visits)
        assert highs.getObjectiveValue() == pytest.approx(runs + setup, abs=0.01)


def staggered(seed, calendars=False):
    """Narrow windows, one after another, so that a family must be set up more than once."""
    sheets, chance = random_plant(seed, 5, 1, 2, calendars, progress=False), random.Random(seed)
    for row in sheets["Orders"]:
        ready = chance.randint(0, 30)
        row |= {"Ready": at(ready), "Due": at(ready + chance.randint(2, 12))}
    for row in sheets["Machines"]:
        row.pop("Capacity (min)", None)
    return sheets


@pytest.mark.parametrize("make", [tiny, staggered])
def test_the_bound_never_exceeds_a_true_optimum(make):
    compared = tight = 0
    for seed in range(100):
        sheets = make(seed, calendars=seed % 2 == 0)
        overload, lateness, setup = best_by_brute_force(sheets)
        if not (overload or lateness):
            bound = setup_bound(plant_of(sheets), 30)
            assert bound <= setup, seed
            compared, tight = compared + 1, tight + (0 < bound == setup)
    assert compared > 25
    assert tight > 10


def test_the_bound_knows_that_a_family_needs_enough_machines():
    sheets = two_stage_plant()
    assert setup_bound(plant_of(sheets), 30) == 2 * HOUR
    for machine in sheets["Machines"][1:]:
        machine["Capacity (min)"] = 150  # SOP's four hours now take two bonders
    assert setup_bound(plant_of(sheets), 30) == 2.5 * HOUR


def test_the_bound_knows_that_a_family_must_come_back():
    sheets = two_stage_plant()
    sheets["Machines"].pop()
    for row, family, hours in zip(sheets["Orders"], ("SOP", "QFN", "SOP"), (0, 24, 48), strict=True):
        row |= {"Family": family, "Ready": at(hours), "Due": at(hours + 8)}
    assert setup_bound(plant_of(sheets), 30) == best_by_brute_force(sheets)[2] > 2 * HOUR


def test_the_integer_program_keeps_pins_and_then_claims_no_general_bound():
    sheets = two_stage_plant()
    board = solve(plant := plant_of(sheets), "mspi").schedule
    moves = [edits.Move(plant.ops.index[lot, "Bond"], machine, 8 * HOUR) for lot, machine in (("A", 1), ("B", 2))]
    result = solve(plant, "ip", start_from=edits.move(board, moves).schedule)
    assert_valid(sheets, result.schedule)
    assert (result.optimal, result.figures.setup_s, result.setup_bound_s) == (True, 2.5 * HOUR, None)


def test_refusals_name_the_cause():
    sheets = two_stage_plant() | {"Downtime": [{"From": at(1), "To": at(2)}]}
    with pytest.raises(Refused, match="downtime"):
        solve(plant_of(sheets), "ip")
    with pytest.raises(Refused, match=r"too large.*precedence variables"):
        solve(plant_of(random_plant(1, 300, 2, calendars=False)), "ip")


def test_a_stopped_integer_program_still_gives_a_plan_and_claims_nothing():
    sheets = random_plant(4, 25, 2, calendars=False)
    result = solve(plant_of(sheets), "ip", stop=lambda: True)
    assert_valid(sheets, result.schedule)
    assert not result.optimal


def tiny_floor(seed, features):
    """With few enough operations to enumerate, or None."""
    sheets = random_plant(seed, 3, 1 + seed % 2, 2, calendars=False, floor=features)
    return sheets if len(plant_of(sheets).ops) <= 6 else None


def test_the_integer_program_models_speeds_sub_lots_rules_and_holds():
    proved = 0
    for sheets in filter(None, (tiny_floor(seed, {"models", "sub-lots", "rules", "holds"}) for seed in range(36))):
        overload, lateness, workload = best_by_brute_force(sheets, "workload_s")
        result = solve(plant_of(sheets), "ip")
        assert_valid(sheets, result.schedule)
        assert result.optimal == (not (overload or lateness))
        assert not result.optimal or result.figures.workload_s == result.workload_bound_s == workload
        proved += result.optimal
    assert proved > 4


def test_no_rule_of_the_floor_makes_a_bound_or_an_optimum_false():
    compared = 0
    for sheets in filter(None, (tiny_floor(seed, True) for seed in range(60))):
        overload, lateness, workload = best_by_brute_force(sheets, "workload_s")
        if not (overload or lateness):
            result = solve(plant_of(sheets), iterations=5)
            assert result.workload_bound_s <= workload
            assert result.setup_bound_s <= best_by_brute_force(sheets)[2]
            assert not result.optimal or result.figures.workload_s <= workload
            compared += 1
    assert compared > 6


def test_the_integer_program_says_which_rules_it_cannot_model():
    with pytest.raises(Refused, match="Block"):
        solve(plant_of(bay_plant()), "ip")
    sheets = two_stage_plant()
    sheets["Orders"][0]["Hot"] = "yes"
    with pytest.raises(Refused, match=r"(?i)hot"):
        solve(plant_of(sheets), "ip")


@pytest.mark.parametrize(
    ("rule", "sheet", "row"),
    [
        ("ovens", "Machines", {"Stage": "Bond", "Machine": "Oven", "Batch size": 2}),
        ("longest waits", "Stages", {"Stage": "Bond", "Default setup (min)": 30, "Longest wait (min)": 60}),
        ("crews", "Crews", {"Crew": "Techs", "Count": 1, "Stages": "Bond"}),
        ("changeover", "Settings", {"Setting": "Cost of a setup (min)", "Value": 60}),
    ],
)
def test_the_integer_program_refuses_the_rules_of_the_process_that_it_lacks(rule, sheet, row):
    sheets = two_stage_plant()
    sheets[sheet] = [*sheets.get(sheet, [])[: 1 if sheet == "Stages" else None], row]
    with pytest.raises(Refused, match=rule):
        solve(plant_of(sheets), "ip")


@pytest.mark.parametrize(("due_h", "setups"), [(24, 2), (7, 4), (6.5, None)])
def test_the_integer_program_models_routes_that_come_back(due_h, setups):
    """With one bonder and no ovens. To end early, it must go back to the first pass after the second."""
    sheets = stack_plant()
    sheets["Machines"] = [sheets["Machines"][0], *({"Stage": "Cure", "Machine": name} for name in ("O1", "O2"))]
    sheets["Orders"][0]["Due"], sheets["Orders"][1]["Ready"] = at(due_h), at(4.5)
    sheets["Orders"][0]["Ready"] = at(1)
    result = solve(plant_of(sheets), "ip")
    assert_valid(sheets, result.schedule)
    assert (result.optimal, result.infeasible) == (setups is not None, setups is None)
    assert result.infeasible or result.figures.setup_s == result.setup_bound_s == setups * 30 * 60


def test_the_bound_knows_that_a_batch_is_one_run():
    result = solve(plant_of(stack_plant()), iterations=30)
    assert result.figures.workload_s == (4 + 2 * 2 + 1) * HOUR  # a bonder for each pass, and two full ovens
    assert 0 < result.workload_bound_s <= result.figures.workload_s
