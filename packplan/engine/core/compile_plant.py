"""Turns a Plant into the tables that the kernels read."""

import itertools
from weakref import WeakKeyDictionary

import numpy as np

from packplan.engine.core.compile_calendars import compile_calendars
from packplan.engine.core.crews import MOST_PAUSES
from packplan.engine.core.records import Table, table
from packplan.engine.core.shop import CREW, DUTY, LOT, MACHINE, OPERATION, STAGE, TOOL, Shop
from packplan.engine.core.terms import LOT_TERMS, MACHINE_TERMS, OPERATION_TERMS, Terms
from packplan.engine.core.tools import SETTING_UP
from packplan.engine.model.arrays import NEVER, NONE, Ints, Mask
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Crew
from packplan.engine.model.spans import shift_spans
from packplan.engine.model.working_time import WEEK

MARGIN_IN_SETUPS = 5.0
"""A lot's whole margin is worth this many typical setups."""

_compiled: WeakKeyDictionary[Plant, tuple[Shop, Terms]] = WeakKeyDictionary()


def compiled(plant: Plant) -> tuple[Shop, Terms]:
    """The plant's shop, and its own terms: without pins, a freeze or a baseline."""
    if plant not in _compiled:
        shop = _shop(plant)
        _compiled[plant] = shop, _terms(plant, shop)
    return _compiled[plant]


def typical_setup(shop: Shop) -> float:
    matrices = [shop.setup_matrix(stage) for stage in range(len(shop.stages))]
    seconds, count = sum(int(each.sum(dtype=np.int64)) for each in matrices), sum(map(np.count_nonzero, matrices))
    return max(60.0, seconds / max(1, count))


def _shop(plant: Plant) -> Shop:
    ops, calendars = plant.ops, compile_calendars(plant)
    stage_of = np.array([machine.stage for machine in plant.machines], np.int64)
    widths = np.array([len(stage.setups) for stage in plant.stages], np.int64)
    recipe = np.zeros(len(ops), np.int64)
    for number, stage in enumerate(plant.stages):
        recipe[ops.of_stage(number)] = np.searchsorted(stage.families, ops.recipe[ops.of_stage(number)])
    able = [_qualifications(plant, machine) for machine in range(len(plant.machines))]
    runs, runs_row, least_run = _speeds(plant, recipe, able)
    tools, tool_of = _scarce_tools(plant, able)
    first_setups = [_first_setups(plant, machine) for machine in range(len(plant.machines))]
    own_row = _offsets(widths[stage_of])
    lots = table(LOT, len(plant.lots), first=ops.first, last=ops.last, order=plant.order_of)
    lots["is_split"][[lot.parent for lot in plant.lots if lot.parent is not None]] = 1
    lot_ready = np.array([max(0, lot.ready_s) for lot in plant.lots], np.int64)
    operations = table(
        OPERATION, len(ops), recipe=recipe, setup_row=_offsets(widths**2)[ops.stage] + recipe * widths[ops.stage],
        tool=np.concatenate(tool_of)[_offsets(widths)[ops.stage] + recipe], least_run=least_run,
        ready=np.maximum(lot_ready[ops.lot], ops.of_visits([visit.ready_s for visit in ops.visits])),
        wait=ops.of_visits([visit.step.wait_s for visit in ops.visits]), previous=ops.previous, lot=ops.lot,
        stage=ops.stage, **_successors(ops.previous), **_longest_waits(plant),
    )  # fmt: skip
    running = [op for each in plant.running.values() for op in each]
    operations["is_running"][running], operations["longest_wait"][running] = 1, NEVER
    machines = table(
        MACHINE, len(stage_of), calendar=calendars.of_machine, setup_row=(widths**2).sum() + own_row,
        idle=widths[stage_of] - 1, runs_row=runs_row, able_row=own_row, stage=stage_of,
        kept_tool=[
            tool_of[each.stage][plant.stages[each.stage].place[each.current_family]] if each.asked_s is None else NONE
            for each in plant.machines
        ],
        asked=[SETTING_UP if each.setup_for is not None else each.asked_s or 0 for each in plant.machines],
        running=[len(plant.running.get(machine, ())) for machine in range(len(stage_of))],
        batch=[each.batch_size or 0 for each in plant.machines], uptime=calendars.uptime_of_machine,
    )  # fmt: skip
    setups = np.concatenate([*(stage.setups.ravel() for stage in plant.stages), *first_setups], dtype=np.int32)
    stages = _stages(plant, stage_of, tools)
    return Shop(
        operations, lots, machines, stages, tools, *_crews(plant), setups, runs, np.concatenate(able),
        calendars.spans, calendars.of_plant,
    )  # fmt: skip


