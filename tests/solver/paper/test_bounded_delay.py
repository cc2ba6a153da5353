import numpy as np
import pytest

from mdar_gui.solver.paper.bounded_delay import bounded_delay_trips
from mdar_gui.solver.paper.metric import Metric
from tests.solver.paper.instances import closed_length, random_spaces, shortest_tour, tree_weight

HUB = 0


def routed_length(times, places, sizes, capacity, beta):
    """The length of all trips, which must serve every load once, in capacity and within β."""
    amounts = [(size,) for size in sizes.tolist()]
    trips = bounded_delay_trips(
        Metric(times), HUB, places.tolist(), amounts, (capacity,), beta=beta
    )
    assert sorted(load for trip in trips for load in trip) == list(range(len(places)))
    for trip in trips:
        stops = places[trip]
        assert sizes[trip].sum() <= capacity
        assert (times[[HUB, *stops[:-1]], stops].cumsum() <= beta * times[HUB, stops]).all()
    return sum(closed_length(times, [HUB, *places[trip]]) for trip in trips)


@pytest.mark.parametrize("beta", [1.25, 2, 10])
def test_delay_is_within_beta_and_length_within_the_theorems_constant(beta):
    for rng, (_, times) in random_spaces(12, 30):
        places = rng.choice(rng.choice(30, 6), 20)
        capacity = int(rng.integers(1, 12))
        bound = max(shortest_tour(times, [HUB, *places]), 2 * times[HUB, places].sum() / capacity)
        length = routed_length(times, places, np.ones(20, int), capacity, beta)
        assert length <= (2.5 + 3 / (beta - 1)) * bound


@pytest.mark.parametrize("largest", [1, 9])
@pytest.mark.parametrize("beta", [2, 10])
def test_many_places_cost_the_doubled_tree_and_unequal_sizes_one_more_flow_bound(beta, largest):
    for rng, (_, times) in random_spaces(3, 100):
        places, sizes = rng.integers(100, size=150), rng.integers(1, largest + 1, size=150)
        steiner = 2 * tree_weight(times, [HUB, *places])
        flow = 2 * (sizes @ times[HUB, places]) / 12
        limit = (1 + 2 / (beta - 1)) * steiner + (1 if largest == 1 else 2) * flow
        assert routed_length(times, places, sizes, 12, beta) <= limit


def test_truckloads_are_cut_where_going_back_costs_least():
    spots = np.array([0, 1, 100, 101])
    times = abs(spots[:, None] - spots)
    assert routed_length(times, np.array([1, 2, 3]), np.ones(3, int), 2, beta=1000) == 204
