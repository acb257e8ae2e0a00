"""Every text has a Traditional Chinese translation, and the compiled catalogue has them all."""

import ast
import re
import xml.etree.ElementTree as ElementTree

import pytest
from PySide6.QtCore import QTranslator

from packplan import text
from packplan.io.read.matching import Matcher
from packplan.io.tables.schema import ROW_TABLES
from tests.plants import tables_of, two_stage_plant
from tools.translations import CATALOGUE, PACKAGE


def sources():
    nodes = [node for path in PACKAGE.rglob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    markers = ("tr", "mark", "QT_TRANSLATE_NOOP")
    texts = [node.args[-1] for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") in markers]
    assert not [ast.unparse(each) for each in texts if isinstance(each, ast.JoinedStr | ast.BinOp)]
    return {each.value for each in texts if isinstance(each, ast.Constant)}


def catalogue():
    """Context, source and translation."""
    return [
        (context.findtext("name"), each.findtext("source"), each.findtext("translation"))
        for context in ElementTree.parse(CATALOGUE).iter("context")
        for each in context.iter("message")
        if not each.find("translation").attrib
    ]


@pytest.fixture
def chinese():
    translator = QTranslator()
    assert translator.load(str(CATALOGUE.with_suffix(".qm")))
    return lambda source, context="": translator.translate(context, source)


def test_no_text_is_untranslated(chinese):
    translated = {source for _, source, _ in catalogue()}
    assert translated == sources(), "run python -m tools.translations, which skips f-strings; translate what is new"
    for context, source, translation in catalogue():
        assert translation and chinese(source, context) == translation, source
        assert sorted(re.findall("{.*?}", translation)) == sorted(re.findall("{.*?}", source)), source


@pytest.mark.parametrize("word", ["班表", "修復", "推進", "換線", "停工"])
def test_words_that_mislead_in_a_packaging_plant_are_not_used(word):
    assert [translation for _, _, translation in catalogue() if word in translation] == []


def test_chinese_headings_as_the_window_shows_them_are_understood(chinese):
    tables = tables_of(two_stage_plant()).tables
    text.set_translator(chinese)
    for table in ROW_TABLES:
        columns = tables.all_columns(table)
        assert Matcher(columns).match([each.label for each in columns]) == {
            each.key: n for n, each in enumerate(columns)
        }
