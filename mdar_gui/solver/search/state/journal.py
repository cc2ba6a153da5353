"""Note what a move changes, so that keeping or undoing it copies nothing else."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.workspace import STALE, Workspace


@inlined
def forget_times(work: Workspace, trip: int) -> None:
    work.times[trip].timed_from = work.times[trip].timed_until = STALE
    work.usage[trip].is_known = False


@inlined
def touch_trip(work: Workspace, trip: int) -> None:
    forget_times(work, trip)
    if not work.labels[trip].touched:
        work.labels[trip].touched = True
        work.touched_trips[work.status[0].touched_trips] = trip
        work.status[0].touched_trips += 1


@inlined
def touch_parcel(work: Workspace, parcel: int) -> None:
    if not work.marks[parcel].touched:
        work.marks[parcel].touched = True
        work.touched_parcels[work.status[0].touched_parcels] = parcel
        work.status[0].touched_parcels += 1


@inlined
def add_pending(work: Workspace, parcel: int) -> None:
    """Queue a parcel for insertion, once."""
    if not work.marks[parcel].pending:
        touch_parcel(work, parcel)
        work.marks[parcel].pending, work.marks[parcel].is_retry = True, False
        work.pending[work.status[0].pending] = parcel
        work.status[0].pending += 1


@inlined
def add_retry(work: Workspace, parcel: int) -> None:
    """Queue a parcel that has no stop in place, unless this move has taken it out."""
    if not work.marks[parcel].pending:
        add_pending(work, parcel)
        work.marks[parcel].is_retry = True


@subkernel
def copy_touched(data: ProblemArrays, source: Solution, target: Solution, work: Workspace) -> None:
    """Make `target` equal to `source`, which differs only where it was touched; then start anew."""
    status = work.status[0]
    for parcel in work.touched_parcels[: status.touched_parcels]:
        _copy_parcel(data, source, target, parcel)
        work.marks[parcel].touched = work.marks[parcel].pending = False
    for trip in work.touched_trips[: status.touched_trips]:
        _copy_trip(source, target, trip)
        work.labels[trip].touched = False
        forget_times(work, trip)
    _copy_order(source, target)
    status.touched_parcels = status.touched_trips = status.pending = 0


@subkernel
def copy_all(data: ProblemArrays, source: Solution, target: Solution) -> None:
    for parcel in range(len(source.journeys)):
        _copy_parcel(data, source, target, parcel)
    for trip in range(len(source.trips)):
        _copy_trip(source, target, trip)
    _copy_order(source, target)


@inlined
def _copy_parcel(data: ProblemArrays, source: Solution, target: Solution, parcel: int) -> None:
    target.journeys[parcel] = source.journeys[parcel]
    ends = data.parcels[parcel]
    target.positions[ends.pickup] = source.positions[ends.pickup]
    target.positions[ends.delivery] = source.positions[ends.delivery]


@inlined
def _copy_trip(source: Solution, target: Solution, trip: int) -> None:
    target.trips[trip] = source.trips[trip]
    record = source.trips[trip]
    if record.truck == NONE:
        return
    for number in range(source.rests.shape[1] if record.before == NONE else 0):
        target.rests[trip, number] = source.rests[trip, number]
    for slot in range(record.stops + 2):
        target.slots[trip, slot] = source.slots[trip, slot]
    for slot in range(1, record.stops + 1):
        position = target.positions[source.slots[trip, slot].stop]
        position.trip, position.slot = trip, slot
    for unit in range(source.aboard.shape[2]):
        for gap in range(record.stops + 1):
            target.aboard[trip, gap, unit] = source.aboard[trip, gap, unit]
    for i in range(record.loads):
        target.handovers[trip, i] = source.handovers[trip, i]


@inlined
def _copy_order(source: Solution, target: Solution) -> None:
    target.totals[0] = source.totals[0]
    for i in range(source.totals[0].trips):
        trip = target.order[i] = source.order[i]
        target.due[trip] = source.due[trip]
