"""Theorems 3 and 4 from end to end: guess B, serve the heavy loads, then the light ones.

The proof's ρ is so large that few trucks get any work. So a ladder of guesses and cuts is tried,
and the caller keeps the best. The proof's own ρ is on the ladder at every guess, and one guess is
within a factor of two of the optimum, so the guarantee stands.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial

from mdar_gui.model.problem import Problem
from mdar_gui.solver.paper.crews import Crew, common_capacity
from mdar_gui.solver.paper.loads import Load, Tour, load_of
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.one_preemptive_tour import Grouping, one_preemptive_tour
from mdar_gui.solver.paper.partial import Cut, GuessTooLow, Partial, TourOf
from mdar_gui.solver.paper.schedule import Schedule
from mdar_gui.solver.paper.tour_cutting import cut_between_trips, cut_evenly, proven_patience
from mdar_gui.solver.paper.weighted import PreProc, heavy_and_light

_TRIPS_PER_TRUCK = (2, 1, 4)  # One tour is drawn for each.
_LITTLE_PATIENCE = 2


def schedules(
    problem: Problem, metric: Metric, crew: Crew, grouping: Grouping
) -> Iterator[Schedule]:
    """One schedule for each rung of the ladder, the likeliest to be good first.

    Parcels of one size are first served one by one. If several go between the same places, section
    3.3 is tried on them too, since only that makes the guarantee independent of their number.
    """
    capacity = common_capacity(problem, crew)
    heavy, light = heavy_and_light(problem, crew.parcels, capacity, metric.pace)
    amounts = problem.amounts[list(crew.parcels)]
    if len(light) < len(crew.parcels) and (amounts == amounts[0]).all():
        singles = [load_of(problem, [parcel]) for parcel in crew.parcels]
        yield from _ladder(problem, metric, crew, grouping, [], singles)
    yield from _ladder(problem, metric, crew, grouping, heavy, light)


def _ladder(
    problem: Problem,
    metric: Metric,
    crew: Crew,
    grouping: Grouping,
    heavy: list[Load],
    light: list[Load],
) -> Iterator[Schedule]:
    capacity = common_capacity(problem, crew)
    preproc = PreProc(problem, metric)

    def tours(trips_per_truck: int) -> TourOf:
        @cache
        def tour_of(loads: tuple[Load, ...], trucks: int) -> Tour:
            # No trip may hold more than a truck's share, or service could not be spread. That adds
            # O(q) rides' length to the tour, which the analysis already allows.
            most = math.ceil(len(loads) / (trucks * trips_per_truck))
            return one_preemptive_tour(
                metric, loads, grouping(loads), capacity, problem.handover, loads_per_trip=most
            )

        return tour_of

    draws = [tours(count) for count in _TRIPS_PER_TRUCK]
    rungs: list[tuple[TourOf, Cut]] = [
        *((tour_of, cut_between_trips) for tour_of in draws),
        (draws[0], partial(cut_evenly, patience=proven_patience(len(light)))),
        (draws[0], partial(cut_evenly, patience=_LITTLE_PATIENCE)),
    ]
    ladder = guesses(problem, metric, crew.trucks, heavy + light)
    for tour_of, cut in rungs if light else rungs[:1]:
        for guess in ladder:
            with suppress(GuessTooLow):
                sharing = Partial(problem, metric, guess, tour_of, cut)
                yield preproc.serve(crew.trucks, heavy, guess) + sharing.serve_all(
                    crew.trucks, light
                )


def guesses(
    problem: Problem, metric: Metric, trucks: Sequence[int], loads: Sequence[Load]
) -> list[float]:
    """Values of B, halving from one at which every truck is near everything.

    Larger ones would give the same schedule. The last still reaches the farthest stop.
    """
    depots = list({problem.trucks[truck].start for truck in trucks})
    ends = list({place for load in loads for place in (load.source, load.target)})
    table = metric.table(depots, ends + depots)
    least = max(float(table.min(axis=0).max()), 1)
    ladder = [float(table.max()) / 2]
    while ladder[-1] / 2 >= least:
        ladder.append(ladder[-1] / 2)
    return ladder
