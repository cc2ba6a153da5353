"""Each truck's driving, set-up and service times, and what a change to a trip's slots adds.

A slot's `drive` includes the set-up at the next slot, which is spent only at another place.
"""

from typing import Any, NamedTuple

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.model.profiles import PACE_BITS, USUAL_PACE
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Records


class Stretch(NamedTuple):
    """Consecutive slots of a trip."""

    trip: int
    first: int
    size: int


class Call(NamedTuple):
    """A stop as one truck serves it."""

    stop: int
    place: int
    setup: int
    service: int


@inlined
def is_plain(data: ProblemArrays) -> bool:
    """Whether all trucks drive by one matrix of short legs as it is, with no set-up."""
    return bool(data.rules[0].is_plain)


@inlined
def travel(data: ProblemArrays, truck: int, origin: int, destination: int) -> int:
    return _leg(data, truck, origin, destination, True)


@inlined
def travel_to(data: ProblemArrays, truck: int, destination: int, origin: int) -> int:
    """The same time, read where the destination's other times lie."""
    return _leg(data, truck, destination, origin, False)


@inlined
def leg_usage(
    data: ProblemArrays, truck: int, origin: int, destination: int
) -> tuple[int, int, int]:
    """The seconds before the truck's speed; the metres and the price, or 0 if nothing uses them."""
    row = data.trucks[truck].row + origin
    metres = int(data.distances[row, destination]) if len(data.distances) else 0
    price = int(data.prices[row, destination]) if len(data.prices) else 0
    return _matrix_leg(data, row, destination, True), metres, price


@inlined
def call_of(data: ProblemArrays, truck: int, stop: int) -> Call:
    record = data.stops[stop]
    if not len(data.tasks):
        return Call(stop, record.place, record.setup, record.service)
    task = data.tasks[data.trucks[truck].type, stop]
    return Call(stop, record.place, task.setup, task.service)


@inlined
def setup_from(origin: int, place: int, setup: int) -> int:
    return int(setup * (np.int64(origin) != np.int64(place)))


@inlined
def setup_after(slots: Records, gap: int) -> int:
    """The part of a gap's `drive` that is set-up."""
    ahead = slots[np.uint64(gap + 1)]
    return setup_from(slots[np.uint64(gap)].place, ahead.place, ahead.setup)


@inlined
def inward(data: ProblemArrays, truck: int, origin: int, place: int, setup: int) -> int:
    """The drive to a place that many are measured against, with its set-up."""
    seconds = travel_to(data, truck, place, origin)
    return seconds if is_plain(data) else seconds + setup_from(origin, place, setup)


@inlined
def outward(data: ProblemArrays, truck: int, place: int, ahead: Any) -> int:
    """The drive on to a slot, with its set-up."""
    seconds = travel(data, truck, place, ahead.place)
    if is_plain(data):
        return seconds
    return seconds + setup_from(place, ahead.place, ahead.setup)


@inlined
def detour(
    data: ProblemArrays, truck: int, slots: Records, gap: int, place: int, setup: int
) -> int:
    """The extra driving and set-up to call at `place` in a gap."""
    here, ahead = slots[np.uint64(gap)], slots[np.uint64(gap + 1)]
    there = inward(data, truck, here.place, place, setup)
    return int(there + outward(data, truck, place, ahead) - here.drive)


@inlined
def driving_to_swap(
    data: ProblemArrays, trips: Records, slots: Records, one: Stretch, two: Stretch, turn: int
) -> int:
    """The extra driving to put each stretch in the other's place, backward if `turn` is -1.

    In one trip they are the same stretch, and it is NEVER if reversing that changes nothing.
    """
    if one.trip == two.trip and one.size < 2:
        return NEVER
    extra = _driving_with(data, trips[one.trip].truck, slots, one, two, turn)
    if one.trip != two.trip:
        extra += _driving_with(data, trips[two.trip].truck, slots, two, one, turn)
    return extra


@subkernel
def _driving_with(
    data: ProblemArrays, truck: int, slots: Records, old: Stretch, new: Stretch, turn: int
) -> int:
    own, others = slots[old.trip], slots[new.trip]
    extra, place = 0, own[old.first - 1].place
    for gap in range(old.first - 1, old.first + old.size):
        extra -= own[gap].drive
    for i in range(new.size):
        ahead = others[new.first + (i if turn > 0 else new.size - 1 - i)]
        extra += outward(data, truck, place, ahead)
        place = ahead.place
    return extra + outward(data, truck, place, own[old.first + old.size])


@inlined
def _leg(data: ProblemArrays, truck: int, place: int, other: int, is_outward: bool) -> int:
    if is_plain(data):
        low = data.legs[np.uint64(place), np.uint64(other)]
        return int(np.int64(low.outward if is_outward else low.inward))
    record = data.trucks[np.uint64(truck)]
    seconds = _matrix_leg(data, record.row + place, other, is_outward)
    return int((seconds * record.pace + (USUAL_PACE - 1)) >> PACE_BITS)


@inlined
def _matrix_leg(data: ProblemArrays, row: int, other: int, is_outward: bool) -> int:
    low = data.legs[np.uint64(row), np.uint64(other)]
    seconds = np.int64(low.outward if is_outward else low.inward)
    if len(data.high_legs):
        high = data.high_legs[np.uint64(row), np.uint64(other)]
        seconds += np.int64(high.outward if is_outward else high.inward) << 16
    return int(seconds)
