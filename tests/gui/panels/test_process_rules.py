"""Longest waits, crews and the number of setups, in the headline and the side panel."""

from dataclasses import replace

from packplan.engine.replan.carry_over import carry_over
from packplan.engine.result import Result
from packplan.gui.controllers import one_more
from packplan.gui.controllers.one_more import additions, try_one_more
from tests.gui.conftest import click_button, field
from tests.plants import HOUR, STACK_JOINS, STACK_QUEUES, at, stack_plant, stack_schedule, tables_of, two_stage_plant


def compared(desk):
    desk.window.side.turn_to(desk.window.side.compare)
    table = desk.window.side.compare.table
    return {table.verticalHeaderItem(row).text(): table.item(row, 0).text() for row in range(table.rowCount())}


def test_a_plain_plant_sees_its_setups_counted_and_its_cycle_time_but_no_overstay(desk):
    desk.open()
    strip, rows = desk.window.figures, compared(desk)
    assert (strip.captions["Setup"].text(), strip.values["Setup"].text()) == ("Setups: 4", "2.0 h")
    assert [rows[name] for name in ("Number of setups", "Mean cycle time", "Against pure run time")] == [
        "4", "5.0 h", "1.7 ×",
    ]  # fmt: skip
    assert not strip.values["Overstay"].isVisible()
    assert not rows.keys() & {"Overstay", "Likely to overstay", "Cost of a setup", "Waiting for crews"}


def test_overstay_is_in_the_headline_in_compare_in_risk_and_in_the_lots_story(desk):
    sheets = two_stage_plant()
    sheets["Stages"][1]["Longest wait (min)"] = 20
    sheets["Orders"][1]["Bond (ready)"] = at(3.5)  # B leaves Saw at 2.5 h
    desk.open(sheets)
    desk.wait(lambda: desk.document.risk)
    strip, side = desk.window.figures, desk.window.side
    assert strip.values["Overstay"].isVisible()
    assert strip.values["Overstay"].text() == compared(desk)["Overstay"] == "40 min"
    assert compared(desk)["Likely to overstay"] == "about 1"
    assert side.warnings.heading.text().endswith("Lots likely to overstay as times vary: about 1.")
    desk.click(desk.bar("B", "Saw"))
    side.turn_to(side.lot)
    assert "Start by Mon 01-04 10:50: 40 min over" in side.lot.story.toPlainText()


def with_a_crew_by_shift():
    shifts = [{"Shift": "Night", "Start": 0, "End": 12}, {"Shift": "Day", "Start": 12, "End": 0}]
    crews = [{"Crew": "Techs", "Count": 1, "Stages": "Bond"}, {"Crew": "Techs", "Count": 2, "Shift": "Day"}]
    return stack_plant() | {"Shifts": shifts, "Crews": crews}


def test_one_more_technician_changes_only_the_chosen_shift():
    sheets = with_a_crew_by_shift()
    tables, choices = tables_of(sheets).tables, additions(stack_schedule(sheets))
    counts = {
        each.name: [(row.get("shift"), row.get("count")) for row in each.added_to(tables).rows["crews"]]
        for each in choices
    }
    assert counts == {
        "Techs": [("", "2"), ("Day", "3")],
        "Techs (Night)": [("", "1"), ("Day", "2"), ("Night", "2")],
        "Techs (Day)": [("", "1"), ("Day", "3")],
    }
    assert choices[0].waited_s == choices[1].waited_s + choices[2].waited_s >= HOUR / 2


def test_one_more_at_night_is_tried_in_compare(desk):
    sheets = with_a_crew_by_shift()
    for row in sheets["Orders"]:
        row["Due"] = at(6.5)  # only if both bonders are set up at once
    desk.open(sheets, STACK_QUEUES, joins=STACK_JOINS)
    desk.window.run_bar.seconds.setValue(1)
    assert compared(desk)["Waiting for crews"] != "0.0 h"
    desk.answers = [lambda dialog: field(dialog, "One more of").setCurrentIndex(1) or "Run"]
    click_button(desk.window.side.compare, "What if we had one more technician?")
    desk.finish_run()
    assert desk.window.banner.message.text().startswith("With one more Techs (Night): Late lots −")
    assert list(desk.document.project.kept) == ["As it is", "Techs (Night) +1"]


def test_a_lucky_search_is_not_put_down_to_the_technician(desk, monkeypatch):
    desk.open(with_a_crew_by_shift(), STACK_QUEUES, joins=STACK_JOINS)
    plans = iter([desk.document.state.plan, replace(desk.document.state.plan, joins=frozenset())])
    monkeypatch.setattr(one_more, "solve", lambda plant, *_, **__: Result("", carry_over(plant, next(plans)).schedule))
    as_it_is, with_more = try_one_more(desk.document.snapshot, additions(desk.document.schedule)[0], 1, bool, print)
    assert with_more.schedule.plan.joins == as_it_is.schedule.plan.joins == STACK_JOINS
