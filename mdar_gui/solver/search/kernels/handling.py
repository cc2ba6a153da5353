"""Time hand-overs parcel by parcel, on days without windows or shift ends.

A truck first unloads for those who have the most still to do, and loads what has waited longest.
So one truck can be loading while another is still unloading.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.layout import LOADING, NONE, Day, Desk, Draft
from mdar_gui.solver.search.kernels.trips import duration


@subkernel
def order_unloading(day: Day, draft: Draft, desk: Desk) -> None:
    """Set each item's `ready`, for now counted from the end of its giver's trip."""
    handling = day.rules[0].handling
    for i in range(_list_takers(day, draft, desk)):
        taker = desk.trip_list[LOADING, i]
        for item in range(draft.trips[taker].loads):
            giver = draft.cargo[taker, item].giver
            desk.clocks[giver].unloaded += 1
            left = draft.trips[giver].unloads - desk.clocks[giver].unloaded
            desk.ready[taker, item] = -handling * left


@inlined
def unhindered_start(day: Day, draft: Draft, desk: Desk, trip: int, free: int) -> int:
    """The start from which loading without a pause ends when loading in order of arrival does."""
    handling, loads, ready = day.rules[0].handling, draft.trips[trip].loads, desk.ready[trip]
    for i in range(loads):
        ready[i] += desk.clocks[draft.cargo[trip, i].giver].end
    start = free
    for i in range(loads):
        if ready[i] > start:
            sooner = 0
            for j in range(loads):
                sooner += ready[j] < ready[i]
            start = max(start, ready[i] - handling * sooner)
    return start


@inlined
def _list_takers(day: Day, draft: Draft, desk: Desk) -> int:
    """List the trips that load, the most urgent first. Returns how many there are."""
    takers, count = desk.trip_list[LOADING], 0
    for position in range(draft.totals[0].trips):
        clock = desk.clocks[draft.order[position]]
        clock.remaining = clock.unloaded = 0
    for position in range(draft.totals[0].trips - 1, -1, -1):
        trip = draft.order[position]
        record, clock = draft.trips[trip], desk.clocks[trip]
        loading = day.rules[0].handling * record.loads
        clock.remaining += duration(day, draft, trip) - loading
        if record.before != NONE:
            before = desk.clocks[record.before]
            before.remaining = max(before.remaining, clock.remaining + loading)
        for item in range(record.loads):
            giver = desk.clocks[draft.cargo[trip, item].giver]
            giver.remaining = max(giver.remaining, clock.remaining)
        if record.loads:
            at = count
            while at and _goes_before(desk, trip, takers[at - 1]):
                takers[at] = takers[at - 1]
                at -= 1
            takers[at] = trip
            count += 1
    return count


@inlined
def _goes_before(desk: Desk, trip: int, other: int) -> bool:
    """Ties go by number, so that the times do not depend on the order of the trips."""
    return bool((desk.clocks[trip].remaining, trip) > (desk.clocks[other].remaining, other))
