"""The paper's trucks are all alike. A mixed fleet is split into subproblems where that holds."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from mdar_gui.model.errors import MethodError
from mdar_gui.model.problem import Problem
from mdar_gui.solver.common.options import Method


class Subproblem(NamedTuple):
    """Trucks, and parcels that every one of them may carry."""

    trucks: tuple[int, ...]
    parcels: tuple[int, ...]


def splits(problem: Problem) -> list[tuple[Subproblem, ...]]:
    """The splits worth trying: with every truck, then without those that hold the others back."""
    whole = tuple(subproblems(problem))
    found = [whole, tuple(_without_late_trucks(problem, part) for part in whole)]
    if problem.capacity_can_bind:
        found.append(tuple(_without_small_trucks(problem, part) for part in whole))
    return list(dict.fromkeys(found))


def subproblems(problem: Problem) -> list[Subproblem]:
    """One subproblem for each set of trucks that size, skills, pins and zones leave to a parcel.

    Those that share a truck are served one after the other. The guarantees are for one subproblem.
    """
    parcels_of: dict[bytes, list[int]] = defaultdict(list)
    sources, targets = np.array([(p.pickup.place, p.delivery.place) for p in problem.parcels]).T
    carriers = problem.can_carry & problem.may_stop.T[sources] & problem.may_stop.T[targets]
    for parcel, allowed in enumerate(carriers):
        name = problem.parcels[parcel].name
        if not problem.can_carry[parcel].any():
            raise MethodError(f"No truck can carry {name}.")
        if not allowed.any():
            raise MethodError(
                f"The paper's methods do not carry parcels between zones, as {name} must go; "
                f"use {Method.AUTO} instead."
            )
        parcels_of[allowed.tobytes()].append(parcel)
    return [
        Subproblem(tuple(np.flatnonzero(carriers[parcels[0]]).tolist()), tuple(parcels))
        for parcels in parcels_of.values()
    ]


def common_capacity(problem: Problem, subproblem: Subproblem) -> tuple[int, ...]:
    """The load that fits every truck of the subproblem: the paper's k."""
    return tuple(problem.capacities[list(subproblem.trucks)].min(axis=0).tolist())


def _without_small_trucks(problem: Problem, subproblem: Subproblem) -> Subproblem:
    """Keep the trucks that together hold the most at their common capacity."""
    total = np.maximum(problem.amounts[list(subproblem.parcels)].sum(axis=0), 1)
    share = (problem.capacities[list(subproblem.trucks)] / total).min(axis=1, initial=1)
    least = max(np.unique(share), key=lambda size: size * np.count_nonzero(share >= size))
    return subproblem._replace(trucks=tuple(np.array(subproblem.trucks)[share >= least].tolist()))


def _without_late_trucks(problem: Problem, subproblem: Subproblem) -> Subproblem:
    """Keep the trucks whose shifts start first."""
    opens = {truck: problem.trucks[truck].shift.opens for truck in subproblem.trucks}
    first = min(opens.values())
    return subproblem._replace(
        trucks=tuple(truck for truck in subproblem.trucks if opens[truck] == first)
    )
