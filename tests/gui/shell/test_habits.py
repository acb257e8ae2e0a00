"""Language, theme, layout and accessibility."""

import re

import openpyxl
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QTabBar,
    QTableView,
)

from packplan.gui.common.language import system_language
from tests.plants import at, two_stage_plant


def choose(desk, text):
    next(each for each in desk.window.findChildren(QAction) if each.text() == text).trigger()
    QApplication.processEvents()


def test_the_language_switches_at_once_with_no_english_left_and_the_work_kept(desk, tmp_path):
    sheets = two_stage_plant()
    sheets["Orders"][1]["Due"] = at(5)
    desk.open(sheets)
    desk.drag("C", "Bond", "B2", 9)
    choose(desk, "繁體中文")
    window = desk.window
    assert window.side.warnings.model.index(0).data() == "B 延誤 30 分鐘。"
    assert (desk.document.modified, desk.document.undo_stack.count(), desk.gantt.schedule) == (
        True,
        1,
        desk.document.schedule,
    )
    texts = [each.text() for kind in (QLabel, QAbstractButton, QAction) for each in window.findChildren(kind)]
    texts += [bar.tabText(index) for bar in window.findChildren(QTabBar) for index in range(bar.count())]
    words = {word for text in texts for word in re.findall("[A-Za-z]{4,}", text.split("\t")[0])}
    never_shown = {"Export"}  # pyqtgraph's own menu
    old_undo_step = {"Move"}
    assert words - never_shown - old_undo_step <= {"PackPlan", "Language", "English", "MSSS", "MSPI", "Excel"}
    desk.answers, desk.file_names = ["匯出"], [tmp_path / "派工單.xlsx"]
    desk.press("Ctrl+E")
    book = openpyxl.load_workbook(tmp_path / "派工單.xlsx")
    assert {"摘要", "總覽", "排程明細", "批次", "負荷", "甘特圖", "01-04 週一"} <= set(book.sheetnames)
    assert not re.search("[A-Za-z]", "".join(book.sheetnames))
    headings = [cell.value for cell in book["01-04 週一"][3] if cell.value]
    assert {"機台", "批號", "交期", "實際開始"} <= set(headings)
    assert not re.search("[A-Za-z]", "".join(headings))


def test_the_samples_and_the_file_dialog_are_chinese_too(cold_desk):
    choose(cold_desk, "繁體中文")
    cold_desk.window.start_page.buttons["floor"].click()
    assert "銲線" in cold_desk.document.plant.stage_index
    dialog = QFileDialog(options=QFileDialog.Option.DontUseNativeDialog)
    assert [each.text() for each in dialog.findChildren(QLabel) if re.search("[a-z]{2}", each.text())] == []


@pytest.mark.parametrize(
    ("locale", "language"), [("zh_TW", "zh_TW"), ("zh_HK", "zh_TW"), ("en_US", "en"), ("de_DE", "en")]
)
def test_the_language_follows_the_system(locale, language):
    assert system_language(QLocale(locale)) == language


def test_theme_and_layout_are_remembered_by_the_next_window(desk):
    desk.open()
    desk.window.resize(780, 600)
    choose(desk, "Dark")
    assert desk.window.height() == 600
    assert desk.window.palette().color(QPalette.ColorRole.Base).lightness() < 60
    assert desk.gantt.viewport().grab().toImage().pixelColor(300, 300).lightness() < 80


def test_every_field_has_a_name_for_screen_readers(desk):
    desk.open()
    fields = [
        each for kind in (QLineEdit, QComboBox, QAbstractSpinBox, QTableView) for each in desk.window.findChildren(kind)
    ]
    inner = (QAbstractSpinBox, QComboBox)
    own = [each for each in fields if not isinstance(each.parent(), inner) and not each.objectName().startswith("qt_")]
    assert len(own) > 20
    assert [each for each in own if not each.accessibleName()] == []


def test_f6_leads_out_of_a_table_and_round_the_panes(desk):
    desk.open()
    grid, visited = desk.table("orders").grid, []
    for _ in range(3):
        desk.press("F6")
        visited.append(QApplication.focusWidget())
    assert visited == [desk.window.side.tabs.tabBar(), desk.window.run_bar.method, grid]
    desk.window.pages.setCurrentIndex(0)
    desk.window.board.search.setFocus(Qt.FocusReason.TabFocusReason)
    desk.press("Tab")
    assert QApplication.focusWidget() is desk.window.board.colouring