def _offsets(sizes: Ints) -> Ints:
    return np.cumsum(sizes) - sizes


def _successors(previous: Ints) -> dict[str, Ints]:
    following, sibling = np.full((2, len(previous)), NONE, np.int64)
    ops = np.argsort(previous, kind="stable")[np.count_nonzero(previous == NONE) :]
    is_first = np.diff(previous[ops], prepend=NONE) != 0
    following[previous[ops[is_first]]] = ops[is_first]
    sibling[ops[:-1][~is_first[1:]]] = ops[1:][~is_first[1:]]
    return {"next": following, "sibling": sibling}


def _longest_waits(plant: Plant) -> dict[str, Ints]:
    ops = plant.ops
    longest = ops.of_visits(
        [NEVER if each.step.longest_wait_s is None else each.step.longest_wait_s for each in ops.visits]
    )
    arrived = np.array([NEVER if lot.arrived_s is None else lot.arrived_s for lot in plant.lots], np.int64)[ops.lot]
    longest[(ops.previous == NONE) & (arrived == NEVER)] = NEVER
    after, limited = np.full_like(longest, NEVER), np.flatnonzero((longest < NEVER) & (ops.previous != NONE))
    np.minimum.at(after, ops.previous[limited], longest[limited])
    return {"longest_wait": longest, "longest_after": after, "arrived": np.where(ops.previous == NONE, arrived, NEVER)}


def _crews(plant: Plant) -> tuple[Table, Table]:
    rosters = [_roster(plant, crew) for crew in plant.crews]
    duties = np.array([len(roster) for roster in rosters], np.int64)
    rows = np.array(
        [2 + 2 * (MOST_PAUSES + 1) * np.diff(plant.ops.stage_from)[list(crew.stages)].sum() for crew in plant.crews],
        np.int64,
    )
    crews = table(
        CREW, len(rows), first_duty=_offsets(duties), stop_duty=np.cumsum(duties), first_booking=_offsets(rows),
        stop_booking=np.cumsum(rows),
    )  # fmt: skip
    return crews, np.array([duty for roster in rosters for duty in roster], DUTY)


def _roster(plant: Plant, crew: Crew) -> list[tuple[int, int]]:
    spans = [
        (begin, end, count)
        for shift, count in crew.count_in_shift.items()
        for _, begin, end in shift_spans(plant, 0, WEEK, [plant.shifts[shift]])
    ]
    cuts = sorted({WEEK, *(cut for span in spans for cut in span[:2] if 0 < cut < WEEK)})
    return [(cut, max((n for begin, end, n in spans if begin < cut <= end), default=crew.count)) for cut in cuts]


def _stages(plant: Plant, stage_of: Ints, tools: Table) -> Table:
    count, ops = len(plant.stages), plant.ops
    machine_from = np.searchsorted(stage_of, np.arange(count + 1))
    # The families' whole routes count too, so that the blocks stay the same as lots finish.
    leads_to, follows = np.zeros((count, count), np.bool_), ops.previous != NONE
    leads_to[ops.stage[ops.previous[follows]], ops.stage[follows]] = True
    for step, following in {pair for route in set(plant.routes) for pair in itertools.pairwise(route)}:
        leads_to[step.stage, following.stage] = True
    is_joined = np.zeros(count, np.bool_)
    for high, low in np.argwhere(np.tril(leads_to)).tolist():
        is_joined[low + 1 : high + 1] = True
    for stage in range(count):
        leads_to |= leads_to[:, [stage]] & leads_to[stage]
    crew = np.full(count, NONE)
    for number, each in enumerate(plant.crews):
        is_joined[min(each.stages) + 1 : max(each.stages) + 1], crew[list(each.stages)] = True, number
    block = np.cumsum(~is_joined)
    return table(
        STAGE, count, first_machine=machine_from[:-1], stop_machine=machine_from[1:], first_op=ops.stage_from[:-1],
        stop_op=ops.stage_from[1:], block_first=np.searchsorted(block, block),
        block_stop=np.searchsorted(block, block, "right"), comes_back=leads_to.diagonal(),
        has_tools=np.isin(np.arange(count), tools["stage"][tools["count"] > 0]), crew=crew,
        has_ovens=np.isin(np.arange(count), [each.stage for each in plant.machines if each.batch_size]),
    )  # fmt: skip


def _qualifications(plant: Plant, number: int) -> Mask:
    machine = plant.machines[number]
    families = plant.stages[machine.stage].families
    if machine.families is None:
        return np.ones(len(families) + 1, np.bool_)
    return np.array([*(family in machine.families for family in families), False])


