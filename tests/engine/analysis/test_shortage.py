from packplan.engine.analysis.warnings import Trouble, describe, warnings_of
from packplan.engine.solve import solve
from tests.plants import HOUR, at, plant_of


def shortages(due_h):
    """Five lots take 6 minutes at Saw and 2 hours at Bond, each of which has one machine."""
    sheets = {
        "Settings": [{"Setting": "Plan start", "Value": at(0)}],
        "Stages": [{"Stage": stage, "Default setup (min)": 0} for stage in ("Saw", "Bond")],
        "Machines": [{"Stage": "Saw", "Machine": "S1"}, {"Stage": "Bond", "Machine": "B1"}],
        "Families": [{"Family": "F", "Saw (s/die)": 1, "Bond (s/die)": 20}],
        "Orders": [{"Lot": lot, "Family": "F", "Quantity": 360, "Due": at(due_h)} for lot in "ABCDE"],
    }
    schedule = solve(plant_of(sheets), "mspi").schedule
    found = [each for each in warnings_of(schedule) if each.trouble is Trouble.STAGE_SHORT]
    return [(each.seconds, describe(schedule, each)) for each in found]


def test_an_overbooked_plant_is_told_which_stage_is_short_and_by_how_much():
    ((seconds, text),) = shortages(3)
    assert seconds == (5 * 2 - 3) * HOUR
    assert text.startswith("Bond is 7 h") and text.endswith("11:00.")
    assert shortages(11) == []
