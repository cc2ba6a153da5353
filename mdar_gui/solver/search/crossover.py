"""Join one plan's collecting to another's delivering.

Before and after a meeting, the trucks solve two problems that hardly depend on each other, and a
run that is lucky with one is seldom lucky with both.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from mdar_gui.model.plan import Routes, Step
from mdar_gui.solver.search.state.arrays import NONE, Solution

_POWER = 20  # Of the mean by which the trucks' times in one half are judged.


class _Halves(NamedTuple):
    hub: int
    before: float
    after: float


def best_parents(solutions: Sequence[Solution]) -> list[tuple[int, int]]:
    """Pairs that meet at one hub: whose first half, whose second. The best pair first."""
    halves = [_halves(solution) for solution in solutions]
    pairs = [
        (a, b) for a, b in permutations(range(len(solutions)), 2) if halves[a].hub == halves[b].hub
    ]
    return sorted(pairs, key=lambda pair: halves[pair[0]].before + halves[pair[1]].after)


def crossed(first: Routes, second: Routes) -> Routes:
    """Routes that may lack some stops and repeat others, as `outline_of` allows."""
    return [
        [*early[: _first_visit(early)], *late[_first_visit(late) :]]
        for early, late in zip(first, second, strict=True)
    ]


def _first_visit(steps: Sequence[Step]) -> int:
    visits = (at for at, step in enumerate(steps) if step.action.hands_over)
    return next(visits, len(steps))


def _halves(solution: Solution) -> _Halves:
    used = solution.trips["truck"] != NONE
    trips, starts = solution.trips[used], solution.slots["place"][used, 0]
    later, work = trips["before"] != NONE, trips["driving"] + trips["service"]
    hubs = Counter(starts[later].tolist()).most_common(1)
    before, after = (
        float(np.linalg.norm(np.bincount(trips["truck"], work * half), _POWER))
        for half in (~later, later)
    )
    return _Halves(hubs[0][0] if hubs else NONE, before, after)
