"""What the JSON and the summary say of steps, crews and overstay."""

from packplan.console.summary import summary
from packplan.engine.model.plan import Plan
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.result import Result
from packplan.io.write.summary import as_json
from tests.checker import check_plan
from tests.plants import HOUR, STACK_JOINS, STACK_QUEUES, at, plant_of, schedule_of, stack_plant, two_stage_plant


def test_a_simple_plants_operations_have_their_five_keys():
    report = as_json(Result("", schedule_of(two_stage_plant())))
    assert {tuple(each) for each in report["operations"]} == {("lot", "stage", "machine", "start_s", "end_s")}
    assert (report["setups"], report["overstay_s"]) == (4, 0)


def test_steps_setup_starts_and_overstay_are_reported():
    sheets = stack_plant() | {"Crews": [{"Crew": "Techs", "Count": 1, "Stages": "Cure"}]}
    sheets["Stages"][1] |= {"Default setup (min)": 10, "Longest wait (min)": 60}
    sheets["Orders"][0] |= {"At stage": "DB1", "On machine": "B1"}  # it ends at 1 h, and cannot be held back
    sheets["Orders"][1]["Ready"] = at(3)
    result = Result("mspi", carry_over(plant_of(sheets), Plan(STACK_QUEUES, joins=STACK_JOINS)).schedule)
    report = as_json(result)
    check_plan(sheets, report)
    assert (report["setups"], report["overstay_s"]) == (4, 2 * HOUR)
    assert {each["step"] for each in report["operations"] if "setup_start_s" in each} == {"Cure1", "Cure2"}
    lines = [" ".join(line.split()) for line in summary(result, None, False).splitlines()]
    assert {"Setup 1.7 h, in 4 changeovers", "Overstay 2.0 h"} <= set(lines)
