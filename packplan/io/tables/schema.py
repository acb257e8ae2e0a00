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
    or_to: str = ""
    """A second table whose names will do as well."""
    may_be_blank: bool = False
    """A required column that must be there, since its blank cells mean something."""
    stage: str = ""
    """For a column that each stage or step has, its name."""
    rare: bool = False
    """Beyond the usual workbook, so written only when it holds something."""
    floor: bool = False
    """Of the packaging floor, so shown and written only when it holds something or is asked for."""

    @property
    def must_be_filled(self) -> bool:
        return self.required and not self.may_be_blank

    @property
    def is_attribute(self) -> bool:
        """Whether its heading is the planner's: an attribute of Families, or an own column of Orders."""
        return self.key.startswith((_ATTRIBUTE, OWN))

    @property
    def label(self) -> str:
        return self.heading if self.is_attribute else tr(self.heading).format(stage=self.stage)

    @property
    def title(self) -> str:
        if self.key.startswith(OWN):
            return f"{self.heading} ({KEEP})"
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
PER_DIE, UPH, PER_RUN = "s/die", "UPH", "min"
SPEED_UNITS = {PER_DIE: "rate", UPH: "uph", PER_RUN: "run"}
"""How the keys of their columns in Families begin."""

_ATTRIBUTE, _STEP = "attribute:", "step:"
OWN = "own:"
"""Before its heading, the key of a column of Orders that the planner keeps for reference."""
KEEP = "keep"
"""Makes a heading one of those: in brackets after it, or as the column that it stands for."""
_WAIT = "Wait|站後等待|等待時間|等待"
_LONGEST_WAIT = (
    "Max wait|Maximum wait|Max wait time|Wait limit|Q-time|Q-time limit|Max Q-time|Queue time limit|Max queue time"
    "|最長等待|最長等待時間|最大等待|最大等待時間|等待上限|等待時限"
)
_TO = "End|End time|Until|迄|到|至|結束|結束時間"
_MODEL = "Machine model|Machine type|機型|機台型號|型號|机型|型号"
_SPLIT_BEFORE = "Split stage|分批站別|分批站|分批站别"
_STAGE = "Stage name|Process|Step|Operation|站別|製程|工序|站點|製程站|站别"
_MACHINE = "Machine name|Machine ID|Machine no|Equipment|Tool|機台|機台編號|機台名稱|機臺|設備|機器|机台"
_FAMILY = (
    "Product family|Family name|產品族|產品族群|產品系列|產品別|产品族|Product type|Product|產品|Device|Package|機種"
)


def _stage_reference(key: str, heading: str, note: str, aliases: str, required: bool = False) -> Column:
    return Column(key, heading, Kind.REFERENCE, note, aliases, required, "stages")


def _for(note: str, more_aliases: str = "") -> Column:
    aliases = f"Applies to|適用對象|適用範圍|{more_aliases}"
    return Column("for", mark("For"), Kind.REFERENCES, note, aliases, refers_to="machines", or_to="stages")


