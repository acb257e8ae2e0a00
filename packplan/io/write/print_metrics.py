"""How much room text takes on paper, in points. No font is needed, so the command line can lay out pages too."""

import re
from functools import cache, lru_cache

DIGIT_PT = 5.6
"""Excel's unit of width as it prints. That is a little more than on the screen."""
_PADDING_PT = 5
_SPARE = 1.08
"""For bold type, and for a screen, which rounds letters up to whole pixels."""
_EMS = {
    sign: width
    for signs, width in (
        (" ,.:;'ijlI", 0.25), ("-()!/frtJ", 0.34), ("sczLFESTYZ", 0.46), ("ACKPRVXB&", 0.57),
        ("DGHNOQU", 0.65), ("w%", 0.73), ("mMW@", 0.87),
    )
    for sign in signs
}  # fmt: skip
"""Calibri's widths, roughly."""
_USUAL_EM = 0.51
_FIRST_WIDE_SIGN = "\u2190"
"""From the arrows on, signs may come from a Chinese font, and be square."""
_WORD = re.compile(r"[\u2e80-\U0010ffff]|[^ \u2e80-\U0010ffff]+| ")


@cache
def _em(sign: str) -> float:
    return _EMS.get(sign, _USUAL_EM if sign < _FIRST_WIDE_SIGN else 1)


@lru_cache(maxsize=1 << 16)
def _ems(text: str) -> float:
    return _SPARE * sum(map(_em, text))


@lru_cache(maxsize=1 << 16)
def width_of(text: str, size: float) -> float:
    """Of a cell that holds it without wrapping."""
    return max(map(_ems, text.split("\n"))) * size + _PADDING_PT


def least_width_of(text: str, size: float) -> float:
    """Of a cell that holds it without dividing a word."""
    return max(map(_ems, _WORD.findall(text)), default=0) * size + _PADDING_PT


def lines_of(text: str, size: float, width: float) -> int:
    """In a cell of that width."""
    if width_of(text, size) <= width + 1e-6:
        return text.count("\n") + 1
    room = max(1, (width - _PADDING_PT) / size)
    return sum(1 if _ems(paragraph) <= room else _wrapped(paragraph, room) for paragraph in text.split("\n"))


def _wrapped(paragraph: str, room: float) -> int:
    count, used = 1, 0.0
    for word in _WORD.findall(paragraph):
        size = _ems(word)
        if word != " " and used and used + size > room:
            count, used = count + 1, 0.0
        used += size
        while word != " " and used > room:
            count, used = count + 1, used - room
    return count
