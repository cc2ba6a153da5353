"""Derive a plan's times: earliest starts over route order and unload-before-load."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from mdar_gui.model.check import check_routes
from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.journeys import Ride, journeys
from mdar_gui.model.plan import Action, LeftOut, Plan, Route, Routes, Step, Stop
from mdar_gui.model.problem import Problem

_Slot: TypeAlias = tuple[int, int]  # A truck and an index into its steps.
_Times: TypeAlias = tuple[Seconds, Seconds, Seconds]  # Arrive, start, depart.


def make_plan(
    problem: Problem, routes: Routes, *, method: str, left_out: Iterable[LeftOut] = ()
) -> Plan:
    """Check and time `routes`. Every plan comes from here.

    Raises `InvalidPlanError` with a sentence on the first rule that is broken.
    """
    left_out = tuple(left_out)
    rides = journeys(problem, routes)
    check_routes(problem, routes, rides, left_out)
    partners = _partners(rides)
    times = _earliest_times(problem, routes, partners)
    timed = tuple(
        _route(problem, truck, routes, times[truck], partners)
        for truck, steps in enumerate(routes)
        if steps
    )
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


def _partners(rides: Mapping[int, list[Ride]]) -> dict[_Slot, _Slot]:
    """For each unload its load, and for each load its unload."""
    partners: dict[_Slot, _Slot] = {}
    for journey in rides.values():
        for giver, taker in pairwise(journey):
            partners[giver.truck, giver.off] = taker.truck, taker.on
            partners[taker.truck, taker.on] = giver.truck, giver.off
    return partners


def _earliest_times(
    problem: Problem, routes: Routes, partners: Mapping[_Slot, _Slot]
) -> list[list[_Times]]:
    times: list[list[_Times]] = [[] for _ in routes]
    drives = [_drives(problem, truck, steps) for truck, steps in enumerate(routes)]
    waiting: dict[_Slot, int] = {}  # The truck that stands still until this unload is timed.
    moving = list(range(len(routes)))
    while moving:
        truck = moving.pop()
        steps, done = routes[truck], times[truck]
        leaves = done[-1][2] if done else problem.trucks[truck].shift.opens
        for at in range(len(done), len(steps)):
            action = steps[at].action
            arrive = start = leaves + drives[truck][at]
            if not action.hands_over:
                start, leaves = _serve(problem, truck, steps[at], arrive)
            else:
                if action.boards:
                    giver, unload = slot = partners[truck, at]
                    if unload >= len(times[giver]):
                        waiting[slot] = truck
                        break
                    start = max(arrive, times[giver][unload][2])
                elif (truck, at) in waiting:
                    moving.append(waiting.pop((truck, at)))
                leaves = start + problem.handover.service
            done.append((arrive, start, leaves))
    if waiting:
        names = " and ".join(problem.trucks[truck].name for truck in sorted(waiting.values())[:3])
        raise InvalidPlanError(f"{names} would wait for parcels that can never arrive.")
    return times


def _drives(problem: Problem, truck: int, steps: Sequence[Step]) -> list[Seconds]:
    """To each step, from the one before."""
    places = np.array([problem.trucks[truck].start, *(step.place for step in steps)])
    drives: list[Seconds] = problem.durations[places[:-1], places[1:]].tolist()
    return drives


def _serve(problem: Problem, truck: int, step: Step, arrive: Seconds) -> tuple[Seconds, Seconds]:
    """When a pickup or delivery starts and ends."""
    parcel = problem.parcels[step.parcel]
    visit = parcel.pickup if step.action.boards else parcel.delivery
    start = visit.earliest_start(arrive)
    if start is None:
        closes = max(window.closes for window in visit.windows)
        raise InvalidPlanError(
            f"{problem.trucks[truck].name} would reach the {step.action} of {parcel.name} at "
            f"{clock_text(arrive)}, after its window closes at {clock_text(closes)}."
        )
    return start, start + visit.service


def _route(
    problem: Problem,
    index: int,
    routes: Routes,
    times: list[_Times],
    partners: Mapping[_Slot, _Slot],
) -> Route:
    truck, steps = problem.trucks[index], routes[index]
    actions, parcels, places = zip(*steps, strict=True)
    arrivals, starts, departures = zip(*times, strict=True)
    scales = [unit.scale for unit in problem.units] or [1] * problem.unit_count
    signs = np.array([1 if action.boards else -1 for action in actions])
    changes = np.zeros((len(steps), len(scales)), np.int64)
    changes[:, : problem.unit_count] = problem.amounts[list(parcels)] * signs[:, None]
    others = [partners.get((index, at)) for at in range(len(steps))]
    columns = (
        actions,
        [problem.parcels[parcel].name for parcel in parcels],
        places,
        arrivals,
        starts,
        departures,
        map(tuple, (np.cumsum(changes, axis=0) / scales).tolist()),
        np.cumsum(signs).tolist(),
        [other and problem.trucks[other[0]].name for other in others],
    )
    empty, opens = (0.0,) * len(scales), truck.shift.opens
    stops = [Stop(Action.START, None, truck.start, opens, opens, opens, empty)]
    stops += map(Stop._make, zip(*columns, strict=True))
    home = stops[-1].depart + problem.durations.item(stops[-1].place, truck.end)
    if home > truck.shift.closes:
        raise InvalidPlanError(
            f"{truck.name} would be back at {clock_text(home)}, after its shift ends at "
            f"{clock_text(truck.shift.closes)}."
        )
    stops.append(Stop(Action.END, None, truck.end, home, home, home, empty))
    driving = sum(arrivals) + home - sum(departures) - opens
    return Route(truck.name, tuple(stops), driving)
