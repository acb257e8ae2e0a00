"""What if we had one more tool or technician? The plant is optimised with and without, so that only that differs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QComboBox, QWidget

from packplan.engine.analysis.load import Level
from packplan.engine.analysis.resource_use import Resource, resource_use
from packplan.engine.control import Progress
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Crew, Tool
from packplan.engine.model.spans import merged, shift_spans
from packplan.engine.replan.carry_over import carry_over
from packplan.engine.schedule import Schedule
from packplan.engine.solve import solve
from packplan.gui.common import dialogs
from packplan.gui.common.wording import one_more_question
from packplan.gui.document.state import Snapshot, with_tables
from packplan.gui.gantt.edit_words import effects_text
from packplan.io.project import Scenario
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import InputError
from packplan.io.tables.tables import Tables
from packplan.text import duration, in_hours, tr, visible


class Trial(NamedTuple):
    scenario: Scenario
    schedule: Schedule


class Addition(NamedTuple):
    resource: Resource
    shift: str
    """Empty for all the time."""
    available: int
    waited_s: int

    @property
    def name(self) -> str:
        return f"{self.resource.name} ({self.shift})" if self.shift else self.resource.name

    def added_to(self, tables: Tables) -> Tables:
        table = "tools" if isinstance(self.resource, Tool) else "crews"
        rows = [row for row in tables.rows[table] if name_key(row.name) == name_key(self.resource.name)]
        if self.shift:
            rows = [row for row in rows if name_key(row.get("shift")) == name_key(self.shift)]
        if not rows:
            row = {"name": self.resource.name, "shift": self.shift, "count": str(self.available + 1)}
            return tables.inserted(table, [row])
        return tables.edited(table, {row.id: {"count": str(int(row.get("count")) + 1)} for row in rows})


def additions(schedule: Schedule) -> list[Addition]:
    """What is waited for longest comes first. A crew is followed by its shifts."""
    found = []
    for use in sorted(resource_use(schedule), key=lambda use: -use.waited_s):
        found.append(Addition(use.resource, "", int(use.available.counts.max()), use.waited_s))
        if isinstance(use.resource, Crew):
            found += _by_shift(schedule.plant, use.resource, use.waiting)
    return found


def _by_shift(plant: Plant, crew: Crew, waiting: Level) -> list[Addition]:
    worked = {shift for stage in crew.stages for m in plant.machines_of(stage) for shift in plant.shifts_of(m)}
    found: dict[str, Addition] = {}
    for number, shift in enumerate(plant.shifts):
        if shift in worked or number in crew.count_in_shift:
            namesakes = [each for each in plant.shifts if each.name == shift.name]
            spans = merged(span[1:] for span in shift_spans(plant, 0, int(waiting.times[-1]), namesakes))
            waited_s = np.diff(waiting.area_until(np.array(spans, np.int64).reshape(-1, 2))).sum()
            found[shift.name] = Addition(crew, shift.name, crew.count_in_shift.get(number, crew.count), int(waited_s))
    return list(found.values()) if len(found) > 1 else []


def ask_addition(parent: QWidget, schedule: Schedule, seconds: float) -> Addition | None:
    choices, picker = additions(schedule), QComboBox(maxVisibleItems=20)
    for each in choices:
        text = tr("{tool}: {count:,} in the plant, waited for {time}")
        picker.addItem(visible(text.format(tool=each.name, count=each.available, time=in_hours(each.waited_s))))
    note = tr(
        "The plant is optimised as it is, and then with one more, for {time} each. "
        "Both plans are kept in Compare; the board stays as it is."
    ).format(time=duration(round(seconds)))
    accepted = dialogs.fill_in(parent, one_more_question(schedule.plant), note, {tr("One more of"): picker}, tr("Run"))
    return choices[picker.currentIndex()] if accepted else None


def try_one_more(
    now: Snapshot, addition: Addition, seconds: float, stop: Callable[[], bool], progress: Callable[[Progress], None]
) -> list[Trial]:
    """As it is, and with one more. Both start from the plan on the board.

    Each then takes the other's plan if that is better for it, so that luck is not put down to the addition.
    """
    snapshots, freeze_s = (now, with_tables(now, addition.added_to(now.state.tables), True)), now.state.project.freeze_s
    found = []
    for snapshot in snapshots:
        if (board := snapshot.schedule) is None:
            raise InputError([fault.message for fault in snapshot.checked.faults])
        result = solve(
            board.plant, "optimise", time_limit=seconds, start_from=board, freeze_s=freeze_s,
            stop=stop, progress=progress,
        )  # fmt: skip
        found.append(result.schedule)
    trials = []
    for snapshot, own, other in zip(snapshots, found, reversed(found), strict=True):
        best = min(own, carry_over(own.plant, other.plan, freeze_s).schedule, key=lambda each: each.score)
        trials.append(Trial(Scenario(snapshot.state.tables, best.plan, "optimise"), best))
    return trials


def verdict_on(addition: Addition, as_it_is: Trial, with_more: Trial) -> str:
    effects = effects_text(as_it_is.schedule, with_more.schedule)
    return tr("With one more {tool}: {effects}.").format(tool=addition.name, effects=effects)
