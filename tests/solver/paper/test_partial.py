import math
from collections import Counter
from functools import partial

import networkx as nx
import numpy as np
import pytest

from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper.capacitated import guesses
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.one_preemptive_tour import one_preemptive_tour, tree_groups
from mdar_gui.solver.paper.partial import GuessTooLow, Partial
from mdar_gui.solver.paper.separated_cover import ClusterGroups
from mdar_gui.solver.paper.tour_cutting import (
    cut_between_trips,
    cut_evenly,
    piece_length,
    proven_loads_per_cut,
    timetable,
)
from tests.solver.paper.instances import (
    ANYWHERE,
    closed_length,
    day,
    handover_places,
    planned,
    random_day,
    random_spaces,
    simulate,
    single_loads,
    space_of,
)


class RecordedPartial:
    """`Partial` with the proof's cut, noting each call's number of trucks and ρB."""

    def __init__(self, problem, guess, *, minor_free=False):
        self.metric, self.fleets, self.pieces = Metric(problem.durations), [], []
        self.problem, self.loads = problem, single_loads(problem)
        self.grouping = (
            ClusterGroups(self.metric, problem.road_graph)
            if minor_free
            else partial(tree_groups, self.metric, np.random.default_rng(0))
        )
        self.partial = Partial(problem, self.metric, guess, self.tour_of, self.cut)

    def tour_of(self, loads, trucks):
        capacity = self.problem.trucks[0].capacity
        tour = one_preemptive_tour(self.metric, loads, self.grouping(loads), capacity, ANYWHERE)
        self.fleets.append(trucks)
        table = timetable(self.metric, tour)
        self.pieces.append(piece_length(table, trucks, proven_loads_per_cut(len(self.loads))))
        return tour

    def cut(self, table, trucks):
        return cut_evenly(table, trucks, loads_per_cut=proven_loads_per_cut(len(self.loads)))

    def serve_some(self):
        return self.partial.serve_some(range(len(self.problem.trucks)), self.loads)


def feasible_makespan(problem):
    """A makespan that can be met: the nearest truck takes each parcel, one at a time."""
    depots = [truck.start for truck in problem.trucks]
    routes = [[depot] for depot in depots]
    for parcel in problem.parcels:
        nearest = problem.durations[depots, parcel.pickup.place].argmin()
        routes[nearest] += [parcel.pickup.place, parcel.delivery.place]
    return max(closed_length(problem.durations, route) for route in routes)


def check_lemma(problem, guess, **options):
    recorded = RecordedPartial(problem, guess, **options)
    schedule = recorded.serve_some()
    makespan, served = simulate(problem, schedule)
    m, rho = len(problem.parcels), max(recorded.pieces) / guess
    alpha = 1 - 1 / (1 + math.log2(m)) if m > 1 else 1
    assert makespan <= (16 + 16 * rho) * guess
    assert len(served) >= alpha ** math.log2(min(len(problem.trucks), 2 * m)) * m >= m / 4
    assert max(Counter(event.parcel for event in schedule if not event.boards).values()) <= 2
    assert rho <= 2 * math.log2(len(problem.durations)) * math.log2(2 * m)
    return recorded.fleets, schedule


def local_day(rng, space, trucks, parcels):
    near = np.argwhere(space.times <= np.quantile(space.times, 0.06))
    return day(space, rng.integers(len(space.times), size=trucks), rng.choice(near, parcels), 3)


def along_a_road(spots):
    road = nx.Graph()
    road.add_weighted_edges_from((at, at + 1, gap) for at, gap in enumerate(np.diff(spots)))
    return space_of(road)


@pytest.mark.parametrize("minor_free", [False, True])
def test_one_call_serves_its_share_within_16_plus_16_rho_guesses(minor_free):
    for rng, space in random_spaces(9, 64):
        problem = local_day(rng, space, rng.integers(1, 20), rng.choice([1, 30, 90]))
        check_lemma(problem, feasible_makespan(problem), minor_free=minor_free)


