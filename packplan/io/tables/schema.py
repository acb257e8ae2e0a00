"""One description of the tables. It drives the editors, paste, import, export and the template."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache

from packplan.io.tables.cells import name_key
from packplan.text import mark, tr


class Kind(Enum):
    NAME = auto()
    TEXT = auto()
    REFERENCE = auto()
    REFERENCES = auto()
    NUMBER = auto()
    WHOLE = auto()
    WHEN = auto()
    TIME = auto()
    DAYS = auto()
    UNIT = auto()


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    """As the workbook has it."""
    kind: Kind
    note: str
    aliases: str = ""
    """Other headings, separated by |, the surest first."""
    required: bool = False
    refers_to: str = ""
    stage: str = ""
    """For a column that each stage has, the stage's name."""
    rare: bool = False
    """Beyond the usual workbook, so written only when it holds something."""
    floor: bool = False
    """Of the packaging floor, so shown and written only when it holds something or is asked for."""

    @property
    def is_attribute(self) -> bool:
        return self.key.startswith(_ATTRIBUTE)

    @property
    def label(self) -> str:
        return self.heading if self.is_attribute else tr(self.heading).format(stage=self.stage)

    @property
    def title(self) -> str:
        return self.heading if self.is_attribute else self.heading.format(stage=self.stage)


@dataclass(frozen=True)
class Table:
    key: str
    sheet: str
    aliases: str
    columns: tuple[Column, ...] = ()
    required: bool = True
    rare: bool = False
    """Of the packaging floor, so shown and written only when it is used or asked for."""


IDLE = mark("Idle")
IDLE_NAMES = frozenset({"idle", "閒置", "闲置", "待機", "空機"})
USUAL_STAGES = (
    mark("Taping"), mark("Lapping"), mark("Die saw"), mark("Die bond"), mark("Wire bond"), mark("Molding"),
    mark("Marking"), mark("Plating"), mark("Trimming"), mark("Forming"), mark("Final test"),
)  # fmt: skip
FAMILY_NAMES = frozenset({"family", "產品族", "产品族"})
"""As the attribute of a setup rule."""
NOTES_SHEET = "Notes"
PER_DIE, UPH = "s/die", "UPH"

_ATTRIBUTE = "attribute:"
_MODEL = "Machine model|Machine type|機型|機台型號|型號|机型|型号"
_SPLIT_BEFORE = "Split stage|分批站別|分批站|分批站别"
_STAGE = "Stage name|Process|Step|Operation|站別|製程|工序|站點|製程站|站别"
_MACHINE = "Machine name|Machine ID|Machine no|Equipment|Tool|機台|機台編號|機台名稱|機臺|設備|機器|机台"
_FAMILY = (
    "Product family|Family name|產品族|產品族群|產品系列|產品別|产品族|Product type|Product|產品|Device|Package|機種"
)


def _stage_reference(key: str, heading: str, note: str, aliases: str, required: bool = False) -> Column:
    return Column(key, heading, Kind.REFERENCE, note, aliases, required, "stages")


