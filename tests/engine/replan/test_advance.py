"""Advance on a packaging floor."""

from collections import Counter
from contextlib import suppress
from functools import partial

from hypothesis import given
from hypothesis import strategies as st

from packplan.engine.replan.carry_over import carry_over
from packplan.engine.solve import solve
from packplan.io.project import Project, Scenario, open_project, save_project
from packplan.io.tables import order_edits
from packplan.io.tables.build_plant import check
from packplan.io.tables.faults import InputError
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


@given(sheets=plants(3, floor=True), chance=st.randoms(use_true_random=False))
def test_holds_and_splits_between_advances_keep_every_die(sheets, chance):
    tables = tables_of(sheets).tables
    dies, gone = sum(row["Quantity"] for row in sheets["Orders"]), 0
    schedule = solve(check(tables).plant, "mspi").schedule
    edits = [order_edits.hold, order_edits.free, order_edits.unsplit, partial(order_edits.split, count=3)]
    for _ in range(5):
        later = max(1, int(schedule.figures.makespan_s * chance.uniform(0.05, 0.4)))
        gone += dies_to_come(schedule).total() - dies_to_come(schedule, later).total()
        tables = advanced(tables, schedule, later)
        for row in chance.sample(tables.rows["orders"], min(3, len(tables.rows["orders"]))):
            with suppress(InputError):
                tables = chance.choice(edits)(tables, [row.name])
        plant, faults, _ = check(tables)
        assert not faults
        schedule = carry_over(plant, schedule.plan.restarted(later)).schedule
        assert_valid(sheets_of(tables), schedule)
        assert gone + dies_to_come(schedule).total() + sum(lot.quantity for lot in plant.held) == dies
