"""Describe a problem's trucks and parcels as VROOM accepts them."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from mdar_gui.files.vroom.matrices import DEFAULT_PROFILE
from mdar_gui.model.clock import Window, merge_windows
from mdar_gui.model.objective import Objective
from mdar_gui.model.problem import UNLIMITED, Break, HandoverRules, ParcelEnd, Problem, Truck
from mdar_gui.model.profiles import Costs, Profile
from mdar_gui.model.route_schedule import serve


def describe_problem(problem: Problem) -> dict[str, Any]:
    """Everything but the matrices. A pin becomes a skill that only its truck has."""
    skills = _skill_numbers(problem)
    first_pin = max(skills.values(), default=0) + 1
    pinned = {parcel.pinned for parcel in problem.parcels}

    def numbered(names: frozenset[str], pin: int | None) -> list[int]:
        return sorted(skills[name] for name in names) + ([] if pin is None else [first_pin + pin])

    profiles, everything = list(named_profiles(problem)), problem.peak_amounts.sum(axis=0).tolist()
    vehicles = [
        _vehicle(problem, at, profiles[truck.profile], everything)
        | _filled(skills=numbered(truck.skills, at if at in pinned else None))
        for at, truck in enumerate(problem.trucks)
    ]
    shipments, jobs = list[dict[str, Any]](), list[dict[str, Any]]()
    for at, parcel in enumerate(problem.parcels):
        needs = _filled(
            skills=numbered(parcel.skills, parcel.pinned), priority=parcel.priority or None
        )
        (shipments if parcel.job is None else jobs).append(_task(problem, at) | needs)
    return {
        "vehicles": vehicles,
        "shipments": shipments,
        **_filled(jobs=jobs),
        "handover": _handover(problem.handover),
        **({} if problem.objective is Objective.MAKESPAN else {"objective": problem.objective}),
    }


def named_profiles(problem: Problem) -> dict[str, Profile]:
    """All profiles in order, under names that differ."""
    named: dict[str, Profile] = {}
    for profile in problem.all_profiles:
        name = profile.name
        while name in named:
            name += "'"
        named[name] = profile
    return named


def _skill_numbers(problem: Problem) -> dict[str, int]:
    """Skills that are all numbers already keep them; others count from 1 in the order of names."""
    names = sorted(
        {skill for truck in problem.trucks for skill in truck.skills}
        | {skill for parcel in problem.parcels for skill in parcel.skills}
    )
    if all(name.isdecimal() and len(name) < 10 and str(int(name)) == name for name in names):
        return {name: int(name) for name in names}
    return {name: at + 1 for at, name in enumerate(names)}


def _vehicle(problem: Problem, at: int, profile: str, everything: list[int]) -> dict[str, Any]:
    """`everything` is the room that all parcels take at once."""
    truck, real = problem.trucks[at], problem.real_place_count
    shift, breaks = _working_hours(truck)
    return _filled(
        id=at + 1,
        name=truck.name,
        start_index=truck.start if truck.start < real else None,
        end_index=truck.end if truck.end < real else None,
        capacity=_room(truck.capacity, everything),
        time_window=None if shift == Window() else list(shift),
        breaks=[_break(rest, everything) for rest in breaks],
        profile=None if profile == DEFAULT_PROFILE else profile,
        speed_factor=None if truck.speed == 1 else float(truck.speed),
        type=truck.type or None,
        max_tasks=truck.max_tasks,
        max_travel_time=truck.max_driving,
        max_distance=truck.max_metres,
        costs=_costs(truck.costs),
    ) | (
        {} if truck.places is None else {"places": sorted(int(p) for p in truck.places if p < real)}
    )


def _room(limits: tuple[int, ...], everything: list[int]) -> list[int]:
    """VROOM reads a missing capacity as none at all, so "no limit" is room for every parcel."""
    padded = (*limits, *[UNLIMITED] * len(everything))
    return [
        int(own) if own < UNLIMITED else most for own, most in zip(padded, everything, strict=False)
    ]


def _working_hours(truck: Truck) -> tuple[Window, tuple[Break, ...]]:
    """VROOM refuses a break that does not fit the shift. To us, it means being home before it."""
    free = truck.shift.opens
    for at, rest in enumerate(truck.breaks):
        times = serve(rest, free)
        free = times.depart
        if times.late or free > truck.shift.closes:
            home = min(truck.shift.closes, *(own.latest_start for own in truck.breaks[at:]))
            return Window(truck.shift.opens, max(truck.shift.opens, home)), truck.breaks[:at]
    return truck.shift, truck.breaks


def _break(rest: Break, everything: list[int]) -> dict[str, Any]:
    return _filled(
        id=rest.id,
        service=rest.service,
        time_windows=_windows(rest.windows),
        max_load=_room(rest.max_load, everything) if rest.max_load else None,
    )


def _costs(costs: Costs) -> dict[str, float]:
    usual = asdict(Costs())
    rates = {key: rate for key, rate in asdict(costs).items() if rate != usual[key]}
    return {key: int(rate) if rate % 1 == 0 else rate for key, rate in rates.items()}


def _task(problem: Problem, at: int) -> dict[str, Any]:
    """A shipment or a job, without its skills and priority."""
    parcel = problem.parcels[at]
    if parcel.job is None:
        return _filled(
            name=parcel.name,
            pickup=_visit(2 * at + 1, parcel.pickup),
            delivery=_visit(2 * at + 2, parcel.delivery),
            amount=problem.amounts[at].tolist(),
        )
    brought, taken = (amounts[at].tolist() for amounts in problem.job_amounts)
    goods = _filled(delivery=brought, pickup=taken)
    return {"name": parcel.name, **_visit(2 * at + 1, parcel.pickup), **goods}


def _visit(number: int, visit: ParcelEnd) -> dict[str, Any]:
    return _filled(
        id=number,
        location_index=visit.place,
        service=visit.service,
        setup=visit.setup or None,
        setup_per_type={name: setup for name, setup, _ in visit.by_type},
        service_per_type={name: service for name, _, service in visit.by_type},
        time_windows=_windows(visit.windows),
    )


def _windows(windows: Iterable[Window]) -> list[list[int]]:
    """VROOM demands windows that are in order and apart from each other."""
    return [list(window) for window in merge_windows(windows)]


def _handover(rules: HandoverRules) -> dict[str, Any]:
    points = "anywhere" if rules.anywhere else list(rules.points)
    return {"points": points, "service": rules.service} | _filled(
        max_per_parcel=rules.max_per_parcel,
        setup=rules.setup or None,
        slack=rules.slack or None,
        least_gain=rules.least_gain or None,
    )


def _filled(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value not in (None, [], {})}
