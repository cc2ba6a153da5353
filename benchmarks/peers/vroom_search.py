"""VROOM as the repair step of a search that ruins and recreates.

A run on the whole fleet is slow. So each probe frees some parcels of a few trucks, near one that is
out if there is any, and VROOM puts back what it can and improves those routes.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from random import Random

from benchmarks.peers.incumbent import Incumbent
from benchmarks.peers.vroom_model import TOP_PRIORITY, Part, VroomModel
from benchmarks.peers.vroom_starts import parcels_near, trimmed
from mdar_gui.model.breaks import best_schedule
from mdar_gui.model.clock import Seconds
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import Routes, Step

_PATIENCE = 30  # Probes in a row that place no more, after which an attempt is given up.
_FIRST_PATIENCE = 10  # The same, until there is a plan for all parcels.
_TRUCKS, _FREED, _WAITING = (1, 3), (3, 15), 10  # In a probe; the last are parcels that were out.
_ANCHORED = 0.5  # The share of probes whose breaks are anchored from the start.
_PROBED = 50  # For the cost, a probe may take more trucks while they have about so many parcels.
# For the cost, half of the time goes to deep probes, which free any number of their parcels.
_DEEP_LEVEL, _DEEP_PARCELS = 5, 130  # VROOM's exploration level; with more parcels it is too slow.
_RUN_SHARE = 0.3  # Of the time, at most, for one run for the makespan.
_SLACK = 0.01  # Routes that serve as much may cost this much more to run, to leave a local optimum.


class Search:
    """Priorities count, unless every parcel is to be served by a makespan or by fewer trucks."""

    def __init__(self, best: Incumbent) -> None:
        self._best, self._model, self._chance = best, VroomModel(best), Random(best.seed)
        self._priorities = [parcel.priority for parcel in best.problem.parcels]
        self._misses: Counter[int] = Counter()
        self._is_priced = best.problem.objective is Objective.COST
        self._barred: set[int] = set()  # Trucks that are to stay at home.
        self._deep_lead = 0.0  # Seconds spent on deep probes, less those on the others.
        self._route_cost = lru_cache(maxsize=4096)(self._cost_afresh)

    def cold(self, makespan: Seconds | None, level: int = 0, *, defer: bool = True) -> Routes:
        """From VROOM's own heuristics, a priority at a time, so that the first get short routes."""
        routes, trucks = None, range(len(self._best.problem.trucks))
        for least in sorted(set(self._priorities), reverse=True):
            offered = {at: own for at, own in enumerate(self._priorities) if own >= least}
            part = Part(trucks, offered, offered if defer and makespan is None else ())
            routes = self._solve(makespan, routes, part, level)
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

    def polish(self, routes: Routes, seconds: float) -> Routes:
        """The cheapest routes that probes find in this time."""
        cheapest, until_left = routes, max(0, self._best.seconds_left - seconds)
        while self._best.seconds_left > until_left:
            routes = self._probe(routes, None)
            cheapest = min(cheapest, routes, key=self.value)
        return cheapest

    def without_a_truck(self, routes: Routes, patience: int) -> Routes | None:
        """Routes for all parcels with a truck fewer, most likely one with little to do."""
        working = [at for at, steps in enumerate(routes) if steps]
        if len(working) < 2:
            return None
        spared = min(working, key=lambda at: len(routes[at]) * self._chance.uniform(1, 2))
        self._barred = {*range(len(routes))} - {*working} | {spared}
        routes = [[] if at == spared else steps for at, steps in enumerate(routes)]
        routes = self.reach(routes, None, patience)
        self._barred = set()
        return None if self._out(routes) else routes

    def value(self, routes: Routes) -> tuple[tuple[int, int], float]:
        """Lower is better."""
        return self._loss(routes), self._cost(routes)

    def reach(self, routes: Routes, makespan: Seconds | None, patience: int = _PATIENCE) -> Routes:
        """Go on with shorter shifts or fewer trucks until no parcel is out, or that stalls."""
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
        is_pressed = makespan is not None or bool(self._barred)
        choices = out or range(len(problem.parcels))
        [focus] = chance.choices(choices, [1 + self._priorities[at] for at in choices])
        ends = problem.parcels[focus].pickup, problem.parcels[focus].delivery
        near = parcels_near(problem, chance.choice(ends).place)
        truck_of = {step.parcel: at for at, steps in enumerate(routes) for step in steps}
        trucks = self._trucks_near([truck_of[at] for at in near if at in truck_of])
        aboard = [at for at in near if truck_of.get(at) in trucks]
        is_deep = self._is_priced and self._deep_lead < 0 and len(aboard) <= _DEEP_PARCELS
        freed = set(
            aboard[: chance.randint(0, len(aboard)) if is_deep else chance.randint(*_FREED)]
        )
        waiting = {focus, *[at for at in near if at not in truck_of][:_WAITING]} if out else set()
        offered = {at: self._priorities[at] for at in sorted({*aboard, *waiting})}
        if not offered:  # Only idle trucks were drawn.
            return routes
        if is_pressed:  # Priorities are then free to put the awkward parcels first.
            offered = {at: min(self._misses[at], TOP_PRIORITY) * (at in waiting) for at in offered}
        own = [steps if at in trucks else [] for at, steps in enumerate(routes)]
        start = trimmed(self._best, own, freed, makespan, from_the_end=True)
        # Where pickups close early, a delivery in its cheapest place takes time from them.
        deferred = {*freed, *waiting} if out and not is_pressed and chance.random() < 0.5 else ()
        part = Part(trucks, offered, deferred, anchored=chance.random() < _ANCHORED)
        before = self._best.seconds_left
        solved = self._solve(makespan, start, part, _DEEP_LEVEL if is_deep else 0)
        self._deep_lead += (before - self._best.seconds_left) * (1 if is_deep else -1)
        found = [solved[at] if at in trucks else steps for at, steps in enumerate(routes)]
        allowed = self._cost(routes) + _SLACK * chance.random() * self._running_cost(own)
        is_better = self.value(found) <= (self._loss(routes), allowed)
        # Leaving out other parcels than those that keep missing is a way forward too.
        is_easier = is_pressed and self._missed(found) < self._missed(routes)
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
            if truck not in self._barred
        )
        fewest, most = _TRUCKS
        if self._is_priced:
            most = max(most, _PROBED * len(drawn) // len(self._priorities))
        return [truck for _, truck in drawn[: self._chance.randint(fewest, most)]]

    def _solve(
        self, makespan: Seconds | None, start: Routes | None, part: Part, level: int
    ) -> Routes:
        # VROOM shares a time limit among its searches, and one that is cut short is far dearer.
        share = 1 if self._is_priced else _RUN_SHARE
        return self._model.solve(makespan, start, level, share * self._best.seconds, part)

    def _offer(self, routes: Routes) -> None:
        """Timing a plan is slow, so only one that may be the best is offered."""
        loss = self._loss(routes)
        if self._is_priced:
            may_be_best = self.value(routes) < self.value(self._best.routes)
        else:
            may_be_best = loss < self._loss(self._best.routes) or loss == (0, 0)
        if may_be_best:
            self._best.offer(routes)

    def _out(self, routes: Routes) -> list[int]:
        placed = {step.parcel for steps in routes for step in steps}
        return [at for at in range(len(self._priorities)) if at not in placed]

    def _loss(self, routes: Routes) -> tuple[int, int]:
        out = self._out(routes)
        return sum(self._priorities[at] for at in out), len(out)

    def _missed(self, routes: Routes) -> int:
        return sum(self._misses[at] for at in self._out(routes))

    def _cost(self, routes: Routes) -> float:
        """For the makespan, the driving stands in for the cost."""
        return sum(self._route_cost(truck, tuple(steps)) for truck, steps in enumerate(routes))

    def _running_cost(self, routes: Routes) -> float:
        trucks = zip(self._best.problem.trucks, routes, strict=True)
        fixed = sum(truck.costs.fixed for truck, steps in trucks if steps and self._is_priced)
        return self._cost(routes) - fixed

    def _cost_afresh(self, truck: int, steps: Sequence[Step]) -> float:
        problem = self._best.problem
        if self._is_priced:
            return best_schedule(problem, truck, steps).cost() if steps else 0
        own = problem.trucks[truck]
        places = [own.start, *(step.place for step in steps), own.end]
        return sum(problem.durations.item(*leg) for leg in pairwise(places))
