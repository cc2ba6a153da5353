"""Theorems 3 and 4 from end to end: guess B, serve the heavy loads, then the light ones.

The proof's ρ is so large that few trucks get any work. So several guesses and cuts are tried,
and the caller keeps the best. The proof's own ρ is among them at every guess, and one guess is
within a factor of two of the optimum, so the guarantee stands.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial

from mdar_gui.model.problem import Problem
from mdar_gui.solver.paper.loads import Load, Tour, ends_of, load_of
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.one_preemptive_tour import Grouping, one_preemptive_tour
from mdar_gui.solver.paper.partial import Cut, GuessTooLow, Partial, TourOf
from mdar_gui.solver.paper.schedule import Schedule
from mdar_gui.solver.paper.subproblems import Subproblem, common_capacity
from mdar_gui.solver.paper.tour_cutting import cut_between_trips, cut_evenly, proven_loads_per_cut
from mdar_gui.solver.paper.weighted import heavy_and_light, preproc

_TRIPS_PER_TRUCK = (2, 1, 4)  # One tour is drawn for each.
_FEW_LOADS_PER_CUT = 2


def schedules(
    problem: Problem, metric: Metric, subproblem: Subproblem, grouping: Grouping
) -> Iterator[Schedule]:
    """One schedule for each tour, cut and guess, the likeliest to be good first.

    Parcels of one size are first served one by one. If several go between the same places, section
    3.3 is tried on them too, since only that makes the guarantee independent of their number.
    """
    capacity = common_capacity(problem, subproblem)
    heavy, light = heavy_and_light(problem, subproblem.parcels, capacity, metric.deadline)
    amounts = problem.amounts[list(subproblem.parcels)]
    if len(light) < len(subproblem.parcels) and (amounts == amounts[0]).all():
        singles = [load_of(problem, [parcel]) for parcel in subproblem.parcels]
        yield from _candidates(problem, metric, subproblem, grouping, [], singles)
    yield from _candidates(problem, metric, subproblem, grouping, heavy, light)


def _candidates(
    problem: Problem,
    metric: Metric,
    subproblem: Subproblem,
    grouping: Grouping,
    heavy: list[Load],
    light: list[Load],
) -> Iterator[Schedule]:
    trucks, capacity = subproblem.trucks, common_capacity(problem, subproblem)
    phase_one = preproc(problem, metric)

    def tours(trips_per_truck: int) -> TourOf:
        @cache
        def tour_of(loads: tuple[Load, ...], fleet_size: int) -> Tour:
            # No trip may hold more than a truck's share, or service could not be spread. That adds
            # O(q) rides' length to the tour, which the analysis already allows.
            most = math.ceil(len(loads) / (fleet_size * trips_per_truck))
            return one_preemptive_tour(
                metric, loads, grouping(loads), capacity, problem.handover, loads_per_trip=most
            )

        return tour_of

    draws = [tours(count) for count in _TRIPS_PER_TRUCK]
    settings: list[tuple[TourOf, Cut]] = [
        *((tour_of, cut_between_trips) for tour_of in draws),
        (draws[0], partial(cut_evenly, loads_per_cut=proven_loads_per_cut(len(light)))),
        (draws[0], partial(cut_evenly, loads_per_cut=_FEW_LOADS_PER_CUT)),
    ]
    values = guesses(problem, metric, trucks, heavy + light)
    for tour_of, cut in settings if light else settings[:1]:
        for guess in values:
            with suppress(GuessTooLow):
                first = phase_one(guess).serve_some(trucks, heavy)
                yield first + Partial(problem, metric, guess, tour_of, cut).serve_all(trucks, light)


def guesses(
    problem: Problem, metric: Metric, trucks: Sequence[int], loads: Sequence[Load]
) -> list[float]:
    """Values of B, halving from one at which every truck is near everything.

    Larger ones would give the same schedule. The last still reaches the farthest stop.
    """
    depots = list({problem.trucks[truck].start for truck in trucks})
    ends = list(set(ends_of(loads)))
    table = metric.table(depots, ends + depots)
    least = max(float(table.min(axis=0).max()), 1)
    values = [float(table.max()) / 2]
    while values[-1] / 2 >= least:
        values.append(values[-1] / 2)
    return values
