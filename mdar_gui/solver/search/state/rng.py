"""Random numbers from a state that the caller owns, so that every thread repeats exactly."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined

Rng: TypeAlias = NDArray[np.uint64]  # One word.

_MULTIPLIER = np.uint64(6364136223846793005)  # Knuth's 64-bit linear congruential generator.
_INCREMENT = np.uint64(1442695040888963407)
_LOW_BITS = np.uint64(11)


@inlined
def uniform(rng: Rng) -> float:
    """A number from 0 up to, but not including, 1."""
    rng[0] = rng[0] * _MULTIPLIER + _INCREMENT
    return float(np.int64(rng[0] >> _LOW_BITS)) * 2.0**-53


@inlined
def below(rng: Rng, limit: int) -> int:
    """A whole number from 0 to `limit - 1`."""
    return int(uniform(rng) * limit)
