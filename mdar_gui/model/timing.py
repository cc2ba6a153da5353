"""Turn bare routes into a plan: check every rule, and time each step as early as possible.

Each truck then leaves as late as changes no finish, window or partner.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeAlias

from mdar_gui.model.breaks import best_gaps
from mdar_gui.model.check import check_journeys, check_schedule
from mdar_gui.model.clock import Seconds
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.journeys import Ride, journeys
from mdar_gui.model.leaving_late import leaving_late
from mdar_gui.model.plan import Action, BreakTimes, LeftOut, Plan, Routes, Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule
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
    fixed_breaks: Mapping[int, Sequence[int]] | None = None,
) -> Plan:
    """Check and time `routes`. Every plan comes from here.

    Breaks start from `break_times`, and move to where they cost least, but for the trucks to which
    `fixed_breaks` gives gaps. Raises `InvalidPlanError` with a sentence on the first rule that is
    broken.
    """
    left_out, fixed = tuple(left_out), fixed_breaks or {}
    rides = journeys(problem, routes)
    check_journeys(problem, routes, rides, left_out)
    partners = _partners(rides)
    schedules = _earliest(problem, routes, partners, break_times, fixed)
    working = [schedule for schedule in schedules if schedule.steps]
    for schedule in working:
        check_schedule(schedule)
    timed = []
    for schedule in working:
        others = [partners.get((schedule.index, at)) for at in range(len(schedule.steps))]
        names = [other and problem.trucks[other[0]].name for other in others]
        due = _unloads_due(schedule, schedules, partners)
        later = leaving_late(schedule, due, moves_breaks=schedule.index not in fixed)
        timed.append(timed_route(later, names))
    priority = sum(problem.parcels[parcel].priority for parcel in rides)
    plan = Plan(tuple(timed), problem.day_start, method, left_out)
    return replace(plan, priority=priority, objective=problem.objective)


def earliest_schedules(
    problem: Problem, routes: Routes, break_times: BreakTimes | None = None
) -> list[RouteSchedule]:
    """Each truck's day as `make_plan` times it before the truck leaves late. Nothing is checked."""
    return _earliest(problem, routes, _partners(journeys(problem, routes)), break_times, {})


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
    routes: Routes, partners: _Partners, schedules: list[RouteSchedule]
) -> list[RouteSchedule]:
    """Drive each empty schedule on until it must load a parcel whose unloading is not timed yet."""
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


def _earliest(
    problem: Problem,
    routes: Routes,
    partners: _Partners,
    break_times: BreakTimes | None,
    fixed: Mapping[int, Sequence[int]],
) -> list[RouteSchedule]:
    """A truck that keeps its rules unloads no later than before, so nobody loses by its gain."""
    empty = [
        RouteSchedule(problem, at, break_times=wished, break_gaps=fixed.get(at))
        for at, wished in enumerate(break_times or [()] * len(routes))
    ]
    schedules = _timed(routes, partners, empty)
    free = [own.index for own in schedules if own.steps and own.truck.breaks]
    free = [truck for truck in free if truck not in fixed]
    for _ in range(_ROUNDS_OF_BREAKS if partners else 1):
        better = {truck: _better_gaps(schedules[truck]) for truck in free}
        if all(gaps == schedules[truck].break_gaps for truck, gaps in better.items()):
            break
        empty = [
            RouteSchedule(problem, at, break_gaps=better.get(at, own.break_gaps))
            for at, own in enumerate(schedules)
        ]
        schedules = _timed(routes, partners, empty)
    return schedules


def _better_gaps(schedule: RouteSchedule) -> tuple[int, ...]:
    """Only a truck that cannot keep its rules otherwise may keep its partners waiting longer."""
    steps = enumerate(zip(schedule.steps, schedule.times, strict=True))
    due = {at: times.depart for at, (step, times) in steps if step.action is Action.UNLOAD}
    gaps = best_gaps(schedule, due)
    if gaps is None and due:
        gaps = best_gaps(schedule, {})
    return schedule.break_gaps if gaps is None else gaps


def _unloads_due(
    schedule: RouteSchedule, schedules: Sequence[RouteSchedule], partners: _Partners
) -> dict[int, Seconds]:
    """When each unload must be done, for its load to keep its time."""
    due = {}
    for at, step in enumerate(schedule.steps):
        if step.action is Action.UNLOAD:
            taker, load = partners[schedule.index, at]
            due[at] = schedules[taker].times[load].start - schedule.problem.handover.slack
    return due
