"""When each trip starts and ends, and how late it may.

A trip without windows or breaks is timed as a whole. Its slots are timed only if a gap search asks
for them.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import after, before, clear_start, working
from mdar_gui.solver.search.evaluate.handovers import (
    deferred_setup,
    duration,
    handling,
    limit_givers,
    loading_start,
    order_unloading,
    set_due_times,
)
from mdar_gui.solver.search.evaluate.limits import keeps_limits
from mdar_gui.solver.search.evaluate.load import has_break_loads, keeps_break_loads
from mdar_gui.solver.search.evaluate.travel import call_of, setup_after
from mdar_gui.solver.search.evaluate.windows import (
    departure,
    earliest_start,
    latest_arrival,
    open_until,
    shift_end,
    shift_start,
)
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.trips import is_idle, used_trips
from mdar_gui.solver.search.state.workspace import Workspace


@subkernel
def time_trips(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """Work out each trip's earliest times and the makespan. Returns whether all rules hold."""
    makespan, in_time = 0, True
    if solution.totals[0].trips > len(data.trucks):
        order_unloading(data, solution, work)
    for trip in used_trips(solution):
        truck, last = solution.trips[trip].truck, solution.trips[trip].before
        arrival = shift_start(data, truck) if last == NONE else work.times[last].end
        work.times[trip].start = loading_start(data, solution, work, trip, arrival)
        _time_forward(data, solution, work, trip)
        if not is_idle(solution, trip):
            makespan = max(makespan, work.times[trip].end)
            in_time = in_time and work.times[trip].end <= shift_end(data, truck)
            in_time = in_time and keeps_break_loads(data, solution, work, trip)
            in_time = in_time and (last != NONE or keeps_limits(data, solution, work, truck))
    work.status[0].makespan = makespan
    return in_time


