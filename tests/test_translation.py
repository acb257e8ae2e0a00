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
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "mark")]
    assert not [ast.unparse(call) for call in calls if isinstance(call.args[0], ast.JoinedStr | ast.BinOp)]
    return {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}


@pytest.fixture
def chinese():
    translator = QTranslator()
    assert translator.load(str(CATALOGUE.with_suffix(".qm")))
    return lambda source: translator.translate("", source)


def test_no_text_is_untranslated(chinese):
    messages = ElementTree.parse(CATALOGUE).iter("message")
    catalogue = {
        each.findtext("source"): each.findtext("translation")
        for each in messages
        if not each.find("translation").attrib
    }
    assert catalogue.keys() == sources(), "run python -m tools.translations, and translate what is new"
    for source, translation in catalogue.items():
        assert translation and chinese(source) == translation, source
        assert sorted(re.findall("{.*?}", translation)) == sorted(re.findall("{.*?}", source)), source


def test_chinese_headings_as_the_window_shows_them_are_understood(chinese):
    tables = tables_of(two_stage_plant()).tables
    text.set_translator(chinese)
    for table in ROW_TABLES:
        columns = tables.all_columns(table)
        assert Matcher(columns).match([each.label for each in columns]) == {
            each.key: n for n, each in enumerate(columns)
        }
