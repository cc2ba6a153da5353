"""Shapes for the search to start from: who meets whom, and where.

The first hand-over rarely pays, as two trucks must both detour for it, while the hundredth is
nearly free. Moves alone therefore seldom find a meeting; the search has to start with one.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.plan import Action, BreakTimes, Routes, Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule
from mdar_gui.solver.common.lone_parcel import IdleFleet
from mdar_gui.solver.search.annealer import Outcome
from mdar_gui.solver.search.outlines import Outline, break_times_in, outline_of, through_hubs
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays

WARM = 0.55  # The stage from which an earlier plan goes on.
_SAMPLE = 400  # Parcels by which hubs are judged.
_CENTRES = 4
_MOSTLY_LOCAL = 0.6  # What two hubs must cut the reach of one to, to be tried before it.


class Start(NamedTuple):
    """`meeting` says that most trucks hand over many parcels; `stage` is where cooling begins.

    With `general`, no search or schedule for a special shape is used, even if the outline has that
    shape. With `shrinks`, a run that goes by cost tries to do with fewer trucks.
    """

    outline: Outline
    meeting: bool
    stage: float = 0.0
    general: bool = False
    shrinks: bool = False


def start_from_routes(
    problem: Problem,
    data: ProblemArrays,
    routes: Routes,
    stage: float,
    break_times: BreakTimes | None = None,
) -> Start:
    return Start(outline_of(problem, data, routes, break_times), is_a_meeting(routes), stage)


def start_from_outcome(
    problem: Problem, data: ProblemArrays, outcome: Outcome, stage: float
) -> Start:
    break_times = break_times_in(problem, outcome.solution)
    return start_from_routes(problem, data, outcome.routes(data), stage, break_times)


def without_meetings(problem: Problem) -> Outline:
    return through_hubs(problem, [[] for _ in problem.trucks])


def is_a_meeting(routes: Routes) -> bool:
    """Whether so many parcels change trucks that those who meet all but wait for each other."""
    counts = Counter(step.action for steps in routes for step in steps)
    return counts[Action.LOAD] > max(counts[Action.PICKUP] / 5, len(routes))


def meetings(problem: Problem, day_length: int) -> list[Outline]:
    """Different outlines, the most promising first. `day_length` is that of some plan."""
    ends = [(parcel.pickup.place, parcel.delivery.place) for parcel in problem.parcels]
    rides = [(source, target) for source, target in ends if source != target]
    if not (problem.handover.possible and rides and len(problem.trucks) > 1):
        return []
    sources, targets = np.array(rides[:: 1 + len(rides) // _SAMPLE]).T
    inward = problem.durations[np.ix_(sources, problem.hubs)].T.astype(np.float32)
    outward = problem.durations[np.ix_(problem.hubs, targets)].astype(np.float32)
    # Squares, since it is the outlying stops that hold a meeting up.
    reach = inward**2 + outward**2
    outlines: list[Outline] = []
    for wishes in _shapes(problem, reach):
        visits = [
            hubs if hubs and _can_attend(problem, truck, hubs, day_length) else []
            for truck, hubs in enumerate(wishes)
        ]
        outline = through_hubs(problem, visits)
        if sum(map(bool, visits)) > 1 and outline not in outlines:
            outlines.append(outline)
    return outlines


def _shapes(problem: Problem, reach: NDArray[np.float32]) -> Iterator[list[list[int]]]:
    """Each truck's list of hubs, for one shape after another."""
    trucks, durations = problem.trucks, problem.durations
    if any(truck.places is not None for truck in trucks):
        # Those between two zones go to and fro, once for each hand-over of the longest relay.
        most = max(map(IdleFleet(problem).least_handovers, range(len(problem.parcels))))
        borders = _hubs_between_zones(problem, reach)
        yield [list(islice(cycle(hubs), most if len(hubs) > 1 else 1)) for hubs in borders]
    centre, *others = _centres(problem, reach)
    pair, pair_reach = _regional_hubs(problem, reach, 2)
    nearest_first = [sorted(pair, key=lambda hub: durations[t.start, hub]) for t in trucks]
    regional = [[hubs[:1] for hubs in nearest_first]]
    if len(trucks) >= 8:
        four, _ = _regional_hubs(problem, reach, 4)
        regional.append([[min(four, key=lambda hub: durations[t.start, hub])] for t in trucks])
    if pair_reach < _MOSTLY_LOCAL * reach.sum(axis=1).min():
        yield from regional
    yield from ([[hub]] * len(trucks) for hub in [centre, *others[:2]])
    yield [[centre, centre]] * len(trucks)
    yield from regional
    yield from ([[hub]] * len(trucks) for hub in others[2:])
    yield nearest_first
    if problem.has_windows:
        yield [[centre] * 3] * len(trucks)


def _hubs_between_zones(problem: Problem, reach: NDArray[np.float32]) -> list[list[int]]:
    """For each truck, the most central hub that it shares with each other zone."""
    hubs = problem.hubs[np.argsort(reach.mean(axis=1), kind="stable")]
    zones = np.unique(problem.may_stop, axis=0)

    def borders(own: NDArray[np.bool_]) -> list[int]:
        shared = ((zone & own)[hubs] for zone in zones if (zone != own).any())
        return sorted({int(hubs[both.argmax()]) for both in shared if both.any()})

    return list(map(borders, problem.may_stop))


def _centres(problem: Problem, reach: NDArray[np.float32]) -> list[int]:
    """The most central hubs that are not next door to each other."""
    scores = reach.mean(axis=1)
    next_door = 0.1 * np.sqrt(scores.min())
    centres: list[int] = []
    for hub in problem.hubs[np.argsort(scores, kind="stable")].tolist():
        if all(problem.durations[centre, hub] > next_door for centre in centres):
            centres.append(hub)
        if len(centres) == _CENTRES:
            break
    return centres


def _regional_hubs(
    problem: Problem, reach: NDArray[np.float32], count: int
) -> tuple[list[int], float]:
    """Hubs that share the parcels, and their total reach. Each in turn takes the best place."""
    chosen: list[int] = []
    for _ in range(2 * count):
        chosen = chosen[-(count - 1) :]
        served = reach[chosen].min(axis=0, initial=np.inf)
        chosen.append(int(np.minimum(reach, served).sum(axis=1).argmin()))
    return sorted(set(problem.hubs[chosen].tolist())), float(reach[chosen].min(axis=0).sum())


def _can_attend(problem: Problem, truck: int, hubs: Sequence[int], day_length: int) -> bool:
    """Whether the truck can be there without being late, or keeping all the others waiting."""
    route = RouteSchedule(problem, truck, [Step(Action.UNLOAD, NONE, hub) for hub in hubs])
    arrives = route.times[0].arrive - problem.day_start
    return (
        route.on_time and route.keeps_limits and max(arrives, route.drives()[-1]) <= day_length / 2
    )
