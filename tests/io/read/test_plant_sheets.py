"""Setups, shifts and settings as plants keep them."""

from datetime import date, datetime, time, timedelta

import pytest

from tests.io.read.files import plant_from, refusal

MINUTES = {("SOP", "QFN"): 90, ("QFN", "SOP"): 68, ("Idle", "SOP"): 15}
MEANT = [[0, 90, 0], [68, 0, 0], [15, 30, 0]]


def matrix(spell=int, corner="From", diagonal=None):
    return [
        {"Stage": "Saw", corner: source, "SOP": None, "QFN": None}
        | ({source: diagonal} if diagonal else {})
        | {to: spell(minutes)}
        for (source, to), minutes in MINUTES.items()
    ]


def long_list(headings=("Stage", "From", "To", "Minutes"), spell=int):
    return [dict(zip(headings, ("Saw", *pair, spell(minutes)), strict=True)) for pair, minutes in MINUTES.items()]


def in_format(code):
    def change(book):
        for row in book["Setups"]["C2:D4"]:
            for cell in row:
                cell.number_format = code

    return change


def retitled(book):
    book["Setups"].title = "Setups (hours)"


def titled(book):
    book["Setups"].insert_rows(1)
    book["Setups"]["A1"] = "改機時間 單位：小時"


@pytest.mark.parametrize(
    ("setups", "change"),
    [
        (long_list(), None),
        (long_list(("工序", "从", "到", "换线时间(小时)"), lambda minutes: minutes / 60), None),
        (long_list(("Stage", "From family", "To family", "Hours"), lambda minutes: minutes / 60), None),
        (long_list(spell=lambda minutes: timedelta(minutes=minutes)), None),
        *((matrix(diagonal=sign), None) for sign in ("-", "—", "－", "x", "N/A", "\\")),
        (matrix(lambda minutes: minutes / 1440), in_format("h:mm")),
        (matrix(lambda minutes: minutes / 1440), in_format('h"時"mm"分"')),
        (matrix(lambda minutes: minutes / 60), in_format('0.00" h"')),
        (matrix(lambda minutes: minutes / 60, "From (hours)"), None),
        (matrix(lambda minutes: minutes * 60, "從（秒）"), None),
        (matrix(lambda minutes: minutes / 60), retitled),
        (matrix(lambda minutes: minutes / 60), titled),
    ],
)
def test_setups(setups, change, tmp_path):
    assert (plant_from(tmp_path, {"Setups": setups}, change).plant().stages[0].setups / 60).tolist() == MEANT


@pytest.mark.parametrize(
    ("setups", "cause"),
    [
        (matrix(lambda minutes: "-"), "cell D2: “-” is not a number"),
        (matrix(lambda minutes: "1:30"), "as a number of minutes"),
        (matrix(corner="From (shifts)"), "cell B1: The unit “shifts”"),
        (matrix(lambda minutes: f"={minutes}*1"), "cell D2: The formula =90*1 has no saved result"),
        ([*long_list(), long_list()[0] | {"Minutes": 5}], "cell D5: Saw has two setups from SOP to QFN"),
        ([long_list()[0] | {"To": "BGA"}], "cell C2: There is no family “BGA”"),
        ([long_list()[0] | {"Minutes": -5}], "cell D2: -5 is negative"),
        ([{"From": "SOP", "To": "QFN", "Minutes": 5}], "no column headed Stage"),
    ],
)
def test_setups_that_are_refused(setups, cause, tmp_path):
    assert cause in refusal(lambda: plant_from(tmp_path, {"Setups": setups}))


@pytest.mark.parametrize(
    ("end", "code"), [("24:00", "@"), (1, "h:mm"), (1, "[h]:mm"), (1, 'h"時"mm"分"'), (1, "General"), (2400, "General")]
)
def test_a_shift_that_ends_at_2400(end, code, tmp_path):
    def change(book):
        book["Shifts"]["C2"].number_format = code

    (shift,) = plant_from(tmp_path, {"Shifts": [{"Shift": "Late", "Start": 0.5, "End": end}]}, change).plant().shifts
    assert (shift.start_s, shift.length_s) == (12 * 3600, 12 * 3600)


def shift_on(folder, days):
    return plant_from(folder, {"Shifts": [{"Shift": "Day", "Start": "8:00", "End": "20:00", "Days": days}]})


def test_days_that_may_be_a_count(tmp_path):
    assert "cell D2: 7 is read as Sunday only" in shift_on(tmp_path, 7).report.warnings[0]
    assert shift_on(tmp_path, "24/7").plant().shifts[0].days == set(range(7))
    for days in ("5天", "1111111", "7 days"):
        assert "not a list of weekdays" in refusal(lambda days=days: shift_on(tmp_path, days))


@pytest.mark.parametrize(
    ("settings", "cell"),
    [
        ([{"Setting": "Plan start", "Value": date(2027, 1, 4), "": time(8)}], "C2"),
        ([{"Setting": "计划开始", "Value": "2027/1/4", "Time": "8:00"}], "C2"),
        ([{"Setting": "Plan start", "Value": date(2027, 1, 4), "a": "at", "b": "8 AM"}], "D2"),
        ([{"Setting": "Plan start", "Value": date(2027, 1, 4)}, {"Value": time(8)}], "B3"),
        ([{"Value": date(2027, 1, 4), "Setting": "Plan start", "": time(8)}], "C2"),
        ([{"Setting": "Start time", "Value": time(8)}, {"Setting": "Start date", "Value": date(2027, 1, 4)}], "B2"),
    ],
)
def test_the_plan_start_as_a_date_and_a_time(settings, cell, tmp_path):
    imported = plant_from(tmp_path, {"Settings": settings})
    assert imported.plant().start == datetime(2027, 1, 4, 8)
    assert f"cell {cell}: Read as the time of day" in imported.report.notes[0]


