"""Seeded random numbers for the kernels (xorshift64*). Each search lane owns its state."""

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.jit import inline

Chance = NDArray[np.uint64]


def seeded(seed: int, lane: int = 0) -> Chance:
    """The state has a cache line to itself, since threads that write to one line slow each other down."""
    state = np.random.SeedSequence([seed % 2**64, lane]).generate_state(1, np.uint64) | np.uint64(1)
    return np.pad(state, 16)[16:17]


@inline
def bits(chance: Chance) -> int:
    """48 random bits."""
    state = chance[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    chance[0] = state
    return np.int64((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(16))  # type: ignore[return-value]


@inline
def below(chance: Chance, bound: int) -> int:
    return ((bits(chance) >> 16) * bound) >> 32


@inline
def uniform(chance: Chance) -> float:
    """Above 0, and at most 1."""
    return (bits(chance) + 1) / 2.0**48
