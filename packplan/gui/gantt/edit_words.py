"""An edit of the plan in words: what was moved, and what that does to the figures."""

from collections.abc import Sequence
from functools import lru_cache

from packplan.engine.analysis.wait_limits import has_wait_limits
from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.schedule import Schedule
from packplan.gui.common.wording import lateness_label
from packplan.text import clauses, listing, moment_of, signed_duration, tr


def effects_of(before: Schedule, after: Schedule, expedited: str | None = None) -> list[tuple[str, int]]:
    """An expedited order's own gain is left out, or it would hide what the other hot lots lose."""
    old, new = before.figures, after.figures
    late, setup_s = new.late_lots - old.late_lots, new.setup_s - old.setup_s
    effects = [(tr("Late lots {change}").format(change=_signed(late)), late)]
    for text, change, always in (
        (lateness_label(after.plant) + " {change}", new.lateness_s - old.lateness_s, False),
        (tr("Overstay {change}"), after.score.overstay - before.score.overstay, has_wait_limits(after.plant)),
        (tr("Finish of hot lots {change}"), _hot_delay_s(before, after, expedited), False),
        (tr("Setup {change}"), setup_s, True),
        (tr("Run time {change}"), new.workload_s - old.workload_s - setup_s, False),
        (tr("Overload {change}"), new.overload_s - old.overload_s, True),
        (tr("Pins slide {change}"), after.score.slip - before.score.slip, False),
    ):
        if change or always:
            effects.append((text.format(change=signed_duration(change)), change))
    if (after.plant.setup_cost_s or after.plant.crews) and (more := after.setups - before.setups):
        effects.append((tr("Number of setups {change}").format(change=_signed(more)), more))
    return effects


def _signed(count: int) -> str:
    return f"{count:+}".replace("-", "−") if count else "±0"


def _hot_delay_s(before: Schedule, after: Schedule, but: str | None) -> int:
    """Of the orders that are hot in both plans: an import may bring new ones."""
    was, now = _hot_finishes(before), _hot_finishes(after)
    return sum(now[order] - was[order] for order in was.keys() & now.keys() if order != but)


def _hot_finishes(schedule: Schedule) -> dict[str, int]:
    return {order: int(schedule.order_finish[number]) for order, number in _hot_orders(schedule.plant).items()}


@lru_cache(maxsize=1)
def _hot_orders(plant: Plant) -> dict[str, int]:
    return {lot.order: int(plant.order_of[number]) for number, lot in enumerate(plant.lots) if lot.hot}


def effects_text(before: Schedule, after: Schedule, expedited: str | None = None) -> str:
    return clauses(effect for effect, _ in effects_of(before, after, expedited))


def lots_named(schedule: Schedule, ops: Sequence[Op]) -> str:
    return listing(list(dict.fromkeys(schedule.plant.lot_of(op).name for op in ops)), 3)


def operations_named(schedule: Schedule, ops: Sequence[Op]) -> str:
    lots = lots_named(schedule, ops)
    if len(ops) > 1 and set(ops) == set(schedule.batch_of(ops[0])):
        return tr("batch ({lots})").format(lots=lots)
    return tr("{count:,} operations of {lots}").format(count=len(ops), lots=lots) if len(ops) > 1 else lots


def move_label(before: Schedule, after: Schedule, ops: Sequence[Op]) -> str:
    if len(ops) > 1:
        return tr("Move {operations}").format(operations=operations_named(before, ops))
    plant, op, lot = after.plant, ops[0], lots_named(after, ops)
    if len(after.batch_of(op)) > 1:
        text = tr("Put {lot} into the batch of {when} on {machine}")
        return text.format(
            lot=lot, when=moment_of(plant, after.start[op]), machine=plant.machines[after.machine(op)].name
        )
    if after.machine(op) == before.machine(op):
        return tr("Move {lot} to {when}").format(lot=lot, when=moment_of(plant, int(after.start[op])))
    return tr("Move {lot} to {machine}").format(lot=lot, machine=plant.machines[after.machine(op)].name)
