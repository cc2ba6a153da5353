"""Turn bare routes into a plan: check every rule, and time each step as early as possible.

Each truck then leaves as late as changes no finish, window or partner.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from mdar_gui.model.breaks import best_gaps
from mdar_gui.model.check import check_journeys, check_schedule
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.journeys import Ride, journeys
from mdar_gui.model.plan import Action, BreakTimes, LeftOut, Plan, Routes, Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule, fits
from mdar_gui.model.timed_route import timed_route

_StepIndex: TypeAlias = tuple[int, int]  # A truck and an index into its steps.
_Partners: TypeAlias = Mapping[_StepIndex, _StepIndex]

_ROUNDS_OF_BREAKS = 3  # One truck's better break can let another's move too.


def make_plan(
    problem: Problem,
    routes: Routes,
    *,
    method: str,
    left_out: Iterable[LeftOut] = (),
    break_times: BreakTimes | None = None,
) -> Plan:
    """Check and time `routes`. Every plan comes from here.

    Breaks start from `break_times`, and move to where they cost least. Raises `InvalidPlanError`
    with a sentence on the first rule that is broken.
    """
    left_out = tuple(left_out)
    rides = journeys(problem, routes)
    check_journeys(problem, routes, rides, left_out)
    partners = _partners(rides)
    wished = break_times or [()] * len(routes)
    schedules = _timed(
        routes, partners, lambda at: RouteSchedule(problem, at, break_times=wished[at])
    )
    if problem.has_breaks:
        schedules = _with_best_breaks(schedules, partners)
    working = [schedule for schedule in schedules if schedule.steps]
    for schedule in working:
        check_schedule(schedule)
    timed = []
    for schedule in working:
        others = [partners.get((schedule.index, at)) for at in range(len(schedule.steps))]
        names = [other and problem.trucks[other[0]].name for other in others]
        timed.append(timed_route(_leaving_late(schedule, schedules, partners), names))
    priority = sum(problem.parcels[parcel].priority for parcel in rides)
    return Plan(tuple(timed), problem.day_start, method, left_out, priority=priority)


def break_times_of(problem: Problem, plan: Plan) -> BreakTimes:
    """When each of the problem's trucks has its breaks in a plan, which may be for other rules."""
    starts = {
        route.truck: [stop.start for stop in route.stops if stop.action is Action.BREAK]
        for route in plan.routes
    }
    return [starts.get(truck.name, []) for truck in problem.trucks]


def routes_of(problem: Problem, plan: Plan) -> list[list[Step]]:
    """The bare steps of a plan that was made for `problem`."""
    trucks = {truck.name: index for index, truck in enumerate(problem.trucks)}
    parcels = {parcel.name: index for index, parcel in enumerate(problem.parcels)}
    routes: list[list[Step]] = [[] for _ in problem.trucks]
    for route in plan.routes:
        routes[trucks[route.truck]] = [
            Step(stop.action, parcels[stop.parcel], stop.place)
            for stop in route.stops
            if stop.parcel is not None
        ]
    return routes


def _partners(rides: Mapping[int, list[Ride]]) -> dict[_StepIndex, _StepIndex]:
    """For each unload its load, and for each load its unload."""
    partners: dict[_StepIndex, _StepIndex] = {}
    for journey in rides.values():
        for giver, taker in pairwise(journey):
            partners[giver.truck, giver.off] = taker.truck, taker.on
            partners[taker.truck, taker.on] = giver.truck, giver.off
    return partners


def _timed(
    routes: Routes, partners: _Partners, empty: Callable[[int], RouteSchedule]
) -> list[RouteSchedule]:
    """Drive each truck on until it must load a parcel whose unloading is not timed yet."""
    schedules = [empty(truck) for truck in range(len(routes))]
    waiting: dict[_StepIndex, int] = {}  # The truck that stands still until this unload is timed.
    moving = list(range(len(routes)))
    while moving:
        truck = moving.pop()
        steps, schedule = routes[truck], schedules[truck]
        for at in range(len(schedule.steps), len(steps)):
            ready = 0
            if steps[at].action is Action.LOAD:
                giver, unload = partners[truck, at]
                if unload >= len(schedules[giver].times):
                    waiting[giver, unload] = truck
                    break
                ready = schedules[giver].times[unload].depart + schedule.problem.handover.slack
            elif (truck, at) in waiting:
                moving.append(waiting.pop((truck, at)))
            schedule.append(steps[at], ready)
    if waiting:
        names = " and ".join(schedules[truck].truck.name for truck in sorted(waiting.values())[:3])
        raise InvalidPlanError(f"{names} would wait for parcels that can never arrive.")
    return schedules


def _with_best_breaks(schedules: list[RouteSchedule], partners: _Partners) -> list[RouteSchedule]:
    """A truck that keeps its rules unloads no later than before, so nobody loses by its gain."""
    problem, routes = schedules[0].problem, [schedule.steps for schedule in schedules]
    for _ in range(_ROUNDS_OF_BREAKS):
        before = [tuple(taken.gap for taken in schedule.breaks) for schedule in schedules]
        gaps = [
            old
            if not (own.steps and own.truck.breaks) or (new := _better_gaps(own)) is None
            else new
            for own, old in zip(schedules, before, strict=True)
        ]
        if gaps == before:
            break
        empty = [RouteSchedule(problem, at, break_gaps=own) for at, own in enumerate(gaps)]
        schedules = _timed(routes, partners, empty.__getitem__)
    return schedules


def _better_gaps(schedule: RouteSchedule) -> tuple[int, ...] | None:
    steps = enumerate(zip(schedule.steps, schedule.times, strict=True))
    due = {at: times.depart for at, (step, times) in steps if step.action is Action.UNLOAD}
    is_sound = schedule.on_time and fits(schedule.room()).all()
    return best_gaps(schedule, due if is_sound else {})


def _leaving_late(
    schedule: RouteSchedule, schedules: Sequence[RouteSchedule], partners: _Partners
) -> RouteSchedule:
    """Each load keeps to its earliest time at least, and each unload is done for it in time."""
    tasks = [*schedule.times, *(taken.times for taken in schedule.breaks)]
    if all(times.start == times.arrive for times in tasks):
        return schedule
    problem, truck, due, ready = schedule.problem, schedule.index, {}, []
    for at, step in enumerate(schedule.steps):
        ready.append(schedule.times[at].start if step.action is Action.LOAD else 0)
        if step.action is Action.UNLOAD:
            taker, load = partners[truck, at]
            due[at] = schedules[taker].times[load].start - problem.handover.slack
    leaves = schedule.latest_leaving(due)
    if leaves <= schedule.departures[0]:
        return schedule
    gaps = [taken.gap for taken in schedule.breaks]
    later = RouteSchedule(problem, truck, break_gaps=gaps, leaves=leaves)
    for step, time in zip(schedule.steps, ready, strict=True):
        later.append(step, time)
    return later
