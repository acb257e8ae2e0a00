"""Every command of the menus and the toolbar, in one table."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from packplan.gui.common import theme
from packplan.gui.common.language import LANGUAGES
from packplan.gui.common.settings import preference, recent_files, set_preference
from packplan.gui.common.widgets import menu_text
from packplan.gui.shell import about
from packplan.gui.shell.workspace import Workspace
from packplan.text import tr


class Needs(Enum):
    NOTHING = auto()
    PROJECT = auto()
    PLAN = auto()
    TABLE = auto()
    BOARD = auto()
    IDLE = auto()
    IDLE_PLAN = auto()
    IDLE_RELEASE = auto()
    RUNNING = auto()


class Command(NamedTuple):
    key: str
    text: str
    handler: Callable[[], object]
    needs: Needs = Needs.NOTHING
    shortcut: str = ""
    icon: str = ""


class WindowHooks(NamedTuple):
    """What the menus need of the window around the workspace."""

    window: QMainWindow
    carry_out: Callable[[Callable[[], object]], None]
    run: Callable[[], None]
    run_afresh: Callable[[], None]
    next_pane: Callable[[], None]
    restyle: Callable[[], None]


def _menus(hooks: WindowHooks, work: Workspace) -> dict[str, list[Command | str | None]]:
    """None is a separator; a string names a part that `build_menus` makes."""
    files, exports, daily, gantt = work.files, work.exports, work.daily, work.board.gantt
    window, pages, planning = hooks.window, work.pages, work.planning
    project, plan, table, board = Needs.PROJECT, Needs.PLAN, Needs.TABLE, Needs.BOARD

    def in_table(key: str, text: str, keys: str) -> Command:
        # The grid owns the shortcut, so that text fields keep their own.
        return Command(key, f"{text}\t{keys}", partial(pages.table_command, key), table)

    return {
        tr("&File"): [
            Command("new", tr("New"), files.new, shortcut="Ctrl+N"),
            Command("open", tr("Open…"), files.open, shortcut="Ctrl+O", icon="open"),
            "recent",
            Command("close", tr("Close"), files.close, project, "Ctrl+W"),
            None,
            Command("save", tr("Save"), files.save, project, "Ctrl+S", "save"),
            Command("save_as", tr("Save As…"), partial(files.save, True), project, "Ctrl+Shift+S"),
            None,
            Command("import", tr("Import orders…"), files.import_orders, project, "Ctrl+I", "import"),
            Command("export", tr("Export shifts…"), exports.shifts, plan, "Ctrl+E", "export"),
            Command("workbook", tr("Export plant workbook…"), exports.workbook, project),
            Command("template", tr("Blank workbook…"), exports.template),
            None,
            Command("print", tr("Print Gantt…"), work.print_page, plan, "Ctrl+P"),
            Command("pdf", tr("Save Gantt as PDF…"), exports.pdf, plan),
            Command("png", tr("Save Gantt as PNG…"), exports.png, plan),
            None,
            Command("quit", tr("Exit"), window.close, shortcut="Ctrl+Q"),
        ],
        tr("&Edit"): [
            "undo",
            None,
            in_table("cut", tr("Cut"), "Ctrl+X"),
            in_table("copy", tr("Copy"), "Ctrl+C"),
            in_table("paste", tr("Paste"), "Ctrl+V"),
            in_table("clear", tr("Clear"), "Del"),
            in_table("fill_down", tr("Fill down"), "Ctrl+D"),
            None,
            Command("find", tr("Find"), pages.find_text, project, "Ctrl+F"),
        ],
        tr("&Plan"): [
            Command("run", tr("Run"), hooks.run, Needs.IDLE, "F5", "run"),
            Command("afresh", tr("Plan afresh"), hooks.run_afresh, Needs.IDLE_RELEASE, "Ctrl+F5"),
            Command("stop", tr("Stop"), planning.runner.stop, Needs.RUNNING, "Shift+F5", "stop"),
            Command("repair", tr("Repair"), planning.repair, Needs.IDLE_PLAN, "Ctrl+R"),
            None,
            Command("day", tr("Start the day…"), work.day.with_usual_files, project, "Ctrl+T; Ctrl+Shift+I", "day"),
            Command("start", tr("Plan start, margin and changeovers…"), daily.change_start, project),
            Command("freeze", tr("Freeze…"), daily.freeze, plan),
            Command("downtime", tr("Mark downtime…"), daily.mark_downtime, plan),
            Command("unpin_all", tr("Unpin all"), work.board.unpin_all, plan),
            None,
            Command("promise", tr("When can we promise it?"), partial(work.show_panel, work.side.promise), plan),
            Command("keep", tr("Keep this plan…"), work.keep_plan, plan, "Ctrl+K"),
        ],
        tr("&View"): [
            Command("zoom_in", tr("Zoom in"), partial(gantt.zoom, 1.5), board, "Ctrl++; Ctrl+="),
            Command("zoom_out", tr("Zoom out"), partial(gantt.zoom, 1 / 1.5), board, "Ctrl+-"),
            Command("fit", tr("Fit"), gantt.fit, board, "Ctrl+0"),
            None,
            Command("next_page", tr("Next page"), partial(pages.turn, 1), project, "Ctrl+PgDown"),
            Command("previous_page", tr("Previous page"), partial(pages.turn, -1), project, "Ctrl+PgUp"),
            Command("side", tr("Show or hide the side panel"), work.toggle_side_panel, project, "F9"),
            Command("pane", tr("Next pane"), hooks.next_pane, project, "F6"),
            "more_tables",
            None,
            "looks",
        ],
        tr("&Help"): [
            Command("keys", tr("Mouse and keys"), partial(about.show_keys, window), shortcut="F1"),
            Command("about", tr("About PackPlan"), partial(about.show_about, window)),
        ],
    }


def build_menus(hooks: WindowHooks, work: Workspace) -> dict[str, QAction]:
    """The actions by key. Each holds what it needs as its data."""
    actions: dict[str, QAction] = {}
    for title, entries in _menus(hooks, work).items():
        menu = hooks.window.menuBar().addMenu(title)
        for entry in entries:
            if isinstance(entry, Command):
                action = actions[entry.key] = menu.addAction(entry.text)
                action.setData(entry.needs)
                action.setShortcuts(QKeySequence.listFromString(entry.shortcut))
                action.triggered.connect(lambda _=False, handler=entry.handler: hooks.carry_out(handler))
                if entry.icon:
                    action.setIcon(theme.icon(entry.icon))
                    action.setToolTip(f"{entry.text} ({entry.shortcut})")
            elif entry == "recent":
                _add_recent(work, menu.addMenu(tr("Recent files")))
            elif entry == "undo":
                actions |= _add_undo(work, menu)
            elif entry == "more_tables":
                actions[entry] = menu.addMenu(work.pages.more_tables)
                actions[entry].setData(Needs.PROJECT)
            elif entry == "looks":
                _add_choice(hooks, menu.addMenu("Language / 語言"), "language", LANGUAGES)
                _add_choice(hooks, menu.addMenu(tr("Theme")), "theme", {"light": tr("Light"), "dark": tr("Dark")})
            else:
                menu.addSeparator()
    return actions


def _add_undo(work: Workspace, menu: QMenu) -> dict[str, QAction]:
    stack = work.document.undo_stack
    actions = {"undo": stack.createUndoAction(menu, tr("Undo")), "redo": stack.createRedoAction(menu, tr("Redo"))}
    for (key, action), keys in zip(actions.items(), ("Ctrl+Z", "Ctrl+Y; Ctrl+Shift+Z"), strict=True):
        action.setShortcuts(QKeySequence.listFromString(keys))
        action.setIcon(theme.icon(key))
        menu.addAction(action)
    return actions


def _add_recent(work: Workspace, menu: QMenu) -> None:
    def fill() -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(menu_text(str(path)), partial(work.files.open_path, path))
        if menu.isEmpty():
            menu.addAction(tr("none")).setEnabled(False)

    menu.aboutToShow.connect(fill)


def _add_choice(hooks: WindowHooks, menu: QMenu, setting: str, options: dict[str, str]) -> None:
    def choose(value: str) -> None:
        set_preference(setting, value)
        hooks.restyle()

    group = QActionGroup(menu)
    for value, text in {"": tr("As the system"), **options}.items():
        action = group.addAction(menu.addAction(text))
        action.setCheckable(True)
        action.setChecked(preference(setting) == value)
        action.triggered.connect(lambda _=False, value=value: choose(value))
