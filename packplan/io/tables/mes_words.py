"""An MES's words in Orders: parts for families, operation codes for steps, and statuses."""

import re
from collections.abc import Iterator, Mapping
from functools import cache

from packplan.io.tables import cells
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import Fault
from packplan.io.tables.headings import key_of
from packplan.io.tables.marks import is_marked
from packplan.io.tables.schema import PROGRESS
from packplan.io.tables.tables import Row, Tables
from packplan.text import mark, tr

RUNNING, WAITING, HELD, CLOSED = mark("running"), mark("waiting"), mark("held"), mark("closed")
STANDING, DOWN = mark("idle"), mark("down")
_RUN = (
    "run|running|processing|in process|生產|生產中|加工|加工中|作業中|執行|執行中|運轉|運轉中|運行|運行中|稼動|稼動中"
)
_WAIT = (
    "wait|waiting|idle|queue|queued|standby|等待|等待中|等候"
    "|待機|待機中|待料|閒置|閒置中|空閒|待加工|待生產|排隊|排隊中"
)
_SIMPLER = str.maketrans("執轉動隊當異", "执转动队当异")


def word_key(text: str) -> str:
    return key_of(text).translate(_SIMPLER)


def _by_word(words: Mapping[str, str]) -> dict[str, str]:
    return {word_key(word): meaning for meaning, own in words.items() for word in own.split("|")}


LOT_STATUSES = _by_word(
    {
        RUNNING: _RUN,
        WAITING: _WAIT,
        HELD: "hold|held|on hold|扣留|扣留中|暫停|暫停中|保留|凍結|扣貨",
        CLOSED: "closed|finished|completed|shipped|scrapped|結案|已結案|結批|關閉|完工|已完工|已完成|已出貨|報廢",
    }
)
MACHINE_STATUSES = _by_word(
    {
        RUNNING: _RUN,
        STANDING: _WAIT,
        DOWN: "down|pm|hold|maintenance|repair|停機|停機中|當機|宕機|故障|保養|保養中|維修|維修中|維護|維護中|預防保養",
    }
)


def code_key(text: str) -> str:
    """Spreadsheets take a code for a number, and write 0310 as 310 or 310.0."""
    number = re.fullmatch(r"0*(\d+|\d{1,3}(?:,\d{3})+)(?:\.0)?", key := name_key(text))
    return number[1].replace(",", "") if number else key


def part_pattern(part: str) -> re.Pattern[str]:
    """Between stars the first fit is final, so that a pattern with many of them cannot take long."""
    first, *rest = (re.escape(piece).replace(r"\?", ".") for piece in name_key(part).split("*"))
    return re.compile(first + "".join(f"(?>.*?{piece})" for piece in rest[:-1]) + (f".*{rest[-1]}" if rest else ""))


class Vocabulary:
    """What the plant's own tables say of parts and codes."""

    def __init__(self, tables: Tables) -> None:
        self._families = {name_key(row.name): row.name for row in tables.named("families")}
        self._stages = {name_key(row.name): (place, row.name) for place, row in enumerate(tables.named("stages"))}
        self._stage_codes = {code: row.name for row in tables.named("stages") for code in _codes(row)}
        self._routes: dict[str, list[Row]] = {}
        for row in tables.named("routes"):
            self._routes.setdefault(name_key(row.get("family")), []).append(row)
        self._parts = [row for row in tables.rows["parts"] if row.get("part")]
        self._plain = {name_key(row.get("part")): at for at, row in reversed(list(enumerate(self._parts)))}
        self._patterns = [
            (at, part_pattern(row.get("part")))
            for at, row in enumerate(self._parts)
            if set("*?") & set(row.get("part"))
        ]
        self.family_of, self.step_of = cache(self._family_of), cache(self._step_of)
        self.is_step = cache(self._is_step)

    def is_family(self, text: str) -> bool:
        return name_key(text) in self._families

    def _family_of(self, text: str, is_part: bool = False) -> str | None:
        """Of a family's name or a part. A text that is both counts as what its column says."""
        key = name_key(text)
        if key in self._families and not is_part:
            return self._families[key]
        fitting = next((at for at, pattern in self._patterns if pattern.fullmatch(key)), len(self._parts))
        at = min(fitting, self._plain.get(key, fitting))
        return self._families.get(name_key(self._parts[at].get("family")) if at < len(self._parts) else key)

    def _step_of(self, family: str, text: str, is_code: bool = False) -> str | None:
        """Of a name or a code. The code of a stage that the route passes by leads to the next step."""
        key, route = name_key(text), self._routes.get(name_key(family), [])
        if step := next((row.name for row in route if name_key(row.name) == key), None):
            return step
        if key not in self._stages:
            step = next((row.name for row in route if code_key(text) in _codes(row)), None)
            stage = self._stage_codes.get(code_key(text))
            return step or (stage and self._step_of(family, stage, True))
        place, stage = self._stages[key]
        places = [self._stages.get(name_key(row.get("stage")), (-1,))[0] for row in route]
        if places.count(place) == 1:
            return route[places.index(place)].name
        later = (row.name for row, at in zip(route, places, strict=True) if at > place)
        return next(later, stage) if is_code and place not in places else stage

    def _is_step(self, text: str) -> bool:
        """For any family."""
        return any(self.step_of(family, text) for family in ("", *self._routes))

    def steps(self, family: str) -> list[tuple[str, str, str]]:
        """Each step's name, stage and recipe, in process order."""
        route = self._routes.get(name_key(family), ())
        own = [(row.name, row.get("stage"), row.get("recipe") or family) for row in route]
        return own or [(stage, stage, family) for _, stage in self._stages.values()]


