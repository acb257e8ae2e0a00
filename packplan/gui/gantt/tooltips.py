"""What the board says about the thing under the pointer."""

from packplan.engine.schedule import Op, Schedule
from packplan.io.write.overview_sheets import setup_source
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
    return " · ".join(filter(None, facts))


def span_line(schedule: Schedule, from_s: int, to_s: int) -> str:
    return tr("{begin} to {end}").format(begin=moment_of(schedule.plant, from_s), end=moment_of(schedule.plant, to_s))


def about_bar(schedule: Schedule, op: Op, is_new: bool) -> list[str]:
    plant, times = schedule.plant, schedule.times
    lot = plant.lots[op.lot]
    lines = [
        f"{lot.name} · {plant.stages[op.stage].name} · {plant.machines[schedule.machine(op)].name}",
        lot_line(schedule, op.lot),
        f"{span_line(schedule, times.start[op], times.end[op])} ({duration(int(schedule.run[op]))})",
    ]
    if times.setup[op]:
        lines.append(
            tr("Setup from {family}: {time}").format(
                family=setup_source(schedule, op), time=duration(int(times.setup[op]))
            )
        )
    lines.append(due_line(schedule, op.lot))
    if schedule.is_running(op):
        lines.append(tr("Running, with {count:,} dies done").format(count=lot.done))
    if op in schedule.pins and (pinned_to := schedule.pins[op][1]) is not None:
        lines.append(tr("Pinned to {when}").format(when=moment_of(plant, pinned_to)))
    return [*lines, tr("New since the last run") if is_new else ""]


def about_machine(schedule: Schedule, number: int) -> list[str]:
    machine, load, run = (
        schedule.plant.machines[number],
        int(schedule.times.load[number]),
        int(schedule.run_load[number]),
    )
    lines = [machine.name, tr("Runs {run}, setups {setup}").format(run=in_hours(run), setup=in_hours(load - run))]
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
        if down.machine in (None, machine) and down.from_s <= seconds < down.to_s
    ]
