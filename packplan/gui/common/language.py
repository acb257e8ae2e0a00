"""English and Traditional Chinese, through Qt's translators."""

from functools import cache

from PySide6.QtCore import QT_TRANSLATE_NOOP, QCoreApplication, QLibraryInfo, QLocale, QTranslator

from packplan import text
from packplan.gui.common.settings import RESOURCES, preference

LANGUAGES = {"en": "English", "zh_TW": "繁體中文"}
_installed: list[QTranslator] = []

# Qt's own catalogue lacks these texts of its file dialog, so ours has them.
QT_TRANSLATE_NOOP("QFileDialog", "&Look in:")
QT_TRANSLATE_NOOP("QFileDialog", "Files of &type:")
QT_TRANSLATE_NOOP("QAbstractFileIconProvider", "Folder")


def system_language(locale: QLocale) -> str:
    first = QLocale(next(iter(locale.uiLanguages()), locale.name()))
    return "zh_TW" if first.language() == QLocale.Language.Chinese else "en"


def apply_language() -> None:
    language = preference("language") or system_language(QLocale.system())
    while _installed:
        QCoreApplication.removeTranslator(_installed.pop())
    own, qt = QTranslator(), QTranslator()
    if language in LANGUAGES and own.load(str(RESOURCES / f"packplan_{language}.qm")):
        qt.load(f"qtbase_{language}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
        for translator in (qt, own):
            QCoreApplication.installTranslator(translator)
            _installed.append(translator)
        text.set_translator(cache(lambda source: own.translate("", source) or source))
    else:
        text.set_translator(str)


def display_locale() -> QLocale:
    """For calendars. Numbers and dates are written in one way everywhere."""
    return QLocale("zh_TW" if _installed else "en_GB")
