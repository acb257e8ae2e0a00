"""What may be wrong with a list of orders as a whole: its due dates, its priorities, lots that are cancelled."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from packplan.io.read import units
from packplan.io.read.containers.grid import Number
from packplan.io.read.layout import FILL_DOWN, Layout
from packplan.io.read.matching import cell_at, unit_in
from packplan.io.read.report import Report
from packplan.io.read.review import column_flag
from packplan.io.read.table import Read
from packplan.io.tables import dates, marks
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.headings import key_of, simplified
from packplan.io.tables.tables import Row, Tables
from packplan.text import listing, sentences, tr

RANK, WEIGHT, WHOLE_DAY, EXACT = "rank", "weight", "day", "exact"
WHOLE_DAY_DOWN = f"{WHOLE_DAY}, {FILL_DOWN}"
READINGS: dict[str, tuple[str, ...]] = {
    "priority": (WEIGHT, RANK),
    "due": (EXACT, WHOLE_DAY, FILL_DOWN, WHOLE_DAY_DOWN),
}
READINGS |= dict.fromkeys(("family", "ready", "customer"), (FILL_DOWN,))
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
_ENOUGH_LOTS, _FEW_LOTS, _LONGEST_STATE = 5, 2, 60


def review_orders(layout: Layout, read: Read, report: Report, from_erp: bool) -> None:
    """Mends `read` where the user or the heading has said how. A plant workbook's own figures are doubted less."""
    if "due" in layout.columns:
        _review_midnight(layout, read.contents, report)
        _review_gaps(layout, read, report, from_erp)
    if "due" in layout.columns and "ready" in layout.columns:
        _review_windows(layout, read, report)
    _review_marks(layout, read.contents, report)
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
    if layout.says("due", WHOLE_DAY):
        for content in at_midnight:
            content["due"] = content["due"].removesuffix(" 00:00")
    elif dated and len(at_midnight) == len(dated) and not layout.says("due", EXACT):
        message = tr(
            "{place}: Every Due is at 00:00, the start of its day. If the end of the day is meant, leave the time out, "
            'or say so in the preview or with --column "{heading}=Due (day)".'
        )
        index = layout.columns["due"]
        report.warn(message.format(place=layout.place(index), heading=layout.heading(index)))


def _review_gaps(layout: Layout, read: Read, report: Report, from_erp: bool) -> None:
    """A pivot table or a grouped report gives a date once, on the first of the rows that share it."""
    index = layout.columns["due"]
    texts = [cell_at(layout.sheet.rows[number], index) for number in read.numbers]
    first = next((at for at, text in enumerate(texts) if text), len(texts))
    gaps = [at for at in range(first, len(texts)) if not texts[at]]
    repeats = sum(bool(text) and text == below for text, below in pairwise(texts))
    is_likely = len(gaps) > repeats if from_erp else len(gaps) > max(1, len(texts) // 5) and not first and not repeats
    if is_likely and "due" not in layout.units:
        message = tr(
            "{place}: These lots have no Due, so they are never late: {lots}. If a date stands once for a group of "
            "rows, fill it down: in the table, in the preview or with {flag}."
        )
        lots = listing([read.contents[at].get("name") or str(read.numbers[at] + 1) for at in gaps])
        flag = column_flag(layout, index, f"Due ({FILL_DOWN})")
        report.warn(message.format(place=layout.sheet.place(read.numbers[gaps[0]], index), lots=lots, flag=flag))


def _review_windows(layout: Layout, read: Read, report: Report) -> None:
    early = []
    for content, number in zip(read.contents, read.numbers, strict=True):
        with suppress(CellError):
            if (
                content["due"]
                and content["ready"]
                and dates.when(content["due"]).deadline < dates.when(content["ready"]).at
            ):
                early.append((number, content.get("name") or str(number + 1)))
    if early:
        message = tr(
            "{place}: Due is before Ready, so these lots will be late whatever the plan: {lots}. "
            "See whether the columns “{due}” and “{ready}” are swapped."
        )
        headings = {key: layout.heading(layout.columns[key]) for key in ("due", "ready")}
        place = layout.sheet.place(early[0][0], layout.columns["due"])
        report.warn(message.format(place=place, lots=listing([name for _, name in early]), **headings))


def _review_marks(layout: Layout, contents: Sequence[dict[str, str]], report: Report) -> None:
    """Few lots are held or hot, so a word that marks most of them may be the file's word for no."""
    messages = {
        "hold": tr("{place}: “{heading}” puts {count:,} of {total:,} lots on hold, so they are not planned: {words}."),
        "hot": tr("{place}: “{heading}” makes {count:,} of {total:,} lots hot: {words}."),
    }
    for key in (key for key in messages if key in layout.columns and len(contents) > _FEW_LOTS):
        words = Counter(each[key] for each in contents if each[key].startswith("#") or marks.is_marked(each[key]))
        if words.total() * 2 > len(contents):
            index, usual = layout.columns[key], listing([f"“{word[:30]}”" for word, _ in words.most_common()])
            text = messages[key].format(
                place=layout.place(index), heading=layout.heading(index), count=words.total(), total=len(contents),
                words=usual,
            )  # fmt: skip
            report.warn(sentences(text, tr("If a word means no, clear it, or leave the column unread.")))


def review_progress(layout: Layout, before: Tables, lots: Sequence[Row], report: Report) -> None:
    """`lots` are those of the file, as they will stand in Orders."""
    old = {row.id: row for row in before.rows["orders"]}

    def starts_over(lot: Row) -> bool:
        if lot.get("done"):
            return False
        was = old.get(lot.id, lot)
        is_there_still = lot.get("at_stage") and name_key(lot.get("at_stage")) == name_key(was.get("at_stage"))
        had_begun = was.get("done").strip("0") and (is_there_still or lot.get("on_machine") == was.get("on_machine"))
        return bool(had_begun or (lot.get("on_machine") and "done" not in layout.columns and lot != old.get(lot.id)))

    if names := [lot.name for lot in lots if starts_over(lot)]:
        message = tr(
            "{place}: There is no Done for lots that are under way ({count:,}), "
            "so they start their stage from the first die: {lots}"
        )
        report.warn(message.format(place=layout.sheet.place(), count=len(names), lots=listing(names, 12)))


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
