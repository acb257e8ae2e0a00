"""The kinds of array, and the two special values, that the engine and its callers share."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

NEVER = 1 << 40
"""A time or capacity that is never reached."""
NONE = -1
"""In place of the number of an operation, a machine or a tool."""
