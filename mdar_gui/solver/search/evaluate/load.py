"""Capacity and skills: which truck can take which parcel, and when."""

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.state.arrays import ProblemArrays, Solution


@inlined
def may_carry(data: ProblemArrays, parcel: int, truck: int) -> bool:
    return bool(not data.rules[0].has_skills or data.can_carry[parcel, truck])


@inlined
def fits(data: ProblemArrays, parcel: int, truck: int, aboard: NDArray[np.int64]) -> bool:
    """Whether the parcel fits beside what is aboard."""
    room = True
    for unit in range(len(aboard)):
        room = aboard[unit] <= data.capacities[truck, unit] - data.amounts[parcel, unit]
        if not room:
            break
    return bool(room)


@inlined
def has_room(data: ProblemArrays, solution: Solution, parcel: int, trip: int, gap: int) -> bool:
    return fits(data, parcel, solution.trips[trip].truck, solution.aboard[trip, np.uint64(gap)])


@inlined
def first_full_gap(
    data: ProblemArrays, solution: Solution, parcel: int, trip: int, first: int, step: int
) -> int:
    """From gap `first` on, backward if `step` is -1: the first without room, or just past all."""
    gap, end = first, solution.trips[trip].stops + 1 if step > 0 else -1
    if not solution.aboard.shape[2]:
        return int(end)
    while gap != end and has_room(data, solution, parcel, trip, gap):
        gap += step
    return gap


@inlined
def add_load(data: ProblemArrays, parcel: int, sign: int, aboard: NDArray[np.int64]) -> None:
    """Add the parcel to each row of `aboard`, or with a `sign` of -1 take it away."""
    for unit in range(aboard.shape[1]):
        amount = sign * data.amounts[parcel, unit]
        for row in range(len(aboard)):
            aboard[row, unit] += amount


@inlined
def size_of(data: ProblemArrays, parcel: int) -> int:
    """In the first unit that can bind, to sort by."""
    return int(data.amounts[parcel, 0]) if data.amounts.shape[1] else 0
