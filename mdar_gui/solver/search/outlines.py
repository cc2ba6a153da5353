"""Outlines: each truck's stops and hub visits in order, without who gives what to whom.

Every run starts from one. Recreating then links the parcels, and inserts the stops that it lacks.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from mdar_gui.model.breaks import best_schedule
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, BreakTimes, Routes, Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule
from mdar_gui.solver.search.state import arrays
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Records, Solution
from mdar_gui.solver.search.state.workspace import Workspace

_SLOT_BUDGET = 400_000  # Slots per solution, where the day does not plainly need more.
_NO_BREAK = NEVER << 20  # Later than the times of a solution that is late.
_ACTIONS = {
    arrays.PICKUP: [Action.PICKUP],
    arrays.DELIVERY: [Action.DELIVERY],
    arrays.JOB: [Action.PICKUP, Action.DELIVERY],
}


@dataclass
class Trip:
    """The stops, as `ProblemArrays` numbers them, between two of the `Problem`'s places.

    A truck's first trip holds the times of its breaks, as far as they have been chosen.
    """

    start: int
    end: int
    stops: list[int] = field(default_factory=list)
    break_times: Sequence[Seconds] = ()


Outline: TypeAlias = list[list[Trip]]


def through_hubs(problem: Problem, hubs: Sequence[Sequence[int]]) -> Outline:
    """Empty trips that take each truck past its own list of hubs."""
    return [
        [Trip(a, b) for a, b in pairwise([truck.start, *visits, truck.end])]
        for truck, visits in zip(problem.trucks, hubs, strict=True)
    ]


def outline_of(
    problem: Problem, data: ProblemArrays, routes: Routes, break_times: BreakTimes | None = None
) -> Outline:
    """As much of the routes as today's rules allow; they may have been made for other rules."""
    unseen, parcels = set(range(len(data.stops))), data.parcels[["pickup", "delivery"]].tolist()
    outline = []
    for index, truck in enumerate(problem.trucks):
        steps = routes[index] if index < len(routes) else []
        steps = [s for s in steps if not s.action.hands_over or problem.handover.allows(s.place)]
        wished = break_times[index] if break_times else _break_times(problem, index, steps)
        trips = [Trip(truck.start, truck.end, [], wished)]
        for step in _in_time(problem, index, steps, wished):
            if not step.action.hands_over:
                if (stop := parcels[step.parcel][step.action is Action.DELIVERY]) in unseen:
                    unseen.remove(stop)
                    trips[-1].stops.append(stop)
            elif len(trips) == 1 or trips[-1].stops or trips[-1].start != step.place:
                trips[-1].end = step.place
                trips.append(Trip(step.place, truck.end))
        outline.append(trips)
    return outline


def routes_of_outline(data: ProblemArrays, outline: Outline) -> list[list[Step]]:
    """Each visit to a hub shows as one unloading, of no parcel."""
    steps, routes = _steps_of_stops(data), list[list[Step]]()
    for trips in outline:
        routes.append(route := [])
        for trip in trips:
            route += [step for stop in trip.stops for step in steps[stop]]
            route.append(Step(Action.UNLOAD, NONE, trip.end))
        route.pop()
    return routes


def solution_of(problem: Problem, data: ProblemArrays, outline: Outline) -> Solution:
    """A solution with the outline's stops in its slots, not yet measured or linked."""
    count = sum(map(len, outline))
    solution = _empty_solution(data, count, max(len(t.stops) for own in outline for t in own))
    order: list[int] = []
    for truck, own in enumerate(outline):
        later = len(outline) + len(order) - truck  # First trips take their trucks' numbers.
        chain = [NONE, truck, *range(later, later + len(own) - 1), NONE]
        for trip, before, index, after in zip(own, chain, chain[1:], chain[2:], strict=False):
            slots = solution.slots[index, : len(trip.stops) + 2]
            slots["stop"] = [NONE, *trip.stops, NONE]
            slots["place"][[0, -1]] = data.numbers[[trip.start, trip.end]]
            slots["place"][1:-1] = data.stops["place"][trip.stops]
            links = solution.trips[["truck", "before", "after", "stops"]]
            links[index] = (truck, before, after, len(trip.stops))
            order.append(index)
        _plan_breaks(problem, truck, own[0].break_times, solution.rests[truck])
    solution.order[:count] = order
    solution.totals[0] = (count, len(solution.journeys), data.rules[0]["priority"])
    return solution


