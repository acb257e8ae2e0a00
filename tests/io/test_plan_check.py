import pytest

import packplan
from packplan.engine.model.plan import Plan
from packplan.io.project import Project, Scenario, save_project
from tests.plants import TWO_STAGE_QUEUES, tables_of, two_stage_plant


@pytest.mark.parametrize(
    ("queues", "finding"),
    [
        ({}, None),
        ({"B1": ("A",)}, "Missing from a queue, and slotted in: B."),
        ({"B1": ("A", "B", "A")}, "Queued twice, and kept once: A."),
        ({"B3": ("C",)}, "Queued twice, and kept once: C."),
        ({"B3": ("X",)}, "Not among the lots to plan, and left out: X."),
        ({"B1": ("A",), "B3": ("B",)}, "On a machine that cannot run them, and taken off it: B."),
        ({"B2": (), "B9": ("C",)}, "On a machine that cannot run them, and taken off it: C."),
    ],
)
def test_what_opening_mends_in_a_plan_is_noted(queues, finding, tmp_path):
    scenario = Scenario(tables_of(two_stage_plant()).tables, Plan(TWO_STAGE_QUEUES | queues))
    save_project(Project(scenario), tmp_path / "p.packplan")
    notes = packplan.read_plant(tmp_path / "p.packplan").notes
    assert notes == ([f"p.packplan: Its plan did not fit its tables. {finding}"] if finding else [])
