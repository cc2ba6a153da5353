"""A truck's schedule as the stops that people read: with its start, its breaks and its end."""

from collections.abc import Sequence
from itertools import accumulate

from mdar_gui.model.plan import Action, Route, Stop
from mdar_gui.model.route_schedule import RouteSchedule, ends_a_job


def timed_route(schedule: RouteSchedule, partners: Sequence[str | None]) -> Route:
    """`partners` names the other truck of each step that hands over."""
    problem, truck = schedule.problem, schedule.truck
    actions, parcels, places = zip(*schedule.steps, strict=True)
    arrivals, starts, departures, _ = zip(*schedule.times, strict=True)
    scales = [unit.scale for unit in problem.units] or [1] * problem.unit_count
    unused = (0.0,) * (len(scales) - problem.unit_count)
    figures = (schedule.loads() / scales[: problem.unit_count]).tolist()
    first, *loads = [(*load, *unused) for load in figures]
    names = [problem.parcels[parcel].name for parcel in parcels]
    aboard = accumulate(1 if action.boards else -1 for action in actions)
    tasks = list(
        map(Stop, actions, names, places, arrivals, starts, departures, loads, aboard, partners)
    )
    for at, step in enumerate(schedule.steps):
        if ends_a_job(problem, step):  # One visit: both of its stops begin within its window.
            visit = tasks[at - 1]
            tasks[at - 1] = visit._replace(depart=visit.start)
            tasks[at] = tasks[at]._replace(arrive=visit.start, start=visit.start)
    # An open route begins at its first stop, or ends at its last.
    start = truck.start if truck.start < problem.real_place_count else places[0]
    end = truck.end if truck.end < problem.real_place_count else places[-1]
    leaves, home = schedule.departures[0], schedule.home.arrive
    stops = [
        Stop(Action.START, None, start, leaves, leaves, leaves, first),
        *tasks,
        Stop(Action.END, None, end, home, home, home, loads[-1]),
    ]
    drives = schedule.drives()
    return Route(truck.name, _with_breaks(schedule, stops, drives), sum(drives), schedule.cost())


def _with_breaks(schedule: RouteSchedule, stops: list[Stop], drives: list[int]) -> tuple[Stop, ...]:
    with_breaks = stops.copy()
    for rest, (gap, times, left) in reversed(
        list(zip(schedule.truck.breaks, schedule.breaks, strict=False))
    ):
        before, after = stops[gap], stops[gap + 1]
        place = after.place if left == 0 < drives[gap] else before.place
        stop = Stop(Action.BREAK, None, place, *times[:3], before.load, before.aboard)
        with_breaks.insert(gap + 1, stop._replace(break_id=rest.id, on_road=0 < left < drives[gap]))
    return tuple(with_breaks)
