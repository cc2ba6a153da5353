"""Move a break to another time, and take out the stops that a solution cannot keep."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import break_count
from mdar_gui.solver.search.evaluate.limits import keeps_limits
from mdar_gui.solver.search.evaluate.load import has_break_loads, keeps_break_loads
from mdar_gui.solver.search.evaluate.schedule import time_trips
from mdar_gui.solver.search.evaluate.windows import break_window, shift_end
from mdar_gui.solver.search.moves.links import take_parcel
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.journal import touch_trip
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.trips import is_idle, used_trips
from mdar_gui.solver.search.state.workspace import Workspace

_MOST_BROKEN = 4  # Parcels that a moved break may put out.
# Where each kind of time for a break ends in the range from 0 to 1. The rest are anywhere.
_EARLIEST, _LATEST, _WAITING, _NEARBY = 0.1, 0.25, 0.6, 0.8
_NEAR = 600  # Seconds.


@subkernel
def move_break(data: ProblemArrays, solution: Solution, work: Workspace, stop: int) -> bool:
    """Move a break of the truck that serves the stop, or of any if the stop is left out."""
    trip = solution.positions[stop].trip
    truck = below(work.rng, len(data.trucks)) if trip == NONE else solution.trips[trip].truck
    rests = solution.rests[truck, : break_count(data, truck)]
    if not len(rests):
        return False
    number = below(work.rng, len(rests))
    rest, length = rests[number], rests[number].end - rests[number].start
    opens, closes = break_window(data, truck, number, uniform(work.rng))
    first = max(opens, rests[number - 1].end) if number else opens
    last = min(closes, rests[number + 1].start - length) if number + 1 < len(rests) else closes
    if last < first:
        return False
    start = min(
        max(_some_time(data, solution, work, truck, rest.start, (first, last)), first), last
    )
    rest.start, rest.end, rest.closes, rest.latest = start, start + length, closes, last
    holds = has_break_loads(data) and below(work.rng, 2)
    rest.holds_back = data.parcels[data.stops[stop].parcel].pickup if holds else NONE
    if number:
        earlier = rests[number - 1]
        earlier.latest = min(earlier.closes, start - (earlier.end - earlier.start))
    trip = truck
    while trip != NONE:
        touch_trip(work, trip)
        trip = solution.trips[trip].after
    return take_late_parcels(data, solution, work, _MOST_BROKEN)


@subkernel
def take_late_parcels(data: ProblemArrays, solution: Solution, work: Workspace, most: int) -> bool:
    """Take out up to `most` parcels until all trucks keep their rules. Returns whether they do."""
    while not time_trips(data, solution, work):
        stop = _stop_at_fault(data, solution, work) if most else NONE
        if stop == NONE:
            return False
        take_parcel(data, solution, work, data.stops[stop].parcel)
        most -= 1
    return True


@inlined
def _some_time(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    truck: int,
    now: int,
    span: tuple[int, int],
) -> int:
    choice, first = uniform(work.rng), span[0]
    last = min(span[1], max(first, work.status[0].makespan))
    if choice < _LATEST:
        return first if choice < _EARLIEST else span[1]
    waits = _start_of_a_wait(data, solution, work, truck, span) if choice < _WAITING else NONE
    if waits != NONE:
        return waits
    if _WAITING <= choice < _NEARBY:
        return now - _NEAR + below(work.rng, 2 * _NEAR)
    return first + int(uniform(work.rng) * (last - first))


@inlined
def _start_of_a_wait(
    data: ProblemArrays, solution: Solution, work: Workspace, truck: int, span: tuple[int, int]
) -> int:
    """Of the truck's waits for a window or a parcel within the span, a long one is likeliest."""
    time_trips(data, solution, work)
    trip, chosen, total = truck, NONE, 0
    while trip != NONE:
        record, slot_times = solution.trips[trip], work.slot_times[trip]
        for slot in range(record.stops + 1):
            if slot:
                arrives = slot_times[slot].arrive
                waiting = slot_times[slot].wait_ahead - slot_times[slot + 1].wait_ahead
            else:
                arrives = work.times[trip if record.before == NONE else record.before].end
                waiting = work.times[trip].start - arrives
            if waiting > 0 and arrives + waiting > span[0] and arrives <= span[1]:
                total += waiting
                chosen = arrives if uniform(work.rng) * total < waiting else chosen
        trip = record.after
    return chosen


@inlined
def _stop_at_fault(data: ProblemArrays, solution: Solution, work: Workspace) -> int:
    """The first stop that is late; else the last one of a truck that breaks another rule."""
    for trip in used_trips(solution):
        record, is_late = solution.trips[trip], work.times[trip].end >= NEVER
        for slot in range(1, record.stops + 1 if is_late and record.windowed else 0):
            if work.slot_times[trip, slot].depart >= NEVER:
                return int(solution.slots[trip, slot].stop)
        if is_idle(solution, trip) or (
            work.times[trip].end <= shift_end(data, record.truck)
            and keeps_limits(data, solution, work, record.truck)
            and keeps_break_loads(data, solution, work, trip)
        ):
            continue
        while trip != NONE and not solution.trips[trip].stops:
            trip = solution.trips[trip].before
        if trip != NONE:
            return int(solution.slots[trip, solution.trips[trip].stops].stop)
    return NONE
