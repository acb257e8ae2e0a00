"""What the board says about the thing under the pointer."""

from collections.abc import Iterator

from packplan.engine.analysis.passes import passes_of
from packplan.engine.analysis.wait_limits import wait_limit
from packplan.engine.model.arrays import NEVER, NONE
from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.model.working_time import Downtime, Overtime
from packplan.engine.schedule import Schedule
from packplan.gui.gantt.bars import Bars
from packplan.io.write.run_facts import setup_changes, setup_from
from packplan.text import due_of, duration, in_hours, listing, moment_of, tr

_MOST_LOTS, _LONGEST_REMARK = 24, 60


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
    remarks = (f"{heading} {text[:_LONGEST_REMARK]}" for heading, text in lot.remarks)
    return " · ".join(filter(None, [*facts, tr("Hot") * lot.hot, *remarks]))


def span_line(schedule: Schedule, from_s: int, to_s: int) -> str:
    return tr("{begin} to {end}").format(begin=moment_of(schedule.plant, from_s), end=moment_of(schedule.plant, to_s))


def step_name(plant: Plant, op: Op) -> str:
    """With its pass, if its route comes to that stage more than once."""
    name, (number, total) = plant.ops.step(op).name, passes_of(plant)
    if total[op] == 1:
        return name
    return tr("{step} (pass {number} of {total})").format(step=name, number=number[op], total=total[op])


def _batch_lines(schedule: Schedule, op: Op) -> Iterator[str]:
    plant = schedule.plant
    if plant.ops.recipe[op] != plant.lot_of(op).family:
        yield tr("Recipe: {recipe}").format(recipe=plant.families[plant.ops.recipe[op]])
    if room := plant.machines[schedule.machine(op)].batch_size:
        lots = [plant.lot_of(each).name for each in schedule.batch_of(op)]
        text = tr("Batch, {count:,} of {room:,} places: {lots}")
        yield text.format(count=len(lots), room=room, lots=listing(lots, _MOST_LOTS))
        if len(lots) > 1 and not schedule.is_running(op):
            yield tr("One click selects the batch, and a second click this lot alone.")


def _setup_lines(schedule: Schedule, op: Op) -> Iterator[str]:
    plant, op = schedule.plant, int(schedule.batch[op])
    if not schedule.setup[op]:
        return
    text = tr("Setup from {family}: {time}")
    yield text.format(family=setup_from(schedule, op), time=duration(int(schedule.setup[op])))
    yield setup_changes(schedule, op)
    if schedule.worked(schedule.machine(op), schedule.setup_end[op], schedule.start[op]):
        yield tr("It is set up early: {span}").format(
            span=span_line(schedule, schedule.setup_start[op], schedule.setup_end[op])
        )
    if (crew := schedule.crew[op]) != NONE:
        wait_s = int(schedule.crew_wait[op])
        text = tr("Crew: {crew}, for which it waits {time}") if wait_s else tr("Crew: {crew}")
        yield text.format(crew=plant.crews[crew].name, time=duration(wait_s))


def wait_lines(schedule: Schedule, op: Op) -> Iterator[str]:
    """What limits its start, from either side."""
    plant, start = schedule.plant, int(schedule.start[op])
    if ready_s := max(0, plant.ops.visit(op).ready_s):
        yield tr("Its material is ready {when}").format(when=moment_of(plant, ready_s))
    held_until = int(schedule.not_before[op])
    if held_until > schedule.arrival[op] and not schedule.worked(schedule.machine(op), held_until, start):
        yield tr("Held back until {when}").format(when=moment_of(plant, held_until))
    if limit := wait_limit(schedule, op):
        spare = limit.start_by_s - start
        text = tr("Start by {when}: {time} over") if spare < 0 else tr("Start by {when}: {time} to spare")
        yield text.format(when=moment_of(plant, limit.start_by_s), time=duration(abs(spare)))


def about_bar(bars: Bars, op: Op) -> list[str]:
    schedule = bars.schedule
    plant, number = schedule.plant, int(schedule.plant.ops.lot[op])
    lot, machine = plant.lot_of(op), plant.machines[schedule.machine(op)]
    lines = [
        " · ".join(filter(None, (lot.name, step_name(plant, op), machine.name, machine.model))),
        lot_line(schedule, number),
        tr("A sub-lot of {lot}").format(lot=lot.mother) if lot.mother else "",
        f"{span_line(schedule, schedule.start[op], schedule.end[op])} ({duration(int(schedule.run[op]))})",
    ]
    lines += [*_batch_lines(schedule, op), *_setup_lines(schedule, op), *wait_lines(schedule, op)]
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
    if machine.batch_size:
        lines.append(tr("It takes {count:,} lots at once").format(count=machine.batch_size))
    if (shifts := schedule.plant.shifts_of(number)) != schedule.plant.shifts and shifts:
        lines.append(tr("Shifts: {shifts}").format(shifts=listing(list(dict.fromkeys(each.name for each in shifts)))))
    if machine.capacity_s is None:
        return [*lines, tr("No capacity limit")]
    text = (
        tr("Capacity {capacity}: overloaded by {time}")
        if load > machine.capacity_s
        else tr("Capacity {capacity}: {time} free")
    )
    return [*lines, text.format(capacity=in_hours(machine.capacity_s), time=in_hours(abs(machine.capacity_s - load)))]


def about_calendar(schedule: Schedule, machine: int, seconds: float) -> list[str]:
    """The downtime and overtime at this place."""
    plant, stage = schedule.plant, schedule.plant.machines[machine].stage

    def line(entry: Downtime | Overtime) -> str:
        name = tr("Overtime") if isinstance(entry, Overtime) else entry.reason or tr("Downtime")
        if entry.to_s is None:
            return f"{name}: " + tr("from {when} until further notice").format(when=moment_of(plant, entry.from_s))
        return f"{name}: {span_line(schedule, entry.from_s, entry.to_s)}"

    entries: list[Downtime | Overtime] = [*plant.downtime, *plant.overtime]
    return [
        line(entry)
        for entry in entries
        if entry.from_s <= seconds < (NEVER if entry.to_s is None else entry.to_s)
        and entry.scope.covers(machine, stage)
    ]
