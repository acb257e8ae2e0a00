"""The colours of families, customers and heat maps, shared by the window and the exports."""

import colorsys
from functools import cache

_GOLDEN = 0.381966
FULL_LOAD = 0.9
BLUE, AMBER = "6FA3DE", "F5B041"


@cache
def category_colour(number: int) -> str:
    """As RRGGBB, always light enough for black text. Neighbours in the list are far apart in hue."""
    # Hues near red are left out, since red means late.
    hue = 0.07 + 0.83 * ((0.62 + number * _GOLDEN) % 1)
    red, green, blue = colorsys.hls_to_rgb(hue, (0.74, 0.66, 0.82)[number // 8 % 3], (0.62, 0.45)[number // 24 % 2])
    return f"{round(red * 255):02X}{round(green * 255):02X}{round(blue * 255):02X}"


def _blend(low: str, high: str, share: float) -> str:
    """Between two colours, all as RRGGBB."""
    pairs = zip(bytes.fromhex(low), bytes.fromhex(high), strict=True)
    return bytes(round(first + (second - first) * share) for first, second in pairs).hex().upper()


def load_colour(share: float) -> str:
    """For a heat map under black text: ever deeper blue, and amber once a stage is all but full."""
    return AMBER if round(share, 2) >= FULL_LOAD else count_colour(share / FULL_LOAD)


def count_colour(share: float) -> str:
    """By a count's share of the largest."""
    return _blend("F1F6FC", BLUE, share)
