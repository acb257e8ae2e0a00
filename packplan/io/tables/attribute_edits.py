"""Adds, renames and removes the attributes of Families. An edit that cannot be made raises InputError."""

from packplan.io.tables import limits
from packplan.io.tables.cells import name_key
from packplan.io.tables.faults import InputError
from packplan.io.tables.schema import FAMILY_NAMES, attribute_key
from packplan.io.tables.tables import Tables
from packplan.text import tr


def _check_name(tables: Tables, name: str, old: str = "") -> None:
    headings = {name_key(text) for column in tables.all_columns("families") for text in (column.title, column.label)}
    if not name or len(name) > limits.NAME_LENGTH:
        raise InputError(tr("Give it a name of 1 to {most} characters.").format(most=limits.NAME_LENGTH))
    if name_key(name) in (headings | FAMILY_NAMES) - {name_key(old)}:
        raise InputError(tr("Families has a column {name} already.").format(name=name))


def added(tables: Tables, name: str) -> Tables:
    _check_name(tables, name)
    if len(tables.attributes) >= limits.ATTRIBUTES:
        message = tr("There are {count:,} attributes; the limit is {most:,}.")
        raise InputError(message.format(count=len(tables.attributes), most=limits.ATTRIBUTES))
    return tables.with_attributes([*tables.attributes, name])


def renamed(tables: Tables, old: str, new: str) -> Tables:
    """Its values and its rules follow."""
    _check_name(tables, new, old)
    values = {row.id: {attribute_key(new): row.get(attribute_key(old))} for row in tables.rows["families"]}
    rules = {row: {"attribute": new} for row in _rules_for(tables, old)}
    tables = tables.with_attributes(new if name == old else name for name in tables.attributes)
    return tables.edited("families", values).edited("rules", rules)


def removed(tables: Tables, name: str) -> Tables:
    """Its rules stay, as faults, so that no setup changes unseen."""
    return tables.with_attributes(each for each in tables.attributes if each != name)


def _rules_for(tables: Tables, attribute: str) -> list[int]:
    return [row.id for row in tables.rows["rules"] if name_key(row.get("attribute")) == name_key(attribute)]
