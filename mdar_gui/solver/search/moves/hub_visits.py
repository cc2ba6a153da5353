"""Moves that change where trucks hand over.

A visit to a hub is opened on the chance that recreating finds a use for it, and is dropped again
when no parcel gets on or off there.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.limits import may_visit
from mdar_gui.solver.search.evaluate.schedule import time_trips
from mdar_gui.solver.search.evaluate.travel import detour, travel
from mdar_gui.solver.search.moves.exchange import relink_pending
from mdar_gui.solver.search.moves.links import unlink
from mdar_gui.solver.search.moves.ruin import random_stop, take_string
from mdar_gui.solver.search.moves.trips import cut_trip, join_trips, move_visit, sort_trips
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.trips import (
    ends_in_vain,
    first_place,
    has_slots,
    last_place,
    used_trips,
)
from mdar_gui.solver.search.state.workspace import Workspace

_MOST_BROKEN = 16


@subkernel
def open_visit(data: ProblemArrays, solution: Solution, work: Workspace, tolerance: float) -> bool:
    """Send a truck to a hub where others call, or two to a new one, if it is on the way."""
    stop = random_stop(data, solution, work)
    trip = solution.positions[stop].trip
    if trip == NONE:
        return False
    host = _random_visit(data, solution, work) if uniform(work.rng) < 0.7 else NONE
    hub = _hub_near(data, work, stop) if host == NONE else last_place(solution, host)
    extra, gap = gap_for_place(data, solution, work, trip, hub, 0)
    if extra > tolerance or _calls_beside(solution, trip, gap, hub):
        return False
    if host == NONE:
        other, least, other_gap = NONE, tolerance, 0
        for _ in range(4):
            candidate = solution.order[below(work.rng, solution.totals[0].trips)]
            extra, at = gap_for_place(data, solution, work, candidate, hub, 0)
            if extra <= least and solution.trips[candidate].truck != solution.trips[trip].truck:
                other, least, other_gap = candidate, extra, at
        if other == NONE:
            return False
        _cut_and_ruin(data, solution, work, other, other_gap, hub)
    else:
        ruined = solution.trips[host].after if below(work.rng, 2) else host
        _ruin_somewhere(data, solution, work, ruined)
    _cut_and_ruin(data, solution, work, trip, min(gap, solution.trips[trip].stops), hub)
    return reorder(data, solution, work)


@subkernel
def close_visit(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """Let a truck skip a visit, or make it elsewhere, and find other ways for its parcels."""
    trip = _random_visit(data, solution, work)
    if trip == NONE:
        return False
    after, hub = solution.trips[trip].after, last_place(solution, trip)
    for parcel in range(len(solution.journeys)):
        journey = solution.journeys[parcel]
        for i in range(journey.handovers):
            if journey.givers[i] == trip or journey.takers[i] == after:
                unlink(data, solution, work, parcel)
                break
    choice = uniform(work.rng)
    if choice < 0.3:
        elsewhere = last_place(solution, _random_visit(data, solution, work))
        move_visit(data, solution, work, trip, elsewhere)
    elif not _skip_visit(data, solution, work, trip):
        return False
    elif choice < 0.6:  # Call there at another moment.
        gap = gap_for_place(data, solution, work, trip, hub, 0)[1]
        cut_trip(data, solution, work, trip, gap, hub)
    work.labels[trip].ruined = True
    return reorder(data, solution, work) and relink_pending(data, solution, work, _MOST_BROKEN)


@subkernel
def move_meeting(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """Move every visit to one hub to another that nobody uses. No journey needs to change."""
    trip = _random_visit(data, solution, work)
    if trip == NONE:
        return False
    old, record, slots = last_place(solution, trip), solution.trips[trip], solution.slots
    beside = int((slots[record.after, 1] if below(work.rng, 2) else slots[trip, record.stops]).stop)
    new = _hub_near(data, work, beside if beside != NONE else random_stop(data, solution, work))
    for other in used_trips(solution):
        if solution.trips[other].after != NONE and last_place(solution, other) == new:
            return False
    for other in used_trips(solution):
        if solution.trips[other].after != NONE and last_place(solution, other) == old:
            move_visit(data, solution, work, other, new)
    return True


@subkernel
def drop_unused_visits(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """Returns False if a visit must stay because the joined trip would have too many stops."""
    for truck in range(len(data.trucks)):
        trip = truck
        while trip != NONE:
            if not ends_in_vain(solution, trip):
                trip = solution.trips[trip].after
            elif not _skip_visit(data, solution, work, trip):
                return False
    return True


@subkernel
def gap_for_place(
    data: ProblemArrays, solution: Solution, work: Workspace, trip: int, place: int, first: int
) -> tuple[int, int]:
    """The detour and gap for a call at `place`, from gap `first` on: good, not always the best."""
    least, best, slots, truck = NEVER, first, solution.slots[trip], solution.trips[trip].truck
    if not may_visit(data, truck, place):
        return least, best
    for gap in range(first, solution.trips[trip].stops + 1):
        extra = detour(data, truck, slots, gap, place, 0)
        if (extra < least or (extra == least and below(work.rng, 2))) and uniform(work.rng) < 0.7:
            least, best = extra, gap
    return detour(data, truck, slots, best, place, 0), best


@subkernel
def reorder(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """Sort the trips anew, now and then out of turn. Returns whether all are in time."""
    if not time_trips(data, solution, work):
        return False
    sort_trips(solution, work, work.status[0].makespan * uniform(work.rng) ** 4)
    return True


@inlined
def _skip_visit(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> bool:
    fits = has_slots(solution, trip, solution.trips[solution.trips[trip].after].stops)
    if fits:
        join_trips(data, solution, work, trip)
    return fits


@subkernel
def _cut_and_ruin(
    data: ProblemArrays, solution: Solution, work: Workspace, trip: int, gap: int, hub: int
) -> None:
    rest = cut_trip(data, solution, work, trip, gap, hub)
    if rest != NONE:
        _ruin_somewhere(data, solution, work, trip)
        _ruin_somewhere(data, solution, work, rest)


@subkernel
def _ruin_somewhere(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    work.labels[trip].ruined = True
    if uniform(work.rng) < 0.7:
        slot = 1 + below(work.rng, solution.trips[trip].stops)
        take_string(data, solution, work, trip, slot, uniform(work.rng) < 0.5)


@subkernel
def _random_visit(data: ProblemArrays, solution: Solution, work: Workspace) -> int:
    """A trip that ends at a hub, or NONE."""
    skip = below(work.rng, solution.totals[0].trips - len(data.trucks))
    for trip in used_trips(solution):
        if solution.trips[trip].after != NONE:
            if not skip:
                return int(trip)
            skip -= 1
    return NONE


@inlined
def _calls_beside(solution: Solution, trip: int, gap: int, hub: int) -> bool:
    """Whether the truck already visits `hub` just before or after the gap."""
    record = solution.trips[trip]
    if gap == 0 and record.before != NONE and first_place(solution, trip) == hub:
        return True
    return bool(gap == record.stops and record.after != NONE and last_place(solution, trip) == hub)


@subkernel
def _hub_near(data: ProblemArrays, work: Workspace, stop: int) -> int:
    neighbours, hubs = min(8, data.neighbours.shape[1]), data.hubs
    if data.rules[0].anywhere and neighbours and uniform(work.rng) < 0.5:
        rank = below(work.rng, neighbours + 1)
        return int(data.stops[data.neighbours[stop, rank - 1] if rank else stop].place)
    place, best = data.stops[stop].place, hubs[below(work.rng, len(hubs))]
    for _ in range(below(work.rng, min(len(hubs), 32))):
        hub = hubs[below(work.rng, len(hubs))]
        if travel(data, 0, place, hub) < travel(data, 0, place, best):
            best = hub
    return int(best)
