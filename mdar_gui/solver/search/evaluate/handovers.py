"""When a handed-over parcel is ready. The times are exact, parcel by parcel, as in the plan.

A truck unloads first for the trips that are due first, and loads what has waited longest. So one
truck can be loading while another is still unloading.
"""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import after, clear_start, working
from mdar_gui.solver.search.evaluate.travel import setup_after
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.trips import used_trips
from mdar_gui.solver.search.state.workspace import Workspace


@inlined
def handling(data: ProblemArrays, parcels: int) -> int:
    """The time to load, or to unload, so many parcels."""
    return int(data.rules[0].handling * parcels)


@inlined
def hub_setup(data: ProblemArrays) -> int:
    return int(data.rules[0].handover_setup)


@inlined
def slack(data: ProblemArrays) -> int:
    return int(data.rules[0].slack)


@inlined
def deferred_setup(solution: Solution, trip: int) -> int:
    """The set-up at the trip's end, if nothing is unloaded: it then waits for the first load."""
    record = solution.trips[trip]
    return 0 if record.unloads else setup_after(solution.slots[trip], record.stops)


@inlined
def duration(data: ProblemArrays, solution: Solution, trip: int) -> int:
    """The trip's length without any waiting or break, and with the set-up at its end."""
    record = solution.trips[trip]
    return int(record.driving + record.service + handling(data, record.loads + record.unloads))


@subkernel
def set_due_times(data: ProblemArrays, solution: Solution, work: Workspace) -> None:
    """A trip is due to have loaded in time for its windows, and for the day to end no later."""
    for trip in used_trips(solution):
        work.times[trip].remaining = 0
    for trip in used_trips(solution)[::-1]:
        record, times = solution.trips[trip], work.times[trip]
        loading = handling(data, record.loads)
        times.remaining += duration(data, solution, trip) - loading
        if record.before != NONE:
            before = work.times[record.before]
            before.remaining = max(before.remaining, times.remaining + loading)
        for i in range(record.loads):
            giver = work.times[solution.handovers[trip, i].giver]
            giver.remaining = max(giver.remaining, times.remaining)
        solution.due[trip] = work.status[0].makespan - times.remaining
        if data.rules[0].has_clock:
            solution.due[trip] = min(solution.due[trip], times.latest_start + loading)


@subkernel
def order_unloading(data: ProblemArrays, solution: Solution, work: Workspace) -> None:
    """Set each hand-over's `ready`, for now counted from the end of its giver's trip."""
    by_due, due = work.by_due, solution.due
    for trip in used_trips(solution):
        work.times[trip].unloaded = 0
    for i in range(1, len(by_due)):  # An insertion sort, as little has changed since the last.
        trip, at = by_due[i], i
        while at and (due[by_due[at - 1]], by_due[at - 1]) > (due[trip], trip):
            by_due[at] = by_due[at - 1]
            at -= 1
        by_due[at] = trip
    for taker in by_due:
        for i in range(0 if solution.trips[taker].truck == NONE else solution.trips[taker].loads):
            giver = solution.handovers[taker, i].giver
            work.times[giver].unloaded += 1
            left = solution.trips[giver].unloads - work.times[giver].unloaded
            work.ready[taker, i] = slack(data) - handling(data, left)


@inlined
def loading_start(
    data: ProblemArrays, solution: Solution, work: Workspace, trip: int, arrival: int
) -> int:
    """The start from which loading without a pause ends when loading in order of arrival does.

    A set-up that was deferred lies before it.
    """
    record, ready, start = solution.trips[trip], work.ready[trip], arrival
    loads = record.loads
    setup = 0 if record.before == NONE else deferred_setup(solution, record.before)
    for i in range(loads):
        ready[i] += work.times[solution.handovers[trip, i].giver].end
        start = max(start, ready[i] - handling(data, loads - 1) - setup)
    for i in range(loads):
        if ready[i] > start:
            sooner = 0
            for j in range(loads):
                sooner += ready[j] < ready[i]
            start = max(start, ready[i] - handling(data, sooner) - setup * (sooner > 0))
    rests = solution.rests[record.truck]
    start = clear_start(rests, start, setup + handling(data, loads), setup + handling(data, 1))
    return after(rests, start, setup)


@inlined
def limit_givers(solution: Solution, work: Workspace, trip: int) -> None:
    """Bring the latest ends of the trip's givers down to what is sure to keep it in time."""
    times = work.times[trip]
    for i in range(solution.trips[trip].loads):
        giver = work.times[solution.handovers[trip, i].giver]
        spare = times.latest_start - min(times.start, work.ready[trip, i])
        giver.latest_end = min(giver.latest_end, giver.end + spare)


@inlined
def boarding_delay(
    data: ProblemArrays, solution: Solution, work: Workspace, source: int, trip: int, end: int
) -> int:
    """How much later `trip` would set out, with one more parcel that `source` has until `end`.

    NEVER if someone would be late; 0 on a day on which nobody can be.
    """
    if not data.rules[0].has_clock:
        return 0
    record, times = solution.trips[trip], work.times[trip]
    rests = solution.rests[record.truck]
    delay = max(0, working(rests, times.start, end))
    if source != record.before:
        end += handling(data, 1)
        delay = working(rests, times.start, end + slack(data)) - handling(data, record.loads)
        delay = max(0, delay) + handling(data, 1)
    late = (
        end > work.times[source].latest_end or after(rests, times.start, delay) > times.latest_start
    )
    return NEVER if late else int(delay)
