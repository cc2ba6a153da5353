"""Book and cancel the rides that take a parcel from its pickup to its delivery."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.load import add_job_load, add_load, has_job_loads
from mdar_gui.solver.search.moves.trips import take_stop
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.journal import add_pending, touch_parcel, touch_trip
from mdar_gui.solver.search.state.workspace import Workspace


@subkernel
def link(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> None:
    """Book the journey that is written down for a parcel whose stops are in place."""
    journey = solution.journeys[parcel]
    touch_parcel(work, parcel)
    for i in range(journey.handovers):
        giver, taker = int(journey.givers[i]), int(journey.takers[i])
        handover = solution.handovers[taker, solution.trips[taker].loads]
        handover.giver, handover.parcel = giver, parcel
        _count_handover(solution, work, giver, taker, 1)
    _load_rides(data, solution, work, parcel, 1)
    journey.linked = True
    solution.totals[0].unplanned -= 1
    solution.totals[0].lost_priority -= data.parcels[parcel].priority


@subkernel
def unlink(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> None:
    """Cancel a parcel's rides and queue it for insertion. Its stops stay where they are."""
    journey = solution.journeys[parcel]
    add_pending(work, parcel)
    if not journey.linked:
        return
    _load_rides(data, solution, work, parcel, -1)
    for i in range(journey.handovers):
        taker, at = int(journey.takers[i]), 0
        _count_handover(solution, work, int(journey.givers[i]), taker, -1)
        while solution.handovers[taker, at].parcel != parcel:
            at += 1
        solution.handovers[taker, at] = solution.handovers[taker, solution.trips[taker].loads]
    journey.linked, journey.handovers = False, 0
    solution.totals[0].unplanned += 1
    solution.totals[0].lost_priority += data.parcels[parcel].priority


@subkernel
def take_parcel(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> None:
    """Take a parcel out of the solution altogether, and queue it for insertion."""
    unlink(data, solution, work, parcel)
    take_stop(data, solution, work, data.parcels[parcel].pickup)
    take_stop(data, solution, work, data.parcels[parcel].delivery)


@inlined
def _count_handover(solution: Solution, work: Workspace, giver: int, taker: int, sign: int) -> None:
    touch_trip(work, giver)
    touch_trip(work, taker)
    solution.trips[giver].unloads += sign
    solution.trips[taker].loads += sign


@inlined
def _load_rides(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, sign: int
) -> None:
    """Add the parcel to every gap that it rides, or with a `sign` of -1 take it away."""
    if not solution.aboard.shape[2]:
        return
    journey, ends = solution.journeys[parcel], data.parcels[parcel]
    if ends.pickup == ends.delivery:
        _load_job(data, solution, work, parcel, sign)
        return
    trip, first = solution.positions[ends.pickup].trip, solution.positions[ends.pickup].slot
    goal, passed = solution.positions[ends.delivery], 0
    while True:
        arrived = passed == journey.handovers and trip == goal.trip
        end = goal.slot if arrived else solution.trips[trip].stops + 1
        touch_trip(work, trip)
        add_load(data, parcel, sign, solution.aboard[trip, first:end])
        if arrived:
            return
        first = 0
        if passed < journey.handovers and trip == journey.givers[passed]:
            trip = journey.takers[passed]
            passed += 1
        else:
            trip = solution.trips[trip].after


@inlined
def _load_job(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, sign: int
) -> None:
    """What a job brings rides from the truck's start, and what it takes away to the truck's end."""
    visit, side = solution.positions[data.parcels[parcel].pickup], 0
    trip = solution.trips[visit.trip].truck if has_job_loads(data) else NONE
    while trip != NONE:
        touch_trip(work, trip)
        first, end = 0, solution.trips[trip].stops + 1
        if trip == visit.trip:
            add_job_load(data, parcel, 0, sign, solution.aboard[trip, : visit.slot])
            first, side = visit.slot, 1
        add_job_load(data, parcel, side, sign, solution.aboard[trip, first:end])
        trip = solution.trips[trip].after
