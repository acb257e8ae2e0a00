"""What the user says about a file's layout."""

from packplan.io.tables.faults import InputError
from packplan.text import tr


def column_pair(text: str) -> tuple[str, str]:
    """From HEADING=COLUMN. A heading may hold an equals sign itself, as in "Priority (1=highest)"."""
    heading, sign, column = text.rpartition("=")
    if not sign or not heading.strip():
        message = tr("--column {text}: Give the file's heading and then PackPlan's column, like “WO no=Lot”.")
        raise InputError(message.format(text=text))
    return heading.strip(), column.strip()
