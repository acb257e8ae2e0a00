"""Reads Setup rules and Tools."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from packplan.engine.model.lots import Lot
from packplan.engine.model.resources import Machine, Tool
from packplan.engine.model.setup_rules import FAMILY, AttributeRules
from packplan.io.tables import cells, limits
from packplan.io.tables.cells import CellError, name_key
from packplan.io.tables.faults import Fault
from packplan.io.tables.row_reader import RowReader
from packplan.io.tables.schema import FAMILY_NAMES, IDLE_NAMES, attribute_key
from packplan.io.tables.setup_matrix import setup_seconds
from packplan.io.tables.speeds import minutes_text
from packplan.io.tables.tables import Tables
from packplan.text import tr


def read_rules(reader: RowReader) -> list[tuple[AttributeRules, ...]]:
    """By stage."""
    values = _attribute_values(reader)
    spelt = {attribute: {name_key(value): value for value in each} for attribute, each in values.items()}
    attributes = {name_key(name): name for name in values} | dict.fromkeys(FAMILY_NAMES, FAMILY)

    def find_attribute(name: str) -> str:
        if name_key(name) not in attributes:
            message = tr("Families has no column for the attribute “{name}”.").format(name=name)
            raise reader.unknown(message, name, lambda: list(values))
        return attributes[name_key(name)]

    def find_value(attribute: str, text: str) -> str:
        """A value that no family has at present is no fault, unless it is a family's name."""
        if name_key(text) in IDLE_NAMES and name_key(text) not in spelt[attribute]:
            raise CellError(tr("A rule cannot name Idle. Leave the cell blank, or enter that setup in Setups."))
        if attribute == FAMILY:
            reader.find("families", text)
        return spelt[attribute].setdefault(name_key(text), cells.name(text))

    found: list[dict[str, dict[tuple[str | None, str | None], int]]] = [{} for _ in reader.rows["stages"]]
    for row in reader.begin("rules"):
        before = len(reader.faults)
        stage, seconds = reader.refer(row, "stage", "stages"), reader.read(row, "minutes", setup_seconds)
        attribute = reader.read(row, "attribute", find_attribute)
        if stage is None:
            continue
        # Even a wrong rule makes this a stage with rules, so that its whole matrix is not reported as missing.
        rules = found[stage].setdefault(attribute or FAMILY, {})
        if attribute is None:
            continue
        source, to = (reader.read(row, key, partial(find_value, attribute)) for key in ("from", "to"))
        if seconds is not None and len(reader.faults) == before and rules.setdefault((source, to), seconds) != seconds:
            message = tr("This rule clashes with an earlier one, which gives the same change {minutes} min.")
            reader.fault(row, "minutes", message.format(minutes=minutes_text(rules[source, to])))
    return [tuple(AttributeRules(name, values[name], rules) for name, rules in stage.items()) for stage in found]


def rule_doubts(tables: Tables) -> dict[tuple[int, str], str]:
    """By row id and column, why a rule fits no change. That is no fault, but it may be a slip of the pen."""
    values = {  # blank is any value, and Idle is a fault of its own
        key: {"", *IDLE_NAMES, *(name_key(family.get(key)) for family in tables.rows["families"])}
        for key in map(attribute_key, tables.attributes)
    }
    doubts = {}
    for rule in tables.rows["rules"]:
        known = values.get(attribute_key(rule.get("attribute")))
        if rule.get("to") and name_key(rule.get("from")) == name_key(rule.get("to")):
            doubts[rule.id, "to"] = tr("From and To are the same. Nothing changes then, so this rule is not used.")
        for column in ("from", "to"):
            if known is not None and name_key(rule.get(column)) not in known:
                message = tr("No family has the {attribute} “{value}”, so this rule is not used.")
                doubts[rule.id, column] = message.format(attribute=rule.get("attribute"), value=rule.get(column))
    return doubts


def _attribute_values(reader: RowReader) -> dict[str, tuple[str, ...]]:
    families = reader.begin("families")
    if len(reader.tables.attributes) > limits.ATTRIBUTES:
        message = tr("There are {count:,} attributes; the limit is {most:,}.")
        reader.faults.append(
            Fault(message.format(count=len(reader.tables.attributes), most=limits.ATTRIBUTES), "families")
        )
    values = {FAMILY: tuple(row.name for row in families)}
    for attribute in reader.tables.attributes:
        texts = [reader.read(row, attribute_key(attribute), cells.name) or "" for row in families]
        first = {name_key(text): text for text in reversed(texts)}
        values[attribute] = tuple(first[name_key(text)] for text in texts)
    return values


def read_tools(reader: RowReader, machines: Sequence[Machine], lots: Sequence[Lot]) -> tuple[Tool, ...]:
    recipes = {
        lot.running_on: lot.recipe_at(lot.visits[0].step) for lot in lots if lot.running_on is not None and lot.visits
    }
    running = Counter((machines[number].stage, recipe) for number, recipe in recipes.items())
    tools: list[Tool] = []
    names: set[tuple[int, str]] = set()
    needs: dict[tuple[int, int], Tool] = {}
    for row in reader.begin("tools"):
        stage, families = reader.refer(row, "stage", "stages"), reader.read(row, "families", reader.families)
        count = reader.read(row, "count", _tool_count)
        if stage is None or families is None:
            continue
        tool = Tool(row.name, stage, count or 1, families)
        if row.name and (stage, name_key(row.name)) in names:
            reader.fault(row, "name", tr("The name {name} is used twice.").format(name=row.name))
        elif shared := [family for family in sorted(families) if needs.setdefault((stage, family), tool) is not tool]:
            message = tr("{family} already needs {tool} at {stage}. A family can need only one tool at a stage.")
            family, other = reader.rows["families"][shared[0]].name, needs[stage, shared[0]].name
            reader.fault(row, "families", message.format(family=family, tool=other, stage=row.get("stage")))
        elif count is not None and (in_use := sum(running[stage, family] for family in families)) > count:
            message = tr("{running} lots that need {tool} are running at the plan start, but its count is {count}.")
            reader.fault(row, "count", message.format(running=in_use, tool=row.name, count=count))
        names.add((stage, name_key(row.name)))
        tools.append(tool)
    return tuple(tools)


def _tool_count(text: str) -> int:
    if cells.number(text) == 0:
        raise CellError(tr("With a count of 0, its families could never run. Enter 1 or more, or hold their lots."))
    return cells.whole(text, 1, limits.TOOL_COUNT)
