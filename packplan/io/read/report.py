"""What an import has to say."""

from dataclasses import dataclass, field

from packplan.io.read.containers.grid import Sheet
from packplan.text import tr


@dataclass
class Report:
    """Problems are reasons to refuse. Notes tell what was assumed or passed over."""

    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """The first of the notes: those that may make the plan wrong, so that the planner must see them."""

    def warn(self, text: str) -> None:
        warning = tr("Warning: {text}").format(text=text)
        if warning not in self.warnings:
            self.notes.insert(len(self.warnings), warning)
            self.warnings.append(warning)

    def take_from(self, sheet: Sheet) -> None:
        self.notes += [note for note in sheet.notes if note not in self.notes]
        for warning in sheet.warnings:
            self.warn(warning)

    def copy(self) -> "Report":
        return Report(list(self.problems), list(self.notes), list(self.warnings))
