"""VROOM on a working day, as the repair step of a search that ruins and recreates.

With windows, a single run on shorter shifts fails too often, and a run on the whole fleet is slow.
So routes that leave parcels out are kept and worked on. Each probe frees some parcels of a few
trucks near one that is out, and VROOM puts back what it can and improves those routes.
"""

from collections import Counter
from itertools import pairwise
from random import Random

from benchmarks.peers.incumbent import Incumbent
from benchmarks.peers.transit import ends_of
from benchmarks.peers.vroom_model import Part, VroomModel
from benchmarks.peers.vroom_starts import parcels_near, trimmed
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Routes
from mdar_gui.model.problem import Problem

# A cut is a share of the way from the best makespan down to what the last window allows.
_COLD_CUT, _FIRST_CUT, _LEAST_CUT = 0.7, 0.4, 0.02
_TOO_FULL = 0.15  # If insertion leaves out this share, the first run has the whole shifts.
_PATIENCE = 25  # Probes in a row that place no more, after which a cut is halved.
_TRUCKS, _FREED, _WAITING = (1, 3), (3, 15), 10  # In a probe; the last are parcels that were out.
_LEVEL = 0  # VROOM's exploration level.
_RUN_SHARE = 0.3  # Of the time, at most, for one run.
_SLACK = 0.01  # Routes that serve as much may drive this much longer, to leave a local optimum.
_TOP_PRIORITY = 100  # VROOM takes no higher.


def improve(best: Incumbent) -> None:
    search, floor = _Search(best), _last_window(best.problem)

    def aim(cut: float) -> Seconds:
        return best.plan.makespan - max(1, int(cut * (best.plan.makespan - floor)))

    if len(best.plan.left_out) > _TOO_FULL * len(best.problem.parcels):
        routes = search.cold(None)
    else:
        routes = search.reach(search.cold(makespan := aim(_COLD_CUT)), makespan)
    routes = search.fill(routes)
    cut = _FIRST_CUT
    while best.seconds_left > 0:
        routes = search.reach(routes, makespan := aim(cut))
        if best.plan.makespan > makespan:
            cut = cut / 2 if cut > _LEAST_CUT else _FIRST_CUT


def _last_window(problem: Problem) -> Seconds:
    """About the shortest makespan that the windows allow."""
    depots = [truck.end for truck in problem.trucks]
    homes = [
        min(end.windows).opens + end.service + int(problem.durations[end.place, depots].min())
        for end in ends_of(problem)
        if end.windows
    ]
    return max([problem.day_start, *homes]) - problem.day_start


class _Search:
    """Without a makespan to reach, priorities count. With one, every parcel is to be served."""

    def __init__(self, best: Incumbent) -> None:
        self._best, self._model, self._chance = best, VroomModel(best), Random(best.seed)
        self._priorities = [parcel.priority for parcel in best.problem.parcels]
        self._misses: Counter[int] = Counter()

    def cold(self, makespan: Seconds | None) -> Routes:
        """From VROOM's own heuristics, a priority at a time, so that the first get short routes."""
        routes, trucks = None, range(len(self._best.problem.trucks))
        for least in sorted(set(self._priorities), reverse=True):
            offered = {at: own for at, own in enumerate(self._priorities) if own >= least}
            routes = self._solve(makespan, routes, Part(trucks, offered))
            self._offer(routes)
        return routes or self._best.routes

    def fill(self, routes: Routes) -> Routes:
        """Go on with the whole shifts until no parcel is out, or the time is up."""
        while self._best.plan.left_out and self._best.seconds_left > 0:
            routes = self._probe(routes, None)
        return routes

    def reach(self, routes: Routes, makespan: Seconds) -> Routes:
        """Go on with shorter shifts until no parcel is out, or that stalls."""
        routes, stalled = trimmed(self._best, routes, (), makespan, from_the_end=True), 0
        while (out := self._out(routes)) and stalled < _PATIENCE and self._best.seconds_left > 0:
            routes = self._probe(routes, makespan)
            stalled = 0 if len(self._out(routes)) < len(out) else stalled + 1
        self._offer(routes)
        return routes

    def _probe(self, routes: Routes, makespan: Seconds | None) -> Routes:
        """The routes to go on from."""
        problem, chance, out = self._best.problem, self._chance, self._out(routes)
        self._misses.update(out)
        [focus] = chance.choices(out, [1 + self._priorities[at] for at in out])
        ends = problem.parcels[focus].pickup, problem.parcels[focus].delivery
        near = parcels_near(problem, chance.choice(ends).place)
        truck_of = {step.parcel: at for at, steps in enumerate(routes) for step in steps}
        trucks = self._trucks_near([truck_of[at] for at in near if at in truck_of])
        aboard = [at for at in near if truck_of.get(at) in trucks]
        freed = set(aboard[: chance.randint(*_FREED)])
        waiting = {focus, *[at for at in near if at not in truck_of][:_WAITING]}
        offered = {at: self._priorities[at] for at in sorted({*aboard, *waiting})}
        if makespan is not None:  # Priorities are then free to put the awkward parcels first.
            offered = {at: min(self._misses[at], _TOP_PRIORITY) * (at in waiting) for at in offered}
        own = [steps if at in trucks else [] for at, steps in enumerate(routes)]
        start = trimmed(self._best, own, freed, makespan, from_the_end=True)
        solved = self._solve(makespan, start, Part(trucks, offered))
        found = [solved[at] if at in trucks else steps for at, steps in enumerate(routes)]
        allowed = self._driving(routes) + _SLACK * chance.random() * self._driving(own)
        if (self._loss(found), self._driving(found)) > (self._loss(routes), allowed):
            return routes
        self._offer(found)
        return found

    def _trucks_near(self, nearest_first: list[int]) -> list[int]:
        """A few trucks, of which the nearer are the likelier."""
        trucks = dict.fromkeys([*nearest_first, *range(len(self._best.problem.trucks))])
        drawn = sorted((at * self._chance.random() ** 2 + self._chance.random(), truck) for at, truck in enumerate(trucks))
        return [truck for _, truck in drawn[: self._chance.randint(*_TRUCKS)]]

    def _solve(self, makespan: Seconds | None, start: Routes | None, part: Part) -> Routes:
        return self._model.solve(makespan, start, _LEVEL, _RUN_SHARE * self._best.seconds, part)

    def _offer(self, routes: Routes) -> None:
        """Timing a plan is slow, so only one that may be the best is offered."""
        loss = self._loss(routes)
        if loss < self._loss(self._best.routes) or loss == (0, 0):
            self._best.offer(routes)

    def _out(self, routes: Routes) -> list[int]:
        placed = {step.parcel for steps in routes for step in steps}
        return [at for at in range(len(self._priorities)) if at not in placed]

    def _loss(self, routes: Routes) -> tuple[int, int]:
        out = self._out(routes)
        return sum(self._priorities[at] for at in out), len(out)

    def _driving(self, routes: Routes) -> int:
        problem = self._best.problem
        return sum(
            problem.durations.item(*leg)
            for truck, steps in zip(problem.trucks, routes, strict=True)
            for leg in pairwise([truck.start, *(step.place for step in steps), truck.end])
        )
