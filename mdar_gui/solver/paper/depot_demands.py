"""`UncapMulti` (section 2.1): reduce a day without capacities to demands between depots.

1. Cover all pickups and deliveries with one tree per truck.
2. Each truck walks around its tree and brings its pickups to its depot.
3. An exchange (`spanner` or `sparse_cover`) moves the parcels between depots.
4. Each truck walks around its tree again and delivers.

Guarantee: an α-approximate exchange gives 17α + 16. The paper prints 17α + 8, but steps 2 and 4
take up to 8B each. Time: O(n²) besides the exchange.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from mdar_gui.model.plan import Action
from mdar_gui.model.problem import Problem
from mdar_gui.solver.paper.crews import Crew
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.schedule import Move, Schedule, moves, to_routes
from mdar_gui.solver.paper.short_tour import uncrossed
from mdar_gui.solver.paper.spanning_tree import rooted_tree
from mdar_gui.solver.paper.tree_cover import Cover, Forest

_LOOSER_GUESSES = (1.05, 1.1, 1.2, 1.4)  # Other cuts of the same forest, often more even.


class Demand(NamedTuple):
    """A parcel between two depots, with the truck that brings it and the one that takes it on."""

    parcel: int
    source: int
    target: int
    collector: int
    deliverer: int


Exchange: TypeAlias = Callable[[Sequence[Demand]], Schedule]


class _Visit(NamedTuple):
    """One end of a parcel, or both when they coincide."""

    parcel: int
    place: int
    service: int
    is_pickup: bool


def schedules(
    problem: Problem, metric: Metric, crew: Crew, exchanges: Sequence[Exchange]
) -> Iterator[Schedule]:
    """Each exchange on the cover that carries the guarantee, then the first on looser covers."""
    reduction = Reduction(problem, metric, crew)
    tightest = reduction.forest.smallest_cover()
    for exchange in exchanges:
        yield reduction.schedule(tightest, exchange)
    for factor in _LOOSER_GUESSES:
        if cover := reduction.forest.cover(round(tightest.guess * factor)):
            yield reduction.schedule(cover, exchanges[0])


class Reduction:
    """One crew's forest, and the schedules that its covers lead to."""

    def __init__(self, problem: Problem, metric: Metric, crew: Crew) -> None:
        self._problem, self._metric, self._crew = problem, metric, crew
        self._visits = [visit for parcel in crew.parcels for visit in _visits(problem, parcel)]
        self._depots = {truck: _handover_depot(problem, metric, truck) for truck in crew.trucks}
        places, visit_places = np.unique([v.place for v in self._visits], return_inverse=True)
        reach = metric.table([problem.trucks[truck].start for truck in crew.trucks], places)
        tree = rooted_tree(
            reach.min(axis=0), lambda at: metric.pairs(places[at], places), metric.pace
        )
        services = np.array([visit.service for visit in self._visits], dtype=np.float64)
        self.forest = Forest(tree, reach, visit_places, services, metric.pace)

    def schedule(self, cover: Cover, exchange: Exchange) -> Schedule:
        """Steps 2 to 4. A parcel that would change trucks too often stays with its collector."""
        first = self.forest.first_visit
        walks = {
            truck: [self._visits[node - first] for node in walk if node >= first]
            for truck, walk in zip(self._crew.trucks, cover.walks, strict=True)
        }
        rules = self._problem.handover
        direct = set() if rules.possible else set(self._crew.parcels)
        schedule = self._three_rounds(walks, exchange, direct)
        while too_often := self._over_the_limit(schedule) - direct:
            direct |= too_often
            schedule = self._three_rounds(walks, exchange, direct)
        return schedule

    def _three_rounds(
        self, walks: dict[int, list[_Visit]], exchange: Exchange, direct: set[int]
    ) -> Schedule:
        pickups = {truck: [v for v in walk if v.is_pickup] for truck, walk in walks.items()}
        collector = {visit.parcel: truck for truck in pickups for visit in pickups[truck]}
        deliveries: dict[int, list[_Visit]] = {truck: [] for truck in walks}
        demands = []
        staying = set()  # Aboard from the first walk to the second.
        for truck, walk in walks.items():
            for visit in (visit for visit in walk if not visit.is_pickup):
                giver = collector[visit.parcel]
                taker = giver if visit.parcel in direct else truck
                deliveries[taker].append(visit)
                source, target = self._depots[giver], self._depots[taker]
                if source != target:
                    demands.append(Demand(visit.parcel, source, target, giver, taker))
                elif giver == taker and self._problem.parcels[visit.parcel].pickup.place != source:
                    staying.add(visit.parcel)
        return [
            *(move for truck in walks for move in self._collect(truck, pickups[truck], staying)),
            *(exchange(demands) if demands else ()),
            *(move for truck in walks for move in self._deliver(truck, deliveries[truck], staying)),
        ]

    def _collect(self, truck: int, pickups: list[_Visit], staying: set[int]) -> Schedule:
        schedule, carried = [], []
        for parcel, place, _, _ in self._walk(truck, pickups):
            schedule.append(Move(truck, parcel, True, place))
            if place == self._problem.parcels[parcel].delivery.place:
                schedule.append(Move(truck, parcel, False, place))
            elif parcel not in staying:
                carried.append(parcel)
        return schedule + moves(truck, carried, self._depots[truck], boards=False)

    def _deliver(self, truck: int, deliveries: list[_Visit], staying: set[int]) -> Schedule:
        walk = self._walk(truck, deliveries)
        waiting = (visit.parcel for visit in walk if visit.parcel not in staying)
        loading = moves(truck, waiting, self._depots[truck], boards=True)
        return loading + [Move(truck, visit.parcel, False, visit.place) for visit in walk]

    def _walk(self, truck: int, visits: list[_Visit]) -> list[_Visit]:
        """The Euler tour of the truck's tree, shortcut to these visits."""
        at_place: dict[int, list[_Visit]] = defaultdict(list, {self._depots[truck]: []})
        for visit in visits:
            at_place[visit.place].append(visit)
        return [v for place in uncrossed(self._metric, list(at_place)) for v in at_place[place]]

    def _over_the_limit(self, schedule: Schedule) -> set[int]:
        limit = self._problem.handover.max_per_parcel
        if limit is None:
            return set()
        routes = to_routes(self._problem, schedule, self._metric.pace)
        unloads = Counter(s.parcel for steps in routes for s in steps if s.action is Action.UNLOAD)
        return {parcel for parcel, count in unloads.items() if count > limit}


def _visits(problem: Problem, parcel: int) -> list[_Visit]:
    pickup, delivery = problem.parcels[parcel].pickup, problem.parcels[parcel].delivery
    if pickup.place == delivery.place:
        return [_Visit(parcel, pickup.place, pickup.service + delivery.service, True)]
    return [
        _Visit(parcel, pickup.place, pickup.service, True),
        _Visit(parcel, delivery.place, delivery.service, False),
    ]


def _handover_depot(problem: Problem, metric: Metric, truck: int) -> int:
    """The truck's own depot, or the nearest allowed point if parcels may not be left there."""
    rules, start = problem.handover, problem.trucks[truck].start
    if not rules.possible or rules.allows(start):
        return start
    return rules.points[int(metric.pairs(start, rules.points).argmin())]
