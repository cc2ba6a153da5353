"""Speeds and set-up as plain matrices and windows, for solvers that have no field for them."""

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
    """For each truck, the first one that drives as it does, so that they can share a matrix."""
    kinds = [(truck.profile, truck.speed) for truck in problem.trucks]
    return [kinds.index(kind) for kind in kinds]


def drives(problem: Problem, truck: int) -> NDArray[np.int64]:
    """Rounded as the product rounds them, so that a route in time there is in time here."""
    seconds = problem.profile_of(truck).durations.astype(np.int64)
    return at_pace(seconds, pace_of(problem.trucks[truck].speed))


def transits(problem: Problem, truck: int, visits: Sequence[ParcelEnd]) -> NDArray[np.int64]:
    """From leaving one visit until service can begin at another: the drive and the set-up."""
    places = np.array([visit.place for visit in visits])
    setups = np.array([visit.setup for visit in visits]) * (places[:, None] != places)
    return drives(problem, truck)[np.ix_(places, places)] + setups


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
