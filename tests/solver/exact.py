"""The shortest makespan of a tiny day, by best-first search over every order of every action.

It shares no code with the solver. A parcel may be set down at any allowed place any number of
times, for the same truck or another.
"""

import heapq
import math
from collections import defaultdict
from dataclasses import replace
from itertools import combinations
from operator import le

from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

WAITING, ABOARD, SET_DOWN, DELIVERED = range(4)
AT_HOME = -1


def optimum(problem):
    """The least makespan that delivers every parcel, or None if no plan does."""
    return _Search(problem).run()


def best_outcome(problem):
    """The fewest parcels that must be left out, and the least makespan that delivers the rest."""
    count = len(problem.parcels)
    for left_out in range(count):
        days = (
            replace(problem, parcels=kept)
            for kept in combinations(problem.parcels, count - left_out)
        )
        if makespans := [found for day in days if (found := optimum(day)) is not None]:
            return left_out, min(makespans)
    return count, 0


class _Search:
    """A state: each truck's place, each parcel's (status, truck or place, hand-overs), and clocks.

    The clocks are those of the trucks, then the times at which the parcels were set down.
    """

    def __init__(self, problem):
        self.problem = problem
        self.drive = problem.durations.tolist()
        graph = csgraph_from_dense(problem.durations.astype(float), null_value=math.inf)
        self.quickest = floyd_warshall(graph).tolist()
        self.day_start = min(truck.shift.opens for truck in problem.trucks)

    def run(self):
        trucks, parcels = self.problem.trucks, self.problem.parcels
        clocks = tuple(truck.shift.opens for truck in trucks) + (0,) * len(parcels)
        queue = [(0, 0, (AT_HOME,) * len(trucks), ((WAITING, 0, 0),) * len(parcels), clocks)]
        seen = defaultdict(list)
        best = math.inf
        while queue and queue[0][0] < best:
            _, _, places, states, clocks = heapq.heappop(queue)
            if any(all(map(le, earlier, clocks)) for earlier in seen[places, states]):
                continue
            seen[places, states].append(clocks)
            if all(status == DELIVERED for status, _, _ in states):
                best = min(best, self.finish(places, clocks, self.drive))
            for state in self.following(places, states, clocks):
                progress = sum(status == DELIVERED for status, _, _ in state[1])
                heapq.heappush(queue, (self.at_least(*state), -progress, *state))
        return None if best == math.inf else best - self.day_start

    def finish(self, places, clocks, drive):
        latest = self.day_start
        for truck, place, clock in zip(self.problem.trucks, places, clocks, strict=False):
            if place != AT_HOME:
                home = clock + drive[place][truck.end]
                latest = max(latest, home if home <= truck.shift.closes else math.inf)
        return latest

    def at_least(self, places, states, clocks):
        trucks, quickest = self.problem.trucks, self.quickest
        latest = self.finish(places, clocks, quickest)
        now_at = [t.start if p == AT_HOME else p for t, p in zip(trucks, places, strict=True)]
        for parcel, (status, where, _) in zip(self.problem.parcels, states, strict=True):
            if status == DELIVERED:
                continue
            if status == ABOARD:
                place, clock = places[where], clocks[where]
            else:
                place = parcel.pickup.place if status == WAITING else where
                clock = min(clocks[at] + quickest[p][place] for at, p in enumerate(now_at))
            goal = parcel.delivery.place
            home = min(quickest[goal][truck.end] for truck in trucks)
            latest = max(latest, clock + quickest[place][goal] + parcel.delivery.service + home)
        return latest

    def following(self, places, states, clocks):
        for at, truck in enumerate(self.problem.trucks):
            here = truck.start if places[at] == AT_HOME else places[at]
            for index in range(len(states)):
                slot = len(places) + index
                for place, windows, service, state in self.actions(at, index, states):
                    ready = max(clocks[at] + self.drive[here][place], clocks[slot])
                    begins = [max(ready, opens) for opens, closes in windows if ready <= closes]
                    if begins:
                        done = min(begins) + service
                        after = _with(clocks, slot, done if state[0] == SET_DOWN else 0)
                        yield (
                            _with(places, at, place),
                            _with(states, index, state),
                            _with(after, at, done),
                        )

    def actions(self, truck, index, states):
        parcel, rules = self.problem.parcels[index], self.problem.handover
        status, where, count = states[index]
        always = [(0, math.inf)]
        if status == ABOARD and where == truck:
            end = parcel.delivery
            yield end.place, end.windows or always, end.service, (DELIVERED, 0, 0)
            if rules.max_per_parcel is None or count < rules.max_per_parcel:
                count += rules.max_per_parcel is not None
                for place in range(len(self.drive)) if rules.anywhere else rules.points:
                    yield place, always, rules.service, (SET_DOWN, place, count)
        elif status == WAITING and self.may_take(truck, index, states):
            end = parcel.pickup
            yield end.place, end.windows or always, end.service, (ABOARD, truck, 0)
        elif status == SET_DOWN and self.may_take(truck, index, states):
            yield where, always, rules.service, (ABOARD, truck, count)

    def may_take(self, at, index, states):
        truck, parcels = self.problem.trucks[at], self.problem.parcels
        if parcels[index].pinned not in (None, at) or not parcels[index].skills <= truck.skills:
            return False
        aboard = [p for p, state in zip(parcels, states, strict=True) if state[:2] == (ABOARD, at)]
        return all(
            sum(parcel.amount[unit] for parcel in (*aboard, parcels[index]) if parcel.amount)
            <= most
            for unit, most in enumerate(truck.capacity)
        )


def _with(values, at, value):
    return (*values[:at], value, *values[at + 1 :])
