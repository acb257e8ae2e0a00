"""Makes attributes of the new columns that a paste into Families brings along."""

from collections.abc import Sequence
from contextlib import suppress

from packplan.io.read.matching import Matcher, cell_at, unit_in
from packplan.io.tables import attribute_edits
from packplan.io.tables.cells import is_number, name_key, trimmed
from packplan.io.tables.faults import InputError
from packplan.io.tables.tables import Tables


def with_pasted_attributes(tables: Tables, block: Sequence[Sequence[str]]) -> Tables:
    """Families are pasted with their headings. A column that is new becomes an attribute if it holds words.

    Figures may be speeds under a misspelt stage, so they need a rule that names their heading.
    """
    matcher = Matcher(tables.all_columns("families"))
    matched = matcher.match(block[0])
    if "name" not in matched or any(map(is_number, block[0])):
        return tables
    in_rules = {name_key(rule.get("attribute")) for rule in tables.rows["rules"]}
    for index, heading in enumerate(map(trimmed, block[0])):
        has_words = any(text and not is_number(text) for text in (cell_at(row, index) for row in block[1:]))
        may_be_speed = unit_in(heading) or name_key(heading) in tables.ids_by_name("stages")
        if index not in matched.values() and (name_key(heading) in in_rules or (has_words and not may_be_speed)):
            with suppress(InputError):  # the paste then names it as a column that was not read
                tables = attribute_edits.added(tables, heading)
    return tables
