"""Reads the Setups sheet: a matrix for each stage, or a long list of From, To and Minutes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress

from packplan.io.read.columns import as_name, learn_habits
from packplan.io.read.containers.grid import Sheet, Uncalculated
from packplan.io.read.imported import Imported
from packplan.io.read.known import Known
from packplan.io.read.layout import Layout, lay_out
from packplan.io.read.matching import Matcher, cell_at, unit_in
from packplan.io.read.report import Report
from packplan.io.read.review import require_columns
from packplan.io.read.rows import RowFilter
from packplan.io.read.stated_units import unit_around
from packplan.io.read.table import ColumnReader, read_table
from packplan.io.read.timestamps import is_no_value
from packplan.io.read.units import is_unit_word, unit_named
from packplan.io.read.unread_columns import review_headings
from packplan.io.tables import cells
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.faults import Origin
from packplan.io.tables.schema import IDLE_NAMES, SETUPS, Column, Kind, split_unit
from packplan.io.tables.setup_matrix import setup_seconds
from packplan.io.tables.tables import IDLE_ID
from packplan.text import mark, tr

_TO = Column(
    "to",
    mark("To"),
    Kind.REFERENCE,
    "",
    "To family|To product|To device|To type|Next|Next family|New family|到|至|迄|下一產品族|後一產品族|後產品族|後產品"
    "|新產品族|新產品|目標|改機後|換線後",
    True,
)
MINUTES = Column(
    "minutes", mark("Minutes"), Kind.NUMBER, "",
    "Min|Mins|Setup|Setup time|Setup minutes|Changeover|Changeover time|Time|Duration|Hours|Hrs|Seconds|Value"
    "|分鐘|時間|改機時間|換線時間|換型時間|換模時間|切換時間|改機|換線|小時|秒",
    True,
)  # fmt: skip
_NO_CHANGE = re.compile(r"[x×\\/╲＼*·.]|na|none|nil|same|[無无]")
_MOST_PROBLEMS = 50

Setups = dict[int, dict[int, dict[int, str]]]


def read_setups(sheet: Sheet, imported: Imported) -> None:
    if imported.unread & {"stages", "families"}:
        return
    reader = _SetupsReader(sheet, imported)
    listed = (*SETUPS.columns, _TO, MINUTES)
    header = Matcher(listed).header_row(sheet)
    layout = lay_out(sheet, listed, -1 if header is None else header)
    if "to" in layout.columns and name_key(layout.heading(layout.columns["to"])) not in reader.families:
        complete = reader.read_list(layout, listed)
    else:
        header = Matcher(SETUPS.columns).header_row(sheet)
        complete = reader.read_matrices(lay_out(sheet, SETUPS.columns, -1 if header is None else header))
    if not complete:
        imported.unread.add("setups")
    imported.tables = replace(imported.tables, setups=reader.setups)


def means_no_change(text: str) -> bool:
    return is_no_value(text) or bool(_NO_CHANGE.fullmatch(name_key(text)))


class _SetupsReader:
    def __init__(self, sheet: Sheet, imported: Imported) -> None:
        self.sheet, self.report = sheet, imported.report
        self.stages = imported.tables.ids_by_name("stages")
        self.families = dict.fromkeys(IDLE_NAMES, IDLE_ID) | imported.tables.ids_by_name("families")
        self.origin = imported.origins["setups"] = Origin(sheet.file, sheet.name)
        self.setups: Setups = {}

    def _refuse(self, row: int, column: int, message: str) -> None:
        self.report.problems.append(f"{self.sheet.place(row, column)}: {message}")

    def _stage(self, name: str, row: int, column: int) -> int | None:
        if (stage := self.stages.get(name_key(name))) is None:
            self._refuse(row, column, tr("There is no stage “{name}” in Stages.").format(name=name))
        return stage

    def _family(self, name: str, row: int, column: int) -> int | None:
        if (family := self.families.get(name_key(name))) is None:
            self._refuse(row, column, tr("There is no family “{name}” in Families.").format(name=name))
        return family

    def read_list(self, layout: Layout, columns: Sequence[Column]) -> bool:
        needed = columns[1:] if len(self.stages) == 1 else columns
        if not require_columns(layout, needed, self.report):
            return False
        at, problems = layout.columns, len(self.report.problems)
        if unit_named(heading := layout.heading(at["minutes"])):
            layout = replace(layout, units={"minutes": heading})
        known = {"stage": self.stages, "from": self.families, "to": self.families}
        read = read_table(layout, columns, self.report, known=Known(known))
        review_headings(layout, "setups", columns, read.numbers, self.report)
        stage_name = "" if "stage" in at else next(iter(self.stages))
        for content, number in zip(read.contents, read.numbers, strict=True):
            stage_name, text = content.get("stage") or stage_name, content["minutes"]
            stage = self._stage(stage_name, number, at.get("stage", 0))
            source, to = (self._family(content[key], number, at[key]) for key in ("from", "to"))
            if stage is None or source is None or to is None or not text:
                continue
            if to in (source, IDLE_ID) and means_no_change(text):
                continue
            try:
                setup_seconds(text)
                if self.setups.setdefault(stage, {}).setdefault(source, {}).setdefault(to, text) != text:
                    message = tr("{stage} has two setups from {source} to {to}.")
                    raise CellError(message.format(stage=stage_name, source=content["from"], to=content["to"]))
            except CellError as error:
                if not text.startswith("="):  # a formula without a result is reported already
                    self._refuse(number, at["minutes"], str(error))
        return len(self.report.problems) == problems

    def read_matrices(self, layout: Layout) -> bool:
        if not require_columns(layout, SETUPS.columns, self.report):
            return False
        keys, self.origin.header = layout.columns, layout.header
        everything = replace(layout, columns={str(index): index for index in range(len(layout.headings))})
        sieve = RowFilter(everything, [keys["from"], keys["stage"]], [], {keys["from"]: self.families})
        numbers = sieve.rows(self.report)
        targets = self._targets(layout, numbers)
        sources = self._sources(layout, numbers)
        corner = next((index for index in keys.values() if unit_in(layout.heading(index))), keys["from"])
        unit = unit_in(layout.heading(corner))
        if name_key(unit) in ("family", "to", "產品族", "产品族"):
            unit = ""
        beside = [index for index in range(layout.width) if index not in {*keys.values(), *targets.values()}]
        remarks = [*sieve.remarks, "\t".join(filter(None, map(layout.heading, beside)))]
        unit = (
            unit
            or self._unit_at_edges(layout, targets, beside, numbers)
            or unit_around(MINUTES, remarks, self.sheet, self.report)
        )
        self._fill(sources, targets, unit, layout.place(corner))
        return True

    def _unit_at_edges(
        self, layout: Layout, targets: Mapping[int, int], beside: Sequence[int], numbers: Sequence[int]
    ) -> str:
        """From the families' headings, or a column beside the matrix. They must all be the same."""
        headings = {at: layout.heading(at) for at in targets.values()}
        said = [
            (unit_in(text), layout.header, at) for at, text in headings.items() if name_key(text) not in self.families
        ]
        said += [(cell_at(self.sheet.rows[row], at), row, at) for row in numbers for at in beside]
        said = [each for each in said if is_unit_word(each[0])]
        for text, row, column in said:
            if unit_named(text) != unit_named(said[0][0]):
                message = tr("“{unit}” is another unit than “{other}”. Give all setups in one unit.")
                self._refuse(row, column, message.format(unit=text, other=said[0][0]))
                break
        return said[0][0] if said else ""

    def _targets(self, layout: Layout, numbers: Sequence[int]) -> dict[int, int]:
        """Each family's column."""
        targets: dict[int, int] = {}
        for index in (index for index in range(layout.width) if index not in layout.columns.values()):
            heading = as_name(cell_at(self.sheet.rows[layout.header], index))
            bare = split_unit(heading)[0] if is_unit_word(unit_in(heading)) else heading
            family = self.families.get(name_key(heading), self.families.get(name_key(bare)))
            if family is not None and family not in targets:
                targets[family] = self.origin.columns[str(family)] = index
            elif any(_holds_time(cell_at(self.sheet.rows[number], index)) for number in numbers):
                unknown = tr("There is no family “{name}” in Families.")
                message = unknown if family is None else tr("The name {name} is used twice.")
                self._refuse(layout.header, index, message.format(name=heading))
        return targets

    def _sources(self, layout: Layout, numbers: Sequence[int]) -> dict[tuple[int, int], int]:
        """The row of each stage and family. A stage's name need stand only in its first row."""
        keys, stage_name = layout.columns, ""
        sources: dict[tuple[int, int], int] = {}
        for number in numbers:
            row = self.sheet.rows[number]
            stage_name, name = as_name(cell_at(row, keys["stage"])) or stage_name, as_name(cell_at(row, keys["from"]))
            stage = self._stage(stage_name, number, keys["stage"])
            if stage is None or (source := self._family(name, number, keys["from"])) is None:
                continue
            if sources.setdefault((stage, source), number) != number:
                self._refuse(
                    number, keys["from"], tr("{stage} has two rows from {name}.").format(stage=stage_name, name=name)
                )
        self.origin.rows.update(sources.items())
        return sources

    def _fill(self, sources: dict[tuple[int, int], int], targets: dict[int, int], unit: str, unit_place: str) -> None:
        # The containers hand out one object for equal cells, so a million cells are a few hundred to read.
        distinct: dict[int, tuple[str, int, int]] = {}
        lines, columns = {}, list(targets.values())
        for (stage, source), number in sources.items():
            row = self.sheet.rows[number] + [""] * (max(columns, default=0) + 1 - len(self.sheet.rows[number]))
            for free in (source, IDLE_ID):
                if free in targets and means_no_change(row[targets[free]]):
                    row[targets[free]] = ""
            line = lines[stage, source] = list(map(row.__getitem__, columns))
            if not distinct.keys() >= set(map(id, line)):
                for text, column in zip(line, columns, strict=True):
                    distinct.setdefault(id(text), (text, number, column))
        texts = [text for text, _, _ in distinct.values()]
        places = [(row, column) for _, row, column in distinct.values()]
        report = Report(notes=self.report.notes, warnings=self.report.warnings)
        habits = learn_habits([(Kind.NUMBER, texts)])
        read = ColumnReader(self.sheet, MINUTES, places, habits, report).read(texts, unit, unit_place)
        self.report.problems += report.problems[:_MOST_PROBLEMS]
        # A formula without a result has been reported, and is not to be again as no number.
        spelt = {
            id(text): "0" if isinstance(text, Uncalculated) else each for text, each in zip(texts, read, strict=True)
        }
        for (stage, source), line in lines.items():
            minutes = list(map(spelt.__getitem__, map(id, line)))
            self.setups.setdefault(stage, {})[source] = dict(compress(zip(targets, minutes, strict=True), minutes))


def _holds_time(text: str) -> bool:
    return cells.is_number(text) or isinstance(text, Uncalculated) or bool(re.fullmatch(r"\d+(:\d\d)+", text))
