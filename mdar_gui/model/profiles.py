"""How long a drive takes, how far it is and what it costs, for each kind of vehicle."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

PACE_BITS = 20
USUAL_PACE = 1 << PACE_BITS

Drives = TypeVar("Drives", int, NDArray[np.int64])
# Stands in for looking a drive up in a matrix, where a way by other places may count.
Shortcut: TypeAlias = Callable[[NDArray[np.int32], int, int], int]


@dataclass(frozen=True, eq=False)
class Profile:
    """Directed matrices of seconds, metres and money. `costs` stands in for the seconds' price."""

    durations: NDArray[np.int32]
    distances: NDArray[np.int32] | None = None
    costs: NDArray[np.int32] | None = None
    name: str = "car"


@dataclass(frozen=True, slots=True)
class Costs:
    """What a truck that works costs. By default, a second of driving costs 1."""

    fixed: float = 0
    per_hour: float = 3600  # Of driving.
    per_task_hour: float = 0  # Of set-up, service and breaks.
    per_km: float = 0
    per_duty_hour: float = 0  # From leaving to coming home.


def pace_of(speed: float) -> int:
    """A speed factor as a whole number, so that the model and the search round alike."""
    return int(USUAL_PACE / speed)


def at_pace(seconds: Drives, pace: Drives) -> Drives:
    """The matrix's seconds for a truck of this pace, rounded up."""
    rounded: Drives = (seconds * pace + USUAL_PACE - 1) >> PACE_BITS
    return rounded
