"""Seeded random numbers for the kernels (xorshift64*). Each thread owns its state."""

import numpy as np
from numpy.typing import NDArray

from packplan.engine.core.jit import inline

Rng = NDArray[np.uint64]


def seeded(seed: int, thread: int = 0) -> Rng:
    """The state has a cache line to itself, since threads that write to one line slow each other down."""
    state = np.random.SeedSequence([seed % 2**64, thread]).generate_state(1, np.uint64) | np.uint64(1)
    return np.pad(state, 16)[16:17]


@inline
def bits(rng: Rng) -> int:
    """48 random bits."""
    state = rng[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    rng[0] = state
    return np.int64((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(16))  # type: ignore[return-value]


@inline
def below(rng: Rng, bound: int) -> int:
    return ((bits(rng) >> 16) * bound) >> 32


@inline
def uniform(rng: Rng) -> float:
    """Above 0, and at most 1."""
    return (bits(rng) + 1) / 2.0**48
