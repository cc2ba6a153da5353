"""Put the pending stops back, each into its cheapest gap."""

import math

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.chance import below, uniform
from mdar_gui.solver.search.kernels.halves.layout import Bench, Halves, Town
from mdar_gui.solver.search.kernels.halves.strain import sum_paths, weigh, weight_through
from mdar_gui.solver.search.kernels.halves.trips import drive, has_room, lay, slot_of
from mdar_gui.solver.search.kernels.layout import NEVER, NONE
from mdar_gui.solver.search.kernels.memory import prefetch

_GAP_BITS = 20
_BLINK_EVERY = 100  # Gaps. Overlooking one now and then keeps the insertion from repeating itself.
_TRUCKS_FOR_CROWDS = 12  # The neighbours of a stop at a shop say little about who passes by.
_STRAY = 0.2  # How often any other stop is offered to a truck at random.
_FETCHED, _LEGS_PER_LINE = 64, 16


@subkernel
def recreate(town: Town, halves: Halves, bench: Bench) -> bool:
    """Returns whether every pending stop found a place."""
    control = bench.control[0]
    for i in range(control.touched):
        weigh(town, halves, bench, bench.touched[i])
    sum_paths(halves, bench)
    for i in range(control.pending):
        if i + 1 < control.pending:
            _fetch_ahead(town, bench.pending[i + 1])
        if insert(town, halves, bench, bench.pending[i]) == math.inf:
            return False
    return True


@subkernel
def insert(town: Town, halves: Halves, bench: Bench, stop: int) -> float:
    """Returns the price; if that is infinite, the stop fits nowhere."""
    control, visit = bench.control[0], town.stops[stop]
    other = halves.trip_of[stop ^ 1]
    blink = below(bench, _BLINK_EVERY)
    least, best_trip, best_gap = math.inf, NONE, NONE
    for i in range(_list_trips(town, halves, bench, stop)):
        trip = bench.listed[i]
        seconds = visit.service + town.rules[0].handling * (-1 if other >> 1 == trip >> 1 else 1)
        weight = weight_through(halves, bench, trip)
        if weight * control.sharpness * seconds >= least or trip == control.barred:
            continue
        if not has_room(town, halves, stop, trip):
            continue
        first, last = 0, halves.trips[trip].stops
        if trip == other:
            beside = slot_of(halves, stop ^ 1)
            first, last = (beside, last) if stop & 1 else (first, beside - 1)
        extra, gap = _best_gap(town, halves, visit.place, trip, first, last, blink)
        price = weight * _growth(control.sharpness * (extra + seconds))
        price += control.driving_weight * extra
        if price < least:
            least, best_trip, best_gap = price, trip, gap
    control.barred = NONE
    if best_trip != NONE:
        lay(town, halves, bench, stop, best_trip, best_gap)
        _reweigh(town, halves, bench, best_trip)
        if other == best_trip ^ 1:
            _reweigh(town, halves, bench, other)
    return least


@subkernel
def sort_pending(town: Town, halves: Halves, bench: Bench) -> None:
    """As they were, at random, by their distance from the meeting, or the big parcels first."""
    rule, hub = uniform(bench), halves.slots[1, 0].place
    if rule < 0.1:
        return
    for i in range(bench.control[0].pending):
        stop = bench.pending[i]
        key = below(bench, 1024)
        if rule < 0.45:
            key += (1024 if rule < 0.2 else -1024) * drive(town, hub, town.stops[stop].place)
        elif rule < 0.55 and town.amounts.shape[1]:
            key -= 1024 * town.amounts[stop >> 1, 0]
        at = i
        while at and bench.keys[at - 1] > key:
            bench.keys[at], bench.pending[at] = bench.keys[at - 1], bench.pending[at - 1]
            at -= 1
        bench.keys[at], bench.pending[at] = key, stop


@inlined
def _best_gap(
    town: Town, halves: Halves, place: int, trip: int, first: int, last: int, blink: int
) -> tuple[int, int]:
    """The least extra driving and its gap. Both share one number, so the loop has no branch."""
    legs, slots = town.legs[place], halves.slots[trip]
    blink = blink if last > first else NONE
    least, gap, end = NEVER << _GAP_BITS, first, slots[last + 1].stop
    inward = np.int64(legs[slots[first].place].inward)
    while True:  # A counted loop would be compiled to gathers, which are slower.
        here, ahead = slots[np.uint64(gap)], slots[np.uint64(gap + 1)]
        leg = legs[ahead.place]
        extra = inward + np.int64(leg.outward) - here.drive
        least = min(least, NEVER << _GAP_BITS if gap == blink else (extra << _GAP_BITS) + gap)
        if ahead.stop == end:
            break
        inward, gap = np.int64(leg.inward), gap + 1
    return least >> _GAP_BITS, least & ((1 << _GAP_BITS) - 1)


@inlined
def _growth(exponent: float) -> float:
    """exp(exponent) - 1, near enough to choose by."""
    return exponent * (1.0 + exponent * (0.5 + exponent * (1 / 6 + exponent * (1 / 24))))


@inlined
def _reweigh(town: Town, halves: Halves, bench: Bench, trip: int) -> None:
    before = halves.trips[trip].shared
    weigh(town, halves, bench, trip)
    bench.control[0].pools[trip & 1] += halves.trips[trip].shared - before


@inlined
def _list_trips(town: Town, halves: Halves, bench: Bench, stop: int) -> int:
    """List the trips to try: those that changed, those nearby, and some at random."""
    control, trucks = bench.control[0], len(halves.trips) // 2
    control.stamp += 1
    bench.stamps[0] = control.stamp
    other = NONE if town.stops[stop].whole else halves.trip_of[stop ^ 1]
    count = 0
    for i in range(control.touched):
        count = _list(bench, count, stop, other, bench.touched[i])
    near = town.near[stop]
    for rank in range(min(control.neighbours, len(near))):
        count = _list(bench, count, stop, other, halves.trip_of[np.uint32(near[rank])])
    chance = below(bench, trucks)
    at_random = _TRUCKS_FOR_CROWDS if town.stops[stop].crowded else int(uniform(bench) < _STRAY)
    for _ in range(min(at_random, trucks) if control.neighbours else trucks):
        chance = chance - 1 if chance else trucks - 1
        count = _list(bench, count, stop, other, 2 * chance + (stop & 1))
    return count


@inlined
def _list(bench: Bench, count: int, stop: int, other: int, trip: int) -> int:
    """Without a branch, which would be guessed wrong half the time."""
    stamp, at = bench.control[0].stamp, np.uint64(trip + 1)
    is_new = bench.stamps[at] != stamp
    bench.stamps[at], bench.listed[np.uint64(count)] = stamp, trip
    return int(count + (is_new & ((((stop ^ trip) & 1) == 0) | (trip == other))))


@inlined
def _fetch_ahead(town: Town, stop: int) -> None:
    """On a large day, waiting for memory would take most of the time."""
    place, places = town.stops[stop].place, len(town.legs)
    legs = town.legs[place]
    prefetch(town.near[stop], 0)
    prefetch(legs, places - 1)  # The depots come last.
    for other in range(max(0, place - _FETCHED), min(places, place + _FETCHED), _LEGS_PER_LINE):
        prefetch(legs, other)
