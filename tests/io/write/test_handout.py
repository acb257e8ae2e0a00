"""Where the pages of a handout break."""

from packplan.io.write.handout import Column, Handout, Line
from packplan.io.write.xlsx import BOX, Look, Styled

A_PAGE = 26
"""Lines of one row of text, at full size."""


def handout(lines):
    return Handout("", "", "", "", "", [Column("", 20)], lines)


def pages(**sizes):
    """Each keyword is a stage's letter with a machine's number, and gives that machine's lines."""
    lines = [Line(name[0], name, [Styled(name, BOX)]) for name, size in sizes.items() for _ in range(size)]
    return [" ".join(dict.fromkeys(placed.line.group for placed in page)) for page in handout(lines).pages]


def test_small_stages_share_a_page_while_they_fit_whole():
    assert pages(a1=10, b1=A_PAGE - 10) == ["a1 b1"]
    assert pages(a1=10, b1=5, b2=A_PAGE - 14, c1=2) == ["a1", "b1 b2 c1"]


def test_a_stage_of_several_pages_has_them_to_itself():
    assert pages(a1=1, b1=20, b2=20, b3=1, c1=1) == ["a1", "b1", "b2 b3", "c1"]


def test_only_a_machine_that_is_longer_than_a_page_is_divided():
    assert pages(a1=5, a2=A_PAGE) == ["a1", "a2"]
    assert pages(a1=5, a2=A_PAGE + 1) == ["a1 a2", "a2"]


def test_a_row_grows_with_its_text():
    texts = ["short", "two\nlines", "ten words " * 6, "長" * 35]
    (page,) = handout([Line("", "", [Styled(text, Look(wrap=True))]) for text in texts]).pages
    assert [placed.height_pt // 12.5 for placed in page] == [1, 2, 3, 4]
