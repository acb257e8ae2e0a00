"""Reads the plant workbook into tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from packplan.engine.model.plant import Plant
from packplan.io.read.columns import Habits, learn_habits, settle, unclear_date
from packplan.io.read.matching import (
    Matcher,
    Report,
    cell_at,
    data_rows,
    origin_of,
    read_rows,
    require_columns,
    review_headings,
)
from packplan.io.read.sheets import Sheet, Uncalculated, read_sheets
from packplan.io.tables import cells, limits
from packplan.io.tables.build_plant import check
from packplan.io.tables.cells import name_key
from packplan.io.tables.dates import DateOrder
from packplan.io.tables.faults import Fault, InputError, Origin, place
from packplan.io.tables.schema import (  # fmt: skip
    IDLE_NAMES,
    NOTES_SHEET,
    READING_ORDER,
    ROW_TABLES,
    SETTING_ROWS,
    SETTINGS,
    SETUPS,
    SHEETS,
    UPH,
    Kind,
    Table,
    heading_key,
    spellings,
)
from packplan.io.tables.tables import IDLE_ID, Tables
from packplan.text import listing, tr

_TABLE_OF_SHEET = {spelling: table for table in SHEETS for spelling in spellings(table.sheet, table.aliases)}


@dataclass
class Imported:
    """Tables, with where they came from."""

    tables: Tables
    file: str
    origins: dict[str, Origin] = field(default_factory=dict)
    report: Report = field(default_factory=Report)
    unread: set[str] = field(default_factory=set)
    """Tables whose sheet or columns are missing."""
    layouts: dict[str, object] = field(default_factory=dict)
    """The order files' layouts for the project to remember."""

    def describe(self, faults: Sequence[Fault]) -> list[str]:
        """All problems, each with its place. What merely follows from one already listed is left out."""
        problems = list(self.report.problems)
        for fault in faults:
            if fault.table in self.unread or self.unread & {"stages", "machines", "families"}:
                continue
            origin = self.origins.get(fault.table)
            where = origin.place_of(fault) if origin else place(self.file, tr(_sheet_of(fault.table)))
            if not any(problem.startswith(f"{where}:") for problem in self.report.problems[:500]) or fault.row is None:
                problems.append(f"{where}: {fault.message}")
        return problems

    def plant(self) -> Plant:
        checked = check(self.tables)
        if checked.plant is None or self.report.problems:
            raise InputError(self.describe(checked.faults))
        return checked.plant

    def unclear_date(self) -> str | None:
        """An example, if the user must say whether day or month comes first."""
        keys = [(table.key, c.key) for table in ROW_TABLES.values() for c in table.columns if c.kind is Kind.WHEN]
        return unclear_date(
            [self.tables.start, *(row.get(key) for table, key in keys for row in self.tables.rows[table])]
        )


def _sheet_of(table: str) -> str:
    return next(sheet.sheet for sheet in SHEETS if sheet.key == table)


def plant_sheets(path: Path) -> list[Sheet]:
    return read_sheets(path, lambda name: heading_key(name) in _TABLE_OF_SHEET)


def is_plant(sheets: Sequence[Sheet]) -> bool:
    """Whether a file was meant as a plant workbook, rather than as a list of orders."""
    return len({_TABLE_OF_SHEET.get(heading_key(sheet.name)) for sheet in sheets} - {None}) > 1


def read_workbook(
    path: Path, date_order: DateOrder | None = None, orders: bool = True, *, columns: Mapping[str, str] | None = None
) -> Imported:
    return from_sheets(plant_sheets(path), path.name, date_order, orders)


def from_sheets(
    sheets: Sequence[Sheet], file: str, date_order: DateOrder | None = None, orders: bool = True
) -> Imported:
    """Without `orders`, that sheet is passed over, because another file will replace it."""
    if not is_plant(sheets):
        names = ", ".join(table.sheet for table in SHEETS if table.required)
        raise InputError(
            tr("{file}: This is not a plant workbook, which has the sheets {names}.").format(file=file, names=names)
        )
    imported = Imported(Tables(), file)
    used = []
    for table in READING_ORDER:
        ranks = spellings(table.sheet, table.aliases)
        found = sorted(
            (s for s in sheets if heading_key(s.name) in ranks), key=lambda s: ranks.index(heading_key(s.name))
        )
        used += found[:1]
        if table.key == "orders" and not orders:
            continue
        if not found or not any(map(any, found[0].rows)):
            if table.required:
                imported.unread.add(table.key)
                imported.report.problems.append(
                    tr("{file}: The sheet {sheet} is missing or empty.").format(file=file, sheet=table.sheet)
                )
        elif table is SETTINGS:
            _read_settings(found[0], imported, date_order)
        elif table is SETUPS:
            _read_setups(found[0], imported)
        else:
            _read_table(found[0], table, imported, date_order)
    if others := [
        sheet.name for sheet in sheets if not any(sheet is other for other in used) and sheet.name != NOTES_SHEET
    ]:
        imported.report.notes.append(
            tr("{file}: Sheets not read: {names}").format(file=file, names=listing(others, 12))
        )
    return imported


