"""The plant workbook with a packaging floor, and without."""

import openpyxl
from hypothesis import given, settings

from packplan.io.read.workbook import read_workbook
from packplan.io.write.workbook import write_template, write_workbook
from tests.plants import plants, tables_of, two_stage_plant


def headings(path):
    return {sheet.title: [cell.value for cell in sheet[1]] for sheet in openpyxl.load_workbook(path)}


@settings(max_examples=10)
@given(sheets=plants(1, floor=True))
def test_a_floor_reads_back_as_the_same_plant(sheets, tmp_path_factory):
    first, path = tables_of(sheets), tmp_path_factory.mktemp("floor") / "plant.xlsx"
    write_workbook(first.tables, path)
    before, after = first.plant(), read_workbook(path).plant()
    for part in ("lots", "machines", "tools", "held", "margin_s"):
        assert getattr(after, part) == getattr(before, part)
    assert [(s.setups.tolist(), s.rules) for s in after.stages] == [(s.setups.tolist(), s.rules) for s in before.stages]


def test_a_simple_plant_is_written_without_the_floor(tmp_path):
    write_workbook(tables_of(two_stage_plant()).tables, tmp_path / "plant.xlsx")
    found = headings(tmp_path / "plant.xlsx")
    assert not {"Speeds", "Setup rules", "Tools"} & found.keys()
    assert not {"Model", "Hold", "Sub-lot size"} & {heading for each in found.values() for heading in each}


def test_the_template_offers_the_floor_and_a_margin(tmp_path):
    write_template(tmp_path / "blank.xlsx", "2027-01-04 08:00")
    found = headings(tmp_path / "blank.xlsx")
    assert found["Tools"] == ["Stage", "Tool", "Count", "Families"]
    assert {"Hold", "Sub-lots"} < set(found["Orders"]) - {"Waiting until"} == set(found["Orders"])
    assert read_workbook(tmp_path / "blank.xlsx").tables.settings == {"margin": "180"}
