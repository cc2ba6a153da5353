"""VROOM minimises driving, so the shifts are cut from outside until parcels no longer fit.

Most runs go on from the last one, with the routes trimmed to the shorter shifts. When that stalls,
a run starts from VROOM's own heuristics.
"""

import time
from datetime import timedelta
from itertools import pairwise
from random import Random

import vroom

from benchmarks.peers.incumbent import Incumbent, finite_capacities, step_at, window_of
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, Routes, Step
from mdar_gui.model.problem import ParcelEnd, Problem, Truck
from mdar_gui.model.route_schedule import RouteSchedule

_FIRST_CUT, _LEAST_CUT = 0.12, 0.004  # Of the best makespan.
_RUN_SHARE = 0.15  # Of the time, at most, for one run.
_WARM_LEVEL, _COLD_LEVEL = 5, 0  # A warm run is one search, whatever its exploration level.


def improve(best: Incumbent) -> None:
    chance, cut, cold, cold_seconds = Random(0), _FIRST_CUT, False, 0.0
    while best.seconds_left > 0:
        makespan = best.aim(cut)
        start = None if cold else _shaken(best, makespan, chance)
        began = time.monotonic()
        routes = _solve(best, makespan, start, _COLD_LEVEL if cold else _WARM_LEVEL)
        if cold:
            cold_seconds = time.monotonic() - began
        cold = False
        if not best.offer(routes):
            cut /= 2
            if cut < _LEAST_CUT:
                cut = chance.uniform(0.01, 0.05)
                cold = best.seconds_left > 2 * cold_seconds


def _solve(best: Incumbent, makespan: Seconds | None, start: Routes | None, level: int) -> Routes:
    problem, task = best.problem, vroom.Input()
    task.set_durations_matrix("car", problem.durations)
    capacities = finite_capacities(problem).tolist()
    for at, truck in enumerate(problem.trucks):
        task.add_vehicle(
            vroom.Vehicle(
                at,
                start=truck.start,
                end=truck.end,
                capacity=capacities[at],
                time_window=vroom.TimeWindow(*best.shift(truck, makespan)),
                steps=[_vehicle_step(step) for step in start[at]] if start else (),
            )
        )
    for at, parcel in enumerate(problem.parcels):
        ends = (_shipment_step(at, visit) for visit in (parcel.pickup, parcel.delivery))
        task.add_shipment(*ends, amount=vroom.Amount(problem.amounts[at].tolist()))
    seconds = max(0.01, min(best.seconds_left, _RUN_SHARE * best.seconds))
    stops = task.solve(level, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    routes: list[list[Step]] = [[] for _ in problem.trucks]
    for stop in stops[stops["type"].isin(["pickup", "delivery"])].itertuples():
        routes[stop.vehicle_id].append(step_at(problem, int(stop.id), pickup=stop.type == "pickup"))
    return routes


def _vehicle_step(step: Step) -> vroom.VehicleStep:
    kind = vroom.VehicleStepPickup if step.action is Action.PICKUP else vroom.VehicleStepDelivery
    return kind(step.parcel)


def _shipment_step(parcel: int, visit: ParcelEnd) -> vroom.ShipmentStep:
    window = vroom.TimeWindow(*window_of(visit))
    return vroom.ShipmentStep(
        parcel, visit.place, default_service=visit.service, time_windows=[window]
    )


def _shaken(best: Incumbent, makespan: Seconds | None, chance: Random) -> Routes:
    """The best routes less the parcels near a random stop, and less those that no longer fit.

    VROOM is deterministic, and refuses a start that breaks a rule.
    """
    problem = best.problem
    away = problem.durations[chance.choice(problem.parcels).delivery.place]
    by_distance = sorted(
        range(len(problem.parcels)),
        key=lambda p: min(
            away[problem.parcels[p].pickup.place], away[problem.parcels[p].delivery.place]
        ),
    )
    dropped = set(by_distance[: chance.randint(3, 25)])
    routes = []
    for truck, whole in zip(problem.trucks, best.routes, strict=True):
        steps = [step for step in whole if step.parcel not in dropped]
        while steps and not _in_time(problem, truck, steps, best.shift(truck, makespan).closes):
            dearest = _dearest(problem, truck, steps)
            steps = [step for step in steps if step.parcel != dearest]
        routes.append(steps)
    return routes


def _in_time(problem: Problem, truck: Truck, steps: list[Step], home_by: Seconds) -> bool:
    route = RouteSchedule(problem, problem.trucks.index(truck), steps)
    return route.home.arrive <= home_by and not any(times.late for times in route.times)


def _dearest(problem: Problem, truck: Truck, steps: list[Step]) -> int:
    """The parcel whose two stops are the longest detours."""
    places, drive = (
        [truck.start, *(step.place for step in steps), truck.end],
        problem.durations.item,
    )
    detours = dict.fromkeys((step.parcel for step in steps), 0)
    for step, ((before, here), (_, after)) in zip(steps, pairwise(pairwise(places)), strict=True):
        detours[step.parcel] += drive(before, here) + drive(here, after) - drive(before, after)
    return max(detours, key=detours.__getitem__)
