"""Speeds, set-up and rates as plain matrices and windows, for solvers without such fields."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Window
from mdar_gui.model.problem import ParcelEnd, Problem
from mdar_gui.model.profiles import at_pace, pace_of


def ends_of(problem: Problem) -> list[ParcelEnd]:
    """Parcel `p` has the entries `2p` and `2p + 1`."""
    return [end for parcel in problem.parcels for end in (parcel.pickup, parcel.delivery)]


def first_alike(problem: Problem) -> list[int]:
    """For each truck, the first one with its speed and rates, so that they can share matrices."""
    kinds = [(truck.profile, truck.speed, truck.costs) for truck in problem.trucks]
    return [kinds.index(kind) for kind in kinds]


def drives(problem: Problem, truck: int) -> NDArray[np.int64]:
    """Rounded as the product rounds them, so that a route in time there is in time here."""
    seconds = problem.profile_of(truck).durations.astype(np.int64)
    return at_pace(seconds, pace_of(problem.trucks[truck].speed))


def transits(problem: Problem, truck: int, visits: Sequence[ParcelEnd]) -> NDArray[np.int64]:
    """From leaving one visit until service can begin at another: the drive and the set-up."""
    places = [visit.place for visit in visits]
    return drives(problem, truck)[np.ix_(places, places)] + _setups(visits)


def leg_costs(problem: Problem, truck: int, visits: Sequence[ParcelEnd]) -> NDArray[np.int64]:
    """What each of the `transits` costs.

    Service, breaks and waiting belong to no leg. They count when the peer's routes are priced.
    """
    own, profile = problem.trucks[truck], problem.profile_of(truck)
    rates, seconds = own.costs, profile.durations / own.speed
    hourly = rates.per_hour * (seconds if profile.costs is None else profile.costs.astype(float))
    costs = (hourly + rates.per_duty_hour * seconds) / 3600
    if profile.distances is not None:
        costs += profile.distances / 1000 * rates.per_km
    places = [visit.place for visit in visits]
    setups = _setups(visits) * (rates.per_task_hour + rates.per_duty_hour) / 3600
    return np.rint(costs[np.ix_(places, places)] + setups).astype(np.int64)


def _setups(visits: Sequence[ParcelEnd]) -> NDArray[np.int64]:
    places = np.array([visit.place for visit in visits])
    return np.array([visit.setup for visit in visits]) * (places[:, None] != places)


def visits_by_place(problem: Problem) -> list[ParcelEnd]:
    """One for each place, with the set-up that is spent there."""
    setups = {end.place: end.setup for end in ends_of(problem)}
    return [ParcelEnd(place, setup=setups.get(place, 0)) for place in range(problem.place_count)]


def ends_after_setup(problem: Problem) -> list[ParcelEnd]:
    """`ends_of`, with windows on the start of service where they were on the start of set-up.

    At a place with several stops the set-up may not be spent, so a window keeps only the part that
    is right either way.
    """
    ends = ends_of(problem)
    stops = Counter([*(end.place for end in ends), *(truck.start for truck in problem.trucks)])

    def moved(end: ParcelEnd, window: Window) -> Window:
        certain = end.setup if stops[end.place] == 1 else 0
        return Window(window.opens + end.setup, window.closes + certain)

    return [replace(end, windows=tuple(moved(end, own) for own in end.windows)) for end in ends]
