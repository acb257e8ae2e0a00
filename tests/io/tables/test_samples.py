"""The sample plants, in both languages."""

from dataclasses import replace

import pytest

from packplan.io.read.workbook import read_workbook
from tools.samples import SAMPLES


def wordless(lot):
    visits = tuple(visit._replace(step=visit.step._replace(name="")) for visit in lot.visits)
    return replace(lot, customer="", visits=visits)


@pytest.mark.parametrize("name", ["small", "week", "floor", "bay", "stack"])
def test_a_sample_has_a_margin_and_a_chinese_twin(name):
    files = [read_workbook(folder / f"{name}.xlsx") for folder in (SAMPLES, SAMPLES / "zh_TW")]
    english, chinese = (each.plant() for each in files)
    assert [each.report.notes for each in files] == [[], []]
    assert english.margin_s == chinese.margin_s == 180 * 60
    assert list(map(wordless, english.lots)) == list(map(wordless, chinese.lots))
    assert all((a.setups == b.setups).all() for a, b in zip(english.stages, chinese.stages, strict=True))
    words = [each.name for each in (*chinese.stages, *chinese.shifts, *chinese.tools, *chinese.crews)]
    words += [visit.step.name for visit in chinese.ops.visits]
    words += [each.reason for each in (*chinese.downtime, *chinese.held)] + [lot.customer for lot in chinese.lots]
    assert [word for word in words if word and word.isascii()] == []
