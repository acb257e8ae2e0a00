import pytest

from packplan.engine.analysis.risk import risk_of
from packplan.engine.result import Result
from packplan.engine.solve import solve
from packplan.io.write.summary import as_json
from tests.checker import shaken_late_lots
from tests.plants import at, plant_of, random_plant, schedule_of, two_stage_plant


def test_a_lot_that_ends_on_its_due_time_is_at_risk_and_a_late_one_is_only_late():
    sheets = two_stage_plant()
    sheets["Orders"][0]["Due"], sheets["Orders"][2]["Due"] = at(1), at(6)
    risk = risk_of(schedule_of(sheets))
    assert risk.chance == {"A": 1, "C": pytest.approx(0.5, abs=0.15)}
    assert risk.at_risk == ["C"]
    assert risk == risk_of(schedule_of(sheets))


def test_a_run_that_ends_as_its_machine_closes_is_at_risk():
    sheets = two_stage_plant()
    assert risk_of(schedule_of(sheets)).expected_late == 0
    sheets["Downtime"] = [{"Machine": "B2", "From": at(6), "To": at(30)}]
    assert risk_of(schedule_of(sheets)).at_risk == ["C"]


@pytest.mark.parametrize("seed", range(8))
def test_it_agrees_with_the_checkers_shaking(seed):
    sheets = random_plant(seed, 8, 3, floor=seed % 2 == 1)
    plan = solve(plant_of(sheets), "mspi").schedule
    for row in sheets["Orders"]:  # due when they finish, so that shaking decides
        order = row.get("Mother lot", row["Lot"])
        if order in plan.plant.orders:
            row["Due"] = at(int(plan.order_finish[list(plan.plant.orders).index(order)]) // 60 / 60)
    schedule = schedule_of(sheets, plan.plan.queues)
    expected = shaken_late_lots(sheets, as_json(Result("", schedule)), shakes=200)
    assert expected > 1
    assert risk_of(schedule).expected_late == pytest.approx(expected, abs=0.7)
