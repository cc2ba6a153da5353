"""The kernels' running figures against the same figures worked out from nothing."""

import math
from dataclasses import replace
from functools import cache
from itertools import accumulate, combinations_with_replacement, pairwise

import numpy as np
import pytest

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.search import cooling, warm_up
from mdar_gui.solver.search.drafts import copy_of, desk_for, draft_of, routes_of_draft
from mdar_gui.solver.search.kernels.anneal import ANNEAL, BUILD, advance
from mdar_gui.solver.search.kernels.layout import NEVER, NONE
from mdar_gui.solver.search.outlines import through_hubs
from mdar_gui.solver.search.packing import pack
from tests.solver.random_days import day_with_every_rule, plain_day, without_handovers


class Bench:
    """A draft that is changed one step at a time."""

    def __init__(self, problem, visits, seed=0):
        warm_up.wait(None, Monitor())
        self.problem, self.day = problem, pack(problem, Monitor())
        self.draft = draft_of(self.day, through_hubs(problem, [visits] * len(problem.trucks)))
        self.spares = copy_of(self.draft), copy_of(self.draft)
        self.desk = desk_for(self.day, self.draft)
        self.control = self.desk.control[0]
        cooling.set_annealing(self.control, self.day, 0.3, 0.0, meeting=False, leg=3000, held=True)
        self.control["random"], self.control["deadline"] = seed, NEVER
        self.control["max_hops"] = self.day.rules[0]["max_hops"]
        self.control["shortest_day"], self.control["watchful"] = 30_000, True

    def step(self, task, first=0, last=1):
        advance(self.day, self.draft, *self.spares, self.desk, task, first, last)

    def insert(self, parcel):
        self.desk.stop_list[0] = parcel
        self.step(BUILD)

    def recomputed(self):
        """The sum over all paths, and the driving and hand-overs, from the stops alone."""
        problem, draft, control = self.problem, self.draft, self.control
        used = np.flatnonzero(draft.trips["truck"] != NONE).tolist()
        hops = [
            (journey["givers"][hop], journey["takers"][hop])
            for journey in draft.journeys
            for hop in range(journey["hops"])
        ]

        def driving(trip):
            places = draft.slots[trip, : draft.trips[trip]["stops"] + 2]["place"]
            return sum(int(problem.durations[a, b]) for a, b in pairwise(places))

        @cache
        def paths_to(trip):
            record = draft.trips[trip]
            stops = draft.slots[trip, 1 : record["stops"] + 1]["stop"]
            handled = sum(hop.count(trip) for hop in hops) * problem.handover.service
            length = driving(trip) + self.day.stops["service"][stops].sum() + handled
            if record["before"] == NONE:
                opens = problem.trucks[record["truck"]].shift.opens - problem.day_start
                own = math.exp(control["sharpness"] * (opens - control["midday"]))
            else:
                own = paths_to(record["before"])
            fed = sum(paths_to(giver) for giver, taker in hops if taker == trip)
            return (own + control["hop_weight"] * fed) * math.exp(control["sharpness"] * length)

        idle = (draft.trips["stops"] == 0) & (draft.trips["before"] == draft.trips["after"])
        working = [trip for trip in used if not idle[trip]]
        paths = sum(paths_to(trip) for trip in working if draft.trips[trip]["after"] == NONE)
        return paths, sum(map(driving, working)), len(hops)

    def plan(self):
        self.step(ANNEAL, 0, 0)
        left_out = [
            LeftOut(parcel.name, Reason.NO_TIME, "")
            for parcel, journey in zip(self.problem.parcels, self.draft.journeys, strict=True)
            if not journey["linked"]
        ]
        routes = routes_of_draft(self.day, self.draft, self.desk)
        return make_plan(self.problem, routes, method="", left_out=left_out)


def hot_bench(seed, *, timed):
    """So hot, and so fond of hand-overs, that moves of every kind are accepted."""
    problem = day_with_every_rule(seed, most_parcels=14, timed=timed)
    carried = np.flatnonzero(problem.can_carry.any(axis=1))
    if not len(carried):
        problem, carried = plain_day(seed, parcels=5), range(5)
    bench = Bench(replace(problem, parcels=tuple(problem.parcels[p] for p in carried)), [], seed)
    bench.control["hop_price"], bench.control["exchange_share"] = -1500, 0.4
    for parcel in range(len(carried)):
        bench.insert(parcel)
    return bench


