"""Routes that begin at their first stop or end at their last, as ones with an end that is free."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.problem import Problem

OPEN = -1  # As a truck's start or end, until `with_open_ends` has given it a place.


def with_open_ends(problem: Problem) -> Problem:
    """The problem with two more places, if a truck needs them: one to leave, and one to reach.

    Neither is a shortcut, since the way into the one and out of the other is as long as any.
    """
    if all(OPEN not in (truck.start, truck.end) for truck in problem.trucks):
        return problem
    start, end = problem.place_count, problem.place_count + 1
    trucks = tuple(
        replace(t, start=start if t.start == OPEN else t.start, end=end if t.end == OPEN else t.end)
        for t in problem.trucks
    )
    profiles = tuple(
        replace(
            profile,
            durations=_widened(profile.durations),
            distances=None if profile.distances is None else _widened(profile.distances),
            costs=None if profile.costs is None else _widened(profile.costs),
        )
        for profile in problem.all_profiles
    )
    return replace(
        problem,
        durations=profiles[0].durations,
        profiles=profiles,
        trucks=trucks,
        has_open_ends=True,
        road_graph=None,
        place_names=problem.place_names
        and (*problem.place_names, "its first stop", "its last stop"),
    )


def _widened(matrix: NDArray[np.int32]) -> NDArray[np.int32]:
    wide = np.pad(matrix, (0, 2), constant_values=matrix.max())
    wide[-2, :] = wide[:, -1] = 0
    return wide
