"""Driving times, and what a change to a trip's slots adds to them."""

from typing import NamedTuple

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Records


class Stretch(NamedTuple):
    """Consecutive slots of a trip."""

    trip: int
    first: int
    size: int


@inlined
def travel(data: ProblemArrays, origin: int, destination: int) -> int:
    return _leg(data, origin, destination, True)


@inlined
def travel_to(data: ProblemArrays, destination: int, origin: int) -> int:
    """The same time, read where the destination's other times lie."""
    return _leg(data, destination, origin, False)


@inlined
def detour(data: ProblemArrays, slots: Records, gap: int, place: int) -> int:
    """The extra driving to call at `place` in a gap."""
    here, ahead = slots[np.uint64(gap)], slots[np.uint64(gap + 1)]
    return int(travel_to(data, place, here.place) + travel(data, place, ahead.place) - here.drive)


@inlined
def driving_to_swap(
    data: ProblemArrays, slots: Records, one: Stretch, two: Stretch, turn: int
) -> int:
    """The extra driving to put each stretch in the other's place, backward if `turn` is -1.

    In one trip they are the same stretch, and it is NEVER if reversing that changes nothing.
    """
    if one.trip == two.trip:
        return _driving_with(data, slots, one, one, turn) if one.size > 1 else NEVER
    return _driving_with(data, slots, one, two, turn) + _driving_with(data, slots, two, one, turn)


@subkernel
def _driving_with(
    data: ProblemArrays, slots: Records, old: Stretch, new: Stretch, turn: int
) -> int:
    own, others = slots[old.trip], slots[new.trip]
    extra, place = 0, own[old.first - 1].place
    for gap in range(old.first - 1, old.first + old.size):
        extra -= own[gap].drive
    for i in range(new.size):
        ahead = others[new.first + (i if turn > 0 else new.size - 1 - i)].place
        extra += travel(data, place, ahead)
        place = ahead
    return extra + travel(data, place, own[old.first + old.size].place)


@inlined
def has_long_legs(data: ProblemArrays) -> bool:
    return len(data.high_legs) > 0


@inlined
def _leg(data: ProblemArrays, place: int, other: int, outward: bool) -> int:
    low = data.legs[np.uint64(place), np.uint64(other)]
    seconds = np.int64(low.outward if outward else low.inward)
    if has_long_legs(data):
        high = data.high_legs[np.uint64(place), np.uint64(other)]
        seconds += np.int64(high.outward if outward else high.inward) << 16
    return int(seconds)