def _read_settings(sheet: Sheet, imported: Imported, date_order: DateOrder | None) -> None:
    matcher, settings = Matcher(SETTINGS.columns), Matcher(SETTING_ROWS)
    header = matcher.header_row(sheet)
    value_column = None if header is None else matcher.match(sheet.rows[header]).get("value")
    origin = imported.origins["settings"] = Origin(sheet.file, sheet.name)
    for row, line in enumerate(sheet.rows):
        for key, label in settings.match(line[:value_column]).items():
            setting = next(each for each in SETTING_ROWS if each.key == key)
            column = label + 1 if value_column is None else value_column
            (text,), errors = settle(setting.kind, [cell_at(line, column)], Habits(".", date_order, sheet.epoch))
            if imported.tables.setting(key) not in ("", text):
                errors[0] = tr("{name} is given twice.").format(name=setting.label)
            imported.report.problems += [f"{sheet.place(row, column)}: {message}" for message in errors.values()]
            imported.tables = imported.tables.with_setting(key, text)
            origin.rows[None, SETTING_ROWS.index(setting)], origin.columns["value"] = row, column


def _read_table(sheet: Sheet, table: Table, imported: Imported, date_order: DateOrder | None) -> None:
    tables, report = imported.tables, imported.report
    if table.key == "families":
        named = {name_key(rule.get("attribute")) for rule in tables.rows["rules"]}
        header = Matcher(tables.all_columns(table.key)).header_row(sheet) or 0
        tables = tables.with_attributes(str(text) for text in sheet.rows[header] if name_key(text) in named)
    columns = tables.all_columns(table.key)
    matcher = Matcher(columns)
    header = matcher.header_row(sheet)
    matched = {} if header is None else matcher.match(sheet.rows[header])
    if not require_columns(sheet, columns, header, matched, report) or header is None:
        imported.unread.add(table.key)
        return
    if "stages" not in imported.unread:
        review_headings(sheet, table.key, columns, header, matched, report)
    contents, numbers = read_rows(sheet, columns, header, matched, report, date_order)
    if len(contents) > limits.ROWS[table.key]:
        message = tr("There are {count:,} rows; the limit is {most:,}. Split the plant or remove rows.")
        raise InputError(f"{sheet.place()}: {message.format(count=len(contents), most=limits.ROWS[table.key])}")
    imported.origins[table.key] = origin_of(sheet, header, matched, dict(enumerate(numbers, tables.next_id)))
    tables = tables.inserted(table.key, contents)
    if table.key == "families":
        in_uph = [s.id for s in tables.rows["stages"] if f"uph:{s.id}" in matched and f"rate:{s.id}" not in matched]
        tables = tables.edited("stages", {stage: {"unit": UPH} for stage in in_uph})
    imported.tables = tables


def _read_setups(sheet: Sheet, imported: Imported) -> None:
    report, tables = imported.report, imported.tables
    if imported.unread & {"stages", "families"}:
        return
    stages = tables.ids_by_name("stages")
    families = dict.fromkeys(IDLE_NAMES, IDLE_ID) | tables.ids_by_name("families")
    matcher = Matcher(SETUPS.columns)
    header = matcher.header_row(sheet)
    keys = {} if header is None else matcher.match(sheet.rows[header])
    if not require_columns(sheet, SETUPS.columns, header, keys, report) or header is None:
        imported.unread.add("setups")
        return
    numbers = data_rows(sheet, header, {str(i): i for i in range(len(sheet.rows[header]))}, list(keys.values()), report)
    origin = imported.origins["setups"] = Origin(sheet.file, sheet.name, header)
    targets: dict[int, int] = {}
    for index in range(max(map(len, sheet.rows[header:]))):
        heading = cell_at(sheet.rows[header], index)
        family = families.get(name_key(heading))
        if index in keys.values():
            continue
        if family is not None and family not in targets:
            targets[family] = origin.columns[str(family)] = index
        elif any(cells.is_number(cell_at(sheet.rows[number], index)) for number in numbers):
            unknown = tr("There is no family “{name}” in Families.")
            message = unknown if family is None else tr("The name {name} is used twice.")
            report.problems.append(f"{sheet.place(header, index)}: {message.format(name=heading)}")
    typed = {text for number in numbers for text in sheet.rows[number] if type(text) is str}
    habits = learn_habits([(Kind.NUMBER, list(typed))])
    setups: dict[int, dict[int, dict[int, str]]] = {}
    spelt: dict[int, str] = {}  # by the identity of a text: the reader hands out one object for equal cells
    stage_name = ""
    for number in numbers:
        row = sheet.rows[number]
        stage_name, source_name = cell_at(row, keys["stage"]) or stage_name, cell_at(row, keys["from"])
        stage, source = stages.get(name_key(stage_name)), families.get(name_key(source_name))
        if stage is None:
            message, column = tr("There is no stage “{name}” in Stages.").format(name=stage_name), keys["stage"]
        elif source is None:
            message, column = tr("There is no family “{name}” in Families.").format(name=source_name), keys["from"]
        elif source in setups.setdefault(stage, {}):
            message, column = (
                tr("{stage} has two rows from {name}.").format(stage=stage_name, name=source_name),
                keys["from"],
            )
        else:
            origin.rows[stage, source] = number
            texts = setups[stage][source] = {}
            for family, index in targets.items():
                if index < len(row) and (text := row[index]):
                    if id(text) not in spelt or isinstance(text, Uncalculated):
                        (spelt[id(text)],), errors = settle(Kind.NUMBER, [text], habits)
                        report.problems += [f"{sheet.place(number, index)}: {error}" for error in errors.values()]
                    texts[family] = spelt[id(text)]
            continue
        report.problems.append(f"{sheet.place(number, column)}: {message}")
    imported.tables = replace(tables, setups=setups)