@pytest.mark.parametrize("seed", range(16))
def test_each_moves_predicted_cost_equals_the_recomputed_one(seed):
    bench = hot_bench(seed, timed=False)
    control = bench.control
    for _ in range(300):
        bench.step(ANNEAL)
        paths, driving, handovers = bench.recomputed()
        soft_makespan = control["midday"] + math.log(paths) / control["sharpness"]
        extras = control["driving_weight"] * driving + control["hop_price"] * handovers
        assert control["cost"] == pytest.approx(soft_makespan + extras, rel=1e-9)


@pytest.mark.parametrize("seed", range(30))
def test_every_draft_on_the_way_is_a_valid_plan_and_no_longer_than_predicted(seed):
    bench = hot_bench(seed, timed=seed % 3 > 0)
    for _ in range(40):
        bench.step(ANNEAL, 0, 20)
        plan = bench.plan()
        assert (plan.driving, plan.handovers) == (
            bench.control["driving"],
            bench.control["handovers"],
        )
        assert plan.makespan <= bench.control["makespan"]
        timed = bench.day.rules[0]["timed"]
        if not (timed and plan.handovers and bench.problem.handover.service):
            assert plan.makespan == bench.control["makespan"]


def test_the_hot_benches_do_hand_parcels_over_more_than_once():
    most_hops = 0
    for seed in range(16):
        bench = hot_bench(seed, timed=False)
        for _ in range(300):
            bench.step(ANNEAL)
            most_hops = max(most_hops, bench.draft.journeys["hops"].max())
    assert most_hops >= 2


@pytest.mark.parametrize("capacity", [(), (3,)])
def test_the_price_of_an_insertion_is_what_it_adds(capacity):
    bench = Bench(plain_day(0, parcels=25, capacity=capacity), [])
    control = bench.control
    bench.insert(0)
    for parcel in range(1, 25):
        paths, driving, _ = bench.recomputed()
        bench.insert(parcel)
        more_paths, more_driving, _ = bench.recomputed()
        added = (more_paths - paths) / (control["sharpness"] * paths)
        added += control["driving_weight"] * (more_driving - driving)
        assert control["price"] == pytest.approx(added, rel=1e-9)


def test_the_price_of_a_first_handover_is_what_it_adds():
    bench = Bench(plain_day(0, parcels=1, trucks=3), [1])
    control = bench.control
    control["collect_first"], control["hop_price"] = True, -5000
    bench.step(ANNEAL, 0, 0)
    paths, driving, _ = bench.recomputed()
    bench.insert(0)
    more_paths, more_driving, handovers = bench.recomputed()
    added = (more_paths - paths) / (control["sharpness"] * paths) + control["hop_price"]
    assert handovers == 1
    assert control["price"] == pytest.approx(
        added + control["driving_weight"] * (more_driving - driving), rel=1e-9
    )


@pytest.mark.parametrize("capacity", [(), (2,), (3, 2)])
def test_a_lone_truck_takes_each_parcel_at_the_least_detour_that_has_room(capacity):
    problem = without_handovers(plain_day(1, parcels=14, trucks=1, capacity=capacity))
    bench, stops = Bench(problem, []), []
    bench.control["temperature"] = 0

    def driving(order):
        places = [0, *(3 + stop for stop in order), 0]
        return sum(problem.durations[a, b] for a, b in pairwise(places))

    def has_room(order):
        return max(accumulate(1 - 2 * (stop % 2) for stop in order)) <= min(capacity, default=99)

    for parcel in range(14):
        orders = [
            [*stops[:i], 2 * parcel, *stops[i:j], 2 * parcel + 1, *stops[j:]]
            for i, j in combinations_with_replacement(range(len(stops) + 1), 2)
        ]
        bench.insert(parcel)
        stops = bench.draft.slots[0, 1 : 2 * parcel + 3]["stop"].tolist()
        assert stops in orders
        assert driving(stops) == min(map(driving, filter(has_room, orders)))
