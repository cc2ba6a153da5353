"""Parcels of different sizes (section 3.3).

Phase I: pairs of places with at least half a truckload between them are heavy. Their parcels are
packed into full loads, which `PreProc` serves without hand-overs in O(1) times the optimum.
Phase II: each other pair's parcels merge into one load, so `Partial` sees at most n² of them.

Guarantee: O(log³ n) in all. With several units, a pair is heavy if it is heavy in any.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from mdar_gui.model.problem import Problem
from mdar_gui.solver.paper.bounded_delay import Amount
from mdar_gui.solver.paper.loads import Load, Tour, load_of
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.pace import UNHURRIED, Deadline
from mdar_gui.solver.paper.partial import Partial
from mdar_gui.solver.paper.schedule import Schedule
from mdar_gui.solver.paper.stacker_crane import stacker_crane_tour
from mdar_gui.solver.paper.tour_cutting import cut_between_trips


def heavy_and_light(
    problem: Problem, parcels: Sequence[int], capacity: Amount, pace: Deadline = UNHURRIED
) -> tuple[list[Load], list[Load]]:
    """The loads of the two phases."""
    between: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index in parcels:
        parcel = problem.parcels[index]
        between[parcel.pickup.place, parcel.delivery.place].append(index)
    heavy, light = [], []
    for pair in between.values():
        pace.check()
        merged = load_of(problem, pair)
        if any(
            2 * amount >= most > 0 for amount, most in zip(merged.amount, capacity, strict=True)
        ):
            heavy += [load_of(problem, part) for part in _pack(problem, pair, capacity)]
        else:
            light.append(merged)
    return heavy, light


def _pack(problem: Problem, parcels: list[int], capacity: Amount) -> list[list[int]]:
    """Largest first. With one unit, every part but the last is at least half full."""
    shares = (problem.amounts[parcels] / np.maximum(capacity, 1)).max(axis=1)
    parts: list[list[int]] = [[]]
    aboard = np.zeros(len(capacity), dtype=np.int64)
    for parcel in np.array(parcels)[np.argsort(-shares, kind="stable")].tolist():
        aboard += problem.amounts[parcel]
        if (aboard > capacity).any():
            parts.append([])
            aboard = problem.amounts[parcel].copy()
        parts[-1].append(parcel)
    return parts


class PreProc:
    """Phase I: `Partial`'s split, matching and recursion on a stacker-crane tour.

    The tour is cut only where the truck is empty, so one call serves every load.
    """

    def __init__(self, problem: Problem, metric: Metric) -> None:
        self._problem, self._metric = problem, metric

        @cache
        def tour_of(loads: tuple[Load, ...], _trucks: int) -> Tour:
            return stacker_crane_tour(metric, loads)

        self._tour_of = tour_of

    def serve(self, trucks: Sequence[int], loads: Sequence[Load], guess: float) -> Schedule:
        """A schedule of makespan O(`guess`), if the trucks can serve the loads by then."""
        sharing = Partial(self._problem, self._metric, guess, self._tour_of, cut_between_trips)
        return sharing.serve_some(trucks, loads)
