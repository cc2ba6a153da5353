"""Edit the trips of two halves, and keep or undo the edits."""

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.halves.layout import Bench, Halves, Town
from mdar_gui.solver.search.kernels.layout import NONE


@inlined
def drive(town: Town, place: int, ahead: int) -> int:
    return int(np.int64(town.legs[place, ahead].outward))


@inlined
def touch(bench: Bench, trip: int) -> None:
    if not bench.is_touched[trip]:
        control = bench.control[0]
        bench.is_touched[trip] = True
        bench.touched[control.touched] = trip
        control.touched += 1


@inlined
def queue(bench: Bench, stop: int) -> None:
    control = bench.control[0]
    bench.pending[control.pending] = stop
    control.pending += 1


@inlined
def is_guest(town: Town, stop: int, trip: int) -> bool:
    return bool((stop ^ trip) & 1 and not town.stops[stop].whole)


@inlined
def slot_of(halves: Halves, stop: int) -> int:
    trip, slot = halves.trip_of[stop], 1
    while halves.slots[trip, slot].stop != stop:
        slot += 1
    return slot


@inlined
def has_room(town: Town, halves: Halves, stop: int, trip: int) -> bool:
    """Whether the trip may take the stop, as far as sizes and skills go."""
    record = halves.trips[trip]
    if town.rules[0].choosy and not town.carriers[stop >> 1, record.truck]:
        return False
    for unit in range(0 if (stop ^ trip) & 1 else halves.loads.shape[1]):
        room = town.capacity[record.truck, unit] - halves.loads[trip, unit]
        if town.amounts[stop >> 1, unit] > room:
            return False
    return bool(record.stops + 2 < halves.slots.shape[1])


@inlined
def lay(town: Town, halves: Halves, bench: Bench, stop: int, trip: int, gap: int) -> None:
    """Put a stop into a gap."""
    touch(bench, trip)
    record, slots = halves.trips[trip], halves.slots[trip]
    for slot in range(record.stops + 1, gap, -1):
        slots[slot + 1] = slots[slot]
    here, new, place = slots[gap], slots[gap + 1], town.stops[stop].place
    inward = np.int64(town.legs[place, here.place].inward)
    outward = drive(town, place, new.place)
    record.driving += inward + outward - here.drive
    here.drive, new.stop, new.place, new.drive = inward, stop, place, outward
    _count(town, halves, bench, stop, trip, 1)
    halves.trip_of[stop] = trip


@subkernel
def lift(town: Town, halves: Halves, bench: Bench, trip: int, first: int, count: int) -> None:
    """Take `count` stops out of a trip, from slot `first` on, and queue them."""
    touch(bench, trip)
    record, slots = halves.trips[trip], halves.slots[trip]
    last = record.stops + 1
    for slot in range(first, first + count):
        stop = slots[slot].stop
        record.driving -= slots[slot].drive
        halves.trip_of[stop] = NONE
        _count(town, halves, bench, stop, trip, -1)
        queue(bench, stop)
    for slot in range(first + count, last + 1):
        slots[slot - count] = slots[slot]
    here = slots[first - 1]
    shortcut = drive(town, here.place, slots[first].place)
    record.driving += shortcut - here.drive
    here.drive = shortcut


@subkernel
def lay_lifted(
    town: Town, halves: Halves, bench: Bench, trip: int, gap: int, start: int, count: int
) -> None:
    """Lay `count` lifted stops from `start` on, backward if negative. Queue what has no room."""
    for i in range(abs(count)):
        stop = bench.lifted[start + (i if count > 0 else -i)]
        if has_room(town, halves, stop, trip):
            lay(town, halves, bench, stop, trip, gap)
            gap += 1
        else:
            queue(bench, stop)


@subkernel
def evict_strays(town: Town, halves: Halves, bench: Bench, trip: int) -> None:
    """Queue the guests whose other ends are elsewhere, or on the wrong side of them."""
    for slot in range(halves.trips[trip].stops, 0, -1):
        stop = halves.slots[trip, slot].stop
        if is_guest(town, stop, trip):
            together = halves.trip_of[stop ^ 1] == trip
            if not together or (slot_of(halves, stop ^ 1) < slot) != (stop & 1 == 1):
                lift(town, halves, bench, trip, slot, 1)


@subkernel
def copy_touched(source: Halves, target: Halves, bench: Bench) -> None:
    """Make `target` equal to `source`, which differs only where it was touched; then start anew."""
    control = bench.control[0]
    for i in range(control.touched):
        trip = bench.touched[i]
        bench.is_touched[trip] = False
        target.trips[trip] = source.trips[trip]
        for unit in range(source.loads.shape[1]):
            target.loads[trip, unit] = source.loads[trip, unit]
        old, new, stops = source.slots[trip], target.slots[trip], source.trips[trip].stops
        for slot in range(stops + 2):
            new[slot] = old[slot]
        for slot in range(1, stops + 1):
            target.trip_of[old[slot].stop] = trip
    control.touched = control.pending = 0


@inlined
def _count(town: Town, halves: Halves, bench: Bench, stop: int, trip: int, sign: int) -> None:
    """Add the stop to the trip's totals, or with a `sign` of -1 take it away."""
    record, other = halves.trips[trip], halves.trip_of[stop ^ 1]
    record.stops += sign
    record.service += sign * town.stops[stop].service
    if other >> 1 == trip >> 1:
        touch(bench, other)
        halves.trips[other].handled -= sign
    elif not town.stops[stop].whole:
        record.handled += sign
    for unit in range(0 if (stop ^ trip) & 1 else halves.loads.shape[1]):
        halves.loads[trip, unit] += sign * town.amounts[stop >> 1, unit]
