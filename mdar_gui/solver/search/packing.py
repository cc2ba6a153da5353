"""Lay a problem out as the arrays that the kernels read."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import FOREVER, Window, merge_windows
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.problem import Parcel, ParcelEnd, Problem
from mdar_gui.solver.common.lone_parcel import IdleFleet
from mdar_gui.solver.search.state import arrays
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Records

_NEIGHBOURS = 64
_CROWD = 8
_ROWS_AT_ONCE = 256  # Bounds both the memory in use and the wait for a stop.
_SMALLEST_GROUP = 8


def pack(problem: Problem, monitor: Monitor) -> ProblemArrays:
    binding = (problem.amounts.sum(axis=0) > problem.capacities).any(axis=0)
    amounts = np.ascontiguousarray(problem.amounts[:, binding])
    parcels, stops, windows = _stops(problem, takes_room=amounts.sum(axis=1) > 0)
    places = _places_in_order(problem, stops, monitor)
    numbers = np.argsort(places)
    rules = _rules(problem, stops, windows)
    stops["place"] = numbers[stops["place"]]
    legs, high_legs = _legs(problem.durations, places, monitor)
    trucks = [
        (*numbers[[t.start, t.end]], *(min(at, FOREVER) - problem.day_start for at in t.shift))
        for t in problem.trucks
    ]
    return ProblemArrays(
        rules=rules,
        legs=legs,
        high_legs=high_legs,
        trucks=np.array(trucks, arrays.TRUCK),
        parcels=parcels,
        stops=stops,
        windows=windows,
        amounts=amounts,
        capacities=np.ascontiguousarray(problem.capacities[:, binding]),
        can_carry=np.ascontiguousarray(problem.can_carry),
        neighbours=_neighbours(legs, high_legs, stops["place"], monitor),
        hubs=numbers[problem.hubs],
        places=places,
        numbers=numbers,
    )


def _rules(problem: Problem, stops: Records, windows: NDArray[np.int64]) -> Records:
    handover, rules = problem.handover, np.zeros(1, arrays.RULES)
    limit = min(arrays.MAX_HANDOVERS, handover.max_per_parcel or arrays.MAX_HANDOVERS)
    rules["handling"] = handover.service
    rules["max_handovers"] = limit if handover.possible else 0
    rules["anywhere"] = handover.anywhere
    rules["has_clock"] = problem.has_clock
    rules["has_skills"] = not problem.can_carry.all()
    farthest = int(problem.durations[problem.trucks[0].start, stops["place"]].max())
    work = stops["service"].max() + stops["service"].sum() // len(problem.trucks)
    last_shift = max(truck.shift.opens for truck in problem.trucks) - problem.day_start
    rules["rough_makespan"] = farthest + work + max(windows[:, 0].max(), last_shift)
    return rules


def _stops(
    problem: Problem, takes_room: NDArray[np.bool_]
) -> tuple[Records, Records, NDArray[np.int64]]:
    parcels, windows, fleet = [], [(0, NEVER - 1)], IdleFleet(problem)
    stops: list[tuple[int, ...]] = []
    start = problem.day_start
    crowds = Counter(end.place for p in problem.parcels for end in (p.pickup, p.delivery))
    for index, parcel in enumerate(problem.parcels):
        job = None if takes_room[index] else _as_job(parcel)
        ends = {arrays.PICKUP: parcel.pickup, arrays.DELIVERY: parcel.delivery}
        first, last = len(stops), len(stops) + (0 if job else 1)
        ride = problem.durations[parcel.pickup.place, parcel.delivery.place]
        parcels.append((first, last, ride, fleet.least_handovers(index)))
        for kind, end in ({arrays.JOB: job} if job else ends).items():
            own = [(a - start, b - start) for a, b in merge_windows(end.windows)]
            span = (len(windows), len(windows) + len(own) - 1) if own else (0, 0)
            windows += own
            partner, crowded = first + last - len(stops), crowds[end.place] > _CROWD
            stops.append((end.place, end.service, index, partner, *span, kind, crowded))
    return np.array(parcels, arrays.PARCEL), np.array(stops, arrays.STOP), np.array(windows)


def _as_job(parcel: Parcel) -> ParcelEnd | None:
    """Both ends as one stop, if they are at one place and their windows give no cause to part."""
    pickup, delivery = parcel.pickup, parcel.delivery
    if pickup.place != delivery.place:
        return None
    job = replace(pickup, service=pickup.service + delivery.service)
    if not delivery.windows:
        return None if pickup.windows and delivery.service else job
    if pickup.windows != delivery.windows or len(pickup.windows) > 1:
        return None
    opens, closes = pickup.windows[0]
    starts = Window(opens, closes - pickup.service)
    return replace(job, windows=(starts,)) if starts.opens <= starts.closes else None


def _places_in_order(problem: Problem, stops: Records, monitor: Monitor) -> NDArray[np.int64]:
    """The pickups, the deliveries, and the rest; within each, close places together."""
    durations, kinds = problem.durations, np.full(problem.place_count, 2)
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


def _legs(
    durations: NDArray[np.int32], places: NDArray[np.int64], monitor: Monitor
) -> tuple[Records, Records]:
    """Sixteen bits a drive keep most of what a move reads in the cache."""
    legs = np.empty(durations.shape, arrays.LEG)
    high_legs = np.empty(durations.shape if durations.max() >> 16 else (0, 0), arrays.LEG)
    for rows in _chunks(len(places), monitor):
        drives = durations[places[rows]].take(places, axis=1)
        for part, shift in ((legs, 0), (high_legs, 16)):
            if len(part):
                part["outward"][rows] = bits = (drives >> shift).astype(np.uint16)
                part["inward"][:, rows] = bits.T
    return legs, high_legs


def _neighbours(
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
