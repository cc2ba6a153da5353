"""Parcels of different sizes (section 3.3).

Phase I: pairs of places with at least half a truckload between them are heavy. Their parcels are
packed into full loads, which `PreProc` serves without hand-overs in O(1) times the optimum.
Phase II: each other pair's parcels merge into one load, so `Partial` sees at most n² of them.

Guarantee: O(log³ n) in all. With several units, a pair is heavy if it is heavy in any.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from mdar_gui.model.problem import Problem
from mdar_gui.solver.paper.bounded_delay import Amount
from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.loads import Load, Tour, load_of
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.partial import Partial
from mdar_gui.solver.paper.stacker_crane import stacker_crane_tour
from mdar_gui.solver.paper.tour_cutting import cut_between_trips


def heavy_and_light(
    problem: Problem, parcels: Sequence[int], capacity: Amount, deadline: Deadline
) -> tuple[list[Load], list[Load]]:
    """The loads of the two phases."""
    between: dict[tuple[int, int], list[int]] = defaultdict(list)
    for index in parcels:
        parcel = problem.parcels[index]
        between[parcel.pickup.place, parcel.delivery.place].append(index)
    heavy, light = [], []
    for pair in between.values():
        deadline.check()
        merged = load_of(problem, pair)
        if any(2 * size >= most > 0 for size, most in zip(merged.amount, capacity, strict=True)):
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


def preproc(problem: Problem, metric: Metric) -> Callable[[float], Partial]:
    """Phase I, for any guess B: `Partial` on a stacker-crane tour, which all guesses share.

    The tour is cut only where the truck is empty, so one call of `serve_some` serves every load,
    in O(B) if the trucks can serve them by B.
    """

    @cache
    def tour_of(loads: tuple[Load, ...], _trucks: int) -> Tour:
        return stacker_crane_tour(metric, loads)

    return lambda guess: Partial(problem, metric, guess, tour_of, cut_between_trips)
