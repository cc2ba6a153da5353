"""Lay a problem out as the arrays that the kernels read."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import FOREVER
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.problem import ParcelEnd, Problem
from mdar_gui.solver.search.kernels import layout
from mdar_gui.solver.search.kernels.layout import MAX_HOPS, NEVER, Day

_NEIGHBOURS = 64
_CROWD = 8
_ROWS_AT_ONCE = 256  # Bounds both the memory in use and the wait for a stop.


def pack(problem: Problem, monitor: Monitor) -> Day:
    """The problem as a `Day`."""
    drive = np.require(problem.durations, np.int32, ["C", "W"])
    drive_to = _transposed(drive, monitor)
    binding = (problem.amounts.sum(axis=0) > problem.capacities).any(axis=0)
    amounts = np.ascontiguousarray(problem.amounts[:, binding])
    stops, windows = _stops(problem, weightless=amounts.sum(axis=1) == 0)
    return Day(
        rules=_rules(problem),
        drive=drive,
        drive_to=drive_to,
        trucks=_trucks(problem),
        stops=stops,
        windows=windows,
        amounts=amounts,
        capacity=np.ascontiguousarray(problem.capacities[:, binding]),
        carriers=np.ascontiguousarray(problem.can_carry),
        near=_neighbours(drive, drive_to, stops, monitor),
        hubs=_hubs(problem),
    )


def _rules(problem: Problem) -> layout.Records:
    handover = problem.handover
    limit = MAX_HOPS if handover.max_per_parcel is None else min(handover.max_per_parcel, MAX_HOPS)
    rules = np.zeros(1, layout.RULES)
    rules["handling"] = handover.service
    rules["max_hops"] = limit if handover.possible else 0
    rules["anywhere"] = handover.anywhere
    rules["timed"] = problem.has_windows or problem.has_shift_ends
    rules["choosy"] = not problem.can_carry.all()
    return rules


def _trucks(problem: Problem) -> layout.Records:
    rows = [
        (
            truck.start,
            truck.end,
            truck.shift.opens - problem.day_start,
            min(truck.shift.closes, FOREVER) - problem.day_start,
        )
        for truck in problem.trucks
    ]
    return np.array(rows, layout.TRUCK)


def _stops(
    problem: Problem, weightless: NDArray[np.bool_]
) -> tuple[layout.Records, NDArray[np.int64]]:
    rows, windows = [], [(0, NEVER - 1)]  # The first window serves every stop that has none.
    crowds = Counter(end.place for p in problem.parcels for end in (p.pickup, p.delivery))
    for parcel, light in zip(problem.parcels, weightless.tolist(), strict=True):
        pickup, delivery = parcel.pickup, parcel.delivery
        whole = light and pickup.place == delivery.place and not pickup.windows + delivery.windows
        for visit in (pickup, delivery):
            own = _merged_windows(visit, problem.day_start)
            span = (len(windows), len(windows) + len(own) - 1) if own else (0, 0)
            windows += own
            service = pickup.service + delivery.service if whole else visit.service
            rows.append((visit.place, service, *span, crowds[visit.place] > _CROWD, whole))
    return np.array(rows, layout.STOP), np.array(windows, np.int64)


def _merged_windows(visit: ParcelEnd, day_start: int) -> list[tuple[int, int]]:
    merged: list[tuple[int, int]] = []
    for opens, closes in sorted((a - day_start, b - day_start) for a, b in visit.windows):
        if merged and opens <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], closes))
        else:
            merged.append((opens, closes))
    return merged


def _transposed(drive: NDArray[np.int32], monitor: Monitor) -> NDArray[np.int32]:
    result = np.empty_like(drive)
    for row in range(0, len(drive), _ROWS_AT_ONCE):
        monitor.check()
        result[:, row : row + _ROWS_AT_ONCE] = drive[row : row + _ROWS_AT_ONCE].T
    return result


def _neighbours(
    drive: NDArray[np.int32], drive_to: NDArray[np.int32], stops: layout.Records, monitor: Monitor
) -> NDArray[np.int32]:
    every = np.arange(len(stops))
    used = every[~(stops["whole"] & (every % 2 == 1))]
    count = max(0, min(_NEIGHBOURS, len(used) - 1))
    near = np.zeros((len(stops), count), np.int32)
    places = stops["place"][used]
    for row in range(0, len(used) if count else 0, _ROWS_AT_ONCE):
        monitor.check()
        rows = np.arange(row, min(row + _ROWS_AT_ONCE, len(used)))
        both_ways = drive[places[rows]].astype(np.float32) + drive_to[places[rows]]
        apart = both_ways.take(places, axis=1)
        apart[np.arange(len(rows)), rows] = np.inf
        closest = np.argpartition(apart, count - 1, axis=1)[:, :count]
        order = np.argsort(np.take_along_axis(apart, closest, axis=1), axis=1, kind="stable")
        near[used[rows]] = used[np.take_along_axis(closest, order, axis=1)]
    return near


def _hubs(problem: Problem) -> NDArray[np.int64]:
    if problem.handover.anywhere:
        return np.arange(problem.place_count, dtype=np.int64)
    return np.array(sorted(set(problem.handover.points)), dtype=np.int64)
