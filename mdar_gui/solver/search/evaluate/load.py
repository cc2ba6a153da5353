"""Capacity and skills: which truck can take which parcel, and when."""

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.workspace import Workspace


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
def has_job_loads(data: ProblemArrays) -> bool:
    return len(data.job_amounts) > 0


@subkernel
def gaps_for_job(
    data: ProblemArrays, solution: Solution, parcel: int, trip: int
) -> tuple[int, int]:
    """The first and the last gap in which the job can be served.

    What it brings must fit from the truck's start, and what it takes away until the truck's end.
    """
    truck, stops = solution.trips[trip].truck, solution.trips[trip].stops
    first, last, other, side = 0, stops, truck, 0  # Side 0 is before the trip, and 1 after it.
    while other != NONE:
        for gap in range(solution.trips[other].stops + 1):
            for unit in range(solution.aboard.shape[2]):
                room = data.capacities[truck, unit] - solution.aboard[other, gap, unit]
                if data.job_amounts[parcel, 0, unit] > room and not side:
                    last = min(last, gap - 1 if other == trip else -1)
                if data.job_amounts[parcel, 1, unit] > room and (side or other == trip):
                    first = gap + 1 if other == trip else stops + 1
        side, other = max(side, int(other == trip)), solution.trips[other].after
    return first, last


@inlined
def add_job_load(
    data: ProblemArrays, parcel: int, side: int, sign: int, aboard: NDArray[np.int64]
) -> None:
    """As `add_load`, for what a job brings (side 0) or takes away (side 1)."""
    for unit in range(aboard.shape[1]):
        for row in range(len(aboard)):
            aboard[row, unit] += sign * data.job_amounts[parcel, side, unit]


@inlined
def has_break_loads(data: ProblemArrays) -> bool:
    return len(data.break_loads) > 0


@inlined
def keeps_break_loads(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> bool:
    """Whether little enough is aboard during the breaks up to the end of a trip that is timed."""
    return not has_break_loads(data) or _keeps_break_loads(data, solution, work, trip)


@subkernel
def _keeps_break_loads(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> bool:
    record, slot_times = solution.trips[trip], work.slot_times[trip]
    begins = 0 if record.before == NONE else work.times[record.before].end
    for number in range(solution.rests.shape[1]):
        rest, gap = solution.rests[record.truck, number], 0
        if not begins <= rest.start < work.times[trip].end:
            continue
        while gap < record.stops and slot_times[gap + 1].start <= rest.start:
            gap += 1
        for unit in range(solution.aboard.shape[2]):
            if solution.aboard[trip, gap, unit] > data.break_loads[record.truck, number, unit]:
                return False
    return True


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
