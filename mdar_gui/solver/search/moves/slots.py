"""Edits and choices within one row of slots, which both searches make."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.evaluate.travel import Stretch, call_of, inward, outward
from mdar_gui.solver.search.state.arrays import ProblemArrays, Records
from mdar_gui.solver.search.state.intrinsics import slide
from mdar_gui.solver.search.state.rng import Rng, below, uniform


@inlined
def update_drive(data: ProblemArrays, truck: int, slots: Records, gap: int) -> int:
    """Bring a gap's drive up to date with the slots at its ends. Returns what that adds."""
    before = slots[gap].drive
    slots[gap].drive = outward(data, truck, slots[gap].place, slots[gap + 1])
    return int(slots[gap].drive - before)


@inlined
def insert_slot(data: ProblemArrays, trip: Any, slots: Records, gap: int, stop: int) -> None:
    """Put a stop into a gap, and count its driving; the trip's record does not count it yet."""
    slide(slots, gap + 1, trip.stops + 2, 1)
    here, new, call = slots[gap], slots[gap + 1], call_of(data, trip.truck, stop)
    there = inward(data, trip.truck, here.place, call.place, call.setup)
    back = outward(data, trip.truck, call.place, slots[gap + 2])
    trip.driving += there + back - here.drive
    new.stop, new.place, new.setup = stop, call.place, call.setup
    here.drive, new.drive = there, back


@inlined
def remove_slots(
    data: ProblemArrays, truck: int, slots: Records, stops: int, first: int, count: int
) -> int:
    """Close up over `count` slots from `first` on. Returns the added driving, mostly negative."""
    saved = 0
    for slot in range(first, first + count):
        saved += slots[slot].drive
    slide(slots, first + count, stops + 2, -count)
    return update_drive(data, truck, slots, first - 1) - saved


@inlined
def same_place(slots: Records, stops: int, slot: int) -> tuple[int, int]:
    """The first and the number of the stops that are served in one call with this slot's."""
    first = last = slot
    while first > 1 and slots[first - 1].place == slots[slot].place:
        first -= 1
    while last < stops and slots[last + 1].place == slots[slot].place:
        last += 1
    return first, last - first + 1


@inlined
def split_string(
    rng: Rng, stops: int, slot: int, longest: int, split_rate: float, most_spared: int
) -> tuple[int, int, int, int]:
    """A string around `slot`: its first slot, and the stops to take, to spare and to take."""
    length, spared = 1 + below(rng, min(stops, longest)), 0
    if 1 < length < stops and uniform(rng) < split_rate:
        spared = 1 + below(rng, min(stops - length, most_spared))
    first = max(1, min(slot - below(rng, length + spared), stops - length - spared + 1))
    ahead = 1 + below(rng, length - 1) if spared else length
    return first, ahead, spared, length - ahead


@inlined
def crossing_stretches(
    rng: Rng, one: Stretch, at: int, two: Stretch, to: int
) -> tuple[Stretch, Stretch, int]:
    """Of two whole trips, what follows or precedes slot `at`, and what starts or ends at `to`.

    The number is -1 if each must be laid backward for the two slots to become neighbours.
    """
    way_one, way_two = 1 - 2 * below(rng, 2), 1 - 2 * below(rng, 2)
    count_one = one.size - at if way_one > 0 else at - 1
    count_two = two.size - to + 1 if way_two > 0 else to
    kind = uniform(rng)
    if kind < 0.15:
        return one, two, way_one * way_two
    if kind < 0.5:
        count_one, count_two = below(rng, count_one + 1), 1 + below(rng, count_two)
    first_one = at + 1 if way_one > 0 else at - count_one
    first_two = to if way_two > 0 else to - count_two + 1
    parts = Stretch(one.trip, first_one, count_one), Stretch(two.trip, first_two, count_two)
    return parts[0], parts[1], way_one * way_two


@inlined
def sort_in(items: NDArray[np.int64], keys: NDArray[np.int64], at: int, key: int) -> None:
    """Move item `at` to its place among those before it, which are sorted by their keys."""
    item = items[at]
    while at and keys[at - 1] > key:
        keys[at], items[at] = keys[at - 1], items[at - 1]
        at -= 1
    keys[at], items[at] = key, item
