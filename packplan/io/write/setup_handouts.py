"""A crew's list for one shift: its setups in order of time, whichever machines they are on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from packplan.engine.analysis.shift_periods import Period
from packplan.engine.model.plant import Plant
from packplan.engine.model.resources import Crew
from packplan.io.write.handout import Handout, HandoutColumn, Line
from packplan.io.write.paperwork import Paperwork
from packplan.io.write.run_facts import RunRecord, SetupRecord
from packplan.io.write.shift_handouts import clock, sheet_name, sheet_title
from packplan.io.write.xlsx import BOX
from packplan.text import duration, tr

_CENTRED = replace(BOX, wrap=True, align="center")
_NAME = replace(_CENTRED, bold=True, size=11)
_BOX_PT = 60


def setup_handouts(paperwork: Paperwork) -> Iterator[Handout]:
    """Crew by crew. A shift in which a crew has no setup takes no sheet."""
    for crew in paperwork.schedule.plant.crews:
        for period, setups in _setups_by_period(paperwork, crew).items():
            if setups:
                in_order = sorted(setups.values(), key=lambda each: each[0].setup_start_s)
                yield _handout(paperwork, crew, period, in_order)


def _setups_by_period(paperwork: Paperwork, crew: Crew) -> dict[Period, dict[object, tuple[RunRecord, SetupRecord]]]:
    """A crew follows one list at a time. Where shifts overlap, it is that of the shift with most of its machines."""
    machines = paperwork.schedule.plant.machines
    served = {
        period: own
        for period, working in paperwork.periods.items()
        if (own := [each for each in working if machines[each].stage in crew.stages])
    }
    largest_first = sorted(served, key=lambda period: -len(served[period]))
    lists: dict[Period, dict[object, tuple[RunRecord, SetupRecord]]] = {period: {} for period in served}
    listed: set[object] = set()
    for period, own in served.items():
        overlapping = [each for each in largest_first if each.from_s < period.to_s and period.from_s < each.to_s]
        for run, _ in paperwork.facts.work_in(period, own):
            if run.setup is not None and run.setup.end_s > period.from_s:
                at_s = max(run.setup_start_s, period.from_s)
                listed_in = next((each for each in overlapping if each.from_s <= at_s < each.to_s), period)
                if (key := (run.lot, run.step)) not in listed or run.setup_start_s < listed_in.from_s:
                    lists[listed_in][key] = run, run.setup
                    listed.add(key)
    return lists


def _handout(
    paperwork: Paperwork, crew: Crew, period: Period, setups: Sequence[tuple[RunRecord, SetupRecord]]
) -> Handout:
    plant = paperwork.schedule.plant
    return Handout(
        name=f"{sheet_name(plant, period)} {crew.name}",
        title=sheet_title(plant, period),
        stamp=paperwork.stamp,
        note=tr("Setups in order of time. One that ends after its run's start delays that run."),
        code="",
        part_heading=tr("Crew"),
        columns=[
            *(HandoutColumn(heading, _NAME) for heading in (tr("Setup start"), tr("Setup end"), tr("Machine"))),
            *(HandoutColumn(heading, _CENTRED) for heading in (tr("Stage"), tr("Takes"), tr("Setup from"))),
            HandoutColumn(tr("Set up for"), replace(_CENTRED, bold=True)),
            *(HandoutColumn(heading, _CENTRED) for heading in (tr("What changes"), tr("Tool"), tr("Lot"))),
            HandoutColumn(tr("Run starts"), _CENTRED),
            HandoutColumn(tr("Done by"), BOX, _BOX_PT, is_kept=True),
        ],
        lines=[Line(crew.name, None, _cells(plant, period, run, setup)) for run, setup in setups],
        remarks={crew.name: tr("Setups: {count:,}.").format(count=len(setups))},
        least_lines=2,
    )


def _cells(plant: Plant, period: Period, run: RunRecord, setup: SetupRecord) -> list[str | None]:
    lot = plant.lots[run.lot]
    return [
        "◀ " * (run.setup_start_s < period.from_s) + clock(plant, run.setup_start_s, period),
        clock(plant, setup.end_s, period) + " ▶" * (setup.end_s > period.to_s),
        plant.machines[run.machine].name,
        plant.stages[run.stage].name,
        duration(setup.length_s),
        setup.from_family,
        plant.families[run.recipe],
        setup.what_changes.replace(", ", "\n"),
        run.tool,
        lot.name + f"\n★ {tr('HOT')}" * lot.hot,
        clock(plant, run.start_s, period),
        None,
    ]
