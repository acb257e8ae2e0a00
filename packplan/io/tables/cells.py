"""Reads names and numbers as people type them. A text that could mean two things is refused."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from packplan.io.tables import limits
from packplan.text import tr


class CellError(ValueError):
    """Says, in the user's language, why a text cannot be read."""


_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_EDGES = _INVISIBLE + "".join(filter(str.isspace, map(chr, range(0x3001))))
_EXCEL_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#{3,})")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, '’])\d{3}(\1\d{3})*(\.\d+)?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[+-]?(\d+|[1-9]\d{0,2}([. '’])\d{3}(\2\d{3})*)(,\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def trimmed(text: str) -> str:
    return text.strip(_EDGES)


def unwrapped(text: str) -> str:
    """ERP systems write ="000123" or '000123 to keep Excel from making a number of it."""
    text = trimmed(text)
    return text[2:-1] if len(text) > 2 and text.startswith('="') and text.endswith('"') else without_apostrophe(text)


def without_apostrophe(text: str) -> str:
    if not text.startswith("'"):
        return text
    return trimmed(text[1:-1] if text.endswith("'") and text.count("'") == 2 else text[1:])


def plain(text: str) -> str:
    """With full-width and other look-alike characters made ordinary."""
    return text.strip() if text.isascii() else trimmed(unicodedata.normalize("NFKC", text)).replace("−", "-")


@lru_cache(maxsize=1 << 16)
def name_key(text: str) -> str:
    """Names match whatever their case, width and spacing."""
    return " ".join(plain(text).casefold().split())


def refuse_excel_error(text: str) -> None:
    if text.startswith("#") and _EXCEL_ERROR.fullmatch(text):
        raise CellError(tr("{text} is an Excel error, not a value. Mend it in Excel.").format(text=text))


def name(text: str) -> str:
    refuse_excel_error(text)
    if len(text) > limits.NAME_LENGTH:
        raise CellError(tr("A name may have {most} characters at most.").format(most=limits.NAME_LENGTH))
    if "E+" in text and re.fullmatch(r"\d[.,]\d+E\+\d\d", text):
        raise CellError(lost_digits(text))
    return text


def lost_digits(text: str) -> str:
    return tr(
        "Excel turned this name into the number {text} and lost digits. Format the column as Text and enter it again."
    ).format(text=text)


def names(text: str) -> list[str]:
    return [part for part in map(trimmed, re.split(r"[,，、;；\n]", text)) if part]


@lru_cache(maxsize=1 << 16)
def number(text: str) -> Fraction:
    """An exact number. A comma is a decimal sign only where it cannot separate thousands."""
    refuse_excel_error(text)
    digits = plain(text)
    if len(digits) <= 40:
        if _PLAIN.fullmatch(digits):
            return Fraction(Decimal(digits))
        if _GROUPED.fullmatch(digits):
            return Fraction(Decimal(re.sub(r"[, '’]", "", digits)))
        if _DECIMAL_COMMA.fullmatch(digits):
            return Fraction(Decimal(with_decimal_point(digits)))
    raise CellError(tr("“{text}” is not a number.").format(text=text))


def with_decimal_point(text: str) -> str:
    """A number in the style 1.234,5, written as 1234.5. Any other text is left alone."""
    digits = plain(text)
    return re.sub(r"[. '’]", "", digits).replace(",", ".") if _DECIMAL_COMMA.fullmatch(digits) else text


def is_number(text: str) -> bool:
    try:
        number(text)
    except CellError:
        return False
    return True


def could_be_either(text: str) -> bool:
    """Whether the sign in a text like 1,234 could be a decimal sign or a thousands separator."""
    return bool(_THOUSANDS_OR_DECIMAL.fullmatch(plain(text)))


def decimal_sign(text: str) -> str | None:
    """The decimal sign that a number gives away, if any."""
    digits = plain(text)
    if ("." not in digits and "," not in digits) or could_be_either(digits) or not is_number(digits):
        return None
    return "." if _PLAIN.fullmatch(digits) or _GROUPED.fullmatch(digits) else ","


def amount(text: str, most: int) -> Fraction:
    value = number(text)
    if value.numerator < 0:
        raise CellError(tr("{text} is negative.").format(text=text))
    if value > most:
        raise CellError(tr("{text} is above the limit of {most:,}.").format(text=text, most=most))
    return value


@lru_cache(maxsize=1 << 16)
def whole(text: str, least: int, most: int) -> int:
    value = amount(text, most)
    if value.denominator != 1 or value < least:
        raise CellError(tr("{text} is not a whole number from {least}.").format(text=text, least=least))
    if "." in text and could_be_either(text):
        raise CellError(unclear_number(text))
    return int(value)


def unclear_number(text: str) -> str:
    return tr(
        "In {text} the sign could mark thousands or decimals. "
        "Write the number without a thousands separator, and with a point for decimals."
    ).format(text=text)


@lru_cache(maxsize=1 << 16)
def minutes(text: str, most: int = limits.PLAN_S // 60) -> int:
    """Minutes, as seconds to the nearest second."""
    return int(amount(text, most) * 60 + Fraction(1, 2))


def number_text(value: float) -> str:
    """A float as Excel's user meant it: 0.1 + 0.2 is 0.3, while 2/3 keeps all its digits."""
    short = f"{value:.15g}"
    text = short if short == f"{value:.13g}" else repr(value)
    return f"{Decimal(text):f}" if "e" in text and 1e-12 < abs(value) < 1e21 else text
