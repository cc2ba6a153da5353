"""Put the pending stops back, each into its cheapest gap."""

import math

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.gaps import gap_for_stop
from mdar_gui.solver.search.evaluate.handovers import handling
from mdar_gui.solver.search.evaluate.load import size_of
from mdar_gui.solver.search.evaluate.travel import call_of, travel
from mdar_gui.solver.search.moves.slots import sort_in
from mdar_gui.solver.search.one_meeting.soft_makespan import sum_paths, weigh, weight_through
from mdar_gui.solver.search.one_meeting.state import MeetingSolution, own_half
from mdar_gui.solver.search.one_meeting.trips import add_stop, may_take, slot_of
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.workspace import Workspace

_BLINK_EVERY = 100  # Gaps. Overlooking one now and then keeps the insertion from repeating itself.
_TRUCKS_FOR_CROWDS = 12  # The neighbours of a stop at a shop say little about who passes by.
_AT_RANDOM = 0.2  # How often any other stop is offered to a truck at random.


@subkernel
def recreate(data: ProblemArrays, solution: MeetingSolution, work: Workspace) -> bool:
    """Returns whether every pending stop found a place."""
    status = work.status[0]
    for trip in work.touched_trips[: status.touched_trips]:
        weigh(data, solution, work, trip)
    sum_paths(solution, work)
    for stop in work.pending[: status.pending]:  # noqa: SIM110  (Numba has no generators here.)
        if not insert(data, solution, work, stop):
            return False
    return True


@subkernel
def insert(data: ProblemArrays, solution: MeetingSolution, work: Workspace, stop: int) -> bool:
    """Returns whether the stop fits anywhere."""
    status, record = work.status[0], data.stops[stop]
    other, blink = solution.trip_of[record.partner], below(work.rng, _BLINK_EVERY)
    least, best_trip, best_gap = math.inf, NONE, NONE
    for trip in work.trip_scratch[: _list_candidates(data, solution, work, stop)]:
        seconds = record.service + handling(data, -1 if other >> 1 == trip >> 1 else 1)
        weight = weight_through(solution, work, trip)
        if weight * status.sharpness * seconds >= least or trip == status.barred:
            continue
        if not may_take(data, solution, stop, trip):
            continue
        first, last = 0, solution.trips[trip].stops
        if trip == other:
            beside = slot_of(solution, record.partner)
            first, last = (beside, last) if own_half(data, stop) else (first, beside - 1)
        truck = solution.trips[trip].truck
        call = call_of(data, truck, stop)
        extra, gap = gap_for_stop(data, truck, solution.slots[trip], call, first, last, blink)
        extra += call.service - record.service
        price = weight * _growth(status.sharpness * (extra + seconds))
        price += work.params[0].driving_weight * extra
        if price < least:
            least, best_trip, best_gap = price, trip, gap
    status.barred = NONE
    if best_trip != NONE:
        add_stop(data, solution, work, stop, best_trip, best_gap)
        _reweigh(data, solution, work, best_trip)
        if other == best_trip ^ 1:
            _reweigh(data, solution, work, other)
    return best_trip != NONE


@subkernel
def sort_pending(data: ProblemArrays, solution: MeetingSolution, work: Workspace) -> None:
    """As they were, at random, by their distance from the meeting, or the big parcels first."""
    rule, hub = uniform(work.rng), solution.slots[1, 0].place
    for i in range(work.status[0].pending if rule >= 0.1 else 0):
        record, ease = data.stops[work.pending[i]], 0
        if rule < 0.45:
            ease = (1 if rule < 0.2 else -1) * travel(data, 0, hub, record.place)
        elif rule < 0.55:
            ease = -size_of(data, record.parcel)
        sort_in(work.pending, work.keys, i, 1024 * ease + below(work.rng, 1024))


@inlined
def _growth(exponent: float) -> float:
    """exp(exponent) - 1, near enough to choose by."""
    return exponent * (1.0 + exponent * (0.5 + exponent * (1 / 6 + exponent * (1 / 24))))


@inlined
def _reweigh(data: ProblemArrays, solution: MeetingSolution, work: Workspace, trip: int) -> None:
    before = solution.trips[trip].shared
    weigh(data, solution, work, trip)
    work.status[0].pools[trip & 1] += solution.trips[trip].shared - before


@inlined
def _list_candidates(
    data: ProblemArrays, solution: MeetingSolution, work: Workspace, stop: int
) -> int:
    """List the trips to try: those that changed, those nearby, and some at random."""
    status, trucks, nearest = work.status[0], len(solution.trips) // 2, work.params[0].neighbours
    status.stamp += 1
    work.stamps[0] = status.stamp
    half, other, count = own_half(data, stop), solution.trip_of[data.stops[stop].partner], 0
    for trip in work.touched_trips[: status.touched_trips]:
        count = _list(work, count, half, other, trip)
    for neighbour in data.neighbours[stop, :nearest]:
        count = _list(work, count, half, other, solution.trip_of[np.uint32(neighbour)])
    truck, is_crowded = below(work.rng, trucks), data.stops[stop].crowded
    at_random = _TRUCKS_FOR_CROWDS if is_crowded else int(uniform(work.rng) < _AT_RANDOM)
    for _ in range(min(at_random, trucks) if nearest else trucks):
        truck = truck - 1 if truck else trucks - 1
        count = _list(work, count, half, other, 2 * truck + half)
    return count


@inlined
def _list(work: Workspace, count: int, half: int, other: int, trip: int) -> int:
    """Without a branch, which would be guessed wrong half the time."""
    stamp, at = work.status[0].stamp, np.uint64(trip + 1)
    is_new = work.stamps[at] != stamp
    work.stamps[at], work.trip_scratch[np.uint64(count)] = stamp, trip
    return int(count + (is_new & (((trip & 1) == half) | (trip == other))))
