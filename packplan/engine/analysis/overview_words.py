"""What the overview finds, in sentences. The page and the exported sheet say the same."""

from collections.abc import Sequence

from packplan.engine.analysis.batches import batches_of
from packplan.engine.analysis.overview import MOST_DAYS, Customer, Overview
from packplan.text import clauses, in_hours, moment_of, sentences, tr


def bottleneck(overview: Overview) -> str:
    plant = overview.schedule.plant
    if not overview.busiest:
        return tr("No work is planned before {when}.").format(when=moment_of(plant, overview.week_s))
    stage, share = overview.busiest[0]
    text = tr("The bottleneck is {stage}: busy for {share:.0%} of its open time until {when}.")
    return text.format(stage=plant.stages[stage].name, share=share, when=moment_of(plant, overview.week_s))


def about_load(overview: Overview) -> str:
    stages = overview.schedule.plant.stages
    others = clauses(f"{stages[stage].name} {share:.0%}" for stage, share in overview.busiest[1:3])
    return sentences(
        tr("Next come {stages}.").format(stages=others) if others else "",
        _scarcest(overview),
        _about_ovens(overview),
        tr("Only the first {count} days are shown.").format(count=MOST_DAYS) if overview.is_cut else "",
    )


def _scarcest(overview: Overview) -> str:
    use = max(overview.resources, key=lambda use: use.waited_s, default=None)
    if use is None or not use.waited_s:
        return ""
    return tr("Machines wait longest for {tool}: {time} in all.").format(
        tool=use.resource.name, time=in_hours(use.waited_s)
    )


def _about_ovens(overview: Overview) -> str:
    batches = batches_of(overview.schedule)
    if not batches.room.any():
        return ""
    share = batches.size[batches.room > 0].sum() / batches.room.sum()
    return tr("Batches are {share:.0%} full.").format(share=share)


def about_cycle_time(overview: Overview) -> str:
    cycle = overview.cycle_time
    if not cycle.run_s:
        return ""
    text = tr("Mean cycle time is {cycle}, {ratio:.1f} times the pure run time of {run}.")
    return text.format(cycle=in_hours(cycle.cycle_s), ratio=cycle.ratio, run=in_hours(cycle.run_s))


def about_output(overview: Overview) -> str:
    output = overview.output
    worst = int(output.ahead.argmin())
    if output.ahead[worst] >= 0:
        return tr("In total, output keeps up with what is due.")
    text = tr("Output is furthest behind on {day}, by {count:,} dies.")
    return text.format(day=output.days[worst].title(overview.schedule.plant), count=-output.ahead[worst])


def about_waiting(overview: Overview) -> str:
    plant, stage = overview.schedule.plant, int(overview.waiting.most.max(axis=1).argmax())
    count, at_s = overview.waiting.levels[stage].peak(0, overview.to_s)
    if not count:
        return tr("No lot waits.")
    text = tr("The longest queue is {count:,}, before {stage} on {when}.")
    return text.format(count=count, stage=plant.stages[stage].name, when=moment_of(plant, at_s))


def about_setups(overview: Overview) -> str:
    count, at_s = overview.setups.whole_plant.peak(0, overview.to_s)
    if not count:
        return tr("There are no setups.")
    text = tr("{total:,} in all, and at most {count:,} at once, first on {when}.")
    return text.format(
        total=overview.setups.count[-1].sum(), count=count, when=moment_of(overview.schedule.plant, at_s)
    )


def about_customers(customers: Sequence[Customer]) -> str:
    if not customers:
        return tr("No lot is late or at risk.")
    return late_and_at_risk(sum(len(each.late) for each in customers), sum(len(each.at_risk) for each in customers))


def late_and_at_risk(late: int, at_risk: int) -> str:
    return tr("{late:,} late, {at_risk:,} at risk").format(late=late, at_risk=at_risk)
