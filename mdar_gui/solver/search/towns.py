"""Lay a day out for the kernels of two halves."""

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.monitor import Monitor
from mdar_gui.solver.search.kernels.halves.layout import LEG, Town
from mdar_gui.solver.search.kernels.layout import Day

_LONGEST_LEG = np.iinfo(np.uint16).max
_ROWS_AT_ONCE = 128
_SMALLEST_GROUP = 8


def town_of(day: Day, monitor: Monitor) -> Town:
    order = _places_in_order(day, monitor)
    numbers = np.argsort(order)
    legs = np.empty(day.drive.shape, LEG)
    for row in range(0, len(order), _ROWS_AT_ONCE):
        monitor.check()
        rows = slice(row, row + _ROWS_AT_ONCE)
        for way, drives in (("outward", day.drive), ("inward", day.drive_to)):
            legs[way][rows] = np.minimum(drives[order[rows]], _LONGEST_LEG).take(order, axis=1)
    stops, trucks = day.stops.copy(), day.trucks.copy()
    for places in (stops["place"], trucks["start"], trucks["end"]):
        places[:] = numbers[places]
    return Town(
        day.rules, legs, trucks, stops, day.amounts, day.capacity, day.carriers, day.near, numbers
    )


def _places_in_order(day: Day, monitor: Monitor) -> NDArray[np.int64]:
    """The pickups, the deliveries, and the rest; within each, close places together."""
    kinds = np.full(len(day.drive), 2)
    kinds[day.stops["place"][1::2]], kinds[day.stops["place"][::2]] = 1, 0
    groups, ordered = [np.flatnonzero(kinds == kind) for kind in (2, 1, 0)], []
    while groups:
        monitor.check()
        group = groups.pop()
        if len(group) <= _SMALLEST_GROUP:
            ordered.append(group)
            continue
        one_end = group[day.drive[group[0], group].argmax()]
        other_end = group[day.drive[one_end, group].argmax()]
        along = day.drive[one_end, group].astype(np.int64) - day.drive[other_end, group]
        groups += np.array_split(group[np.argsort(along, kind="stable")], 2)
    return np.concatenate(ordered)
