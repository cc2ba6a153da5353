"""Zones, and the limits on a truck's tasks, driving time and distance."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.usage import added_usage, measure_usage
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.trips import place_of
from mdar_gui.solver.search.state.workspace import Workspace


@inlined
def may_visit(data: ProblemArrays, truck: int, place: int) -> bool:
    return bool(not len(data.may_visit) or data.may_visit[truck, place])


@inlined
def keeps_limits(data: ProblemArrays, solution: Solution, work: Workspace, truck: int) -> bool:
    return not data.trucks[truck].is_limited or _has_spare(data, solution, work, truck, 0, 0, 0)


@inlined
def may_serve(
    data: ProblemArrays, solution: Solution, work: Workspace, trip: int, first: int, last: int
) -> bool:
    """Whether the zone and the limit on tasks allow the stops from `first` to `last` anywhere."""
    truck, tasks = solution.trips[trip].truck, 0
    if not data.trucks[truck].is_limited:
        return True
    for stop in range(first, last + 1):
        if not may_visit(data, truck, data.stops[stop].place):
            return False
        tasks += data.stops[stop].tasks
    return _has_spare(data, solution, work, truck, tasks, 0, 0)


@inlined
def may_drive(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    trip: int,
    stops: tuple[int, int],
    gaps: tuple[int, int],
) -> bool:
    """Whether the truck may drive to these two stops in these gaps. The last gap may be NONE."""
    if not data.trucks[solution.trips[trip].truck].is_limited:
        return True
    seconds, metres, _, _ = added_usage(data, solution, trip, stops, gaps)
    return _has_spare(data, solution, work, solution.trips[trip].truck, 0, seconds, metres)


@subkernel
def _has_spare(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    truck: int,
    tasks: int,
    seconds: int,
    metres: int,
) -> bool:
    trip, limits = truck, data.trucks[truck]
    while trip != NONE:
        measure_usage(data, solution, work, trip)
        usage = work.usage[trip]
        if not usage.is_checked:
            _check(data, solution, work, trip)
        if usage.strays:
            return False
        tasks, seconds = tasks + usage.tasks, seconds + usage.seconds
        metres, trip = metres + usage.metres, solution.trips[trip].after
    return bool(
        tasks <= limits.max_tasks and seconds <= limits.max_seconds and metres <= limits.max_metres
    )


@inlined
def _check(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    record, slots, usage = solution.trips[trip], solution.slots[trip], work.usage[trip]
    usage.tasks, usage.strays, usage.is_checked = 0, False, True
    for slot in range(1, record.stops + 1):
        usage.tasks += data.stops[slots[slot].stop].tasks
    for slot in range(1, record.stops + 1 + (record.after != NONE)):
        usage.strays |= not may_visit(data, record.truck, place_of(slots, slot))
