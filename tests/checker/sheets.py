"""Reads a tidy workbook, and the values in its cells."""

import math
from datetime import date, datetime, time, timedelta
from fractions import Fraction

import openpyxl


def read_sheets(path):
    sheets = {}
    book = openpyxl.load_workbook(path, read_only=True)
    for sheet in book:
        header, *rows = ([_value(cell) for cell in row] for row in sheet.iter_rows())
        sheets[sheet.title] = [
            {heading: value for heading, value in zip(header, row, strict=False) if value is not None} for row in rows
        ]
    book.close()
    return sheets


def _value(cell):
    if isinstance(cell.value, datetime) and "h" not in cell.number_format and cell.value.time() == time():
        return cell.value.date()
    return cell.value


def exact(number):
    return Fraction(str(number))


def minutes(number):
    """As seconds, to the nearest one."""
    return math.floor(exact(number) * 60 + Fraction(1, 2))


def names(text):
    return [name.strip() for name in text.split(",")]


def is_marked(row, heading):
    return str(row.get(heading, "no")).lower() not in ("no", "n", "0", "否")


def seconds_from(start, when, end_of_day=False):
    if type(when) is date:
        when = datetime.combine(when, time()) + timedelta(days=end_of_day)
    return round((when - start).total_seconds())
