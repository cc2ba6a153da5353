"""Take strings of stops out of the trips that pass near one stop, all in the same half."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.chance import below, uniform
from mdar_gui.solver.search.kernels.halves.layout import Bench, Halves, Town
from mdar_gui.solver.search.kernels.halves.strain import weight_through
from mdar_gui.solver.search.kernels.halves.trips import is_guest, lift, slot_of
from mdar_gui.solver.search.kernels.layout import NONE

_UNDER_STRAIN, _RIVALS = 0.6, 4
_WHOLE_CALLS = 0.3


@subkernel
def random_stop(halves: Halves, bench: Bench) -> int:
    """A stop that is in a trip, most often in one under strain; or NONE."""
    trip = halves.trip_of[below(bench, len(halves.trip_of))]
    if trip == NONE:
        return NONE
    for _ in range(_RIVALS if uniform(bench) < _UNDER_STRAIN else 0):
        rival = below(bench, len(halves.trips))
        heavier = weight_through(halves, bench, rival) > weight_through(halves, bench, trip)
        if heavier and halves.trips[rival].stops:
            trip = rival
    return int(halves.slots[trip, 1 + below(bench, halves.trips[trip].stops)].stop)


@subkernel
def ruin_near(town: Town, halves: Halves, bench: Bench, seed: int) -> None:
    half, strings = halves.trip_of[seed] & 1, 1 + below(bench, bench.control[0].most_strings)
    for rank in range(-1, town.near.shape[1]):
        stop = seed if rank < 0 else int(town.near[seed, rank])
        trip = halves.trip_of[stop]
        if trip == NONE or trip & 1 != half or bench.is_touched[trip]:
            continue
        if town.stops[stop].crowded and uniform(bench) < _WHOLE_CALLS:
            _take_call(town, halves, bench, trip, slot_of(halves, stop))
        else:
            _take_string(town, halves, bench, trip, slot_of(halves, stop))
        strings -= 1
        if not strings:
            return


@subkernel
def evict_orphans(town: Town, halves: Halves, bench: Bench) -> None:
    """Queue, last, the guests whose other ends are pending."""
    for i in range(bench.control[0].pending):
        guest = bench.pending[i] ^ 1
        trip = halves.trip_of[guest]
        if trip != NONE and is_guest(town, guest, trip):
            lift(town, halves, bench, trip, slot_of(halves, guest), 1)


@inlined
def _take_string(town: Town, halves: Halves, bench: Bench, trip: int, slot: int) -> None:
    """Take a string around `slot`, half the time sparing a stretch inside it."""
    count = halves.trips[trip].stops
    length = 1 + below(bench, min(count, bench.control[0].longest_string))
    spared = 1 + below(bench, count - length) if 1 < length < count and below(bench, 2) else 0
    first = max(1, min(slot - below(bench, length + spared), count - length - spared + 1))
    ahead = 1 + below(bench, length - 1) if spared else length
    lift(town, halves, bench, trip, first, ahead)
    if spared:
        lift(town, halves, bench, trip, first + spared, length - ahead)


@inlined
def _take_call(town: Town, halves: Halves, bench: Bench, trip: int, slot: int) -> None:
    slots, first, last = halves.slots[trip], slot, slot
    while first > 1 and slots[first - 1].place == slots[slot].place:
        first -= 1
    while last < halves.trips[trip].stops and slots[last + 1].place == slots[slot].place:
        last += 1
    lift(town, halves, bench, trip, first, last - first + 1)
