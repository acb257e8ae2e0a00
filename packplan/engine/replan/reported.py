"""What the floor was told of each run, and what it reported back."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from packplan.engine.model.lots import Op
from packplan.engine.model.plant import Plant
from packplan.engine.model.release import Release
from packplan.engine.schedule import Schedule


class Planned(NamedTuple):
    machine: int
    start_s: int
    end_s: int


class RunReport(NamedTuple):
    """None is as planned."""

    machine: int | None = None
    start_s: int | None = None
    end_s: int | None = None
    dies: int | None = None
    seen_s: int | None = None
    """Without an end: the run was unfinished at this time, with `dies` done."""
    goes_on: bool = False
    """From `seen_s` it went on as planned. Otherwise nobody has reported its end, so it is unfinished still."""


def planned_runs(schedule: Schedule, release: Release) -> dict[Op, Planned]:
    """What the floor was told, in the plant's own indices and times. A lot that was split since follows the board."""
    plant, offset = schedule.plant, schedule.plant.seconds(release.plan_start)
    planned, named = {}, {run.lot for run in release.runs}
    for name, step, machine_name, start, end in release.runs:
        if (op := plant.ops.index.get((name, step))) is not None:
            machine = plant.machine_index.get(machine_name)
            if machine is None or plant.run_on(op, machine) is None:
                machine = schedule.machine(op)
            planned[op] = Planned(machine, start + offset, end + offset)
    for number, each in enumerate(plant.lots):
        for op in plant.ops.of_lot(number) if each.mother in named and each.name not in named else ():
            planned[op] = Planned(schedule.machine(op), int(schedule.start[op]), int(schedule.end[op]))
    return planned


def planned_batches(plant: Plant, planned: Mapping[Op, Planned]) -> list[list[Op]]:
    """Those that are in their ovens at the plan start, and the rest as the floor was told."""
    running = [ops for machine, ops in plant.running.items() if plant.machines[machine].batch_size]
    begun, batches = {op for ops in plant.running.values() for op in ops}, dict[tuple[int, int, int], list[Op]]()
    for op, (machine, start, _) in planned.items():
        if plant.machines[machine].batch_size and op not in begun:
            batches.setdefault((machine, start, int(plant.ops.recipe[op])), []).append(op)
    return [*running, *batches.values()]


def shared_in_batches(
    plant: Plant, batches: Iterable[list[Op]], reports: Mapping[Op, RunReport]
) -> dict[Op, RunReport]:
    """What is reported of one lot holds for the rest of its batch, except for those whose own reports differ."""
    shared = dict(reports)
    for batch in batches:
        reported = sorted((op for op in batch if op in reports), key=lambda op: reports[op].dies == 0)
        if not reported:
            continue
        whole, quantity, apart = RunReport(), 1, set()
        for op in reported:
            if not _agree(whole, own := reports[op]):
                apart.add(op)
                continue
            if whole.dies is None and own.seen_s is not None:
                whole, quantity = RunReport(*whole[:3], *own[3:]), plant.lot_of(op).quantity
            machine, start, end = (b if a is None else a for a, b in zip(whole[:3], own[:3], strict=True))
            whole = whole._replace(machine=machine, start_s=start, end_s=end)
        for op in set(batch) - apart:
            dies = reports.get(op, RunReport()).dies
            if dies is None and whole.dies is not None and whole.end_s is None:
                dies = -(-whole.dies * plant.lot_of(op).quantity // quantity)
            shared[op] = whole._replace(dies=dies)
    return shared


def _agree(whole: RunReport, own: RunReport) -> bool:
    if own.dies == 0 and own.start_s is None and (whole.start_s, whole.end_s, whole.dies or None) != (None,) * 3:
        return False  # it was left out
    return all(a is None or b is None or a == b for a, b in zip(whole[:3], own, strict=False))
