from packplan.engine.analysis.passes import passes_of
from tests.plants import plant_of, stack_plant


def test_passes_count_along_the_whole_route_also_for_a_lot_that_is_under_way():
    sheets = stack_plant()
    del sheets["Routes"][3]
    sheets["Orders"][1]["At stage"] = "DB2"
    plant = plant_of(sheets)
    assert dict(zip(plant.ops.keys, zip(*passes_of(plant), strict=True), strict=True)) == {
        ("A", "DB1"): (1, 2), ("A", "Cure1"): (1, 1), ("A", "DB2"): (2, 2), ("B", "DB2"): (2, 2),
    }  # fmt: skip
