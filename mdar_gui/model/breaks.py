"""The best gaps for a truck's breaks: in its waiting time where they can be, or none at all."""

from collections.abc import Iterable, Mapping, Sequence

from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.profiles import Shortcut
from mdar_gui.model.route_schedule import (
    RouteSchedule,
    drive_with_breaks,
    ends_a_job,
    fits,
    room_at,
)

_Way = tuple[Seconds, tuple[int, ...]]  # When a gap begins, and the gaps of the breaks before it.


def best_schedule(
    problem: Problem,
    truck: int,
    steps: Iterable[Step],
    ready: Mapping[Step, Seconds] | None = None,
    *,
    shortcut: Shortcut | None = None,
) -> RouteSchedule:
    """The steps with the breaks where the truck is home soonest, if it can be in time at all."""
    schedule = RouteSchedule(problem, truck, steps, ready, shortcut=shortcut)
    gaps = best_gaps(schedule, {}) if schedule.truck.breaks else None
    if gaps is None:
        return schedule
    return RouteSchedule(problem, truck, schedule.steps, ready, shortcut=shortcut, break_gaps=gaps)


def soonest_schedule(
    problem: Problem,
    truck: int,
    steps: Sequence[Step],
    ready: Mapping[Step, Seconds] | None = None,
    *,
    shortcut: Shortcut | None = None,
) -> RouteSchedule:
    """As `best_schedule`, but it is the last step that ends soonest: a partner may wait for it."""
    schedule = best_schedule(problem, truck, steps, ready, shortcut=shortcut)
    while schedule.truck.breaks and any(own.gap < len(steps) for own in schedule.breaks):
        gaps = best_gaps(schedule, {len(steps) - 1: schedule.departures[-1] - 1})
        if gaps is None:
            break
        schedule = RouteSchedule(problem, truck, steps, ready, shortcut=shortcut, break_gaps=gaps)
    return schedule


def best_gaps(
    schedule: RouteSchedule, due: Mapping[int, Seconds], leaves: Seconds | None = None
) -> tuple[int, ...] | None:
    """Each break's gap, or None if the truck is late wherever they fall.

    The steps in `due` must end by then, and the truck `leaves` when the schedule does unless told.
    This is exact: for each number of breaks taken, it keeps the earliest way to each step.
    """
    truck, steps = schedule.truck, schedule.steps
    loads = schedule.loads() if any(rest.max_load for rest in truck.breaks) else None
    ways: dict[int, _Way] = {0: (schedule.departures[0] if leaves is None else leaves, ())}
    for gap, drive in enumerate(schedule.drives()):
        onward: dict[int, _Way] = {}
        is_whole = gap < len(steps) and ends_a_job(schedule.problem, steps[gap])
        for first, (begins, gaps) in sorted(ways.items(), reverse=True):  # A tie: the earlier.
            for last in range(first, (first if is_whole else len(truck.breaks)) + 1):
                breaks = truck.breaks[first:last]
                arrive, taken = drive_with_breaks(begins, drive, breaks)
                if any(own.times.late for own in taken) or (
                    breaks and loads is not None and not fits(room_at(breaks[-1], loads[gap]))
                ):
                    break
                end = _end_of_gap(schedule, gap, arrive, last)
                if end is None or end > due.get(gap, end):
                    continue
                if last not in onward or end < onward[last][0]:
                    onward[last] = end, gaps + (gap,) * len(breaks)
        ways = onward
    return min(ways.values(), key=lambda way: (way[0], len(way[1])))[1] if ways else None


def _end_of_gap(schedule: RouteSchedule, gap: int, arrive: Seconds, taken: int) -> Seconds | None:
    """When the truck leaves the step after the gap, or is home; None if that is too late."""
    truck = schedule.truck
    if gap == len(schedule.steps):
        owed = [rest.latest_start for rest in truck.breaks[taken:]]
        return arrive if arrive <= min([truck.shift.closes, *owed]) else None
    step, origin = schedule.steps[gap], schedule.places[gap]
    times = schedule.serve_at(step, origin, arrive, schedule.ready[gap])
    return None if times.late else times.depart
