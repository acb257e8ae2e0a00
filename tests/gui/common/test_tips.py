import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QToolTip

from packplan.gui.common.widgets import tip, wrapped_tip


@pytest.mark.parametrize("make", [tip, wrapped_tip])
@pytest.mark.parametrize("name", ["N" * 250, "批" * 250, "N批<" * 83], ids=["letters", "Chinese", "mixed"])
def test_a_long_name_is_shown_whole_in_a_tip_that_fits_a_screen(make, name, qapp):
    QToolTip.showText(QPoint(), text := make(f"{name} · Bond"))
    (shown,) = (each for each in QApplication.topLevelWidgets() if each.inherits("QTipLabel") and each.isVisible())
    width, letter = shown.width(), shown.fontMetrics().horizontalAdvance("N")
    shown.close()
    assert width < 100 * letter
    assert name in "".join(QTextDocumentFragment.fromHtml(text).toPlainText().replace("\u200b", "").split())
