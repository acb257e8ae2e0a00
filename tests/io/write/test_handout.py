"""How a handout is fitted to its pages."""

import pytest

from packplan.io.write.handout import Handout, HandoutColumn, Line
from packplan.io.write.xlsx import BOX, PAGE_WIDTH_PT, Look

A_PAGE = 27
"""Lines of one row of text, below one part's name."""
WRAPS = Look(wrap=True)


def handout(lines, *columns):
    return Handout("", "", "", "", "", "", columns or [HandoutColumn("", BOX)], lines)


def lines_of(**sizes):
    """Each keyword is a stage's letter with a machine's number, and gives that machine's lines."""
    return [Line(name[0], name, [name]) for name, size in sizes.items() for _ in range(size)]


def pages(**sizes):
    groups = ((row.line.group for block in page for row in block.rows) for page in handout(lines_of(**sizes)).pages)
    return [" ".join(dict.fromkeys(page)) for page in groups]


def test_small_stages_share_a_page_while_they_fit_whole():
    assert pages(a1=10, b1=A_PAGE - 11) == ["a1 b1"]
    assert pages(a1=10, b1=5, b2=A_PAGE - 14, c1=2) == ["a1", "b1 b2 c1"]


def test_a_stage_of_several_pages_has_them_to_itself():
    assert pages(a1=1, b1=20, b2=20, b3=1, c1=1) == ["a1", "b1", "b2 b3", "c1"]


def test_only_a_machine_that_is_longer_than_a_page_is_divided():
    assert pages(a1=5, a2=A_PAGE) == ["a1", "a2"]
    assert pages(a1=5, a2=A_PAGE + 1) == ["a1 a2", "a2"]


def test_each_page_names_its_part():
    assert [page[0].band for page in handout(lines_of(a1=20, a2=20, b1=1)).pages] == ["a (1 of 2)", "a (2 of 2)", "b"]


def test_a_row_grows_with_its_text():
    texts = ["short", "two\nlines", "ten words " * 45, "長" * 250]
    ((block,),) = handout([Line("", "", [text]) for text in texts], HandoutColumn("", WRAPS)).pages
    assert [row.height_pt // 13.5 for row in block.rows] == [1, 2, 3, 4]


def test_the_widest_columns_give_way_and_boxes_and_figures_never_do():
    columns = [HandoutColumn("", WRAPS)] * 4 + [HandoutColumn("", BOX), HandoutColumn("", BOX, 400, is_kept=True)]
    line = Line("", "", ["long " * 90, "longer " * 90, "WB-01", None, 1_000_000_000, None])
    widths = handout([line], *columns).widths_pt
    assert list(widths) == [0, 1, 2, 4, 5] and sum(widths.values()) == pytest.approx(PAGE_WIDTH_PT, rel=0.03)
    assert widths[0] == widths[1] > widths[4] > 60 > widths[2] > 30 and widths[5] >= 400


def test_on_a_full_page_the_notes_give_way_before_a_name_is_divided():
    def widths(boxes_pt):
        columns = HandoutColumn("", WRAPS), HandoutColumn("", WRAPS, 300), HandoutColumn("", BOX, boxes_pt, True)
        return handout([Line("", "", ["QFN128-001", "a note " * 50, None])], *columns).widths_pt

    assert widths(100)[0] == pytest.approx(widths(600)[0], abs=0.1) and widths(600)[1] < 300 < widths(100)[1]
