"""The colours of families and customers, shared by the board and the exported Gantt."""

import colorsys
from functools import cache

_GOLDEN = 0.381966


@cache
def category_colour(number: int) -> str:
    """As RRGGBB, always light enough for black text. Neighbours in the list are far apart in hue."""
    # Hues near red are left out, since red means late.
    hue = 0.07 + 0.83 * ((0.62 + number * _GOLDEN) % 1)
    red, green, blue = colorsys.hls_to_rgb(hue, (0.74, 0.66, 0.82)[number // 8 % 3], (0.62, 0.45)[number // 24 % 2])
    return f"{round(red * 255):02X}{round(green * 255):02X}{round(blue * 255):02X}"
