"""Adds a synthetic packaging floor to a random plant: models, setup rules, sub-lots, tools, holds and hot lots."""

from collections import Counter

ATTRIBUTES = {"Package": ["QFN", "BGA", "SOP"], "Wire": ["Au", "Cu"]}


def add_floor(sheets, chance, features=True):
    """`features` names some of FEATURES. True takes each of them in three plants of four."""
    for name, add in FEATURES.items():
        if chance.random() < 0.75 if features is True else name in features:
            add(sheets, chance)
    return sheets


def _stages(sheets):
    return [row["Stage"] for row in sheets["Stages"]]


def _add_models(sheets, chance):
    """A stage's first machine can still run every family, and so can any machine its running lot."""
    for row in sheets["Machines"]:
        row |= {"Model": chance.choice("ABC")} if chance.random() < 0.85 else {}
    running = {row["On machine"]: row["Family"] for row in sheets["Orders"] if "On machine" in row}
    sheets["Speeds"] = []
    for stage in _stages(sheets):
        group = [row for row in sheets["Machines"] if row["Stage"] == stage]
        for family in sheets["Families"]:
            name = family["Family"]
            needed = {row.get("Model") for row in group if row is group[0] or running.get(row["Machine"]) == name}
            own = [key for key in family if key.startswith(f"{stage} (")]
            by_model_only = own and None not in needed and chance.random() < 0.2
            if by_model_only:
                del family[own[0]]
            for model in sorted({row["Model"] for row in group if "Model" in row}) if own else ():
                if chance.random() < 0.6 or (by_model_only and model in needed):
                    uph = chance.choice([1300, 3600, 5000.5, 20_000] + [0] * (model not in needed))
                    sheets["Speeds"].append({"Stage": stage, "Family": name, "Model": model, "UPH": uph})


def _add_rules(sheets, chance):
    for attribute, values in ATTRIBUTES.items():
        for number, row in enumerate(sheets["Families"]):
            row |= {attribute: chance.choice(values)} if not number or chance.random() < 0.9 else {}
    sheets["Setup rules"] = []
    choices = ATTRIBUTES | {"Family": [row["Family"] for row in sheets["Families"]]}
    for stage in (stage for stage in _stages(sheets) if chance.random() < 0.7):
        rules = {}
        for _ in range(chance.randint(1, 6)):
            attribute = chance.choice(list(choices))
            ends = {end: chance.choice(choices[attribute]) for end in ("From", "To") if chance.random() < 0.4}
            rule = {"Stage": stage, "Attribute": attribute, **ends, "Minutes": chance.randint(0, 240) / 4}
            rules[attribute, ends.get("From"), ends.get("To")] = rule
        sheets["Setup rules"] += rules.values()
        for row in (row for row in sheets["Setups"] if row["Stage"] == stage):
            for key in [key for key in row if key not in ("Stage", "From") and chance.random() < 0.85]:
                del row[key]


def _add_sub_lots(sheets, chance):
    if chance.random() < 0.6:
        sheets["Settings"].append({"Setting": "Split before", "Value": chance.choice(_stages(sheets))})
    for row in sheets["Families"]:
        row |= {"Sub-lot size": chance.randint(1500, 4000)} if chance.random() < 0.5 else {}
    for row in sheets["Orders"]:
        row |= {"Sub-lots": min(row["Quantity"], chance.randint(1, 3))} if chance.random() < 0.3 else {}
        row |= {"Split before": chance.choice(_stages(sheets))} if chance.random() < 0.2 else {}
        row |= {"Mother lot": chance.choice(["X", "Y"])} if chance.random() < 0.2 else {}


def _add_holds(sheets, chance):
    for row in sheets["Orders"][1:]:
        row |= {"Hold": chance.choice(["yes", "Customer query", "no", 0])} if chance.random() < 0.2 else {}


def _add_hot_lots(sheets, chance):
    for row in sheets["Orders"]:
        row |= {"Hot": chance.choice(["yes", "Y", "否"])} if chance.random() < 0.15 else {}


def _add_margin(sheets, chance):
    sheets["Settings"].append({"Setting": "Safety margin (min)", "Value": chance.choice([30, 180])})


def _add_tools(sheets, chance):
    """Few, so that runs do wait, but enough for the lots that are running."""
    running = Counter((row["At stage"], row["Family"]) for row in sheets["Orders"] if "On machine" in row)
    sheets["Tools"] = []
    for stage in (stage for stage in _stages(sheets) if chance.random() < 0.7):
        needs = {row["Family"]: chance.choice(["Block", "Block", "Mold", None]) for row in sheets["Families"]}
        for tool in ("Block", "Mold"):
            if families := [family for family in needs if needs[family] == tool]:
                count = max(chance.choice([1, 1, 2, 3]), sum(running[stage, family] for family in families))
                sheets["Tools"].append({"Stage": stage, "Tool": tool, "Count": count, "Families": ", ".join(families)})


FEATURES = {
    "models": _add_models,
    "rules": _add_rules,
    "sub-lots": _add_sub_lots,
    "holds": _add_holds,
    "hot": _add_hot_lots,
    "margin": _add_margin,
    "tools": _add_tools,
}