SETTINGS = Table(
    "settings",
    mark("Settings"),
    "Setting|設定|设置",
    (
        Column(
            "setting", mark("Setting"), Kind.TEXT, mark("The name of the setting."), "Name|設定|項目|設定項目", True
        ),
        Column("value", mark("Value"), Kind.TEXT, mark("Plan start is a date and time."), "值|設定值|數值|內容", True),
    ),
)
PLAN_START = Column(
    "start",
    mark("Plan start"),
    Kind.WHEN,
    mark("A date and time."),
    "Start|Plan start time|排程開始|計畫開始|計劃開始|開始時間|排程開始時間",
)
SPLIT_BEFORE = _stage_reference(
    "split_before", mark("Split before"), mark("Lots run whole before this stage. Blank: the first."), _SPLIT_BEFORE
)
MARGIN = Column(
    "margin",
    mark("Safety margin (min)"),
    Kind.NUMBER,
    mark("Optimise tries to finish every lot this long before it is due. Blank: none."),
    "Margin|安全餘裕|安全余裕",
)
SETTING_ROWS = (PLAN_START, SPLIT_BEFORE, MARGIN)
"""A setting's place here is its row in a fault."""
USUAL_MARGIN = "180"
STAGES = Table(
    "stages",
    mark("Stages"),
    "Stage|站別|製程|工序",
    (
        Column("name", mark("Stage"), Kind.NAME, mark("One row for each stage, in process order."), _STAGE, True),
        Column(
            "default_setup",
            mark("Default setup (min)"),
            Kind.NUMBER,
            mark("Used wherever this stage's setup matrix is blank."),
            "預設改機|預設改機時間|預設換線|預設換線時間",
        ),
        Column(
            "wait",
            mark("Wait after (min)"),
            Kind.NUMBER,
            mark("Clock time that a lot must rest after this stage, such as a cure."),
            "Wait|站後等待|等待時間|等待",
        ),
        Column(
            "unit",
            mark("Speed unit"),
            Kind.UNIT,
            mark("Whether Families gives this stage's speed in s/die or in UPH."),
            "速度單位",
            rare=True,
        ),
    ),
)
MACHINES = Table(
    "machines",
    mark("Machines"),
    "Machine|Machine groups|機台|機臺|設備|机台",
    (
        _stage_reference("stage", mark("Stage"), mark("A stage's rows are its machine group."), _STAGE, True),
        Column("name", mark("Machine"), Kind.NAME, mark("A name that no other machine has."), _MACHINE, True),
        Column(
            "model", mark("Model"), Kind.TEXT, mark("Speeds can give each model its own speed."), _MODEL, floor=True
        ),
        Column(
            "capacity",
            mark("Capacity (min)"),
            Kind.NUMBER,
            mark("The most runs and setups that it may have in this plan. Blank: no limit."),
            "產能|可用時間|产能",
        ),
        Column(
            "current",
            mark("Current family"),
            Kind.REFERENCE,
            mark("What it is set up for at the plan start. Blank: Idle."),
            "目前產品族|現有產品族|當前產品族",
            refers_to="families",
        ),
        Column(
            "families",
            mark("Families"),
            Kind.REFERENCES,
            mark("The families that it is qualified for, with commas between. Blank: all."),
            "Qualified families|可生產產品族|認證產品族|產品族",
            refers_to="families",
        ),
        Column(
            "setup_for",
            mark("Setting up for"),
            Kind.REFERENCE,
            mark("The family of a setup that is under way at the plan start."),
            "改機中產品族|換線中產品族",
            refers_to="families",
            rare=True,
        ),
        Column(
            "setup_done",
            mark("Setup done (min)"),
            Kind.NUMBER,
            mark("How much of that setup is done."),
            "已改機|已換線",
            rare=True,
        ),
        Column(
            "tool_asked",
            mark("Waiting for a tool since"),
            Kind.WHEN,
            mark("The machine that has waited longest gets a tool first. Advancing the plan fills this in."),
            "開始等候治具時間",
            rare=True,
        ),
    ),
)
FAMILIES = Table(
    "families",
    mark("Families"),
    "Family|Products|Product families|產品族|產品|产品族",
    (
        Column("name", mark("Family"), Kind.NAME, mark("Lots of one family share speeds and setups."), _FAMILY, True),
        Column(
            "sub_lot_size",
            mark("Sub-lot size"),
            Kind.WHOLE,
            mark("A larger lot is split into sub-lots of at most this many dies. Blank: lots stay whole."),
            "子批大小|子批量|子批批量|分批量",
            floor=True,
        ),
    ),
)
SETUPS = Table(
    "setups",
    mark("Setups"),
    "Setup|Setup matrix|Changeovers|改機|改機時間|改機矩陣|換線|換線時間|換線矩陣|换线",
    (
        _stage_reference("stage", mark("Stage"), mark("Each stage has its own matrix, in minutes."), _STAGE, True),
        Column(
            "from",
            mark("From"),
            Kind.REFERENCE,
            mark("The family that the machine changes from, or Idle."),
            "From family|From/To|從|由|起|前一產品族|原產品族|來源",
            True,
            "families",
        ),
    ),
    required=False,
)
ORDERS = Table(
    "orders",
    mark("Orders"),
    "Order|Lots|工單|訂單|批號|工单|订单",
    (
        Column(
            "name",
            mark("Lot"),
            Kind.NAME,
            mark("A number that no other lot has."),
            "Lot no|Lot number|Lot ID|Lot name|批號|批号|批次|批次號|生產批號"
            "|Batch|Work order|Job|Order no|Order|工單|工單號|工單號碼|工單編號",
            True,
        ),
        Column("family", mark("Family"), Kind.REFERENCE, mark("A name from Families."), _FAMILY, True, "families"),
        Column(
            "quantity",
            mark("Quantity"),
            Kind.WHOLE,
            mark("The number of dies."),
            "Qty|Die qty|Lot qty|Dies|Lot size|Order qty|數量|数量|顆數|晶粒數|批量",
            True,
        ),
        Column(
            "ready",
            mark("Ready"),
            Kind.WHEN,
            mark("The earliest start. Blank: the plan start."),
            "Ready time|Ready date|Release|Release date|Release time|Available"
            "|可開工時間|可開工日|可開工|可开工时间|投料時間|投料日|投料日期|到料時間",
        ),
        Column(
            "due",
            mark("Due"),
            Kind.WHEN,
            mark("A date without a time is the end of that day. Blank: never late."),
            "Due date|Due time|Deadline|交期|交貨日|交貨日期|到期日|交货期|Delivery date|Ship date|需求日期",
        ),
        Column(
            "priority",
            mark("Priority"),
            Kind.WHOLE,
            mark(
                "It only weighs lateness, which counts this many times. To finish a lot earlier, mark it Hot. Blank: 1."
            ),
            "Prio|優先級|優先度|優先權|優先順序|优先级",
        ),
        Column(
            "customer",
            mark("Customer"),
            Kind.TEXT,
            mark("For colours and printed sheets."),
            "Customer name|Client|客戶|客戶名稱|客户",
        ),
        Column(
            "hold",
            mark("Hold"),
            Kind.TEXT,
            mark("A reason, or yes. A lot on hold is not planned."),
            "On hold|Hold reason|扣留|扣留原因",
            floor=True,
        ),
        Column(
            "hot",
            mark("Hot"),
            Kind.TEXT,
            mark("Yes finishes the lot as early as it can without making others late."),
            "Hot lot|急件",
            floor=True,
        ),
        Column(
            "sub_lots",
            mark("Sub-lots"),
            Kind.WHOLE,
            mark("How many sub-lots it is split into; 1 keeps it whole. Blank: by its family's Sub-lot size."),
            "子批數|子批数|分批數|分批数",
            floor=True,
        ),
        replace(SPLIT_BEFORE, note=mark("The lot runs whole before this stage. Blank: as the plant does."), floor=True),
        Column(
            "mother",
            mark("Mother lot"),
            Kind.TEXT,
            mark("For a sub-lot that exists already. The rows of one mother lot count as one lot."),
            "Mother lot no|Mother lot ID|Parent lot|母批|母批號|母批号",
            floor=True,
        ),
        _stage_reference(
            "at_stage",
            mark("At stage"),
            mark("Work in progress: the stages before this one are finished."),
            "Current stage|目前站別|所在站別|目前製程",
        ),
        Column(
            "on_machine",
            mark("On machine"),
            Kind.REFERENCE,
            mark("The machine on which it is running at the plan start."),
            "Current machine|目前機台|所在機台|加工機台",
            refers_to="machines",
        ),
        Column(
            "done",
            mark("Done"),
            Kind.WHOLE,
            mark("The dies already done on that machine."),
            "Done qty|Dies done|已完成|已完成數|完成數量|已完成數量",
        ),
        Column(
            "die_done",
            mark("Next die done (s)"),
            Kind.NUMBER,
            mark("Seconds already spent on the next die. Advancing the plan fills this in."),
            "下一顆已加工",
            rare=True,
        ),
        Column(
            "rests_until",
            mark("Waiting until"),
            Kind.WHEN,
            mark("The end of a wait after the last stage, such as a cure. Advancing the plan fills this in."),
            "等待至",
            rare=True,
        ),
    ),
)
PROGRESS = ("at_stage", "rests_until", "on_machine", "done", "die_done")
"""The columns of work in progress. Each is a detail of those before it."""
SHIFTS = Table(
    "shifts",
    mark("Shifts"),
    "Shift|班別|班次|班表|班别",
    (
        Column(
            "name",
            mark("Shift"),
            Kind.TEXT,
            mark("With no shifts, the plant is always open."),
            "Shift name|班別|班次|班别",
            True,
        ),
        Column(
            "start", mark("Start"), Kind.TIME, mark("A time of day."), "Start time|From|開始|開始時間|上班時間", True
        ),
        Column(
            "end",
            mark("End"),
            Kind.TIME,
            mark("If it is not after the start, the shift ends the next day."),
            "End time|To|結束|結束時間|下班時間",
            True,
        ),
        Column(
            "days",
            mark("Days"),
            Kind.DAYS,
            mark("The days on which it starts, like Mon-Fri. Blank: every day."),
            "Weekdays|Day|星期|工作日|適用日",
        ),
    ),
    required=False,
)
DOWNTIME = Table(
    "downtime",
    mark("Downtime"),
    "Downtimes|Maintenance|停機|停機時間|保養|停机",
    (
        Column(
            "machine", mark("Machine"), Kind.REFERENCE, mark("Blank: the whole plant."), _MACHINE, refers_to="machines"
        ),
        Column("from", mark("From"), Kind.WHEN, mark("A date and time."), "Start|Start time|起|從|開始|開始時間", True),
        Column(
            "to",
            mark("To"),
            Kind.WHEN,
            mark("A date without a time is the end of that day."),
            "End|End time|Until|迄|到|至|結束|結束時間",
            True,
        ),
        Column("reason", mark("Reason"), Kind.TEXT, mark("Shown on the board."), "原因|事由|停機原因"),
    ),
    required=False,
)
SPEEDS = Table(
    "speeds",
    mark("Speeds"),
    "Model speeds|機型速度|机型速度",
    (
        _stage_reference("stage", mark("Stage"), mark("A name from Stages."), _STAGE, True),
        Column("family", mark("Family"), Kind.REFERENCE, mark("A name from Families."), _FAMILY, True, "families"),
        Column("model", mark("Model"), Kind.TEXT, mark("A model of this stage, from Machines."), _MODEL, True),
        Column(
            "uph",
            mark("UPH"),
            Kind.NUMBER,
            mark("Dies an hour on this model, instead of the family's speed. 0: the model cannot run it."),
            "Units per hour|每小時產出",
            True,
        ),
    ),
    required=False,
    rare=True,
)
RULES = Table(
    "rules",
    mark("Setup rules"),
    "Setup rule|改機規則|換線規則|改机规则|换线规则",
    (
        _stage_reference("stage", mark("Stage"), mark("A name from Stages."), _STAGE, True),
        Column(
            "attribute",
            mark("Attribute"),
            Kind.TEXT,
            mark("Family, or a column that you add to Families, such as Package. A setup adds up all that change."),
            "屬性|属性",
            True,
        ),
        Column("from", mark("From"), Kind.TEXT, mark("The value before the change. Blank: any."), "從|由|起|从"),
        Column("to", mark("To"), Kind.TEXT, mark("The value after the change. Blank: any."), "到|至|迄"),
        Column(
            "minutes",
            mark("Minutes"),
            Kind.NUMBER,
            mark("What this change adds to the setup."),
            "Min|Setup|Setup time|分鐘|分钟|改機時間|換線時間",
            True,
        ),
    ),
    required=False,
    rare=True,
)
TOOLS = Table(
    "tools",
    mark("Tools"),
    "Tooling|治具",
    (
        _stage_reference("stage", mark("Stage"), mark("A name from Stages."), _STAGE, True),
        Column(
            "name", mark("Tool"), Kind.NAME, mark("Such as a heat block or a mold."), "Tool name|治具|治具名稱", True
        ),
        Column(
            "count",
            mark("Count"),
            Kind.WHOLE,
            mark("How many there are. A run waits until one is free."),
            "Quantity|Qty|數量|数量|套數",
            True,
        ),
        Column(
            "families",
            mark("Families"),
            Kind.REFERENCES,
            mark("The families that need it, with commas between."),
            "Family|產品族|产品族",
            True,
            "families",
        ),
    ),
    required=False,
    rare=True,
)