def test_a_setting_that_is_not_known_is_named(tmp_path):
    settings = [{"Setting": "Plan start", "Value": "2027-01-04"}, {"Setting": "Safty margin", "Value": 5}]
    assert plant_from(tmp_path, {"Settings": settings}).report.notes[0].endswith("Settings not read: Safty margin")


def hours(minutes):
    return minutes / 60


def with_row(number, cells):
    def change(book):
        book["Setups"].insert_rows(number)
        for column, text in enumerate(cells, 1):
            book["Setups"].cell(number, column, text)

    return change


@pytest.mark.parametrize(
    ("setups", "change"),
    [
        (matrix(hours), with_row(1, ["Setup hours"])),
        (matrix(hours), with_row(1, ["以小時計"])),
        (matrix(hours), with_row(2, [None, None, "h", "h"])),
        ([row | {"Unit": "h"} for row in matrix(hours)], None),
        ([row | {"Unit: hours": None} for row in matrix(hours)], None),
        ([{f"{k} (h)" if k in ("SOP", "QFN") else k: v for k, v in row.items()} for row in matrix(hours)], None),
        (long_list(("工序", "前产品族", "后产品族", "换线时间")), None),
        (matrix(corner="從\\到", diagonal="‐"), None),
    ],
)
def test_a_unit_anywhere_around_the_setups(setups, change, tmp_path):
    assert (plant_from(tmp_path, {"Setups": setups}, change).plant().stages[0].setups / 60).tolist() == MEANT


def test_setups_in_two_units_are_refused(tmp_path):
    setups = [row | {"Unit": unit} for row, unit in zip(matrix(), ("min", "h", "h"), strict=True)]
    assert "cell E3: “h” is another unit than “min”" in refusal(lambda: plant_from(tmp_path, {"Setups": setups}))


def headed(sheet, heading, value):
    """Puts this column in the place of the capacity, or of the first speed."""

    def change(book):
        cells = book[sheet]
        own = {"Machines": "Capacity (min)", "Families": "Saw (s/die)"}[sheet]
        at = next((cell.column for cell in cells[1] if cell.value == own), cells.max_column + 1)
        for row in range(1, cells.max_row + 1):
            cells.cell(row, at, heading if row == 1 else value)

    return change


@pytest.mark.parametrize(
    ("sheet", "heading"), [("Machines", "Capacity per day"), ("Families", "Saw s/strip"), ("Families", "Saw WPH")]
)
def test_an_unknown_unit_without_brackets_is_refused(sheet, heading, tmp_path):
    problems = refusal(lambda: plant_from(tmp_path, {}, headed(sheet, heading, 20)))
    assert f"“{heading}” needs a known unit" in problems


@pytest.mark.parametrize(
    ("change", "warned"),
    [
        (headed("Machines", "Available hours", 20), "“Available hours” is not read, but may be Capacity (min)"),
        (headed("Families", "Dicing", 2), "“Dicing” is not read, but may be Saw (s/die)"),
        (headed("Machines", "Capacity (min)", 0.85), "0.85 is read as minutes"),
        (lambda book: book.create_sheet("Downtime plan"), "Sheets not read: Downtime plan"),
        (lambda book: book["Settings"].append(["Setup unit", "hours"]), "Settings not read: Setup unit"),
    ],
)
def test_what_may_change_the_plant_is_warned_of(change, warned, tmp_path):
    def without_downtime(book):
        if "Downtime" in book:
            del book["Downtime"]
        change(book)

    (warning,) = plant_from(tmp_path, {}, without_downtime).report.warnings
    assert warned in warning


def test_a_2400_that_lost_its_format_is_warned_of(tmp_path):
    imported = plant_from(tmp_path, {"Shifts": [{"Shift": "Late", "Start": "16:00", "End": 1}]})
    assert "cell C2: 1 is read as 01:00" in imported.report.warnings[0]


WIRES = [
    {"Family": name, "Wire": wire, "Saw (s/die)": 1, "Bond (s/die)": 2} for name, wire in (("SOP", "Au"), ("QFN", "Cu"))
]


@pytest.mark.parametrize(("value", "warned"), [("Cuu", True), ("*", True), ("cu", False), (None, False)])
def test_a_rule_that_fits_no_change_is_warned_of(value, warned, tmp_path):
    rules = [{"Stage": stage, "Attribute": "Wire", "From": value, "Minutes": 30} for stage in ("Saw", "Bond")]
    warnings = plant_from(tmp_path, {"Families": WIRES, "Setup rules": rules}).report.warnings
    doubt = f"cell C2: No family has the Wire “{value}”, so this rule is not used."
    assert [warning.partition("sheet Setup rules, ")[2] for warning in warnings] == [doubt] * warned


def test_rules_that_cannot_be_read_do_not_list_every_setup_as_missing(tmp_path):
    sheets = {
        "Stages": [{"Stage": "Saw"}, {"Stage": "Bond"}],
        "Setup rules": [{"Stage": "Saw", "Attribute": "Family", "Cost": 30}],
    }
    (problem,) = refusal(lambda: plant_from(tmp_path, sheets)).splitlines()
    assert "no column headed Minutes" in problem


@pytest.mark.parametrize(("name", "warned"), [("Speed", True), ("規則", True), ("Tools 2027", True), ("Phones", False)])
def test_a_sheet_that_is_named_nearly_like_an_absent_one_is_warned_of(name, warned, tmp_path):
    report = plant_from(tmp_path, {name: [{"Stage": "Saw"}]}).report
    assert report.notes[0].endswith(f"Sheets not read: {name}")
    assert bool(report.warnings) == warned
