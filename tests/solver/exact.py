"""The shortest makespan of a tiny day, by best-first search over every order of every action.

It shares no code with the solver but the rounding of a speed. A parcel may be set down at any
allowed place any number of times, for the same truck or another.
"""

import heapq
import math
from collections import defaultdict
from dataclasses import replace
from itertools import combinations
from operator import le
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

from mdar_gui.model.profiles import at_pace, pace_of

WAITING, ABOARD, SET_DOWN, DELIVERED = range(4)
AT_HOME = -1
ALWAYS = [(0, math.inf)]


def optimum(problem):
    """The least makespan that delivers every parcel, or None if no plan does."""
    return _Search(problem).run()


def best_rank(problem):
    """The first three fields of the best plan's rank: priority, parcels left out and makespan."""
    count, days = len(problem.parcels), defaultdict(list)
    for left_out in range(count + 1):
        for kept in combinations(problem.parcels, count - left_out):
            days[-sum(parcel.priority for parcel in kept), left_out].append(kept)
    for served in sorted(days):
        found = (optimum(replace(problem, parcels=kept)) for kept in days[served])
        if makespans := [makespan for makespan in found if makespan is not None]:
            return (*served, min(makespans))
    raise AssertionError("A day without parcels has a plan.")


def best_outcome(problem):
    """How many parcels the best plan leaves out, and its makespan."""
    return best_rank(problem)[1:]


class _Driver(NamedTuple):
    """Where a truck is, and what it has used up. In each field of `spent`, less is better.

    `over` is, per unit, the most by which any load so far was above its limit: not above zero. A
    job's goods that are brought were aboard all along, so they add to it.
    """

    place: int
    breaks: int
    clock: int
    tasks: int
    driving: int
    metres: int
    taken: tuple
    over: tuple

    @property
    def spent(self):
        return (*self[2:6], *self.taken, *self.over)


