"""VROOM on a working day, as the repair step of a search that ruins and recreates.

With windows, a single run on shorter shifts fails too often, and a run on the whole fleet is slow.
So routes that leave parcels out are kept and worked on. Each probe frees some parcels of a few
trucks near one that is out, and VROOM puts back what it can and improves those routes.
"""

from collections import Counter
from itertools import pairwise
from random import Random

from benchmarks.peers.incumbent import Incumbent
from benchmarks.peers.vroom_model import TOP_PRIORITY, Part, VroomModel
from benchmarks.peers.vroom_starts import parcels_near, trimmed
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Routes
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import serve

# A cut is a share of the way from the best makespan down to what the last window allows.
_COLD_CUT, _FIRST_CUT, _LEAST_CUT = 0.7, 0.4, 0.02
_WIDEST_CUT = 0.4  # Of the makespan, where the windows allow far less.
_TOO_FULL = 0.15  # If insertion leaves out this share, the first run has the whole shifts.
_PATIENCE = 30  # Probes in a row that place no more, after which a cut is halved.
_FIRST_PATIENCE = 10  # The same, until there is a plan for all parcels.
_TRUCKS, _FREED, _WAITING = (1, 3), (3, 15), 10  # In a probe; the last are parcels that were out.
_ANCHORED = 0.5  # The share of probes whose breaks are anchored from the start.
_LEVEL = 0  # VROOM's exploration level.
_RUN_SHARE = 0.3  # Of the time, at most, for one run.
_SLACK = 0.01  # Routes that serve as much may drive this much longer, to leave a local optimum.


def improve(best: Incumbent) -> None:
    search, floor = _Search(best), _last_window(best.problem)

    def aim(cut: float) -> Seconds:
        makespan = best.plan.makespan
        return makespan - max(1, int(cut * min(makespan - floor, _WIDEST_CUT * makespan)))

    if len(best.plan.left_out) > _TOO_FULL * len(best.problem.parcels):
        routes = search.cold(None)
    else:
        routes = search.loosen(aim(_COLD_CUT))
    routes = search.fill(routes)
    cut = _FIRST_CUT
    while best.seconds_left > 0:
        routes = search.reach(routes, makespan := aim(cut))
        if best.plan.makespan > makespan:
            cut = cut / 2 if cut > _LEAST_CUT else _FIRST_CUT


def _last_window(problem: Problem) -> Seconds:
    """About the shortest makespan that the windows allow."""
    depots = [truck.end for truck in problem.trucks]
    homes = []
    for parcel in problem.parcels:
        pickup, delivery = parcel.pickup, parcel.delivery
        collected = serve(pickup, problem.day_start).depart
        arrive = collected + problem.durations.item(pickup.place, delivery.place)
        way_home = int(problem.durations[delivery.place, depots].min())
        homes.append(serve(delivery, arrive).depart + way_home)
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
            routes = self._solve(
                makespan, routes, Part(trucks, offered, offered if makespan is None else ())
            )
            self._offer(routes)
        return routes or self._best.routes

    def loosen(self, makespan: Seconds) -> Routes:
        """From a cold run on short shifts, which are lengthened until all parcels fit."""
        best = self._best
        routes = self.reach(self.cold(makespan), makespan, _FIRST_PATIENCE)
        longest = max(truck.shift.closes for truck in best.problem.trucks) - best.problem.day_start
        while (out := self._out(routes)) and makespan < (
            longest if best.plan.left_out else best.plan.makespan
        ):
            makespan += int(makespan * max(0.04, len(out) / len(self._priorities))) + 1
            routes = self.reach(routes, makespan, _FIRST_PATIENCE)
        return min(routes, best.routes, key=self._loss)

    def fill(self, routes: Routes) -> Routes:
        """Go on with the whole shifts until no parcel is out, or the time is up."""
        while self._best.plan.left_out and self._best.seconds_left > 0:
            routes = self._probe(routes, None)
        return routes

    def reach(self, routes: Routes, makespan: Seconds, patience: int = _PATIENCE) -> Routes:
        """Go on with shorter shifts until no parcel is out, or that stalls."""
        routes = trimmed(self._best, routes, (), makespan, from_the_end=True)
        fewest, stalled = len(self._out(routes)), 0
        self._misses.clear()
        while fewest and stalled < patience and self._best.seconds_left > 0:
            routes = self._probe(routes, makespan)
            out = len(self._out(routes))
            fewest, stalled = (out, 0) if out < fewest else (fewest, stalled + 1)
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
            offered = {at: min(self._misses[at], TOP_PRIORITY) * (at in waiting) for at in offered}
        own = [steps if at in trucks else [] for at, steps in enumerate(routes)]
        start = trimmed(self._best, own, freed, makespan, from_the_end=True)
        # Where pickups close early, a delivery in its cheapest place takes time from them.
        deferred = {*freed, *waiting} if makespan is None and chance.random() < 0.5 else ()
        part = Part(trucks, offered, deferred, anchored=chance.random() < _ANCHORED)
        solved = self._solve(makespan, start, part)
        found = [solved[at] if at in trucks else steps for at, steps in enumerate(routes)]
        allowed = self._driving(routes) + _SLACK * chance.random() * self._driving(own)
        is_better = (self._loss(found), self._driving(found)) <= (self._loss(routes), allowed)
        # Leaving out other parcels than those that keep missing is a way forward too.
        is_easier = makespan is not None and self._missed(found) < self._missed(routes)
        if not (is_better or is_easier):
            return routes
        self._offer(found)
        return found

    def _trucks_near(self, nearest_first: list[int]) -> list[int]:
        """A few trucks, of which the nearer are the likelier."""
        trucks = dict.fromkeys([*nearest_first, *range(len(self._best.problem.trucks))])
        drawn = sorted(
            (at * self._chance.random() ** 2 + self._chance.random(), truck)
            for at, truck in enumerate(trucks)
        )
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

    def _missed(self, routes: Routes) -> int:
        return sum(self._misses[at] for at in self._out(routes))

    def _driving(self, routes: Routes) -> int:
        problem = self._best.problem
        return sum(
            problem.durations.item(*leg)
            for truck, steps in zip(problem.trucks, routes, strict=True)
            for leg in pairwise([truck.start, *(step.place for step in steps), truck.end])
        )
