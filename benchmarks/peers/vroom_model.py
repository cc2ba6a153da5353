"""A day as VROOM's input, with the shifts cut short."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np
import vroom

from benchmarks.peers.incumbent import Incumbent, finite_capacities, step_at
from benchmarks.peers.transit import drives, first_alike, transits, visits_by_place
from benchmarks.peers.vroom_starts import without_dearest
from mdar_gui.model.breaks import best_schedule
from mdar_gui.model.clock import Seconds, Window
from mdar_gui.model.plan import Action, Routes, Step
from mdar_gui.model.problem import Break, ParcelEnd
from mdar_gui.model.route_schedule import RouteSchedule

_REFUSAL = re.compile(
    r"(?:Infeasible route|out of reach) for vehicle (?P<truck>\d+)(?: and job (?P<parcel>\d+))?"
)


class Part(NamedTuple):
    """The trucks of a run, and its parcels with their priorities."""

    trucks: Sequence[int]
    priorities: Mapping[int, int]


class VroomModel:
    """The day's costs are left out: a route costs its driving and set-up, and a truck nothing."""

    def __init__(self, best: Incumbent) -> None:
        self._best, problem = best, best.problem
        self._kinds, visits = first_alike(problem), visits_by_place(problem)
        self._drives = {kind: drives(problem, kind).astype(np.uint32) for kind in set(self._kinds)}
        self._costs = {
            kind: transits(problem, kind, visits).astype(np.uint32)
            for kind in self._drives
            if any(visit.setup for visit in visits)
        }
        skills = {skill for own in (*problem.trucks, *problem.parcels) for skill in own.skills}
        self._skills = {skill: number for number, skill in enumerate(sorted(skills))}
        self._shipments = [
            (
                _shipment_step(at, parcel.pickup),
                _shipment_step(at, parcel.delivery),
                vroom.Amount(problem.amounts[at].tolist()),
                {self._skills[skill] for skill in parcel.skills},
            )
            for at, parcel in enumerate(problem.parcels)
        ]

    def solve(
        self,
        makespan: Seconds | None,
        start: Routes | None,
        level: int,
        seconds: float,
        part: Part | None = None,
    ) -> Routes:
        """Trucks outside `part` come back without a route."""
        problem, start = self._best.problem, start and list(start)
        part = part or Part(
            range(len(problem.trucks)), {at: p.priority for at, p in enumerate(problem.parcels)}
        )
        refused: set[int] = set()
        while True:
            timeout = timedelta(seconds=max(0.01, min(self._best.seconds_left, seconds)))
            task = self._input(makespan, start, part, refused)
            try:
                stops = task.solve(level, nb_threads=1, timeout=timeout).routes
                break
            except vroom._vroom.VroomInputException as refusal:
                # VROOM takes a break at the first chance, and so refuses some sound starts. Such a
                # break is first put off to where the route has it; only then do parcels go.
                named = _REFUSAL.search(str(refusal))
                if not (named and start and start[truck := int(named["truck"])]):
                    raise
                if named["parcel"]:
                    start[truck] = [s for s in start[truck] if s.parcel != int(named["parcel"])]
                elif truck in refused:
                    start[truck] = without_dearest(problem, truck, start[truck])
                else:
                    refused.add(truck)
        routes: list[list[Step]] = [[] for _ in problem.trucks]
        ids = stops.get("id", [None] * len(stops))  # There is no such column without a task.
        for truck, kind, parcel in zip(stops["vehicle_id"], stops["type"], ids, strict=True):
            if kind in ("pickup", "delivery"):
                routes[truck].append(step_at(problem, int(parcel), pickup=kind == "pickup"))
        return routes

    def _input(
        self, makespan: Seconds | None, start: Routes | None, part: Part, refused: set[int]
    ) -> vroom.Input:
        problem, task = self._best.problem, vroom.Input()
        for kind in {self._kinds[at] for at in part.trucks}:
            task.set_durations_matrix(str(kind), self._drives[kind])
            if self._costs:
                task.set_costs_matrix(str(kind), self._costs[kind])
        capacities = finite_capacities(problem).tolist()
        for at in part.trucks:
            truck = problem.trucks[at]
            shift, breaks = self._best.working_hours(truck, makespan)
            if start and breaks and at in refused:
                breaks = (_put_off(breaks[0], best_schedule(problem, at, start[at]), shift),)
            task.add_vehicle(
                vroom.Vehicle(
                    at,
                    start=truck.start,
                    end=truck.end,
                    profile=str(self._kinds[at]),
                    capacity=capacities[at],
                    skills={self._skills[skill] for skill in truck.skills},
                    time_window=vroom.TimeWindow(*shift),
                    breaks=[_break(number, rest) for number, rest in enumerate(breaks)],
                    steps=[_vehicle_step(step) for step in start[at]] if start else (),
                )
            )
        for at, priority in part.priorities.items():
            task.add_shipment(*self._shipments[at], priority=priority)
        return task


def _put_off(rest: Break, route: RouteSchedule, shift: Window) -> Break:
    """The break, with a window that opens only when the route takes it, or is home."""
    opens, closes = rest.windows[0]
    taken = route.breaks[0].times.start if route.breaks else route.home.arrive
    opens = max(opens, min(taken, closes, shift.closes - rest.service))
    return replace(rest, windows=(Window(opens, closes),))


def _windows(task: ParcelEnd | Break) -> list[vroom.TimeWindow]:
    return [vroom.TimeWindow(*window) for window in task.windows or [Window()]]


def _break(number: int, rest: Break) -> vroom.Break:
    return vroom.Break(number, _windows(rest), rest.service)


def _vehicle_step(step: Step) -> vroom.VehicleStep:
    kind = vroom.VehicleStepPickup if step.action is Action.PICKUP else vroom.VehicleStepDelivery
    return kind(step.parcel)


def _shipment_step(parcel: int, visit: ParcelEnd) -> vroom.ShipmentStep:
    return vroom.ShipmentStep(parcel, visit.place, visit.setup, visit.service, _windows(visit))