ROW_TABLES = {
    table.key: table for table in (STAGES, MACHINES, FAMILIES, ORDERS, SHIFTS, DOWNTIME, SPEEDS, RULES, TOOLS)
}
SHEETS = (SETTINGS, STAGES, MACHINES, FAMILIES, SETUPS, ORDERS, SHIFTS, DOWNTIME, SPEEDS, RULES, TOOLS)
READING_ORDER = (SETTINGS, STAGES, MACHINES, RULES, FAMILIES, SETUPS, ORDERS, SHIFTS, DOWNTIME, SPEEDS, TOOLS)
"""The rules say which columns of Families are attributes."""

_STAGE_COLUMNS = {
    "rate": (mark("{stage} (s/die)"), mark("Seconds a die. Blank: the family skips this stage.")),
    "uph": (mark("{stage} (UPH)"), mark("Dies an hour. Blank: the family skips this stage.")),
    "min": (mark("{stage} (min)"), mark("The lot's own run time here, instead of its family's. 0 skips the stage.")),
}
UNITS_OF_TABLE = {"families": ("rate", "uph"), "orders": ("min",)}
_UNITS = {
    "rate": "s/die|sec/die|secs/die|seconds/die|s/pc|s/pcs|秒/顆|秒/粒|秒/颗",
    "uph": "uph|dies/h|dies/hour|pcs/h|pcs/hr|顆/時|顆/小時",
    "min": "min|mins|minute|minutes|分|分鐘|分钟",
    "s": "s|sec|seconds|秒",
    "count": "pcs|pc|ea|die|dies|units|顆|粒|個",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split("|")}


