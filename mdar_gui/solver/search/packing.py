"""Lay a problem out as the arrays that the kernels read."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import FOREVER, Window, common_windows, merge_windows
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.problem import UNLIMITED, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.profiles import pace_of
from mdar_gui.solver.common.lone_parcel import IdleFleet
from mdar_gui.solver.search.packed_matrices import legs_of, neighbours_of, places_in_order
from mdar_gui.solver.search.packed_rates import rates_of
from mdar_gui.solver.search.state import arrays
from mdar_gui.solver.search.state.arrays import NEVER, ProblemArrays, Records

_CROWD = 8


class _Windows:
    """One list for stops and breaks. Window 0 is always open."""

    def __init__(self, day_start: int) -> None:
        self._day_start, self.rows = day_start, [(0, NEVER - 1)]

    def add(self, windows: Iterable[Window]) -> tuple[int, int]:
        """The first and the last row of these."""
        own = [(a - self._day_start, b - self._day_start) for a, b in merge_windows(windows)]
        self.rows += own
        return (len(self.rows) - len(own), len(self.rows) - 1) if own else (0, 0)


def pack(problem: Problem, monitor: Monitor) -> ProblemArrays:
    break_loads = _break_loads(problem)
    has_break_loads = (break_loads < UNLIMITED).any()
    least_room = np.minimum(problem.capacities, break_loads.min(axis=1, initial=UNLIMITED))
    binding = (problem.peak_amounts.sum(axis=0) > least_room).any(axis=0)
    amounts = np.ascontiguousarray(problem.amounts[:, binding])
    windows = _Windows(problem.day_start)
    parcels, stops, ends = _stops(problem, amounts.sum(axis=1) > 0, windows)
    profiles = sorted({truck.profile for truck in problem.trucks})
    own = [problem.all_profiles[profile] for profile in profiles]
    matrices = [profile.durations for profile in own]
    needs_metres = any(t.max_metres is not None or t.costs.per_km for t in problem.trucks)
    places = places_in_order(matrices[0], stops, monitor)
    numbers = np.argsort(places)
    legs, high_legs = legs_of(matrices, places, monitor)
    rules = _rules(problem, stops, ends, is_one_matrix=len(matrices) == 1 and not len(high_legs))
    rates, rules["money_per_second"] = rates_of(problem, has_setup=_has_setup(problem, ends))
    stops["place"] = numbers[stops["place"]]
    types = sorted({truck.type for truck in problem.trucks} if any(e.by_type for e in ends) else ())
    typed = [[(own.setup, own.service) for own in (e.for_type(t) for e in ends)] for t in types]
    jobs = np.stack(problem.job_amounts, axis=1)[:, :, binding]
    return ProblemArrays(
        rules=rules,
        legs=legs,
        high_legs=high_legs,
        distances=_matrices([p.distances for p in own], places, is_needed=needs_metres),
        prices=_matrices([p.costs for p in own], places, is_needed=True),
        rates=rates,
        trucks=_trucks(problem, numbers, profiles, types),
        breaks=_breaks(problem, windows),
        may_visit=_may_visit(problem, places),
        parcels=parcels,
        stops=stops,
        tasks=np.array(typed, arrays.TASK).reshape(len(types), len(stops)),
        windows=np.array(windows.rows),
        amounts=amounts,
        job_amounts=np.ascontiguousarray(jobs if jobs.any() else jobs[:0]),
        break_loads=np.ascontiguousarray(break_loads[: None if has_break_loads else 0, :, binding]),
        capacities=np.ascontiguousarray(problem.capacities[:, binding]),
        can_carry=np.ascontiguousarray(problem.can_carry),
        neighbours=neighbours_of(legs, high_legs, stops["place"], monitor),
        hubs=numbers[problem.hubs],
        places=places,
        numbers=numbers,
    )


def without_handovers(data: ProblemArrays) -> ProblemArrays:
    rules = data.rules.copy()
    rules["max_handovers"] = 0
    return data._replace(rules=rules)


def finishing_by(data: ProblemArrays, makespan: int) -> ProblemArrays:
    rules, trucks = data.rules.copy(), data.trucks.copy()
    rules["has_clock"], trucks["closes"] = True, np.minimum(trucks["closes"], makespan)
    return data._replace(rules=rules, trucks=trucks)


def _rules(
    problem: Problem, stops: Records, ends: Sequence[ParcelEnd], *, is_one_matrix: bool
) -> Records:
    handover, rules = problem.handover, np.zeros(1, arrays.RULES)
    limit = min(arrays.MAX_HANDOVERS, handover.max_per_parcel or arrays.MAX_HANDOVERS)
    rules["handling"], rules["handover_setup"] = handover.service, handover.setup
    rules["slack"], rules["anywhere"] = handover.slack, handover.anywhere
    rules["max_handovers"] = limit if handover.possible else 0
    has_setup = _has_setup(problem, ends)
    rules["is_plain"] = (
        is_one_matrix and not has_setup and all(t.speed == 1 for t in problem.trucks)
    )
    rules["has_duty"] = has_duty = any(truck.costs.per_duty_hour for truck in problem.trucks)
    rules["has_clock"] = problem.has_clock or problem.has_limits or has_duty
    rules["has_costs"] = problem.has_costs or has_setup or any(t.speed != 1 for t in problem.trucks)
    rules["wants_cheapest"] = problem.objective is Objective.COST
    rules["has_skills"] = not problem.can_carry.all()
    rules["priority"] = sum(parcel.priority for parcel in problem.parcels)
    farthest = int(problem.least_durations[problem.trucks[0].start, stops["place"]].max())
    seconds = stops["service"] + stops["setup"] * ~stops["crowded"]
    opens = [truck.shift.opens for truck in problem.trucks]
    opens += [window.opens for end in ends for window in end.windows]
    work = seconds.max() + seconds.sum() // len(problem.trucks)
    rules["rough_makespan"] = farthest + work + max(opens) - problem.day_start
    return rules


def _has_setup(problem: Problem, ends: Sequence[ParcelEnd]) -> bool:
    return bool(problem.handover.setup or any(end.setup or end.by_type for end in ends))


def _trucks(
    problem: Problem, numbers: NDArray[np.int64], profiles: list[int], types: list[str]
) -> Records:
    def record(truck: Truck) -> tuple[int, ...]:
        opens, closes = (min(time, FOREVER) - problem.day_start for time in truck.shift)
        limits = (truck.max_tasks, _most_matrix_seconds(truck), truck.max_metres)
        return (
            *numbers[[truck.start, truck.end]],
            opens,
            closes,
            profiles.index(truck.profile) * problem.place_count,
            pace_of(truck.speed),
            types.index(truck.type) if types else 0,
            len(truck.breaks),
            truck.has_limits or truck.places is not None,
            *(NEVER if limit is None else min(limit, NEVER) for limit in limits),
        )

    return np.array(list(map(record, problem.trucks)), arrays.TRUCK)


def _most_matrix_seconds(truck: Truck) -> int | None:
    if truck.max_driving is None:
        return None
    most = math.ceil((truck.max_driving + 1) * truck.speed)
    while math.floor(most / truck.speed) > truck.max_driving:
        most -= 1
    return most


def _breaks(problem: Problem, windows: _Windows) -> Records:
    breaks = np.zeros((len(problem.trucks), _most_breaks(problem)), arrays.BREAK)
    for own, truck in zip(breaks, problem.trucks, strict=True):
        for number, rest in enumerate(truck.breaks):
            shift = [Window(truck.shift.opens, 2 * FOREVER)]
            own[number] = windows.add(common_windows(rest.windows or [Window()], shift) or shift)
    return breaks


def _break_loads(problem: Problem) -> NDArray[np.int64]:
    loads = np.full((len(problem.trucks), _most_breaks(problem), problem.unit_count), UNLIMITED)
    for own, truck in zip(loads, problem.trucks, strict=True):
        for row, rest in zip(own, truck.breaks, strict=False):
            row[: len(rest.max_load)] = rest.max_load[: len(row)]
    return loads


def _most_breaks(problem: Problem) -> int:
    return max(len(truck.breaks) for truck in problem.trucks)


def _may_visit(problem: Problem, places: NDArray[np.int64]) -> NDArray[np.bool_]:
    if all(truck.places is None for truck in problem.trucks):
        return np.zeros((0, 0), np.bool_)
    allowed = (places if truck.places is None else list(truck.places) for truck in problem.trucks)
    return np.array([np.isin(places, own) for own in allowed])


def _matrices(
    own: Sequence[NDArray[np.int32] | None], places: NDArray[np.int64], *, is_needed: bool
) -> NDArray[np.int32]:
    """One profile's below the other's, with zeros for one that has none."""
    if not is_needed or all(matrix is None for matrix in own):
        return np.zeros((0, 0), np.int32)
    zeros = np.zeros((len(places), len(places)), np.int32)
    return np.concatenate([zeros if m is None else m[places].take(places, axis=1) for m in own])


def _stops(
    problem: Problem, takes_room: NDArray[np.bool_], windows: _Windows
) -> tuple[Records, Records, list[ParcelEnd]]:
    parcels, fleet, tasks = [], IdleFleet(problem), list[ParcelEnd]()
    stops: list[tuple[int, ...]] = []
    crowds = Counter(end.place for p in problem.parcels for end in (p.pickup, p.delivery))
    for index, parcel in enumerate(problem.parcels):
        job = None if takes_room[index] else _as_job(parcel, problem)
        ends = {arrays.PICKUP: parcel.pickup, arrays.DELIVERY: parcel.delivery}
        first, last = len(stops), len(stops) + (0 if job else 1)
        ride = problem.least_durations[parcel.pickup.place, parcel.delivery.place]
        parcels.append((first, last, ride, parcel.priority, fleet.least_handovers(index)))
        for kind, end in ({arrays.JOB: job} if job else ends).items():
            times, count = (end.least_setup, end.least_service), 2 if job and not parcel.job else 1
            partner, crowded = first + last - len(stops), crowds[end.place] > _CROWD
            span = windows.add(end.windows)
            stops.append((end.place, *times, count, index, partner, *span, kind, crowded))
            tasks.append(end)
    return np.array(parcels, arrays.PARCEL), np.array(stops, arrays.STOP), tasks


def _as_job(parcel: Parcel, problem: Problem) -> ParcelEnd | None:
    """Both ends as one stop, if they are at one place and their windows give no cause to part."""
    pickup, delivery = parcel.pickup, parcel.delivery
    if parcel.job is not None:
        return pickup
    if pickup.place != delivery.place or pickup.by_type or delivery.by_type:
        return None
    job = replace(pickup, service=pickup.service + delivery.service)
    if not delivery.windows:
        return None if pickup.windows and delivery.service else job
    if pickup.windows != delivery.windows or len(pickup.windows) > 1:
        return None
    opens, closes = pickup.windows[0]
    starts = Window(opens, closes - pickup.service)
    is_exact = starts.opens <= starts.closes and not (pickup.setup or problem.has_breaks)
    return replace(job, windows=(starts,)) if is_exact else None
