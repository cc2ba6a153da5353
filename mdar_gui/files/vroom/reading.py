"""Turn VROOM's vehicles, shipments and jobs into trucks and parcels, or refuse them by name."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mdar_gui.files.scenario_values import LONGEST_SERVICE, check_count
from mdar_gui.files.vroom.json_fields import Fields, label, unsupported, whole_number, window
from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import MAX_PARCELS, MAX_TRUCKS, MAX_UNITS
from mdar_gui.model.problem import UNLIMITED, HandoverRules, Parcel, ParcelEnd, Problem, Truck

DEFAULT_PROFILE = "car"
LARGEST_AMOUNT = UNLIMITED // (2 * MAX_PARCELS)

_ANY = 2**64 - 1
_NEVER = object()
# VROOM's fields that we lack, each with the value at which it changes nothing.
_NEUTRAL_VEHICLE = {
    "breaks": [],
    "steps": [],
    "speed_factor": 1,
    "max_tasks": _NEVER,
    "max_travel_time": _NEVER,
    "max_distance": _NEVER,
}
_NEUTRAL_COSTS = {"fixed": 0, "per_hour": 3600, "per_task_hour": 0, "per_km": 0}
_NEUTRAL_TASK = {"setup": 0, "setup_per_type": {}, "service_per_type": {}}


def vehicle_profile(top: Fields) -> str:
    """The one profile whose matrix all vehicles use."""
    vehicles = _objects(top, "vehicles")
    if not vehicles:
        raise InputError("The day has no truck: `vehicles` is missing or empty.")
    profiles = [vehicle.text("profile") or DEFAULT_PROFILE for vehicle in vehicles]
    for vehicle, profile in zip(vehicles, profiles, strict=True):
        if profile != profiles[0]:
            raise InputError(
                f"`{vehicle.name_of('profile')}` differs from the first vehicle's, "
                "but all trucks must share one matrix."
            )
    return profiles[0]


def build_problem(top: Fields, durations: NDArray[np.int32]) -> Problem:
    """The problem that the top-level object describes."""
    vehicles, shipments, jobs = (_objects(top, key) for key in ("vehicles", "shipments", "jobs"))
    check_count(len(vehicles), MAX_TRUCKS, "vehicles")
    check_count(len(shipments) + len(jobs), MAX_PARCELS, "shipments and jobs")
    _check_priorities([*shipments, *jobs])
    reader = _VroomReader(len(durations))
    trucks = tuple(reader.truck(vehicle) for vehicle in vehicles)
    parcels = [reader.shipment(shipment) for shipment in shipments]
    taken = {parcel.name for parcel in parcels}
    for job in (reader.job(job, trucks) for job in jobs):
        # VROOM numbers jobs and shipments separately.
        parcels.append(replace(job, name=f"job {job.name}") if job.name in taken else job)
    _check_unique((truck.name for truck in trucks), "vehicles")
    _check_unique((parcel.name for parcel in parcels), "shipments or jobs")
    handover = reader.handover(top.section("handover"), trucks)
    top.finish(harmless=("options",))
    return Problem(durations, trucks, tuple(parcels), handover)


def depot_places(trucks: Iterable[Truck]) -> tuple[int, ...]:
    """Where the trucks start and end: the hand-over points of a problem that names none."""
    return tuple(sorted({place for truck in trucks for place in (truck.start, truck.end)}))


class _VroomReader:
    """Reads the parts of one file, which must agree on the number of places and of units."""

    def __init__(self, place_count: int) -> None:
        self._place_count = place_count
        self._first_amount: tuple[str, int] | None = None

    def truck(self, vehicle: Fields) -> Truck:
        shift = vehicle.get("time_window")
        advice = "every truck needs a start and an end in the matrix"
        start, end = (self._place(vehicle, key, advice) for key in ("start_index", "end_index"))
        truck = Truck(
            _name(vehicle, vehicle),
            start,
            end,
            tuple(min(limit, UNLIMITED) for limit in self._amount(vehicle, "capacity", _ANY)),
            Window() if shift is None else window(shift, vehicle.name_of("time_window")),
            _skills(vehicle),
        )
        vehicle.section("costs").finish(neutral=_NEUTRAL_COSTS)
        vehicle.finish(harmless=("start", "end", "type", "profile"), neutral=_NEUTRAL_VEHICLE)
        return truck

    def shipment(self, shipment: Fields) -> Parcel:
        pickup, delivery = (
            Fields(shipment.require(end), shipment.name_of(end)) for end in ("pickup", "delivery")
        )
        name, amount = _name(shipment, pickup), self._amount(shipment, "amount")
        parcel = Parcel(name, self._visit(pickup), self._visit(delivery), amount, _skills(shipment))
        shipment.finish(harmless=("id",))
        return parcel

    def job(self, job: Fields, trucks: Sequence[Truck]) -> Parcel:
        """A job brings goods from the start, takes goods to the end, or is a bare visit."""
        name, skills = _name(job, job), _skills(job)
        key = "amount" if job.get("delivery") is None and job.get("amount") else "delivery"
        brought, taken = self._amount(job, key), self._amount(job, "pickup")
        visit = self._visit(job)
        if any(brought) and any(taken):
            raise InputError(
                f"`{job.path}` has both `{key}` and `pickup`, which is not supported; "
                "write it as two shipments."
            )
        if any(brought):
            depot = _only_place({truck.start for truck in trucks}, job.name_of(key), "start")
            return Parcel(name, ParcelEnd(depot), visit, brought, skills)
        if any(taken):
            depot = _only_place({truck.end for truck in trucks}, job.name_of("pickup"), "end")
            return Parcel(name, visit, ParcelEnd(depot), taken, skills)
        return Parcel(name, visit, ParcelEnd(visit.place), (), skills)

    def handover(self, rules: Fields, trucks: Sequence[Truck]) -> HandoverRules:
        given = rules.get("points")
        if isinstance(given, str) and given != "anywhere":
            raise InputError('`handover.points` must be a list of places or "anywhere".')
        points = depot_places(trucks)
        if given not in (None, "anywhere"):
            points = tuple(sorted({self._index(*item) for item in rules.items("points")}))
        limit = (
            None if rules.get("max_per_parcel") is None else rules.whole("max_per_parcel", 2**31)
        )
        service = rules.whole("service", LONGEST_SERVICE)
        rules.finish()
        return HandoverRules(points, given == "anywhere", service, limit)

    def _visit(self, task: Fields) -> ParcelEnd:
        visit = ParcelEnd(
            self._place(task, "location_index", "every stop needs a place in the matrix"),
            task.whole("service", LONGEST_SERVICE),
            tuple(sorted(window(*item) for item in task.items("time_windows"))),
        )
        task.finish(harmless=("id", "location"), neutral=_NEUTRAL_TASK)
        return visit

    def _place(self, fields: Fields, key: str, advice: str) -> int:
        return self._index(fields.require(key, advice), fields.name_of(key))

    def _index(self, value: object, path: str) -> int:
        place = whole_number(value, path, _ANY)
        if place >= self._place_count:
            raise InputError(
                f"`{path}` is {place}, but the matrix has places 0 to {self._place_count - 1}."
            )
        return place

    def _amount(self, fields: Fields, key: str, most: int = LARGEST_AMOUNT) -> tuple[int, ...]:
        amount, path = fields.wholes(key, most), fields.name_of(key)
        if amount:
            check_count(len(amount), MAX_UNITS, f"units in `{path}`")
            first, length = self._first_amount = self._first_amount or (path, len(amount))
            if len(amount) != length:
                raise InputError(f"`{path}` has {len(amount)} units, but `{first}` has {length}.")
        return amount


def _objects(top: Fields, key: str) -> list[Fields]:
    return [Fields(*item) for item in top.items(key)]


def _name(named: Fields, numbered: Fields) -> str:
    number = numbered.text("id")
    return named.text("name") or number or label(numbered.require("id"), numbered.name_of("id"))


def _skills(fields: Fields) -> frozenset[str]:
    return frozenset(label(*item) for item in fields.items("skills"))


def _only_place(places: set[int], path: str, end: str) -> int:
    if len(places) > 1:
        raise InputError(
            f"`{path}` is supported only when all vehicles {end} at one place, since a parcel "
            "belongs to one depot; write the job as a shipment."
        )
    return min(places)


def _check_priorities(tasks: Sequence[Fields]) -> None:
    """Equal priorities ask for as many parcels as can be, which is our own rule."""
    priorities = [task.whole("priority", _ANY) for task in tasks]
    if len(set(priorities)) > 1:
        raise unsupported(tasks[priorities.index(max(priorities))].name_of("priority"))


def _check_unique(names: Iterable[str], things: str) -> None:
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise InputError(f'{count} {things} have the name or id "{name}".')
