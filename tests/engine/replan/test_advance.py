"""Advance on a packaging floor."""

from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from packplan.engine.replan.carry_over import carry_over
from packplan.engine.solve import solve
from packplan.io.project import Project, Scenario, open_project, save_project
from packplan.io.tables.build_plant import check
from packplan.io.tables.progress import advanced
from tests.plants import assert_valid, plants, sheets_of, tables_of, times_of

SHARES = st.lists(st.floats(0.01, 0.9), min_size=1, max_size=3)


def dies_to_come(schedule, after_s=-1):
    """By order: the dies that leave the plant after this time."""
    plant, dies = schedule.plant, Counter()
    split = {lot.parent for lot in plant.lots}
    for number, lot in enumerate(plant.lots):
        if number not in split and schedule.finish[number] > after_s:
            dies[lot.order] += lot.quantity
    return dies


def days(sheets, shares):
    """The plan before each Advance, the time advanced, and the tables and the plan after it."""
    tables = tables_of(sheets).tables
    before = solve(check(tables).plant, "mspi").schedule
    for share in shares:
        later = max(1, int(before.figures.makespan_s * share))
        tables = advanced(tables, before, later)
        after = carry_over(check(tables).plant, before.plan.restarted(later)).schedule
        yield before, later, tables, after
        before = after


@given(sheets=plants(1, floor={"models", "rules", "sub-lots", "holds"}), shares=SHARES)
def test_the_remaining_runs_end_where_and_when_they_did(sheets, shares):
    for before, later, _, after in days(sheets, shares):
        remaining = {key: (machine, end - later) for key, (machine, _, end) in times_of(before).items() if end > later}
        assert {key: (machine, end) for key, (machine, _, end) in times_of(after).items()} == remaining


@given(sheets=plants(1, floor=True), shares=SHARES)
def test_no_die_is_lost_or_doubled_through_advancing_and_saving(sheets, shares, tmp_path_factory):
    path = tmp_path_factory.mktemp("advance") / "p.packplan"
    for before, later, tables, after in days(sheets, shares):
        assert_valid(sheets_of(tables), after)
        assert dies_to_come(after) == dies_to_come(before, later)
        assert [(lot.name, lot.quantity) for lot in after.plant.held] == [
            (h.name, h.quantity) for h in before.plant.held
        ]
        save_project(Project(Scenario(tables)), path)
        assert check(open_project(path).current.tables).plant.lots == after.plant.lots
