"""Routes are begun, named and copied, and what refers to a step follows its name."""

from packplan.io.tables import route_edits
from packplan.io.tables.build_plant import check
from tests.plants import at, stack_plant, tables_of, two_stage_plant


def steps(tables, family):
    return [(row.name, row.get("stage")) for row in tables.rows["routes"] if row.get("family") == family]


def renamed(tables, table, old, new):
    return tables.edited(table, {next(row.id for row in tables.rows[table] if row.name == old): {"name": new}})


def test_a_route_begun_from_the_stages_changes_no_lot():
    sheets = two_stage_plant()
    del sheets["Families"][1]["Saw (s/die)"]
    tables = tables_of(sheets).tables
    routed = route_edits.with_routes(tables, {name: route_edits.usual_steps(tables, name) for name in ("SOP", "QFN")})
    assert steps(routed, "QFN") == [("Bond", "Bond")]
    assert check(routed).plant.lots == check(tables).plant.lots


def test_steps_are_named_after_their_stages_and_numbered_where_one_comes_back():
    listed = [{"stage": "Saw"}, {"name": "bond"}, {"name": "Bond 2", "stage": "Saw"}, {"stage": "Bond"}]
    tables = route_edits.with_routes(tables_of(two_stage_plant()).tables, {"SOP": listed})
    assert steps(tables, "SOP") == [("Saw 1", "Saw"), ("Bond 1", "Bond"), ("Bond 2", "Saw"), ("Bond 3", "Bond")]


def test_a_renamed_step_takes_along_the_orders_of_its_own_family_only():
    sheets = stack_plant()
    sheets["Settings"].append({"Setting": "Split before", "Value": "DB2"})
    sheets["Orders"][1]["Family"] = "Top die"
    for row in sheets["Orders"]:
        row |= {"At stage": "DB2", "DB2 (min)": 7, "DB2 (ready)": at(2)}
    sheets["Routes"] += [row | {"Family": "Top die"} for row in sheets["Routes"]]
    tables = renamed(tables_of(sheets).tables, "routes", "DB2", "Top")
    firsts = [lot.visits[0] for lot in check(tables).plant.lots]
    assert [(each.step.name, each.run_s, each.ready_s) for each in firsts] == [("Top", 420, 7200), ("DB2", 420, 7200)]
    assert tables.setting("split_before") == "DB2"
    assert renamed(tables, "routes", "DB2", "Top").setting("split_before") == "Top"


def test_a_renamed_stage_takes_along_all_that_names_it():
    sheets = stack_plant() | {
        "Shifts": [{"Shift": "Day", "Start": "08:00", "End": "20:00", "For": "Oven, Bond"}],
        "Crews": [{"Crew": "Techs", "Count": 1, "Stages": "Bond", "Shift": "Day"}],
        "Downtime": [{"Machine": "Bond", "From": at(1), "To": at(2)}],
        "Overtime": [{"For": "Bond", "From": at(1), "To": at(2)}],
    }
    sheets["Routes"].append({"Family": "Top die", "Step": "Bond", "Stage": "Bond"})
    tables = renamed(renamed(tables_of(sheets).tables, "stages", "Bond", "Attach"), "shifts", "Day", "Early")
    assert (check(tables).faults, steps(tables, "Top die")) == ((), [("Attach", "Attach")])


def test_own_minutes_of_a_step_that_has_gone_stay_in_sight_as_a_fault():
    sheets = stack_plant()
    sheets["Orders"][0]["DB2 (min)"] = 7
    tables = tables_of(sheets).tables
    tables = tables.without("routes", [tables.rows["routes"][2].id])
    (fault,) = check(tables).faults
    assert fault.column in [column.key for column in tables.columns("orders")]
