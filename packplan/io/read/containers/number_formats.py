"""What a number format says about a number: a date, a time, a percentage, a unit, or part of a name."""

import math
import re
from datetime import datetime
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS

from packplan.io.read.containers.grid import Clock, DateText, Dressed, Number, UnseenTime
from packplan.io.tables import cells, dates

# The East Asian built-in formats are not written into the file. Some are a date in Japan and a time in Taiwan;
# as dates, they still give a time for a value of a day or less.
BUILT_IN = (
    BUILTIN_FORMATS
    | dict.fromkeys((*range(27, 32), *range(34, 37), *range(50, 59)), "yyyy-mm-dd")
    | dict.fromkeys((32, 33), "h:mm")
)
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*!].|general|g/[通標]\w+|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CURRENCY = re.compile(r"(?:nt|us|hk)?[$¥￥€£₩]|[\s()]", re.IGNORECASE)
_DISPLAYED = re.compile(r"(\D*?)(\d[\d,.]*)(\D*)")
_CONDITION = re.compile(r'(?:\[\w+\])?\[(<=|>=|<>|[<>=])(-?\d{1,15}(?:\.\d+)?)\](?:"[^"]*"|[^;"])*;', re.ASCII)
_COMPARISONS = {"<": lt, "<=": le, "=": eq, "<>": ne, ">": gt, ">=": ge}
_LAST_SERIAL = 2_958_465
_LONGEST_TIME_DAYS = 1_800


class CellStyle(NamedTuple):
    """What matters of a cell's style."""

    code: str = "General"
    struck: bool = False

    @property
    def is_plain(self) -> bool:
        return not self.struck and _parsed(self.code) == _Format() and not _CONDITION.match(self.code)


class _Format(NamedTuple):
    has_date: bool = False
    has_time: bool = False
    elapsed: bool = False
    mask: tuple[str, ...] = ()
    """Places for digits (0 or #) and, after a quotation mark, literal text. Empty if it adds nothing to a number."""
    unit: str = ""
    around_text: tuple[str, str] = ("", "")


def _literal(token: str) -> str:
    if token[0] == '"':
        return token.strip('"')
    if token.startswith("[$"):  # a currency, which people also use for a unit
        return token[2:-1].partition("-")[0]
    if token[0] in "\\!":
        return token[1:]
    return "" if token[0] in "[_*" or token in ".,?@" or len(token) > 1 else token


@lru_cache(maxsize=4096)
def _parsed(code: str) -> _Format:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    tokens, around = sections[0], ("", "")
    if "@" in (last := sections[-1]):
        before, after = ("".join(map(_literal, part)) for part in (last[: last.index("@")], last[last.index("@") :]))
        around = before.lstrip(), after.rstrip()
    if "@" in tokens:
        tokens = ["#" if token == "@" else token for token in tokens]
    letters = {token.lower() for token in tokens}
    elapsed = any(re.fullmatch(r"\[(h+|m+|s+)\]", token) for token in letters)
    has_time = elapsed or bool(letters & {"h", "s"})
    if has_time or (letters & {"y", "m", "d", "e"} and not letters & {"0", "#"}):
        return _Format(not has_time or bool(letters & {"y", "d", "e"}), has_time, elapsed)
    places = ["#" if token.lower() == "general" or token[:2].lower() == "g/" else token for token in tokens]
    mask = tuple(token if token in ("0", "#") else '"' + _literal(token) for token in places)
    words = _CURRENCY.sub("", "".join(token[1:] for token in mask))
    shape = "".join(token[1:] or token for token in mask)
    if re.fullmatch(r"[0#]+(\.[0#]{3,4} ?[万萬千kK]\w*|('[0#]{3})+)", shape) and "." not in tokens:
        mask, words = (), ""  # a point or a mark that is only drawn in: 13600 shows as 1.3600万
    elif "." in tokens or "," in tokens:
        mask = ()
        # Commas after the last digit show thousands of the true value, so the unit is not the value's.
        if re.search(r"[0#?],+(?![,0#?])", "".join(token[0] for token in tokens)):
            words = ""
    elif not words and mask.count("0") < 2:
        mask = ()
    return _Format(mask=mask, unit="%" if "%" in tokens else words.strip("-+/:"), around_text=around)


def _masked(digits: str, mask: tuple[str, ...]) -> str:
    places = [index for index, token in enumerate(mask) if token in ("0", "#")]
    parts = [token[1:] for token in mask]
    for index in reversed(places):
        count = len(digits) if index == places[0] else 1
        parts[index], digits = digits[-count:] or mask[index].strip("#"), digits[:-count]
    return "".join(parts).strip()


def number_cell(value: float) -> Number:
    return Number(int(value) if abs(value) < 1e16 and value == int(value) else cells.number_text(value))


def _section_for(value: float, code: str) -> str:
    """Without the first sections whose conditions, such as [>=1000], the value does not meet."""
    while match := _CONDITION.match(code):
        if _COMPARISONS[match[1]](value, float(match[2])):
            break
        code = code[match.end() :]
    return code


def formatted(value: float, code: str, epoch: datetime) -> str:
    """A number under an Excel format."""
    form, text = _parsed(_section_for(value, code)), number_cell(value)
    if form.has_date or form.has_time:
        if not math.isfinite(value) or not 0 <= value < _LAST_SERIAL - 1500:
            return text
        if value <= 1 or form.elapsed or (form.has_time and value < _LONGEST_TIME_DAYS):
            return Clock.of(round(value * dates.DAY), form.elapsed)
        is_unseen = not form.has_time and round(value * dates.DAY) % dates.DAY > 0
        return (UnseenTime if is_unseen else DateText)(dates.from_serial(value, epoch, form.has_time or is_unseen).text)
    shown = _masked(text, form.mask) if form.mask and text.isdigit() else text
    if form.unit or not (shown.isdigit() or shown == text):
        return Dressed.of(text, shown, form.unit)
    return Number(shown)


def formatted_text(text: str, code: str) -> str:
    before, after = _parsed(code).around_text
    return f"{before}{text}{after}" if text and (before or after) else text


def displayed(value: float, shown: str) -> str:
    """A number from a file that holds its displayed text instead of its format."""
    text = number_cell(value)
    if shown in ("TRUE", "FALSE") or re.match(r"#[A-Z]", shown):
        return shown
    if text.isdigit() and shown.isdigit() and shown.lstrip("0") == text:
        return Number(shown)
    if "%" in shown:
        return Dressed.of(text, shown, "%")
    if match := _DISPLAYED.fullmatch(shown):
        unit = _CURRENCY.sub("", match[1] + match[3]).strip("-+/:")
        digits = match[2].rstrip(".,")
        scaled = cells.is_number(digits) and 500 * max(float(cells.number(digits)), 1) <= abs(value)
        return Dressed.of(text, shown, unit) if unit and not scaled else text
    is_name = text.isdigit() and re.sub(r"\D", "", shown).lstrip("0").endswith(text) and not cells.is_number(shown)
    return Dressed.of(text, shown, "") if is_name else text


def iso_date(text: str, shows_time: bool) -> str:
    """A date as XML writes it. Excel's day 0 stands for a time alone."""
    try:
        at = datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return text
    if at.year < 1900:
        return Clock.of(at.hour * 3600 + at.minute * 60 + round(at.second + at.microsecond / 1e6), False)
    serial = (at - dates.EPOCH_1900).total_seconds() / dates.DAY
    return formatted(serial - (serial < 61), "yyyy-mm-dd h:mm" if shows_time else "yyyy-mm-dd", dates.EPOCH_1900)
