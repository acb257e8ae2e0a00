"""Finds work that the calendars leave no time for, so that no plan could hold it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Crew
from packplan.engine.model.spans import Span, gaps, off_shift, shift_spans
from packplan.engine.model.working_time import WEEK, WHOLE_PLANT, Shift
from packplan.io.tables import limits
from packplan.io.tables.build_calendars import DowntimeRow
from packplan.io.tables.faults import Fault
from packplan.io.tables.setup_matrix import StageDemand, longest_setup
from packplan.io.tables.speeds import minutes_text
from packplan.io.tables.tables import Row
from packplan.text import tr


class _Room(NamedTuple):
    """The longest run that a machine will always have time for, and the row of Downtime that makes it so."""

    seconds: int
    stop: DowntimeRow


def downtime_faults(plant: Plant, stops: Sequence[DowntimeRow]) -> list[Fault]:
    if not any(stop.is_endless for stop in stops):
        return []
    faults = list(_stranded_steps(plant, _rooms(plant, _stops_by_machine(plant, stops))))
    return list({(fault.row, fault.column): fault for fault in reversed(faults)}.values())[::-1]


def _stops_by_machine(plant: Plant, stops: Sequence[DowntimeRow]) -> dict[int, list[DowntimeRow]]:
    """Those without an end, and for a machine that is running, all."""
    found, everywhere = defaultdict(list), range(len(plant.machines))
    of_stage = cache(plant.machines_of)
    for stop in stops:
        scope = stop.first.scope
        named = [*scope.machines, *(machine for stage in scope.stages for machine in of_stage(stage))]
        for machine in (everywhere if stop.is_endless else plant.running) if scope == WHOLE_PLANT else named:
            if stop.is_endless or machine in plant.running:
                found[machine].append(stop)
    return found


def _rooms(plant: Plant, stops: Mapping[int, Sequence[DowntimeRow]]) -> dict[int, _Room]:
    """For each machine that cannot take every run."""
    rooms, known = {}, {}
    for number, own in stops.items():
        endless = [stop for stop in own if stop.is_endless]
        if down := [stop for stop in endless if stop.first.to_s is None]:
            rooms[number] = _Room(-1, down[0])
        elif endless:
            key = plant.shifts_of(number), tuple(stop.row.id for stop in endless)
            if key not in known:
                known[key] = _longest_gap(plant, key[0], endless)
            if not known[key] or plant.machines[number].batch_size:
                rooms[number] = _Room(known[key] or -1, endless[0])
    return rooms


def _longest_gap(plant: Plant, shifts: tuple[Shift, ...], stops: Sequence[DowntimeRow]) -> int:
    """From a moment of working time to the next of these stops, once all of them have begun to repeat."""
    from_s = max(0, *(stop.first.from_s for stop in stops))
    to_s = from_s + min(limits.PLAN_S, 8 * max(WEEK, *(stop.every_s or 0 for stop in stops)))
    down = [(each.from_s, each.to_s or 0) for stop in stops for each in stop.repeats(from_s, to_s)]
    ends = [end for _, end in gaps(down, from_s, to_s)]
    working = gaps([*down, *off_shift(plant, from_s, to_s, shifts)], from_s, to_s)
    return max((ends[bisect_left(ends, end)] - begin for begin, end in working), default=0)


def _stranded_steps(plant: Plant, rooms: Mapping[int, _Room]) -> Iterator[Fault]:
    """The steps that none of their machines has room for."""
    kinds: dict[int, dict[object, int]] = {plant.machines[number].stage: {} for number in rooms}
    for number, machine in enumerate(plant.machines):
        if machine.stage in kinds:
            room = rooms[number].seconds if number in rooms else None
            kinds[machine.stage].setdefault((machine.model, machine.families, room), number)
    for lot in {(id(lot.visits), lot.family): lot for lot in reversed(plant.lots)}.values() if rooms else ():
        for step, run_s, by_model, _ in lot.visits[lot.running_on is not None :]:
            machines = [(number, plant.machines[number]) for number in kinds.get(step.stage, {}).values()]
            runs = {n: by_model.get(each.model, run_s) for n, each in machines if each.runs(lot.recipe_at(step))}
            able = {number: run for number, run in runs.items() if run is not None}
            if not able or any(number not in rooms or run <= rooms[number].seconds for number, run in able.items()):
                continue
            number = max(able, key=lambda each: rooms[each].seconds)
            seconds, stop = rooms[number]
            if stop.first.to_s is None:
                column, message = "to", tr(
                    "Every machine of {stage} that can run lot {lot} is down until further notice. "
                    "Fill in To, or hold the lot."
                )  # fmt: skip
            elif seconds < 0:
                column, message = "every", tr("With this downtime, {stage} never opens for lot {lot}.")
            else:
                column, message = "every", tr(
                    "Lot {lot} needs {run} min in one go at {stage}, but {machine} has at most {gap} min "
                    "between its downtimes."
                )  # fmt: skip
            message = message.format(
                stage=plant.stages[step.stage].name, lot=lot.order, machine=plant.machines[number].name,
                run=minutes_text(able[number]), gap=minutes_text(seconds),
            )  # fmt: skip
            yield Fault(message, "downtime", stop.row.id, column)


def stranding_machines(plant: Plant, stops: Sequence[DowntimeRow]) -> list[int]:
    """Those whose run is under way, and cannot end before a downtime which it could not outlast."""

    def strands(number: int, stop: DowntimeRow) -> bool:
        first, left_s = stop.first, max(plant.ops.visit(op).run_s for op in plant.running[number])
        if not plant.machines[number].batch_size:
            return first.to_s is None and working_s(plant, number, 0, first.from_s) < left_s
        if stop.every_s:
            return bool(left_s and stop.begins(0, left_s))
        return bool(left_s) and first.from_s < left_s and (first.to_s is None or first.to_s > 0)

    by_machine = _stops_by_machine(plant, stops) if plant.running else {}
    return [number for number in plant.running if any(strands(number, stop) for stop in by_machine.get(number, ()))]


def working_s(plant: Plant, number: int, from_s: int, to_s: int) -> int:
    stage = plant.machines[number].stage
    overtime = [(each.from_s, each.to_s) for each in plant.overtime if each.scope.covers(number, stage)]
    down = [(e.from_s, to_s if e.to_s is None else e.to_s) for e in plant.downtime if e.scope.covers(number, stage)]
    on_shift = gaps(off_shift(plant, from_s, to_s, plant.shifts_of(number)), from_s, to_s)
    return _length(gaps([*gaps([*on_shift, *overtime], from_s, to_s), *down], from_s, to_s))


def _length(spans: Sequence[Span]) -> int:
    return sum(end - begin for begin, end in spans)


def crew_faults(plant: Plant, crews: Mapping[Crew, Row], work: Sequence[StageDemand]) -> Iterator[Fault]:
    """A setup pauses only with its machine, so it must fit into working time in which the crew is never absent."""
    for crew, row in crews.items():
        for stage in sorted(crew.stages):
            machines = {number: plant.machines[number] for number in plant.machines_of(stage)}
            duties = [_longest_duty(plant, crew, shifts) for shifts in set(map(plant.shifts_of, machines))]
            duty_s = min((each for each in duties if each is not None), default=None)
            if duty_s is None or (setup_s := longest_setup(plant.stages[stage], machines, work[stage])) <= duty_s:
                continue
            if duty_s:
                message = tr(
                    "A setup at {stage} takes {setup} min, but {crew} is never on duty for more than {duty} min."
                )
            else:
                message = tr("{crew} has nobody in any shift that {stage} works, so no setup could be done.")
            message = message.format(
                stage=plant.stages[stage].name, crew=crew.name, setup=minutes_text(setup_s), duty=minutes_text(duty_s)
            )
            yield Fault(message, "crews", row.id, "count")
            break


def _longest_duty(plant: Plant, crew: Crew, shifts: tuple[Shift, ...]) -> int | None:
    """In the working time of these shifts. None if somebody is always there."""
    end_s = 2 * WEEK

    def spans(staffed: bool) -> list[Span]:
        named = [plant.shifts[place] for place, count in crew.count_in_shift.items() if bool(count) == staffed]
        return [(begin, end) for _, begin, end in shift_spans(plant, 0, end_s, named)]

    on_duty = spans(True) + (gaps(spans(False), 0, end_s) if crew.count else [])
    closed = off_shift(plant, 0, end_s, shifts)
    absent = gaps([*on_duty, *closed], 0, end_s)
    between = [(0, 0), *absent]
    return max(_length(gaps(closed, a[1], b[0])) for a, b in pairwise(between)) if absent else None