_FROM_WHEN = Column(
    "from", mark("From"), Kind.WHEN, mark("A date and time."), "Start|Start time|起|從|開始|開始時間", True
)
_CODES = Column(
    "codes",
    mark("Codes"),
    Kind.TEXT,
    mark("The MES's operation codes that mean a lot is here, with commas between."),
    "Operation codes|MES codes|Oper codes|站別代碼|站點代碼|作業代碼",
    floor=True,
)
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
SPLIT_BEFORE = Column(
    "split_before",
    mark("Split before"),
    Kind.REFERENCE,
    mark("Lots run whole before this stage. Blank: the first."),
    _SPLIT_BEFORE,
    refers_to="stages",
    or_to="routes",
)
MARGIN = Column(
    "margin",
    mark("Safety margin (min)"),
    Kind.NUMBER,
    mark("Optimise tries to finish every lot this long before it is due. Blank: none."),
    "Margin|安全餘裕|安全余裕",
)
SETUP_COST = Column(
    "setup_cost",
    mark("Cost of a setup (min)"),
    Kind.NUMBER,
    mark("For fewer changeovers: a plan may spend this much more machine time to save one. Blank: none."),
    "Setup cost|Changeover cost|Cost of a changeover|每次改機代價|改機代價|改機成本|換線成本",
)
SETTING_ROWS = (PLAN_START, SPLIT_BEFORE, MARGIN, SETUP_COST)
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
            _WAIT,
        ),
        Column(
            "longest_wait",
            mark("Longest wait (min)"),
            Kind.NUMBER,
            mark("The most clock time from the end of a lot's previous step to its start here. Blank: no limit."),
            _LONGEST_WAIT,
            floor=True,
        ),
        _CODES,
        Column(
            "unit",
            mark("Speed unit"),
            Kind.UNIT,
            mark("Whether Families gives this stage's speed in s/die, in UPH, or in minutes a run (min)."),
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
            "batch_size",
            mark("Batch size"),
            Kind.WHOLE,
            mark("For an oven: the lots or sub-lots that it takes at once. Blank: an ordinary machine."),
            "Oven size|Lots per batch|每爐批數|爐批數|每爐容量|併批數",
            floor=True,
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
        Column("part", mark("Part"), Kind.TEXT, mark("Where Family is blank, Parts gives it."), "料號", rare=True),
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
        Column(
            "at_stage",
            mark("At stage"),
            Kind.REFERENCE,
            mark("Work in progress: the stages before this one are finished."),
            "Current stage|At step|Current step|目前站別|所在站別|目前製程|目前步驟",
            refers_to="stages",
            or_to="routes",
        ),
        Column(
            "arrived",
            mark("Arrived"),
            Kind.WHEN,
            mark("When it left its previous step. Waits count from then. Blank: the plan start."),
            "Arrived at|Waiting since|到站時間|前站完成時間",
            floor=True,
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
            mark("The dies already done at that stage. Without On machine, the run was interrupted."),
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
            "left",
            mark("Run left (min)"),
            Kind.NUMBER,
            mark("What is left of the run, where Done does not tell. Start the day fills this in."),
            "剩餘加工時間",
            rare=True,
        ),
        Column(
            "status",
            mark("Status"),
            Kind.TEXT,
            mark("Running, waiting, held or closed."),
            "Lot status|狀態|批號狀態|批次狀態",
            rare=True,
        ),
        Column(
            "started",
            mark("Started"),
            Kind.WHEN,
            mark("When a running lot began its run. It counts where Ends and Done are blank."),
            "上機時間",
            rare=True,
        ),
        Column(
            "ends", mark("Ends"), Kind.WHEN, mark("When a running lot will end its run."), "預計下機時間", rare=True
        ),
        Column(
            "listed",
            mark("Last listed"),
            Kind.WHEN,
            mark("The last of the MES's lists that had this lot. It has finished once a list lacks it."),
            "最近列於清單",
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
_OF_THE_RUN = ("done", "die_done", "left", "started", "ends")
PROGRESS: dict[str, tuple[str, ...]] = {
    "at_stage": ("arrived", "rests_until", "on_machine", *_OF_THE_RUN),
    "arrived": ("rests_until",),
    "rests_until": ("on_machine", *_OF_THE_RUN),
    "on_machine": _OF_THE_RUN,
    "done": ("die_done", "left"),
    "die_done": (),
    "left": (),
    "started": ("done", "die_done", "left"),
    "ends": ("done", "die_done", "left"),
}
"""The columns of work in progress, each with those that a change of it outdates."""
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
        replace(
            _for(mark("The stages or machines that work it instead of the plant's shifts. Blank: the plant.")),
            floor=True,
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
            "machine",
            mark("Machine"),
            Kind.REFERENCE,
            mark("A machine, or a stage for all its machines. Blank: the whole plant."),
            f"{_MACHINE}|Machine or stage|Stage|站別",
            refers_to="machines",
            or_to="stages",
        ),
        _FROM_WHEN,
        Column(
            "to",
            mark("To"),
            Kind.WHEN,
            mark("A date without a time is the end of that day. Blank: until further notice."),
            _TO,
            True,
            may_be_blank=True,
        ),
        Column("reason", mark("Reason"), Kind.TEXT, mark("Shown on the board."), "原因|事由|停機原因"),
        Column(
            "every",
            mark("Repeat every (days)"),
            Kind.WHOLE,
            mark("For maintenance that comes back: 7 is once a week. Blank: once."),
            "重複週期|保養週期",
            floor=True,
        ),
        Column(
            "repeat_until",
            mark("Repeat until"),
            Kind.WHEN,
            mark("The last day on which it may begin. Blank: for as long as the plan lasts."),
            "重複至",
            floor=True,
        ),
    ),
    required=False,
)
OVERTIME = Table(
    "overtime",
    mark("Overtime"),
    "加班",
    (
        _for(
            mark("The stages or machines that work, with commas between. Blank: the plant."), "Stage|Machine|站別|機台"
        ),
        _FROM_WHEN,
        Column("to", mark("To"), Kind.WHEN, mark("A date without a time is the end of that day."), _TO, True),
    ),
    required=False,
    rare=True,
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
        ),
        Column(
            "minutes",
            mark("Minutes"),
            Kind.NUMBER,
            mark("Instead of UPH: minutes a run on this model, whatever the quantity."),
            "Minutes a run|Run time|分鐘|加工時間",
            floor=True,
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
ROUTES = Table(
    "routes",
    mark("Routes"),
    "Route|途程|製程路線|工藝路線",
    (
        Column(
            "family",
            mark("Family"),
            Kind.REFERENCE,
            mark("A family's rows are its steps, in process order. Without rows, it follows Stages."),
            _FAMILY,
            True,
            "families",
        ),
        Column(
            "name",
            mark("Step"),
            Kind.NAME,
            mark("A name that no other step of the family has, such as DB1 and DB2."),
            "Step name|Operation name|Operation description|Operation short text|Operation|Op|Description"
            "|步驟|步驟名稱|工步|作業名稱|工序名稱|作業|工序",
            True,
        ),
        _stage_reference(
            "stage",
            mark("Stage"),
            mark("A name from Stages. A route may come to it any number of times."),
            "Stage name|Work center|Work centre|Machine group|Process|站別|工作中心|機群|製程|站點|製程站",
            True,
        ),
        Column(
            "recipe",
            mark("Recipe"),
            Kind.REFERENCE,
            mark("The row of Families that gives this step's speed and setups. Blank: the family's own."),
            "Recipe name|Program|配方|程式",
            refers_to="families",
        ),
        Column(
            "wait",
            mark("Wait after (min)"),
            Kind.NUMBER,
            mark("Clock time that a lot must rest after this step. Blank: as the stage has it."),
            _WAIT,
        ),
        Column(
            "longest_wait",
            mark("Longest wait (min)"),
            Kind.NUMBER,
            mark(
                "The most clock time from the end of the previous step to this one's start. Blank: as the stage has it."
            ),
            _LONGEST_WAIT,
        ),
        _CODES,
    ),
    required=False,
    rare=True,
)
CREWS = Table(
    "crews",
    mark("Crews"),
    "Crew|Setup crews|改機班組",
    (
        Column(
            "name",
            mark("Crew"),
            Kind.NAME,
            mark("The technicians who do the setups of some stages."),
            "Crew name|Team|班組|改機班組",
            True,
        ),
        Column(
            "count",
            mark("Count"),
            Kind.WHOLE,
            mark("How many setups it can do at once."),
            "People|Headcount|Technicians|人數|數量",
            True,
        ),
        Column(
            "stages",
            mark("Stages"),
            Kind.REFERENCES,
            mark("The stages that it sets up, with commas between. One of a crew's rows is enough."),
            "Stage|站別|負責站別",
            True,
            "stages",
            may_be_blank=True,
        ),
        Column(
            "shift",
            mark("Shift"),
            Kind.REFERENCE,
            mark("The row gives the count in this shift. Blank: at all other times."),
            "Shift name|班別|班次",
            refers_to="shifts",
        ),
    ),
    required=False,
    rare=True,
)

PARTS = Table(
    "parts",
    mark("Parts"),
    "Part numbers|料號|料號對照",
    (
        Column(
            "part",
            mark("Part"),
            Kind.TEXT,
            mark("* stands for any characters, and ? for one. The first row that fits counts."),
            "Part no|Part number|PN|料號|品號|產品料號",
            True,
        ),
        Column("family", mark("Family"), Kind.REFERENCE, mark("A name from Families."), _FAMILY, True, "families"),
    ),
    required=False,
    rare=True,
)

SHEETS = (
    SETTINGS,
    STAGES,
    MACHINES,
    FAMILIES,
    SETUPS,
    ORDERS,
    SHIFTS,
    DOWNTIME,
    SPEEDS,
    RULES,
    TOOLS,
    ROUTES,
    CREWS,
    OVERTIME,
    PARTS,
)
ROW_TABLES = {table.key: table for table in SHEETS if table not in (SETTINGS, SETUPS)}
READING_ORDER = (
    SETTINGS,
    STAGES,
    MACHINES,
    RULES,
    FAMILIES,
    SETUPS,
    ROUTES,
    PARTS,
    ORDERS,
    SHIFTS,
    DOWNTIME,
    SPEEDS,
    TOOLS,
    CREWS,
    OVERTIME,
)
"""The rules say which columns of Families are attributes, and the routes which steps Orders may have columns for."""

_STAGE_COLUMNS = {
    "rate": (mark("{stage} (s/die)"), mark("Seconds a die. Blank: the family skips this stage.")),
    "uph": (mark("{stage} (UPH)"), mark("Dies an hour. Blank: the family skips this stage.")),
    "run": (mark("{stage} (min)"), mark("Minutes a run, whatever the quantity. Blank: the family skips this stage.")),
    "from": (mark("{stage} (ready)"), mark("The lot starts this step no earlier, as when its material comes.")),
    "min": (mark("{stage} (min)"), mark("The lot's own run time here, instead of its family's. 0 skips the stage.")),
}
UNITS_OF_TABLE = {"families": ("rate", "uph", "run"), "orders": ("min", "from")}
_UNITS = {
    "rate": "s/die|sec/die|secs/die|seconds/die|s/pc|s/pcs|秒/顆|秒/粒|秒/颗",
    "uph": "uph|dies/h|dies/hour|pcs/h|pcs/hr|顆/時|顆/小時",
    "min": "min|mins|minute|minutes|分|分鐘|分钟",
    "s": "s|sec|seconds|秒",
    "count": "pcs|pc|ea|die|dies|units|顆|粒|個",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split("|")}


def stage_column(unit: str, owner: int | str, name: str) -> Column:
    """The `owner` is a stage's id, or the `step_key` of a step that no stage is named like."""
    heading, note = _STAGE_COLUMNS[unit]
    kind = Kind.WHEN if unit == "from" else Kind.NUMBER
    return Column(f"{unit}:{owner}", heading, kind, note, stage=name, rare=unit in UNITS_OF_TABLE["orders"])


def kept_column(heading: str) -> Column:
    return Column(OWN + heading, heading, Kind.TEXT, mark("Your own column. It has no effect on the plan."), rare=True)


def step_key(step: str) -> str:
    return _STEP + name_key(step)


def step_in(column_key: str) -> str:
    """The name key of the step that a column of Orders is for; blank for any other column."""
    unit, _, owner = column_key.partition(":")
    return owner.removeprefix(_STEP) if unit in UNITS_OF_TABLE["orders"] and owner.startswith(_STEP) else ""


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
