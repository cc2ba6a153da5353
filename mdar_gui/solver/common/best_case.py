"""A parcel's lot with every help that other stops could give it. If that fails, every plan does."""

from collections import Counter
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.problem import ParcelEnd, Problem
from mdar_gui.solver.common.lone_parcel import LoneParcel

_CLOSURE_LIMIT = 200  # Places. With more, a shortcut may pass only one other place.


class BestCase:
    """Another stop can lie on a shorter way, spend the set-up, or hold the load during a break."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._closures: dict[int, NDArray[np.integer]] = {}  # By the identity of the matrix.
        self._ways: dict[tuple[int, int, int], int] = {}

    def of(self, alone: LoneParcel) -> LoneParcel:
        parcel = self._problem.parcels[alone.parcel]
        pickup, delivery = map(self._with_least_setup, (parcel.pickup, parcel.delivery))
        problem = replace(self._fleet, parcels=(replace(parcel, pickup=pickup, delivery=delivery),))
        return LoneParcel(problem, 0, alone.kinds, self._shortest_way)

    @cached_property
    def _fleet(self) -> Problem:
        problem = self._problem
        trucks = tuple(
            replace(truck, breaks=tuple(replace(rest, max_load=()) for rest in truck.breaks))
            for truck in problem.trucks
        )
        return replace(problem, trucks=trucks, handover=replace(problem.handover, setup=0))

    @cached_property
    def _parcels_at(self) -> Counter[int]:
        places = ({parcel.pickup.place, parcel.delivery.place} for parcel in self._problem.parcels)
        return Counter(place for own in places for place in own)

    def _with_least_setup(self, end: ParcelEnd) -> ParcelEnd:
        if self._parcels_at[end.place] == 1 and not self._problem.handover.allows(end.place):
            starts = {truck.start for truck in self._problem.trucks}
            if end.place not in starts:
                return end
        by_type = tuple((name, 0, service) for name, _, service in end.by_type)
        return replace(end, setup=0, by_type=by_type)

    def _shortest_way(self, matrix: NDArray[np.int32], origin: int, destination: int) -> int:
        key = id(matrix), origin, destination
        if key not in self._ways:
            if id(matrix) not in self._closures:
                self._closures[id(matrix)] = _closure(matrix)
            closure = self._closures[id(matrix)]
            through = (closure[origin].astype(np.int64) + closure[:, destination]).min()
            self._ways[key] = int(min(through, closure[origin, destination]))
        return self._ways[key]


def _closure(matrix: NDArray[np.integer]) -> NDArray[np.integer]:
    for via in range(len(matrix) if len(matrix) <= _CLOSURE_LIMIT else 0):
        matrix = np.minimum(matrix, matrix[:, via, None].astype(np.int64) + matrix[via])
    return matrix
