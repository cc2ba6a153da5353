"""Zones, and the limits on a truck's tasks, driving time and distance."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.travel import matrix_seconds, metres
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
    """Whether the truck may drive to these two stops in these gaps. One gap may be NONE."""
    if not data.trucks[solution.trips[trip].truck].is_limited:
        return True
    return _may_drive(data, solution, work, trip, stops, gaps)


@subkernel
def _may_drive(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    trip: int,
    stops: tuple[int, int],
    gaps: tuple[int, int],
) -> bool:
    truck, slots, seconds, distance = solution.trips[trip].truck, solution.slots[trip], 0, 0
    for end in range(2):
        if gaps[end] == NONE:
            continue
        here, ahead = place_of(slots, gaps[end]), place_of(slots, gaps[end] + 1)
        here = data.stops[stops[0]].place if end and gaps[0] == gaps[1] else here
        place = data.stops[stops[end]].place
        for origin, destination, sign in ((here, place, 1), (place, ahead, 1), (here, ahead, -1)):
            seconds += sign * matrix_seconds(data, truck, origin, destination)
            distance += sign * metres(data, truck, origin, destination)
    return _has_spare(data, solution, work, truck, 0, seconds, distance)


@subkernel
def _has_spare(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    truck: int,
    tasks: int,
    seconds: int,
    distance: int,
) -> bool:
    trip, limits = truck, data.trucks[truck]
    while trip != NONE:
        usage = work.usage[trip]
        if not usage.is_known:
            _meter(data, solution, work, trip)
        if usage.strays:
            return False
        tasks, seconds = tasks + usage.tasks, seconds + usage.seconds
        distance, trip = distance + usage.metres, solution.trips[trip].after
    return bool(
        tasks <= limits.max_tasks
        and seconds <= limits.max_seconds
        and distance <= limits.max_metres
    )


@inlined
def _meter(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    record, slots, usage = solution.trips[trip], solution.slots[trip], work.usage[trip]
    usage.tasks = usage.seconds = usage.metres = 0
    usage.strays, usage.is_known = False, True
    for gap in range(record.stops + 1):
        here, ahead = place_of(slots, gap), place_of(slots, gap + 1)
        usage.seconds += matrix_seconds(data, record.truck, here, ahead)
        usage.metres += metres(data, record.truck, here, ahead)
        if gap < record.stops:
            usage.tasks += data.stops[slots[gap + 1].stop].tasks
        if gap < record.stops or record.after != NONE:
            usage.strays |= not may_visit(data, record.truck, ahead)
