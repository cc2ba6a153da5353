"""Turn bare routes into a plan: check every rule, and time each step as early as possible."""

from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from typing import TypeAlias

from mdar_gui.model.check import check_journeys, check_schedule
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.journeys import Ride, journeys
from mdar_gui.model.plan import Action, LeftOut, Plan, Route, Routes, Step, Stop
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule

_StepIndex: TypeAlias = tuple[int, int]  # A truck and an index into its steps.


def make_plan(
    problem: Problem, routes: Routes, *, method: str, left_out: Iterable[LeftOut] = ()
) -> Plan:
    """Check and time `routes`. Every plan comes from here.

    Raises `InvalidPlanError` with a sentence on the first rule that is broken.
    """
    left_out = tuple(left_out)
    rides = journeys(problem, routes)
    check_journeys(problem, routes, rides, left_out)
    partners = _partners(rides)
    working = [schedule for schedule in _schedules(problem, routes, partners) if schedule.steps]
    for schedule in working:
        check_schedule(schedule)
    timed = tuple(_route(schedule, partners) for schedule in working)
    return Plan(timed, problem.day_start, method, left_out)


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


def _schedules(
    problem: Problem, routes: Routes, partners: Mapping[_StepIndex, _StepIndex]
) -> list[RouteSchedule]:
    """Drive each truck on until it must load a parcel whose unloading is not timed yet."""
    schedules = [RouteSchedule(problem, truck) for truck in range(len(routes))]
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
                ready = schedules[giver].times[unload].depart
            elif (truck, at) in waiting:
                moving.append(waiting.pop((truck, at)))
            schedule.append(steps[at], ready)
    if waiting:
        names = " and ".join(problem.trucks[truck].name for truck in sorted(waiting.values())[:3])
        raise InvalidPlanError(f"{names} would wait for parcels that can never arrive.")
    return schedules


def _route(schedule: RouteSchedule, partners: Mapping[_StepIndex, _StepIndex]) -> Route:
    problem, truck = schedule.problem, schedule.truck
    actions, parcels, places = zip(*schedule.steps, strict=True)
    arrivals, starts, departures, _ = zip(*schedule.times, strict=True)
    scales = [unit.scale for unit in problem.units] or [1] * problem.unit_count
    unused = (0.0,) * (len(scales) - problem.unit_count)
    figures = (schedule.loads() / scales[: problem.unit_count]).tolist()
    empty, *loads = [(*load, *unused) for load in figures]
    others = [partners.get((schedule.index, at)) for at in range(len(actions))]
    columns = (
        actions,
        [problem.parcels[parcel].name for parcel in parcels],
        places,
        arrivals,
        starts,
        departures,
        loads,
        accumulate(1 if action.boards else -1 for action in actions),
        [other and problem.trucks[other[0]].name for other in others],
    )
    leaves, home = schedule.departures[0], schedule.home.arrive
    stops = (
        Stop(Action.START, None, truck.start, leaves, leaves, leaves, empty),
        *map(Stop._make, zip(*columns, strict=True)),
        Stop(Action.END, None, truck.end, home, home, home, empty),
    )
    return Route(truck.name, stops, sum(schedule.drives()))
