"""The matrices as the kernels read them, and what is near to what."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.monitor import Monitor
from mdar_gui.solver.search.state import arrays
from mdar_gui.solver.search.state.arrays import Records

_NEIGHBOURS = 64
_ROWS_AT_ONCE = 256  # Bounds both the memory in use and the wait for a stop.
_SMALLEST_GROUP = 8


def places_in_order(
    durations: NDArray[np.int32], stops: Records, monitor: Monitor
) -> NDArray[np.int64]:
    """The pickups, the deliveries, and the rest; within each, close places together."""
    kinds = np.full(len(durations), 2)
    kinds[stops["place"]] = stops["kind"] == arrays.DELIVERY
    groups, ordered = [np.flatnonzero(kinds == kind) for kind in (2, 1, 0)], []
    while groups:
        monitor.check()
        group = groups.pop()
        if len(group) <= _SMALLEST_GROUP:
            ordered.append(group)
            continue
        one_end = group[durations[group[0], group].argmax()]
        other_end = group[durations[one_end, group].argmax()]
        along = durations[one_end, group].astype(np.int64) - durations[other_end, group]
        groups += np.array_split(group[np.argsort(along, kind="stable")], 2)
    return np.concatenate(ordered)


def legs_of(
    profiles: Sequence[NDArray[np.int32]], places: NDArray[np.int64], monitor: Monitor
) -> tuple[Records, Records]:
    """Sixteen bits a drive keep most of what a move reads in the cache."""
    count = len(places)
    legs = np.empty((len(profiles) * count, count), arrays.LEG)
    is_long = any(durations.max() >> 16 for durations in profiles)
    high_legs = np.empty(legs.shape if is_long else (0, 0), arrays.LEG)
    for at, durations in enumerate(profiles):
        for rows in _chunks(count, monitor):
            drives = durations[places[rows]].take(places, axis=1)
            for part, shift in ((legs, 0), (high_legs, 16))[: 1 + is_long]:
                own = part[at * count : (at + 1) * count]
                own["outward"][rows] = bits = (drives >> shift).astype(np.uint16)
                own["inward"][:, rows] = bits.T
    return legs, high_legs


def neighbours_of(
    legs: Records, high_legs: Records, places: NDArray[np.int64], monitor: Monitor
) -> NDArray[np.int32]:
    count = min(_NEIGHBOURS, len(places) - 1)
    neighbours = np.zeros((len(places), count), np.int32)
    for rows in _chunks(len(places) if count else 0, monitor):
        both_ways = _round_trips(legs, places[rows])
        if len(high_legs):
            both_ways += _round_trips(high_legs, places[rows]) * 2**16
        apart = both_ways.take(places, axis=1)
        np.fill_diagonal(apart[:, rows], np.inf)
        closest = np.argpartition(apart, count - 1, axis=1)[:, :count]
        order = np.argsort(np.take_along_axis(apart, closest, axis=1), axis=1, kind="stable")
        neighbours[rows] = np.take_along_axis(closest, order, axis=1)
    return neighbours


def _round_trips(legs: Records, places: NDArray[np.int64]) -> NDArray[np.float32]:
    both = legs.view(np.uint32)[places]  # Several times as quick as reading the two fields.
    return np.asarray((both & 0xFFFF) + (both >> 16), np.float32)


def _chunks(rows: int, monitor: Monitor) -> Iterator[slice]:
    for row in range(0, rows, _ROWS_AT_ONCE):
        monitor.check()
        yield slice(row, row + _ROWS_AT_ONCE)
