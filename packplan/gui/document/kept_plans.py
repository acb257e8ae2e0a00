"""Plans that are kept with the project, each with its own tables."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from packplan.gui.document.document import Document
from packplan.io.project import Scenario
from packplan.text import listing, tr


def free_name(kept: Mapping[str, Scenario], name: str) -> str:
    return next(each for number in count(1) if (each := name if number == 1 else f"{name} {number}") not in kept)


def keep(document: Document, scenarios: Mapping[str, Scenario]) -> list[str]:
    """Gives their names, which have a number added where they were taken."""
    kept = dict(document.project.kept)
    for name, scenario in scenarios.items():
        kept[free_name(kept, name)] = scenario
    names = list(kept)[-len(scenarios) :]
    document.edit_project(tr("Keep plan “{name}”").format(name=listing(names)), replace(document.project, kept=kept))
    return names
