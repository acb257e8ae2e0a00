"""What the board says about the thing under the pointer."""

from collections.abc import Iterator

from packplan.engine.model.arrays import NONE
from packplan.engine.model.lots import Op
from packplan.engine.schedule import Schedule
from packplan.gui.gantt.bars import Bars
from packplan.io.write.run_facts import setup_changes, setup_from
from packplan.text import due_of, duration, in_hours, moment_of, tr


def due_line(schedule: Schedule, number: int) -> str:
    plant, lot = schedule.plant, schedule.plant.lots[number]
    if lot.due_s is None:
        return tr("No due date")
    spare = lot.due_s - int(schedule.order_finish[plant.order_of[number]])
    text = tr("Due {when}: {time} late") if spare < 0 else tr("Due {when}: {time} to spare")
    return text.format(when=due_of(plant, lot.due_s, lot.due_by_day), time=duration(abs(spare)))


def lot_line(schedule: Schedule, number: int) -> str:
    lot = schedule.plant.lots[number]
    facts = [schedule.plant.families[lot.family], tr("{count:,} dies").format(count=lot.quantity), lot.customer]
    facts.append(tr("priority {priority}").format(priority=lot.priority) if lot.priority > 1 else "")
    return " · ".join(filter(None, [*facts, tr("Hot") * lot.hot]))


def span_line(schedule: Schedule, from_s: int, to_s: int) -> str:
    return tr("{begin} to {end}").format(begin=moment_of(schedule.plant, from_s), end=moment_of(schedule.plant, to_s))


def about_bar(bars: Bars, op: Op) -> list[str]:
    schedule = bars.schedule
    plant, number = schedule.plant, int(schedule.plant.ops.lot[op])
    lot, machine = plant.lot_of(op), plant.machines[schedule.machine(op)]
    lines = [
        " · ".join(filter(None, (lot.name, plant.ops.step(op).name, machine.name, machine.model))),
        lot_line(schedule, number),
        tr("A sub-lot of {lot}").format(lot=lot.mother) if lot.mother else "",
        f"{span_line(schedule, schedule.start[op], schedule.end[op])} ({duration(int(schedule.run[op]))})",
    ]
    if schedule.setup[op]:
        text = tr("Setup from {family}: {time}")
        lines.append(text.format(family=setup_from(schedule, op), time=duration(int(schedule.setup[op]))))
        lines.append(setup_changes(schedule, op))
    if (tool := int(schedule.tool[op])) != NONE:
        wait_s = int(schedule.tool_wait[op])
        text = tr("Tool: {tool}, for which it waits {time}") if wait_s else tr("Tool: {tool}")
        lines.append(text.format(tool=plant.tools[tool].name, time=duration(wait_s)))
    lines.append(due_line(schedule, number))
    if schedule.is_running(op):
        lines.append(tr("Running, with {count:,} dies done").format(count=lot.done))
    if op in schedule.pins:
        pinned_to = schedule.pins[op][1]
        text = tr("Pinned to {when}").format(when=moment_of(plant, pinned_to or 0))
        lines.append(tr("Kept on its machine") if pinned_to is None else text)
    return [line for line in (*lines, *_background_lines(bars, op)) if line]


def _background_lines(bars: Bars, op: Op) -> Iterator[str]:
    plant, (new_lots, changes, risk, knock_on) = bars.schedule.plant, bars.background
    lot = plant.lot_of(op)
    if risk and lot.order in risk.chance and not bars.schedule.order_late_by[plant.order_of[plant.ops.lot[op]]]:
        yield tr("Chance of being late: {share:.0%}").format(share=risk.chance[lot.order])
    if lot.name in new_lots:
        yield tr("New since the last run")
    if changes is not None and changes.new[op]:
        yield tr("Not in release {number}").format(number=changes.release.number)
    elif changes is not None and changes.moved[op]:
        machine, start_s = changes.released_as(op)
        text = tr("In release {number}: {machine}, {when}")
        yield text.format(number=changes.release.number, machine=machine, when=moment_of(plant, start_s))
    if knock_on and (knock_on.moved[op] or knock_on.shifted[op]):
        machine, start_s = plant.machines[knock_on.before.machine(op)].name, int(knock_on.before.start[op])
        yield tr("Before the last edit: {machine}, {when}").format(machine=machine, when=moment_of(plant, start_s))


def about_machine(schedule: Schedule, number: int) -> list[str]:
    machine, load, run = (
        schedule.plant.machines[number],
        int(schedule.load[number]),
        int(schedule.run_load[number]),
    )
    lines = [
        " · ".join(filter(None, (machine.name, machine.model))),
        tr("Runs {run}, setups {setup}").format(run=in_hours(run), setup=in_hours(load - run)),
    ]
    if machine.capacity_s is None:
        return [*lines, tr("No capacity limit")]
    text = (
        tr("Capacity {capacity}: overloaded by {time}")
        if load > machine.capacity_s
        else tr("Capacity {capacity}: {time} free")
    )
    return [*lines, text.format(capacity=in_hours(machine.capacity_s), time=in_hours(abs(machine.capacity_s - load)))]


def about_downtime(schedule: Schedule, machine: int, seconds: float) -> list[str]:
    return [
        f"{down.reason or tr('Downtime')}: {span_line(schedule, down.from_s, down.to_s)}"
        for down in schedule.plant.downtime
        if down.scope.covers(machine, schedule.plant.machines[machine].stage)
        and down.to_s
        and down.from_s <= seconds < down.to_s
    ]
