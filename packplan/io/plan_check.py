"""Says where a stored plan does not fit its own tables, since opening it mends that."""

from collections import Counter

from packplan.engine.model.lots import OpKey
from packplan.engine.model.plan import Plan, lot_in
from packplan.engine.model.plant import Plant
from packplan.text import listing, mark, sentences, tr


def plan_notes(file: str, plant: Plant | None, plan: Plan | None) -> list[str]:
    """It times nothing, so it need not wait for the engine to be compiled."""
    if plant is None or plan is None:
        return []
    queued, unknown, misplaced = Counter[OpKey](), [], []
    for machine_name, queue in plan.queues.items():
        number = plant.machine_index.get(machine_name)
        stage = "" if number is None else plant.stages[plant.machines[number].stage].name
        for entry in queue:
            name, key = lot_in(entry), (entry, stage) if isinstance(entry, str) else entry
            if name not in plant.lot_index:
                unknown.append(name)
            elif number is None or key not in plant.ops.index or plant.run_on(plant.ops.index[key], number) is None:
                misplaced.append(name)
            else:
                queued[key] += 1
    needed = Counter(plant.ops.keys)
    lost = {name for name, _ in needed - queued} - set(misplaced)
    doubled = [name for name, _ in queued - needed]
    findings = [
        tr(text).format(lots=listing(sorted(set(names))))
        for text, names in (
            (mark("Missing from a queue, and slotted in: {lots}."), lost),
            (mark("Queued twice, and kept once: {lots}."), doubled),
            (mark("Not among the lots to plan, and left out: {lots}."), unknown),
            (mark("On a machine that cannot run them, and taken off it: {lots}."), misplaced),
        )
        if names
    ]
    if not findings:
        return []
    return [sentences(tr("{file}: Its plan did not fit its tables.").format(file=file), *findings)]
