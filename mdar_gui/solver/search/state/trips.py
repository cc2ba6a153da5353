"""Simple questions about a solution's trips."""

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined, view
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Records, Solution


@view
def used_trips(solution: Solution) -> NDArray[np.int64]:
    """Each after all that it waits for."""
    return solution.order[: solution.totals[0].trips]


@inlined
def is_direct(data: ProblemArrays, solution: Solution) -> bool:
    """Whether no truck visits a hub."""
    return bool(solution.totals[0].trips == len(data.trucks))


@inlined
def is_idle(solution: Solution, trip: int) -> bool:
    """Whether the trip's truck stays at home."""
    record = solution.trips[trip]
    return bool(record.stops == 0 and record.before == NONE and record.after == NONE)


@inlined
def ends_in_vain(solution: Solution, trip: int) -> bool:
    """Whether the trip ends at a hub where its truck neither unloads nor loads."""
    record = solution.trips[trip]
    return bool(record.after != NONE and not (record.unloads or solution.trips[record.after].loads))


@inlined
def has_slots(solution: Solution, trip: int, count: int) -> bool:
    return bool(solution.trips[trip].stops + 2 + count <= solution.slots.shape[1])


@inlined
def place_of(slots: Records, slot: int) -> int:
    return int(np.int64(slots[slot].place))


@inlined
def first_place(solution: Solution, trip: int) -> int:
    return place_of(solution.slots[trip], 0)


@inlined
def last_place(solution: Solution, trip: int) -> int:
    return place_of(solution.slots[trip], solution.trips[trip].stops + 1)
