"""The manual's links lead somewhere, and the two guides keep in step."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def links(page):
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", page.read_text("utf-8")) if "://" not in link]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    for link in links(page):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_every_picture_is_shown():
    shown = {Path(link).name for page in PAGES for link in links(page)}
    assert {picture.name for picture in (DOCS / "images").glob("*.png")} <= shown


def test_the_chinese_guide_has_the_sections_pictures_and_keys_of_the_english_one():
    def outline(name):
        text = (DOCS / name).read_text("utf-8")
        return re.findall(r"^#+|images/[a-z-]+(?=-en|-zh)|Ctrl\+(?:Shift\+)?[A-Z]|F\d", text, re.MULTILINE)

    assert outline("guide.zh-TW.md") == outline("guide.md")
