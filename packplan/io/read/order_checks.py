"""What may be wrong with a list of orders as a whole: its due dates, its priorities, lots that are cancelled."""

import re
from collections import Counter
from collections.abc import Sequence

from packplan.io.read import units
from packplan.io.read.containers.grid import Number
from packplan.io.read.layout import Layout
from packplan.io.read.matching import cell_at, unit_in
from packplan.io.read.report import Report
from packplan.io.read.table import Read
from packplan.io.tables import marks
from packplan.io.tables.cells import name_key
from packplan.io.tables.headings import key_of, simplified
from packplan.text import listing, tr

RANK, WEIGHT, WHOLE_DAY, EXACT = "rank", "weight", "day", "exact"
READINGS = {"priority": (WEIGHT, RANK), "due": (EXACT, WHOLE_DAY)}
"""What the user may say of these columns, in the place of a unit."""
_ONE_IS_FIRST = re.compile(
    r"(?<![\d-])[01]\s*(=|:|is|-|为|是)?\s*(the )?(high|top|most|first|urgent|hot|rush|最?[高急]|最?优先|最?紧急|特急)"
    r"|(low|small)(er|est)?( number| value)?\s*(=|is|:)?\s*(first|more|most|high|urgent|better)|[越愈]小[越愈]|小者优先"
    r"|[2-9]\d*\s*[=:]\s*low"
)
_RANK_WORD = re.compile(r"rank|seq|order|顺序|顺位|排名|排序|优先序|순위")
_STATUS = re.compile(r".*(status|state|状态|状况)")
_STOP_FLAG = re.compile(
    r"(is)?(cancell?(ed)?|void(ed)?|delet(ed|ion)|blocked)(flag|ind(icator)?)?|loekz|hold(code|type)"
    r"|(已|是否|客户|订单)?(取消|作废|删除|暂停|冻结)(标记)?"
)
_CANCELLED = re.compile(r"\b(cancell?ed|voided|deleted)\b|^\W*(cancel|void)\W*$|取消|作废|删除|キャンセル|취소")
"""In any column, such as one of remarks."""
_STOPPED = re.compile(
    r"\b(canc(el)?|cncl|cxl|scrap(ped)?|closed|terminated|shipped|teco|dlfl|clsd|(on)?hold|held|blocked|suspended)\b"
    r"|报废|结案|关闭|已出货|扣留|暂停|冻结"
)
"""In a column of statuses."""
_ENOUGH_LOTS, _LONGEST_STATE = 5, 60


def review_orders(layout: Layout, read: Read, report: Report, from_erp: bool) -> None:
    """Mends `read` where the user or the heading has said how. A plant workbook's own figures are doubted less."""
    if "due" in layout.columns:
        _review_midnight(layout, read.contents, report)
    if "priority" in layout.columns:
        _review_priorities(layout, read.contents, report, from_erp)
    if "done" in layout.columns and "done" not in layout.units and "quantity" in layout.columns:
        _review_done(layout, read.contents, report)
    _review_status(layout, read, report)


def no_due_dates(layout: Layout, report: Report) -> None:
    message = tr("{place}: No due date was found, so no lot can be late. The headings are: {headings}")
    report.warn(message.format(place=layout.sheet.place(), headings=listing(list(filter(None, layout.headings)), 20)))


def _review_midnight(layout: Layout, contents: Sequence[dict[str, str]], report: Report) -> None:
    dated = [content for content in contents if content["due"]]
    at_midnight = [content for content in dated if content["due"].endswith(" 00:00")]
    if layout.units.get("due") == WHOLE_DAY:
        for content in at_midnight:
            content["due"] = content["due"].removesuffix(" 00:00")
    elif dated and len(at_midnight) == len(dated) and "due" not in layout.units:
        message = tr(
            "{place}: Every Due is at 00:00, the start of its day. If the end of the day is meant, leave the time out, "
            'or say so in the preview or with --column "{heading}=Due (day)".'
        )
        index = layout.columns["due"]
        report.warn(message.format(place=layout.place(index), heading=layout.heading(index)))


def _review_priorities(layout: Layout, contents: Sequence[dict[str, str]], report: Report, from_erp: bool) -> None:
    index, said = layout.columns["priority"], layout.units.get("priority")
    heading = simplified(name_key(layout.heading(index)))
    given = [content for content in contents if re.fullmatch(r"[0-9]{1,9}", content["priority"])]
    values = [int(content["priority"]) for content in given]
    if not values or said == WEIGHT:
        return
    words = {"place": layout.place(index), "heading": layout.heading(index), "top": max(values)}
    if said == RANK or _ONE_IS_FIRST.search(heading):
        for content, value in zip(given, values, strict=True):
            content["priority"] = str(max(values) + 1 - value)
        message = tr(
            "{place}: “{heading}” is a rank, and in PackPlan higher is more urgent. "
            "So it was turned round: its {top} is read as 1."
        )
        (report.notes.append if said else report.warn)(message.format(**words))
    elif len(set(values)) > 1 and (_RANK_WORD.search(heading) or _looks_like_rank(values, from_erp)):
        message = tr(
            "{place}: “{heading}” looks like a rank, where 1 is most urgent, but in PackPlan higher is more urgent. "
            'If it is a rank, say so in the preview or with --column "{heading}=Priority (rank)".'
        )
        report.warn(message.format(**words))


def _looks_like_rank(values: Sequence[int], from_erp: bool) -> bool:
    """Urgent lots are few. So it does if every lot has its own place, or if the highest figure is the usual one."""
    counts = Counter(values)
    usual = from_erp and counts[max(values)] >= max(len(values) / 2, 2 * counts[min(values)])
    return len(values) >= _ENOUGH_LOTS and (usual or sorted(values) == list(range(1, len(values) + 1)))


def _review_done(layout: Layout, contents: Sequence[dict[str, str]], report: Report) -> None:
    quantity, done = (layout.heading(layout.columns[key]) for key in ("quantity", "done"))
    unit = units.unit_named(layout.units.get("quantity") or unit_in(quantity))
    if unit and unit != units.DIES and not unit_in(done) and any(each["done"].strip("0") for each in contents):
        message = tr("{place}: “{heading}” names no unit, and is read as dies, unlike “{other}”.")
        report.warn(message.format(place=layout.place(layout.columns["done"]), heading=done, other=quantity))


def _review_status(layout: Layout, read: Read, report: Report) -> None:
    for index, heading in enumerate(layout.headings):
        if index in layout.columns.values():
            continue
        states = [cell_at(layout.sheet.rows[number], index) for number in read.numbers]
        gone = {state for state in set(states) if _says_gone(heading, state)}
        if lots := [
            f"{lot.get('name')} ({state})" for state, lot in zip(states, read.contents, strict=True) if state in gone
        ]:
            message = tr("{place}: “{heading}” is not read, so these lots are planned all the same: {lots}")
            report.warn(message.format(place=layout.place(index), heading=heading, lots=listing(lots, 12)))


def _says_gone(heading: str, state: str) -> bool:
    if not state or len(state) > _LONGEST_STATE or (isinstance(state, Number) and state != "1"):
        return False
    if _STOP_FLAG.fullmatch(key_of(heading)):
        return not state.startswith("#") and marks.is_marked(state)
    words = simplified(name_key(state)).replace("_", " ")
    return bool(_CANCELLED.search(words) or (_STOPPED.search(words) and _STATUS.fullmatch(key_of(heading))))
