"""A day as VROOM's input, with the shifts cut short."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np
import vroom

from benchmarks.peers.incumbent import Incumbent, finite_capacities, step_at
from benchmarks.peers.transit import drives, first_alike, leg_costs, transits, visits_by_place
from benchmarks.peers.vroom_breaks import anchor_of
from benchmarks.peers.vroom_starts import trimmed, without_dearest
from mdar_gui.model.breaks import best_schedule
from mdar_gui.model.clock import Seconds, Window
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import Action, Routes, Step
from mdar_gui.model.problem import Break, ParcelEnd

TOP_PRIORITY = 100  # VROOM takes no higher.
_REFUSAL = re.compile(r"(?:Infeasible route|out of reach) for vehicle (\d+)")


class Part(NamedTuple):
    """The trucks of a run, and its parcels with their priorities.

    Those that are `deferred` are delivered only after the day's last pickup, if they can be.
    If `anchored`, all breaks are stated as in `vroom_breaks`, and not only those that must be.
    """

    trucks: Sequence[int]
    priorities: Mapping[int, int]
    deferred: Container[int] = ()
    anchored: bool = False


class VroomModel:
    """For the makespan, a route costs its driving and set-up, and a truck nothing."""

    def __init__(self, best: Incumbent) -> None:
        self._best, problem = best, best.problem
        self._kinds, visits = first_alike(problem), visits_by_place(problem)
        spare = (0, len(problem.trucks))  # A place for each truck's break.
        self._drives = {
            kind: np.pad(drives(problem, kind), spare).astype(np.uint32)
            for kind in set(self._kinds)
        }
        self._is_priced = problem.objective is Objective.COST
        legs = leg_costs if self._is_priced else transits
        self._costs = {
            kind: np.pad(legs(problem, kind, visits), spare).astype(np.uint32)
            for kind in self._drives
            if self._is_priced or any(visit.setup for visit in visits)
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
        collected = max(
            max(parcel.pickup.windows or [Window()]).closes for parcel in problem.parcels
        )
        if collected >= max(truck.shift.closes for truck in problem.trucks):
            collected = 0
        self._deferred = [
            _shipment_step(at, _not_before(parcel.delivery, collected))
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
        refused = set(part.trucks if part.anchored else ())
        while True:
            timeout = timedelta(seconds=max(0.01, min(self._best.seconds_left, seconds)))
            task = self._input(makespan, start, part, refused)
            try:
                stops = task.solve(level, nb_threads=1, timeout=timeout).routes
                break
            except vroom._vroom.VroomInputException as refusal:
                named = _REFUSAL.search(str(refusal))
                if not (named and start and start[truck := int(named[1])]):
                    raise
                if truck in refused:
                    start[truck] = without_dearest(problem, truck, start[truck])
                refused.add(truck)
        routes: list[list[Step]] = [[] for _ in problem.trucks]
        ids = stops.get("id", [None] * len(stops))  # There is no such column without a task.
        for truck, kind, parcel in zip(stops["vehicle_id"], stops["type"], ids, strict=True):
            if kind in ("pickup", "delivery"):
                routes[truck].append(step_at(problem, int(parcel), pickup=kind == "pickup"))
        # A way past an anchor can be a second shorter than the direct one.
        return trimmed(self._best, routes, (), makespan, from_the_end=True) if refused else routes

    def _input(
        self, makespan: Seconds | None, start: Routes | None, part: Part, refused: set[int]
    ) -> vroom.Input:
        task = vroom.Input()
        for at in part.trucks:
            self._add_truck(task, at, makespan, start[at] if start else (), anchored=at in refused)
        for kind in {self._kinds[at] for at in part.trucks}:
            task.set_durations_matrix(str(kind), self._drives[kind])
            if self._costs:
                task.set_costs_matrix(str(kind), self._costs[kind])
        for at, priority in part.priorities.items():
            pickup, delivery, amount, skills = self._shipments[at]
            if at in part.deferred:
                delivery = self._deferred[at]
            task.add_shipment(pickup, delivery, amount, skills, priority)
        return task

    def _add_truck(
        self,
        task: vroom.Input,
        at: int,
        makespan: Seconds | None,
        start: Sequence[Step],
        *,
        anchored: bool,
    ) -> None:
        problem, kind = self._best.problem, self._kinds[at]
        truck, steps = problem.trucks[at], [_vehicle_step(step) for step in start]
        shift, breaks = self._best.working_hours(truck, makespan)
        skills = {self._skills[skill] for skill in truck.skills}
        if breaks and anchored:
            [rest], breaks = breaks, ()
            anchor, place = anchor_of(best_schedule(problem, at, start)), problem.place_count + at
            for matrices in filter(None, (self._drives, self._costs)):
                anchor.write(matrices[kind], place)
            # A skill of its own ties the job to this truck.
            skills.add(own := len(self._skills) + at)
            no_load = vroom.Amount([0] * problem.unit_count)
            task.add_job(
                vroom.Job(
                    at,
                    place,
                    0,
                    rest.service,
                    no_load,
                    no_load,
                    {own},
                    TOP_PRIORITY,
                    _windows(rest),
                )
            )
            steps.insert(anchor.gap, vroom.VehicleStepSingle(at))
        task.add_vehicle(
            vroom.Vehicle(
                at,
                start=truck.start,
                end=truck.end,
                profile=str(kind),
                capacity=finite_capacities(problem)[at].tolist(),
                skills=skills,
                time_window=vroom.TimeWindow(*shift),
                breaks=[_break(number, rest) for number, rest in enumerate(breaks)],
                costs=vroom.VehicleCosts(fixed=round(truck.costs.fixed) if self._is_priced else 0),
                steps=steps,
            )
        )


def _not_before(end: ParcelEnd, time: Seconds) -> ParcelEnd:
    windows = end.windows or [Window()]
    later = tuple(Window(max(opens, time), closes) for opens, closes in windows if closes > time)
    return replace(end, windows=later or end.windows)


def _windows(task: ParcelEnd | Break) -> list[vroom.TimeWindow]:
    return [vroom.TimeWindow(*window) for window in task.windows or [Window()]]


def _break(number: int, rest: Break) -> vroom.Break:
    return vroom.Break(number, _windows(rest), rest.service)


def _vehicle_step(step: Step) -> vroom.VehicleStep:
    kind = vroom.VehicleStepPickup if step.action is Action.PICKUP else vroom.VehicleStepDelivery
    return kind(step.parcel)


def _shipment_step(parcel: int, visit: ParcelEnd) -> vroom.ShipmentStep:
    return vroom.ShipmentStep(parcel, visit.place, visit.setup, visit.service, _windows(visit))