def _first_setups(plant: Plant, number: int) -> np.ndarray:
    """To each recipe. The last entry is what the machine costs with an empty queue."""
    machine = plant.machines[number]
    stage = plant.stages[machine.stage]
    row = stage.setups[stage.place[machine.current_family]].copy()
    if machine.setup_for is not None:
        row[stage.place[machine.setup_for]] = max(
            0, stage.setup_s(machine.current_family, machine.setup_for) - machine.setup_done_s
        )
    for op in plant.running.get(number, ()):
        row[stage.place[int(plant.ops.recipe[op])]] = 0
    row[-1] = 0
    return row


def _speeds(plant: Plant, recipe: Ints, able: list[Mask]) -> tuple[Ints, Ints, Ints]:
    """The usual run times and then those of each model with speeds of its own; each machine's offset; and the least."""
    ops = plant.ops
    usual = ops.of_visits([visit.run_s for visit in ops.visits])
    own_speed: dict[tuple[int, str], dict[int, int]] = {}
    for number, visit in enumerate(ops.visits):
        for model, run in visit.run_s_by_model.items():
            own_speed.setdefault((visit.step.stage, model), {})[number] = NONE if run is None else run
    groups: dict[tuple[int, str | None], list[int]] = {}
    for number, each in enumerate(plant.machines):
        groups.setdefault((each.stage, each.model if (each.stage, each.model) in own_speed else None), []).append(
            number
        )
    rows, size, runs_row, least = [usual], len(usual), np.zeros(len(able), np.int64), np.full_like(usual, NEVER)
    for (stage, own_model), machines in groups.items():
        here = ops.of_stage(stage)
        row = usual[here]
        if own_model is not None:
            own = own_speed[stage, own_model]
            pairs = zip(ops.visit_number[here].tolist(), row.tolist(), strict=True)
            rows.append(row := np.array([own.get(visit, run) for visit, run in pairs], np.int64))
            runs_row[machines], size = size - here.start, size + len(row)
        can_run = np.any([able[machine] for machine in machines], axis=0)[recipe[here]] & (row != NONE)
        least[here] = np.minimum(least[here], np.where(can_run, row, NEVER))
    return np.concatenate(rows), runs_row, least


def _scarce_tools(plant: Plant, able: list[Mask]) -> tuple[Table, list[Ints]]:
    """Those that more machines could want than there are units; and for each stage, that of each recipe."""
    tool_of = [np.full(len(stage.setups), NONE, np.int64) for stage in plant.stages]
    by_stage = {
        stage: np.array([able[m] for m in plant.machines_of(stage)]) for stage in {t.stage for t in plant.tools}
    }
    counts = np.zeros(len(plant.tools), np.int64)
    for number, tool in enumerate(plant.tools):
        place = plant.stages[tool.stage].place
        recipes = [place[family] for family in tool.families if family in place]
        if np.count_nonzero(by_stage[tool.stage][:, recipes].any(axis=1)) > tool.count:
            tool_of[tool.stage][recipes], counts[number] = number, tool.count
    stages = [tool.stage for tool in plant.tools]
    return table(TOOL, len(counts), first_unit=_offsets(counts), count=counts, stage=stages), tool_of


def _terms(plant: Plant, shop: Shop) -> Terms:
    ops = shop.ops
    due = np.array([NEVER if lot.due_s is None else lot.due_s for lot in plant.lots], np.int64)
    priority = np.array([lot.priority for lot in plant.lots], np.int64)
    wait_before = np.where(ops["previous"] == NONE, 0, ops["wait"][ops["previous"]])
    lead = np.bincount(ops["lot"], ops["least_run"] + wait_before, len(due)).astype(np.int64)
    children = np.flatnonzero(ops["previous"][shop.lots["first"]] != NONE)
    parents = ops["lot"][ops["previous"][shop.lots["first"][children]]]
    due[parents] = priority[parents] = NEVER
    np.minimum.at(due, parents, np.where(due < NEVER, due - lead, NEVER)[children])
    np.minimum.at(priority, parents, priority[children])  # so that a parent never makes its order count as later
    capacity = [NEVER if machine.capacity_s is None else machine.capacity_s for machine in plant.machines]
    return Terms(
        table(OPERATION_TERMS, len(ops), keep_by=NEVER, only_on=NONE, base_machine=NONE, base_before=NONE),
        table(LOT_TERMS, len(due), due=due, priority=priority, hot=[lot.hot for lot in plant.lots]),
        table(
            MACHINE_TERMS, len(capacity), capacity=capacity, frozen=shop.machines["running"],
            setup_row=shop.machines["setup_row"],
        ),
        int(plant.margin_s),
        MARGIN_IN_SETUPS * typical_setup(shop) / plant.margin_s if plant.margin_s else 0.0,
        int(plant.setup_cost_s),
    )  # fmt: skip
