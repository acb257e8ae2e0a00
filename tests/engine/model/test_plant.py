"""A plant that no plan can satisfy is refused with its cause."""

from dataclasses import replace

import numpy as np
import pytest

from packplan.engine.model.lots import Step, Visit
from packplan.engine.model.resources import Tool
from packplan.engine.model.working_time import Downtime, Scope, Shift
from tests.plants import bay_plant, plant_of

# Lots: A (Saw only), A.1 and A.2 (Bond only), B, C. Machines: S1, B1, B2 (model Fast), B3 (QFN only).
SAW, BOND = Step("Saw", 0), Step("Bond", 1)
AT_BOND = {"visits": (Visit(BOND, 60),)}


@pytest.mark.parametrize(
    ("part", "changes", "cause"),
    [
        ("machines", {0: {"families": frozenset({0})}}, "no machine of Saw may run lot C"),
        ("machines", {0: {"current_family": 2}}, "S1 names a family"),
        ("lots", {3: {"visits": (Visit(BOND, 60, {"": None, "Fast": None}),)}}, "no machine of Bond may run lot B"),
        ("lots", {3: {"visits": ()}}, "B needs a run time"),
        ("lots", {3: {"visits": (Visit(SAW, 5), Visit(SAW, 5))}}, "and a name for each"),
        ("lots", {3: {"visits": (Visit(SAW, 5), Visit(BOND, -1))}}, "B has a run time or a wait below 0"),
        ("lots", {1: {"parent": 3}}, "A.1 must come after"),
        ("lots", {1: {"parent": 9}}, "A.1 must come after"),
        ("lots", {3: {"running_on": 1}}, "B is running on a machine that cannot"),
        ("lots", {3: {"running_on": 3, **AT_BOND}}, "B is running on a machine that cannot"),
        ("lots", {3: {"running_on": 0}, 4: {"running_on": 0}}, "B and C are running on the same machine"),
        ("lots", {1: {"running_on": 1, "parent": None}, 3: {"running_on": 2, **AT_BOND}}, "one for each running lot"),
        ("lots", {3: {"visits": (Visit(SAW._replace(wait_s=-1), 5),)}}, "B has a run time or a wait below 0"),
        ("stages", {1: {"setups": np.full((3, 3), -1, np.int32)}}, "Bond has a setup below 0"),
        ("tools", {0: {"count": 0}}, "count of at least 1"),
        ("tools", {0: {"stage": 2}}, "names a stage"),
    ],
)
def test_a_wrong_stage_lot_machine_or_tool(part, changes, cause):
    plant = plant_of(bay_plant())
    changed = tuple(replace(each, **changes.get(index, {})) for index, each in enumerate(getattr(plant, part)))
    with pytest.raises(ValueError, match=cause):
        replace(plant, **{part: changed})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"shifts": (Shift("Never", 0, 60, frozenset()),)}, "never opens"),
        ({"shifts": (Shift("Eighth day", 0, 60, frozenset({7})),)}, "never opens"),
        ({"downtime": (Downtime(Scope(machines=frozenset({4})), 0, 60),)}, "downtime names a machine"),
        ({"tools": tuple(Tool(name, 1, 1, frozenset({0})) for name in "TU")}, "T and another tool"),
    ],
)
def test_a_wrong_list(change, cause):
    with pytest.raises(ValueError, match=cause):
        replace(plant_of(bay_plant()), **change)
