"""Random numbers from a state that the caller owns, so that every thread repeats exactly."""

from typing import Protocol

import numpy as np

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.kernels.layout import Records

_MULTIPLIER = np.uint64(6364136223846793005)  # Knuth's 64-bit linear congruential generator.
_INCREMENT = np.uint64(1442695040888963407)
_LOW_BITS = np.uint64(11)


class Chancy(Protocol):
    """Whatever has a control with a `random` field."""

    @property
    def control(self) -> Records: ...


@inlined
def uniform(desk: Chancy) -> float:
    """A number from 0 up to, but not including, 1."""
    control = desk.control[0]
    control.random = control.random * _MULTIPLIER + _INCREMENT
    return float(np.int64(control.random >> _LOW_BITS)) * 2.0**-53


@inlined
def below(desk: Chancy, limit: int) -> int:
    """A whole number from 0 to `limit - 1`."""
    return int(uniform(desk) * limit)