class _Search:
    """A state: the drivers, each parcel's (status, truck or place, hand-overs), and when the
    parcels that are set down may be taken."""

    def __init__(self, problem):
        self.problem, self.units = problem, range(problem.unit_count)
        self.profiles = [problem.all_profiles[truck.profile] for truck in problem.trucks]
        drives = [
            at_pace(profile.durations.astype(np.int64), pace_of(truck.speed))
            for truck, profile in zip(problem.trucks, self.profiles, strict=True)
        ]
        self.drive = [matrix.tolist() for matrix in drives]
        graph = csgraph_from_dense(np.min(drives, axis=0).astype(float), null_value=math.inf)
        self.quickest = floyd_warshall(graph).tolist()
        self.day_start = min(truck.shift.opens for truck in problem.trucks)
        self.has_jobs = any(parcel.job for parcel in problem.parcels)

    def run(self):
        trucks, count = self.problem.trucks, len(self.problem.parcels)
        nothing, free = (0,) * len(self.units), (-math.inf,) * len(self.units)
        drivers = tuple(_Driver(AT_HOME, 0, t.shift.opens, 0, 0, 0, nothing, free) for t in trucks)
        queue = [(0, 0, drivers, ((WAITING, 0, 0),) * count, (0,) * count)]
        seen = defaultdict(list)
        best = math.inf
        while queue and queue[0][0] < best:
            _, _, drivers, states, ready = heapq.heappop(queue)
            alike = seen[tuple(driver[:2] for driver in drivers), states]
            spent = sum((driver.spent for driver in drivers), ready)
            if any(all(map(le, earlier, spent)) for earlier in alike):
                continue
            alike.append(spent)
            if all(status == DELIVERED for status, _, _ in states):
                best = min(best, max(map(self.home, range(len(trucks)), drivers)))
            for state in self.following(drivers, states, ready):
                progress = sum(status == DELIVERED for status, _, _ in state[1])
                heapq.heappush(queue, (self.at_least(*state[:2]), -progress, *state))
        return None if best == math.inf else best - self.day_start

    def home(self, at, driver):
        truck = self.problem.trucks[at]
        if driver.place == AT_HOME:
            return self.day_start
        for there in self.arrivals(at, driver, truck.end, driver.taken):
            owed = truck.breaks[there.breaks :]
            latest = [max(closes for _, closes in rest.windows or ALWAYS) for rest in owed]
            if there.clock <= min([truck.shift.closes, *latest]):
                return there.clock
        return math.inf

    def at_least(self, drivers, states):
        trucks, quickest, latest, now_at = self.problem.trucks, self.quickest, self.day_start, []
        for truck, driver in zip(trucks, drivers, strict=True):
            now_at.append((truck.start if driver.place == AT_HOME else driver.place, driver.clock))
            if driver.place != AT_HOME:
                home = driver.clock + quickest[driver.place][truck.end]
                latest = max(latest, home if home <= truck.shift.closes else math.inf)
        for parcel, (status, where, _) in zip(self.problem.parcels, states, strict=True):
            if status == DELIVERED:
                continue
            if status == ABOARD:
                place, clock = now_at[where]
            else:
                place = parcel.pickup.place if status == WAITING else where
                clock = min(now + quickest[origin][place] for origin, now in now_at)
            goal = parcel.delivery.place
            home = min(quickest[goal][truck.end] for truck in trucks)
            latest = max(
                latest, clock + quickest[place][goal] + parcel.delivery.least_service + home
            )
        return latest

    def following(self, drivers, states, ready):
        slack = self.problem.handover.slack
        for at, (truck, driver) in enumerate(zip(self.problem.trucks, drivers, strict=True)):
            here = truck.start if driver.place == AT_HOME else driver.place
            load = self.load(at, driver, states)
            for index, parcel in enumerate(self.problem.parcels):
                for place, end, state in self.actions(at, index, states):
                    if truck.places is not None and place not in truck.places:
                        continue
                    windows, setup, service = self.terms(end, truck)
                    after = _with(states, index, state)
                    for there in self.arrivals(at, driver, place, load):
                        begins = _start(windows, max(there.clock, ready[index]))
                        done = begins + service + setup * (place != here)
                        served = self.served(at, there._replace(clock=done), parcel, end, after)
                        if done < math.inf and served:
                            since = done + slack if state[0] == SET_DOWN else 0
                            yield _with(drivers, at, served), after, _with(ready, index, since)

    def terms(self, end, truck):
        if end is None:
            return ALWAYS, self.problem.handover.setup, self.problem.handover.service
        own = (times for name, *times in end.by_type if name == truck.type)
        return end.windows or ALWAYS, *next(own, (end.setup, end.service))

    def arrivals(self, at, driver, place, load):
        """The driver at `place` after no break on the way, then after one, and so on."""
        truck, profile = self.problem.trucks[at], self.profiles[at]
        here = truck.start if driver.place == AT_HOME else driver.place
        driving, metres, over = driver.driving, driver.metres, driver.over
        if truck.max_driving is not None:
            driving += int(profile.durations[here, place])
            if math.floor(driving / truck.speed) > truck.max_driving:
                return
        if truck.max_metres is not None:
            metres += int(profile.distances[here, place])
            if metres > truck.max_metres:
                return
        driver = driver._replace(place=place, driving=driving, metres=metres)
        clock, left = driver.clock, self.drive[at][here][place]
        over = self.over(over, load, truck.capacity)
        yield driver._replace(clock=clock + left, over=over)
        for taken, rest in enumerate(truck.breaks[driver.breaks :], driver.breaks + 1):
            begins = _start(rest.windows or ALWAYS, clock)
            if begins == math.inf or not all(map(le, load, rest.max_load)):
                return
            clock, left = begins + rest.service, max(0, left - (begins - clock))
            over = self.over(over, load, rest.max_load)
            yield driver._replace(breaks=taken, clock=clock + left, over=over)

    def over(self, before, load, limits):
        if not (self.has_jobs and limits):
            return before
        return tuple(
            max(most, held - limit) for most, held, limit in zip(before, load, limits, strict=True)
        )

    def served(self, at, driver, parcel, end, states):
        """The driver after a task, or None if it is one too many or too heavy."""
        truck = self.problem.trucks[at]
        if end is not None and truck.max_tasks is not None:
            driver = driver._replace(tasks=driver.tasks + 1)
            if driver.tasks > truck.max_tasks:
                return None
        if parcel.job:
            over, taken = map(self.plus, (driver.over, driver.taken), parcel.job)
            driver = driver._replace(over=over, taken=taken)
        fits = all(map(le, self.load(at, driver, states), truck.capacity))
        return driver if fits and max(driver.over, default=0) <= 0 else None

    def load(self, at, driver, states):
        load = driver.taken
        for parcel, state in zip(self.problem.parcels, states, strict=True):
            if state[:2] == (ABOARD, at):
                load = self.plus(load, parcel.amount)
        return load

    def plus(self, load, amount):
        return tuple(load[unit] + (amount[unit] if amount else 0) for unit in self.units)

    def actions(self, at, index, states):
        """Each as its place, the end of the parcel that it serves, and the parcel's new state."""
        parcel, rules = self.problem.parcels[index], self.problem.handover
        status, where, count = states[index]
        if parcel.pinned not in (None, at) or not parcel.skills <= self.problem.trucks[at].skills:
            return
        if status == ABOARD and where == at:
            yield parcel.delivery.place, parcel.delivery, (DELIVERED, 0, 0)
            if rules.max_per_parcel is None or count < rules.max_per_parcel:
                count += rules.max_per_parcel is not None
                everywhere = range(self.problem.real_place_count)
                for place in everywhere if rules.anywhere else rules.points:
                    yield place, None, (SET_DOWN, place, count)
        elif status == WAITING:
            yield (
                parcel.pickup.place,
                parcel.pickup,
                (DELIVERED, 0, 0) if parcel.job else (ABOARD, at, 0),
            )
        elif status == SET_DOWN:
            yield where, None, (ABOARD, at, count)


def _start(windows, time):
    return min((max(time, opens) for opens, closes in windows if time <= closes), default=math.inf)


def _with(values, at, value):
    return (*values[:at], value, *values[at + 1 :])