def routes_of_solution(data: ProblemArrays, solution: Solution, work: Workspace) -> Routes:
    """`work` holds the solution's times, which give the order of unloading and loading."""
    unloads, loads = ([list[tuple[int, int]]() for _ in solution.trips] for _ in range(2))
    for trip in solution.order[: solution.totals[0]["trips"]].tolist():
        handovers = solution.handovers[trip, : solution.trips[trip]["loads"]].tolist()
        for (giver, parcel), ready in zip(handovers, work.ready[trip].tolist(), strict=False):
            unloads[giver].append((ready, parcel))
            loads[trip].append((ready, parcel))
    steps, routes = _steps_of_stops(data), list[list[Step]]()
    for trip in range(len(data.trucks)):
        routes.append(route := [])
        while trip != NONE:
            slots = solution.slots[trip, : solution.trips[trip]["stops"] + 2]
            first, last = data.places[slots["place"][[0, -1]]].tolist()
            route += [Step(Action.LOAD, parcel, first) for _, parcel in sorted(loads[trip])]
            route += [step for stop in slots["stop"][1:-1].tolist() for step in steps[stop]]
            route += [Step(Action.UNLOAD, parcel, last) for _, parcel in sorted(unloads[trip])]
            trip = int(solution.trips[trip]["after"])
    return routes


def break_times_in(problem: Problem, solution: Solution) -> BreakTimes:
    starts = (solution.rests["start"] + problem.day_start).tolist()
    return [own[: len(truck.breaks)] for own, truck in zip(starts, problem.trucks, strict=True)]


def _plan_breaks(problem: Problem, index: int, wished: Sequence[Seconds], rests: Records) -> None:
    truck, zero = problem.trucks[index], problem.day_start
    limits = truck.break_limits(wished)
    if limits and limits[0].opens < truck.shift.opens:
        limits = truck.break_limits()
    for number, (rest, (start, latest)) in enumerate(zip(truck.breaks, limits, strict=True)):
        times = (start, start + rest.service, latest, rest.start_by(start).closes)
        rests[number] = (*(time - zero for time in times), NONE)


def _steps_of_stops(data: ProblemArrays) -> list[list[Step]]:
    kinds, parcels = data.stops["kind"].tolist(), data.stops["parcel"].tolist()
    stops = zip(kinds, parcels, data.places[data.stops["place"]].tolist(), strict=True)
    return [[Step(action, *stop) for action in _ACTIONS[kind]] for kind, *stop in stops]


def _break_times(problem: Problem, truck: int, steps: Sequence[Step]) -> list[Seconds]:
    """For each break a time that puts it into its best gap, if the truck waits for no other."""
    if not problem.trucks[truck].breaks:
        return []
    return [taken.times.start for taken in best_schedule(problem, truck, steps).breaks]


def _in_time(
    problem: Problem, truck: int, steps: Sequence[Step], break_times: Sequence[Seconds]
) -> list[Step]:
    """The steps that the truck can make within its rules, if it waits for no other."""
    whole = RouteSchedule(problem, truck, steps, break_times=break_times)
    if whole.on_time and whole.keeps_limits:
        return whole.steps
    route = RouteSchedule(problem, truck, break_times=break_times)
    for step in steps:
        if route.append(step).late or route.home.late or not route.keeps_limits:
            route.pop()
    return route.steps


def _empty_solution(data: ProblemArrays, trips_needed: int, slots_needed: int) -> Solution:
    trips = trips_needed + (4 * len(data.trucks) + 16 if data.rules[0]["max_handovers"] else 0)
    fair_share = (data.can_carry / data.can_carry.sum(axis=1, keepdims=True)).sum(axis=0).max()
    slots = max(_SLOT_BUDGET // trips, int(10 * fair_share), slots_needed)
    slots = min(len(data.stops), slots) + 4
    solution = Solution(
        totals=np.zeros(1, arrays.TOTALS),
        trips=np.zeros(trips, arrays.TRIP),
        order=np.zeros(trips, np.int64),
        due=np.zeros(trips, np.int64),
        slots=np.zeros((trips, slots), arrays.SLOT),
        aboard=np.zeros((trips, slots, data.amounts.shape[1]), np.int64),
        handovers=np.zeros((trips, slots), arrays.HANDOVER),
        positions=np.zeros(len(data.stops), arrays.POSITION),
        journeys=np.zeros(len(data.parcels), arrays.JOURNEY),
        rests=np.zeros(data.breaks.shape, arrays.REST),
    )
    solution.rests[:] = (*[_NO_BREAK] * 4, NONE)
    solution.trips["truck"] = solution.positions["trip"] = NONE
    return solution