@subkernel
def time_with_best_unloading(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """`time_trips` with new due times, or with the old ones if the new make someone late."""
    if solution.totals[0].trips > len(data.trucks):
        for trip in used_trips(solution):
            work.trip_scratch[trip] = solution.due[trip]
        set_due_times(data, solution, work)
        if time_trips(data, solution, work):
            return True
        for trip in used_trips(solution):
            solution.due[trip] = work.trip_scratch[trip]
    return time_trips(data, solution, work)


@subkernel
def update_slack(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    """Work out the earliest and latest times that insertions go by. Returns whether in time."""
    if not data.rules[0].has_clock:
        return True
    if not time_trips(data, solution, work):
        return False
    for trip in used_trips(solution):
        work.times[trip].latest_end = shift_end(data, solution.trips[trip].truck)
    for trip in used_trips(solution)[::-1]:
        _time_backward(data, solution, work, trip)
        last, rests = solution.trips[trip].before, solution.rests[solution.trips[trip].truck]
        if last != NONE:
            latest = before(rests, work.times[trip].latest_start, deferred_setup(solution, last))
            work.times[last].latest_end = min(work.times[last].latest_end, latest)
        limit_givers(solution, work, trip)
    work.status[0].drift = 0
    return True


@subkernel
def update_slack_for(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> bool:
    """As `update_slack` after inserting a parcel; only for its trips, if they have time to spare.

    The other trips' times are then early by at most the status's `drift`.
    """
    if not data.rules[0].has_clock:
        return True
    status, journey, ends = work.status[0], solution.journeys[parcel], data.parcels[parcel]
    slack = _retime(data, solution, work, solution.positions[ends.pickup].trip)
    for i in range(journey.handovers):
        giver, taker = int(journey.givers[i]), int(journey.takers[i])
        slack = min(slack, _retime(data, solution, work, giver))
        slack = min(slack, _retime(data, solution, work, taker))
        status.drift += max(0, work.times[giver].end - work.times[taker].start)
    slack = min(slack, _retime(data, solution, work, solution.positions[ends.delivery].trip))
    for stop in (ends.pickup, ends.delivery):
        truck = solution.trips[solution.positions[stop].trip].truck
        slack = slack if keeps_limits(data, solution, work, truck) else -NEVER
    is_sure = slack >= status.drift and not has_break_loads(data)
    return bool(is_sure) or update_slack(data, solution, work)


@inlined
def clock_free_seconds(
    data: ProblemArrays, solution: Solution, work: Workspace, stop: int, trip: int
) -> int:
    """By how much the trip can grow, with the stop anywhere in it, and nobody wait or be late.

    Negative if the clock matters to it as it is.
    """
    if not data.rules[0].has_clock:
        return NEVER
    times, rests = work.times[trip], solution.rests[solution.trips[trip].truck]
    until_closing = working(rests, times.end, open_until(data, stop, times.start))
    return (
        -1 if times.waiting else min(working(rests, times.start, times.latest_start), until_closing)
    )


@subkernel
def time_slots(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    """Bring each slot's departure and latest arrival up to date with the trip's times."""
    _time_departures(data, solution, work, trip)
    _time_latest_arrivals(data, solution, work, trip)


@subkernel
def _retime(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> int:
    """Time a trip from the start that it had. Returns its slack."""
    times, end = work.times[trip], work.times[trip].end
    _time_forward(data, solution, work, trip)
    _time_backward(data, solution, work, trip)
    work.status[0].drift += max(0, times.end - end)
    return int(times.latest_start - times.start)


@inlined
def _time_forward(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    times = work.times[trip]
    if solution.trips[trip].windowed:
        _time_departures(data, solution, work, trip)
    else:
        times.end, times.waiting = times.start + _length(data, solution, trip), 0


@inlined
def _time_backward(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    if solution.trips[trip].windowed:
        _time_latest_arrivals(data, solution, work, trip)
    else:
        work.times[trip].latest_start = work.times[trip].latest_end - _length(data, solution, trip)


@inlined
def _length(data: ProblemArrays, solution: Solution, trip: int) -> int:
    return duration(data, solution, trip) - deferred_setup(solution, trip)


@subkernel
def _time_departures(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    record, times = solution.trips[trip], work.times[trip]
    if times.timed_from == times.start:
        return
    slots, slot_times = solution.slots[trip], work.slot_times[trip]
    rests = solution.rests[record.truck]
    time, release = after(rests, times.start, handling(data, record.loads)), -NEVER
    slot_times[0].depart = time
    for slot in range(1, record.stops + 1):
        stop, setup, own = int(slots[slot].stop), setup_after(slots, slot - 1), slot_times[slot]
        drive = slots[slot - 1].drive - setup
        seconds = setup + call_of(data, record.truck, stop).service
        own.arrive = after(rests, time, drive)
        own.depart = time = departure(data, rests, stop, own.arrive, seconds)
        own.start = before(rests, time, seconds)
        own.wait_ahead = working(rests, own.arrive, own.start)
        opens = own.start if own.wait_ahead else earliest_start(data, stop)
        release = max(after(rests, release, drive), opens if opens > 0 else -NEVER)
        release = after(rests, release, seconds)
    slot_times[0].wait_ahead = slot_times[record.stops + 1].wait_ahead = 0
    for slot in range(record.stops, -1, -1):
        slot_times[slot].wait_ahead += slot_times[slot + 1].wait_ahead
    drive, closing = _closing(data, solution, trip)
    time = slot_times[record.stops + 1].arrive = after(rests, time, drive)
    step = setup_after(slots, record.stops) + handling(data, 1)
    times.end = after(rests, clear_start(rests, time, closing, step), closing)
    times.release = max(after(rests, release, drive + closing), NONE)
    times.waiting, times.timed_from = slot_times[0].wait_ahead, times.start


@inlined
def _closing(data: ProblemArrays, solution: Solution, trip: int) -> tuple[int, int]:
    """The drive to the trip's last place, and the work there."""
    record, slots = solution.trips[trip], solution.slots[trip]
    setup = setup_after(slots, record.stops)
    unloading = setup + handling(data, record.unloads) if record.unloads else 0
    return slots[record.stops].drive - setup, unloading


@subkernel
def _time_latest_arrivals(
    data: ProblemArrays, solution: Solution, work: Workspace, trip: int
) -> None:
    record, times = solution.trips[trip], work.times[trip]
    if times.timed_until == times.latest_end:
        return
    slots, slot_times = solution.slots[trip], work.slot_times[trip]
    rests = solution.rests[record.truck]
    drive, closing = _closing(data, solution, trip)
    latest = slot_times[record.stops + 1].latest = before(rests, times.latest_end, closing)
    for slot in range(record.stops, 0, -1):
        stop, setup = int(slots[slot].stop), setup_after(slots, slot - 1)
        seconds = setup + call_of(data, record.truck, stop).service
        latest = latest_arrival(data, rests, stop, before(rests, latest, drive), seconds)
        slot_times[slot].latest, drive = latest, slots[slot - 1].drive - setup
    times.latest_start = before(rests, latest, drive + handling(data, record.loads))
    times.timed_until = times.latest_end