def stage_column(unit: str, stage_id: int, stage: str) -> Column:
    heading, note = _STAGE_COLUMNS[unit]
    return Column(f"{unit}:{stage_id}", heading, Kind.NUMBER, note, stage=stage, rare=unit == "min")


def attribute_key(attribute: str) -> str:
    return _ATTRIBUTE + name_key(attribute)


def family_columns(attributes: Sequence[str]) -> list[Column]:
    """A heading such as Package can stand for Family, but not where it is an attribute."""
    name, *others = FAMILIES.columns
    taken = set(map(name_key, attributes))
    aliases = "|".join(alias for alias in name.aliases.split("|") if name_key(alias) not in taken)
    note = mark("An attribute. Setup rules say what a change of it takes.")
    own = [Column(attribute_key(each), each, Kind.TEXT, note) for each in attributes]
    return [replace(name, aliases=aliases), *own, *others]


def heading_key(text: str) -> str:
    return re.sub(r"[\s._\-:*#/\\]", "", name_key(text))


@lru_cache(maxsize=4096)
def split_unit(heading: str) -> tuple[str, str | None]:
    """The heading without its bracket, and what the bracket says: a unit's key if it is one that we know."""
    match = re.fullmatch(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]\s*[*:]?", name_key(heading))
    if not match:
        return heading, None
    unit = match[2].replace(" ", "").rstrip(".")
    return match[1], _UNIT_OF.get(unit, unit)


def spellings(first: str, aliases: str) -> list[str]:
    return [heading_key(split_unit(text)[0]) for text in (first, *aliases.split("|")) if text]