def _codes(row: Row) -> list[str]:
    return [code_key(code) for code in cells.names(row.get("codes"))] if "codes" in row.cells else []


def word_faults(tables: Tables) -> Iterator[Fault]:
    """In Parts, and among the codes."""
    families = tables.ids_by_name("families")
    for row in tables.rows["parts"]:
        if row.get("family") and name_key(row.get("family")) not in families:
            message = tr("There is no family “{name}” in Families.").format(name=row.get("family"))
            yield Fault(message, "parts", row.id, "family")
    for table in ("stages", "routes"):
        owners: dict[tuple[str, str], Row] = {}
        for row in tables.rows[table]:
            for code in _codes(row):
                if (owner := owners.setdefault((name_key(row.get("family")), code), row)) is not row:
                    message = tr("The code {code} already means {step}.").format(code=code, step=owner.name)
                    yield Fault(message, table, row.id, "codes")


def in_own_words(tables: Tables) -> tuple[Tables, list[Fault]]:
    """With families and steps by name, and each status as a hold or a machine. Closed lots are left out."""
    orders = tables.rows["orders"]
    has_words = tables.rows["parts"] or any("codes" in r.cells for t in ("stages", "routes") for r in tables.rows[t])
    if not has_words and not any("part" in row.cells or "status" in row.cells for row in orders):
        return tables, []
    vocabulary, changes, closed, faults = Vocabulary(tables), {}, [], list(word_faults(tables))
    for row in orders:
        status = LOT_STATUSES.get(word_key(row.get("status")))
        if status == CLOSED:
            closed.append(row.id)
            continue
        if change := _named(vocabulary, row, faults) | _by_status(row, status, faults):
            changes[row.id] = change
    tables = tables.edited("orders", changes) if changes else tables
    return tables.without("orders", closed) if closed else tables, faults


def _named(vocabulary: Vocabulary, row: Row, faults: list[Fault]) -> dict[str, str]:
    change, family, place = {}, row.get("family"), row.get("at_stage")
    if not vocabulary.is_family(family) and (part := family or row.get("part")):
        if found := vocabulary.family_of(part, True):
            change, family = {"family": found, "part": row.get("part") or part}, found
        elif not family:
            faults.append(Fault(tr("No row of Parts fits “{part}”.").format(part=part), "orders", row.id, "part"))
    if place and (step := vocabulary.step_of(family, place)) and name_key(step) != name_key(place):
        change["at_stage"] = step
    return change


def _by_status(row: Row, status: str | None, faults: list[Fault]) -> dict[str, str]:
    if not (word := row.get("status")):
        return {}
    if status is None:
        message = tr("The status “{word}” is not known. It must say running, waiting, held or closed.")
        faults.append(Fault(message.format(word=word), "orders", row.id, "status"))
        return {}
    if status == RUNNING and not row.get("on_machine"):
        faults.append(Fault(tr("The lot is running, but no machine is named."), "orders", row.id, "status"))
        return {}
    change = {"status": ""} if status == RUNNING else {"status": "", **taken_off()}
    if status == HELD and (row.get("hold").startswith("#") or not is_marked(row.get("hold"))):
        change["hold"] = word
    return change


def taken_off() -> dict[str, str]:
    """The cells that take a lot off its machine. Its dies done stay."""
    return dict.fromkeys({"on_machine", *PROGRESS["on_machine"]} - {"done", "die_done"}, "")
