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
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.schedule import ParcelEvent, Schedule, events, to_routes
from mdar_gui.solver.paper.short_tour import uncrossed
from mdar_gui.solver.paper.spanning_tree import rooted_tree
from mdar_gui.solver.paper.subproblems import Subproblem
from mdar_gui.solver.paper.tree_cover import Cover, Forest

_LOOSER_GUESSES = (1.05, 1.1, 1.2, 1.4)  # Other cuts of the same forest, often more even.


class Demand(NamedTuple):
    """A parcel between two depots, with the truck that brings it and the one that takes it on."""

    parcel: int
    source: int
    target: int
    collector: int
    deliverer: int


DepotExchange: TypeAlias = Callable[[Sequence[Demand]], Schedule]


class _ServiceTask(NamedTuple):
    """One end of a parcel, or both when they coincide."""

    parcel: int
    place: int
    service: int
    is_pickup: bool


def schedules(
    problem: Problem, metric: Metric, subproblem: Subproblem, exchanges: Sequence[DepotExchange]
) -> Iterator[Schedule]:
    """Each exchange on the cover that carries the guarantee, then the first on looser covers."""
    reduction = Reduction(problem, metric, subproblem)
    tightest = reduction.forest.smallest_cover()
    for exchange in exchanges:
        yield reduction.schedule(tightest, exchange)
    for factor in _LOOSER_GUESSES:
        if cover := reduction.forest.cover(round(tightest.guess * factor)):
            yield reduction.schedule(cover, exchanges[0])


class Reduction:
    """One subproblem's forest, and the schedules that its covers lead to."""

    def __init__(self, problem: Problem, metric: Metric, subproblem: Subproblem) -> None:
        self._problem, self._metric, self._subproblem = problem, metric, subproblem
        trucks, deadline = subproblem.trucks, metric.deadline
        self._tasks = [task for parcel in subproblem.parcels for task in _tasks(problem, parcel)]
        self._depots = {truck: _handover_depot(problem, metric, truck) for truck in trucks}
        places, task_places = np.unique([t.place for t in self._tasks], return_inverse=True)
        reach = metric.table([problem.trucks[truck].start for truck in trucks], places)
        tree = rooted_tree(reach.min(axis=0), lambda at: metric.pairs(places[at], places), deadline)
        services = np.array([task.service for task in self._tasks], dtype=np.float64)
        self.forest = Forest(tree, reach, task_places, services, deadline)

    def schedule(self, cover: Cover, exchange: DepotExchange) -> Schedule:
        """Steps 2 to 4. A parcel that would change trucks too often stays with its collector."""
        first = self.forest.first_task
        walks = {
            truck: [self._tasks[node - first] for node in walk if node >= first]
            for truck, walk in zip(self._subproblem.trucks, cover.walks, strict=True)
        }
        rules = self._problem.handover
        direct = set() if rules.possible else set(self._subproblem.parcels)
        schedule = self._three_rounds(walks, exchange, direct)
        while too_often := self._over_the_limit(schedule) - direct:
            direct |= too_often
            schedule = self._three_rounds(walks, exchange, direct)
        return schedule

    def _three_rounds(
        self, walks: dict[int, list[_ServiceTask]], exchange: DepotExchange, direct: set[int]
    ) -> Schedule:
        pickups = {truck: [t for t in walk if t.is_pickup] for truck, walk in walks.items()}
        collector = {task.parcel: truck for truck in pickups for task in pickups[truck]}
        deliveries: dict[int, list[_ServiceTask]] = {truck: [] for truck in walks}
        demands = []
        staying = set()  # Aboard from the first walk to the second.
        for truck, walk in walks.items():
            for task in (task for task in walk if not task.is_pickup):
                giver = collector[task.parcel]
                taker = giver if task.parcel in direct else truck
                deliveries[taker].append(task)
                source, target = self._depots[giver], self._depots[taker]
                if source != target:
                    demands.append(Demand(task.parcel, source, target, giver, taker))
                elif giver == taker and self._problem.parcels[task.parcel].pickup.place != source:
                    staying.add(task.parcel)
        rounds = [self._collect(truck, pickups[truck], staying) for truck in walks]
        rounds.append(exchange(demands) if demands else [])
        rounds += [self._deliver(truck, deliveries[truck], staying) for truck in walks]
        return [event for part in rounds for event in part]

    def _collect(self, truck: int, pickups: list[_ServiceTask], staying: set[int]) -> Schedule:
        schedule, carried = [], []
        for parcel, place, _, _ in self._walk(truck, pickups):
            schedule.append(ParcelEvent(truck, parcel, True, place))
            if place == self._problem.parcels[parcel].delivery.place:
                schedule.append(ParcelEvent(truck, parcel, False, place))
            elif parcel not in staying:
                carried.append(parcel)
        return schedule + events(truck, carried, self._depots[truck], boards=False)

    def _deliver(self, truck: int, deliveries: list[_ServiceTask], staying: set[int]) -> Schedule:
        walk = self._walk(truck, deliveries)
        waiting = (task.parcel for task in walk if task.parcel not in staying)
        loading = events(truck, waiting, self._depots[truck], boards=True)
        return loading + [ParcelEvent(truck, task.parcel, False, task.place) for task in walk]

    def _walk(self, truck: int, tasks: list[_ServiceTask]) -> list[_ServiceTask]:
        """The Euler tour of the truck's tree, shortcut to these tasks."""
        at_place: dict[int, list[_ServiceTask]] = defaultdict(list, {self._depots[truck]: []})
        for task in tasks:
            at_place[task.place].append(task)
        return [t for place in uncrossed(self._metric, list(at_place)) for t in at_place[place]]

    def _over_the_limit(self, schedule: Schedule) -> set[int]:
        limit = self._problem.handover.max_per_parcel
        if limit is None:
            return set()
        routes = to_routes(self._problem, schedule, self._metric.deadline)
        unloads = Counter(s.parcel for steps in routes for s in steps if s.action is Action.UNLOAD)
        return {parcel for parcel, count in unloads.items() if count > limit}


def _tasks(problem: Problem, parcel: int) -> list[_ServiceTask]:
    pickup, delivery = problem.parcels[parcel].pickup, problem.parcels[parcel].delivery
    if pickup.place == delivery.place:
        return [_ServiceTask(parcel, pickup.place, pickup.service + delivery.service, True)]
    return [
        _ServiceTask(parcel, pickup.place, pickup.service, True),
        _ServiceTask(parcel, delivery.place, delivery.service, False),
    ]


def _handover_depot(problem: Problem, metric: Metric, truck: int) -> int:
    """The truck's own depot, or the nearest allowed point if parcels may not be left there."""
    rules, start = problem.handover, problem.trucks[truck].start
    if not rules.possible or rules.allows(start):
        return start
    return rules.points[int(metric.pairs(start, rules.points).argmin())]