def test_towns_more_than_three_guesses_apart_are_solved_alone():
    space = along_a_road([0, 1, 2, 100, 101, 102])
    problem = day(space, [0, 1, 3, 4, 5], [(0, 2), (2, 1), (3, 5), (5, 4)], 1)
    fleets, schedule = check_lemma(problem, feasible_makespan(problem))
    assert fleets == [2, 3]
    assert all((event.truck < 2) == (event.place < 3) for event in schedule)


def test_pieces_that_crowd_a_few_trucks_are_passed_to_them_recursively():
    # All the work is at the first truck. The others stand 3B apart down the road.
    space = along_a_road([0, 1, *range(360, 360 * 12, 360)])
    problem = day(space, [0, *range(2, 13)], [(0, 1)] * 60, 1)
    fleets, schedule = check_lemma(problem, guess=120)
    assert fleets == [12, 1]
    assert {event.truck for event in schedule} == {0}


def test_a_guess_that_leaves_a_load_out_of_reach_is_refused():
    problem = day(along_a_road([0, 50, 100]), [0, 2], [(0, 1)], 1)
    with pytest.raises(GuessTooLow):
        RecordedPartial(problem, guess=10).serve_some()


def test_repeated_calls_serve_every_load_in_logarithmically_many_rounds():
    for rng, space in random_spaces(3, 64):
        problem = local_day(rng, space, 16, 150)
        recorded = RecordedPartial(problem, guess=space.times.max())
        _, served = simulate(problem, recorded.partial.serve_all(range(16), recorded.loads))
        assert len(served) == 150
        assert len(recorded.fleets) <= 1 + math.log(150, 4 / 3)


@pytest.mark.parametrize("loads_per_cut", [2, 5, proven_loads_per_cut(150)])
def test_the_best_offset_cuts_at_most_the_expected_number_of_loads(loads_per_cut):
    lost = 0
    for rng, space in random_spaces(3, 64):
        recorded = RecordedPartial(local_day(rng, space, 1, 150), guess=1)
        table = timetable(recorded.metric, recorded.tour_of(recorded.loads, 1))
        pieces, rho_b = (
            cut_evenly(table, 10, loads_per_cut=loads_per_cut),
            piece_length(table, 10, loads_per_cut),
        )
        cut = 150 - len({event.load for piece in pieces for trip in piece for event in trip})
        _, on, off = table.rides()
        assert cut <= (off - on).sum() / rho_b <= 150 / loads_per_cut + 1e-9
        assert 1 < len(pieces) <= 10
        for piece in pieces:
            places = [event.place for trip in piece for event in trip]
            assert space.times[places[:-1], places[1:]].sum() <= 2 * rho_b
        lost += cut
    assert lost or loads_per_cut > 2


def test_cutting_between_trips_loses_nothing():
    for rng, space in random_spaces(3, 64):
        recorded = RecordedPartial(local_day(rng, space, 1, 80), guess=1)
        tour = recorded.tour_of(recorded.loads, 1)
        pieces = cut_between_trips(timetable(recorded.metric, tour), 7)
        assert len(pieces) == 7
        assert sorted(trip for piece in pieces for trip in piece) == sorted(tour)


def test_the_guesses_halve_from_the_whole_map_down_to_the_farthest_stop():
    problem = day(along_a_road([0, 10, 1270, 1280]), [0, 3], [(0, 1), (3, 2)], 1)
    values = guesses(problem, Metric(problem.durations), [0, 1], single_loads(problem))
    assert values == [640, 320, 160, 80, 40, 20, 10]


@pytest.mark.parametrize("method", [Method.PARTIAL, Method.PARTIAL_MINOR_FREE])
def test_no_parcel_is_handed_over_twice(method):
    for rng, space in random_spaces(3, 49):
        plan = planned(random_day(rng, space, 6, 50, capacity=5), method)
        assert {len(places) for places in handover_places(plan).values()} == {1}
