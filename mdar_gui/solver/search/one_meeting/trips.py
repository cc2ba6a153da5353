"""Edit the trips of two halves, and keep or undo the edits."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.limits import may_visit
from mdar_gui.solver.search.evaluate.load import add_load, fits, may_carry
from mdar_gui.solver.search.evaluate.travel import Stretch, call_of
from mdar_gui.solver.search.moves.slots import insert_slot, remove_slots
from mdar_gui.solver.search.one_meeting.state import MeetingSolution, own_half
from mdar_gui.solver.search.state.arrays import DELIVERY, JOB, NONE, ProblemArrays
from mdar_gui.solver.search.state.journal import touch_trip
from mdar_gui.solver.search.state.workspace import Workspace


@inlined
def is_guest(data: ProblemArrays, stop: int, trip: int) -> bool:
    return bool(own_half(data, stop) != trip & 1 and data.stops[stop].kind != JOB)


@inlined
def slot_of(solution: MeetingSolution, stop: int) -> int:
    trip, slot = solution.trip_of[stop], 1
    while solution.slots[trip, slot].stop != stop:
        slot += 1
    return slot


@inlined
def may_take(data: ProblemArrays, solution: MeetingSolution, stop: int, trip: int) -> bool:
    record, parcel = solution.trips[trip], data.stops[stop].parcel
    if not may_carry(data, parcel, record.truck) or record.stops + 2 >= solution.slots.shape[1]:
        return False
    if not may_visit(data, record.truck, data.stops[stop].place):
        return False
    is_counted = own_half(data, stop) == trip & 1  # A guest is counted with its other end.
    return not is_counted or fits(data, parcel, record.truck, solution.loads[trip])


@inlined
def add_stop(
    data: ProblemArrays, solution: MeetingSolution, work: Workspace, stop: int, trip: int, gap: int
) -> None:
    touch_trip(work, trip)
    record = solution.trips[trip]
    insert_slot(data, record, solution.slots[trip], gap, stop)
    _count_stop(data, solution, work, stop, trip, 1)
    solution.trip_of[stop] = trip


@subkernel
def take_stops(
    data: ProblemArrays, solution: MeetingSolution, work: Workspace, part: Stretch
) -> None:
    """Take a stretch out of its trip, and queue its stops."""
    touch_trip(work, part.trip)
    record, slots = solution.trips[part.trip], solution.slots[part.trip]
    stops = record.stops
    for slot in range(part.first, part.first + part.size):
        solution.trip_of[slots[slot].stop] = NONE
        _count_stop(data, solution, work, slots[slot].stop, part.trip, -1)
        _queue(work, slots[slot].stop)
    record.driving += remove_slots(data, record.truck, slots, stops, part.first, part.size)


@subkernel
def fill_stretch(
    data: ProblemArrays,
    solution: MeetingSolution,
    work: Workspace,
    part: Stretch,
    offset: int,
    turn: int,
) -> None:
    """Fill a stretch from the scratch space at `offset`, backward if `turn` is -1.

    Stops without room are queued, and so are guests that are parted from their other ends.
    """
    trip, gap = part.trip, part.first - 1
    for i in range(part.size):
        stop = work.stop_scratch[offset + (i if turn > 0 else part.size - 1 - i)]
        if may_take(data, solution, stop, trip):
            add_stop(data, solution, work, stop, trip, gap)
            gap += 1
        else:
            _queue(work, stop)
    for slot in range(solution.trips[trip].stops, 0, -1):
        stop = solution.slots[trip, slot].stop
        if is_guest(data, stop, trip):
            partner, delivers = data.stops[stop].partner, data.stops[stop].kind == DELIVERY
            if solution.trip_of[partner] != trip or (slot_of(solution, partner) < slot) != delivers:
                take_stops(data, solution, work, Stretch(trip, slot, 1))


@subkernel
def copy_touched(source: MeetingSolution, target: MeetingSolution, work: Workspace) -> None:
    """Make `target` equal to `source`, which differs only where it was touched; then start anew."""
    status = work.status[0]
    for trip in work.touched_trips[: status.touched_trips]:
        work.labels[trip].touched = False
        target.trips[trip] = source.trips[trip]
        for unit in range(source.loads.shape[1]):
            target.loads[trip, unit] = source.loads[trip, unit]
        old, new, stops = source.slots[trip], target.slots[trip], source.trips[trip].stops
        for slot in range(stops + 2):
            new[slot] = old[slot]
        for slot in range(1, stops + 1):
            target.trip_of[old[slot].stop] = trip
    status.touched_trips = status.pending = 0


@inlined
def _queue(work: Workspace, stop: int) -> None:
    work.pending[work.status[0].pending] = stop
    work.status[0].pending += 1


@inlined
def _count_stop(
    data: ProblemArrays, solution: MeetingSolution, work: Workspace, stop: int, trip: int, sign: int
) -> None:
    """Add the stop to the trip's totals, or with a `sign` of -1 take it away."""
    record, other = solution.trips[trip], solution.trip_of[data.stops[stop].partner]
    record.stops += sign
    record.service += sign * call_of(data, record.truck, int(stop)).service
    if other >> 1 == trip >> 1:
        touch_trip(work, other)
        solution.trips[other].handled -= sign
    elif data.stops[stop].kind != JOB:
        record.handled += sign
    if own_half(data, stop) == trip & 1:
        add_load(data, data.stops[stop].parcel, sign, solution.loads[trip : trip + 1])
