"""The paper's trucks are all alike. A real fleet is split into crews within which that holds."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from mdar_gui.model.errors import MethodError
from mdar_gui.model.problem import Problem


class Crew(NamedTuple):
    """Trucks, and parcels that every one of them may carry."""

    trucks: tuple[int, ...]
    parcels: tuple[int, ...]


def crews(problem: Problem) -> list[Crew]:
    """One crew for each set of trucks that size, skills and pins leave to some parcel.

    Crews that share a truck work one after the other. The guarantees are for one crew.
    """
    parcels_of: dict[bytes, list[int]] = defaultdict(list)
    for parcel, allowed in enumerate(problem.can_carry):
        if not allowed.any():
            raise MethodError(f"No truck can carry {problem.parcels[parcel].name}.")
        parcels_of[allowed.tobytes()].append(parcel)
    return [
        Crew(tuple(np.flatnonzero(problem.can_carry[parcels[0]]).tolist()), tuple(parcels))
        for parcels in parcels_of.values()
    ]


def common_capacity(problem: Problem, crew: Crew) -> tuple[int, ...]:
    """The load that fits every truck of the crew: the paper's k."""
    return tuple(problem.capacities[list(crew.trucks)].min(axis=0).tolist())


def without_small_trucks(problem: Problem, crew: Crew) -> Crew:
    """The part of the crew that moves the most at its common capacity."""
    total = np.maximum(problem.amounts[list(crew.parcels)].sum(axis=0), 1)
    share = (problem.capacities[list(crew.trucks)] / total).min(axis=1, initial=1)
    least = max(np.unique(share), key=lambda size: size * np.count_nonzero(share >= size))
    return crew._replace(trucks=tuple(np.array(crew.trucks)[share >= least].tolist()))


def without_late_trucks(problem: Problem, crew: Crew) -> Crew:
    """The part of the crew whose shifts start first."""
    opens = {truck: problem.trucks[truck].shift.opens for truck in crew.trucks}
    first = min(opens.values())
    return crew._replace(trucks=tuple(truck for truck in crew.trucks if opens[truck] == first))
