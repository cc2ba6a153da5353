"""Describe a problem's trucks and parcels as VROOM accepts them."""

from typing import Any

import numpy as np

from mdar_gui.model.clock import Window, merge_windows
from mdar_gui.model.problem import UNLIMITED, HandoverRules, ParcelEnd, Problem


def describe_problem(problem: Problem) -> dict[str, Any]:
    """Everything but the matrix. A pin becomes a skill that only its truck has."""
    skills = _skill_numbers(problem)
    first_pin = max(skills.values(), default=0) + 1
    pinned = {parcel.pinned for parcel in problem.parcels}

    def numbered(names: frozenset[str], pin: int | None) -> list[int]:
        return sorted(skills[name] for name in names) + ([] if pin is None else [first_pin + pin])

    # VROOM reads a missing capacity as none at all, so "no limit" is room for every parcel.
    capacities = np.where(
        problem.capacities >= UNLIMITED, problem.amounts.sum(axis=0), problem.capacities
    )
    vehicles = [
        _filled(
            id=at + 1,
            name=truck.name,
            start_index=truck.start,
            end_index=truck.end,
            capacity=capacities[at].tolist(),
            time_window=[] if truck.shift == Window() else list(truck.shift),
            skills=numbered(truck.skills, at if at in pinned else None),
        )
        for at, truck in enumerate(problem.trucks)
    ]
    shipments = [
        _filled(
            name=parcel.name,
            pickup=_step(2 * at + 1, parcel.pickup),
            delivery=_step(2 * at + 2, parcel.delivery),
            amount=problem.amounts[at].tolist(),
            skills=numbered(parcel.skills, parcel.pinned),
        )
        for at, parcel in enumerate(problem.parcels)
    ]
    return {"vehicles": vehicles, "shipments": shipments, "handover": _handover(problem.handover)}


def _skill_numbers(problem: Problem) -> dict[str, int]:
    """Skills that are all numbers already keep them; others count from 1 in the order of names."""
    names = sorted(
        {skill for truck in problem.trucks for skill in truck.skills}
        | {skill for parcel in problem.parcels for skill in parcel.skills}
    )
    if all(name.isdecimal() and len(name) < 10 and str(int(name)) == name for name in names):
        return {name: int(name) for name in names}
    return {name: at + 1 for at, name in enumerate(names)}


def _step(number: int, visit: ParcelEnd) -> dict[str, Any]:
    """VROOM demands windows that are in order and apart from each other."""
    return _filled(
        id=number,
        location_index=visit.place,
        service=visit.service,
        time_windows=[list(window) for window in merge_windows(visit.windows)],
    )


def _handover(rules: HandoverRules) -> dict[str, Any]:
    limit = {} if rules.max_per_parcel is None else {"max_per_parcel": rules.max_per_parcel}
    points = "anywhere" if rules.anywhere else list(rules.points)
    return {"points": points, "service": rules.service, **limit}


def _filled(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value != []}
