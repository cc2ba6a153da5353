"""Seeded metrics and days, and measurements that share no code with the methods."""

from itertools import pairwise, permutations
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, minimum_spanning_tree, shortest_path
from scipy.spatial import Delaunay

from mdar_gui.model.clock import Window
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, RoadGraph, Truck
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper.loads import load_of
from mdar_gui.solver.paper.methods import run_method

METHODS = [method for method in Method if method is not Method.AUTO]
ANYWHERE = HandoverRules(anywhere=True)


class MetricSpace(NamedTuple):
    """A graph with whole lengths, and its shortest paths."""

    graph: RoadGraph
    times: np.ndarray


def space_of(network):
    network = nx.convert_node_labels_to_integers(network)
    edges = np.array(list(network.edges(data="weight", default=1)), dtype=np.int32)
    nodes = np.arange(len(network), dtype=np.int32)
    graph = RoadGraph(len(network), edges[:, :2], edges[:, 2].astype(float), nodes)
    times = shortest_path(nx.to_scipy_sparse_array(network), method="D", directed=False)
    return MetricSpace(graph, times.astype(np.int32))


def random_metric(rng, size):
    return _weighted(nx.gnm_random_graph(size, 3 * size, seed=int(rng.integers(999))), rng, 100)


def grid(rng, size):
    side = int(size**0.5)
    return _weighted(nx.grid_2d_graph(side, -(-size // side)), rng, 10)


def planar(rng, size):
    points = rng.random((size, 2))
    network = nx.empty_graph(size)
    for corners in Delaunay(points).simplices.tolist():
        for a, b in pairwise([*corners, corners[0]]):
            network.add_edge(a, b, weight=1 + int(300 * np.linalg.norm(points[a] - points[b])))
    return space_of(network)


def _weighted(network, rng, longest):
    nx.add_path(network, [min(part) for part in nx.connected_components(network)])
    for _, _, data in network.edges(data=True):
        data["weight"] = int(rng.integers(1, longest + 1))
    return space_of(network)


def random_spaces(count, size, kinds=(random_metric, grid, planar)):
    """`count` random_spaces of about `size` places, each with its random generator."""
    for seed in range(count):
        rng = np.random.default_rng([seed, size])
        yield rng, kinds[seed % len(kinds)](rng, size)


def day(space, depots, trips, capacity=None, sizes=None, rules=ANYWHERE):
    """The paper's kind of day: identical trucks, and no service, windows or shifts."""
    limit = () if capacity is None else (capacity,)
    trucks = [Truck(f"T{at}", int(depot), int(depot), limit) for at, depot in enumerate(depots)]
    parcels = [
        Parcel(
            f"P{at}",
            ParcelEnd(int(s)),
            ParcelEnd(int(t)),
            (1 if sizes is None else int(sizes[at]),),
        )
        for at, (s, t) in enumerate(trips)
    ]
    return Problem(space.times, tuple(trucks), tuple(parcels), rules, road_graph=space.graph)


def random_day(rng, space, trucks, parcels, **options):
    places = len(space.times)
    return day(
        space,
        rng.integers(places, size=trucks),
        rng.integers(places, size=(parcels, 2)),
        **options,
    )


def awkward_day(rng, places, trucks, parcels, *, closing=True):
    """Any mix of all that the paper leaves out. With `closing`, it may have no plan at all."""

    def sometimes(value, otherwise, chance=0.3):
        return value if rng.random() < chance else otherwise

    def number(below):
        return int(rng.integers(below))

    def windows():
        opens = 1000 + number(150)
        gap = (Window(opens, opens + number(60)), Window(opens + 100, opens + 100 + number(200)))
        return sometimes(sometimes(gap, (Window(opens),), 0.5 * closing), (), timed)

    def truck(at):
        start, opens = number(places), 1000 + sometimes(number(100), 0)
        shift = sometimes(Window(opens, opens + 100 + number(400)), Window(opens), timed * closing)
        capacity = sometimes((), (2 + number(3), 2 + number(2))[:units])
        skills = sometimes(frozenset({"cold"}), frozenset(), 0.5 if at else 1)
        return Truck(f"T{at}", start, sometimes(number(places), start), capacity, shift, skills)

    def parcel(at):
        ends = [ParcelEnd(number(places), number(serving), windows()) for _ in range(2)]
        skills = sometimes(frozenset({"cold"}), frozenset(), 0.15)
        amount = sometimes((), (number(3), number(3))[:units], 0.1)
        return Parcel(f"P{at}", *ends, amount, skills, sometimes(0, None, 0.1))

    space = random_metric(rng, places)
    asymmetric = space.times + rng.integers(30, size=(places, places)) * (space.times > 0)
    non_metric = rng.choice([0, 2, 5, 40, 90, 200], size=(places, places))
    times = [space.times, asymmetric, non_metric, non_metric * (space.times > 0)][number(4)]
    timed, serving, units = sometimes(0.4, 0), sometimes(1, 30), 1 + number(2)
    points = tuple({number(places) for _ in range(number(4))})
    rules = HandoverRules(points, sometimes(True, False), number(4), sometimes(number(3), None))
    return Problem(
        times.astype(np.int32),
        tuple(map(truck, range(trucks))),
        tuple(map(parcel, range(parcels))),
        rules,
        road_graph=space.graph,
    )


def single_loads(problem):
    return [load_of(problem, [parcel]) for parcel in range(len(problem.parcels))]


def planned(problem, method, **options):
    return make_plan(problem, run_method(problem, method, **options), method=method)


def handover_places(plan):
    """For each parcel that is handed over, where."""
    places = {}
    for stop in (stop for route in plan.routes for stop in route.stops):
        if stop.action is Action.UNLOAD:
            places.setdefault(stop.parcel, []).append(stop.place)
    return places


def closed_length(times, places):
    return sum(int(times[a, b]) for a, b in pairwise([*places, places[0]]))


def shortest_tour(times, places):
    first, *rest = set(places)
    return min(closed_length(times, [first, *order]) for order in permutations(rest))


def tree_distance(embedding, firsts, seconds):
    """The paper's κ: the length of the tree's path between each pair."""
    down_to_a_leaf = 2 * (embedding.radii[::-1].cumsum()[::-1] - embedding.radii[-1])
    return 2 * down_to_a_leaf[embedding.common_level(firsts, seconds)]


def tree_weight(times, places):
    places = list(set(places))
    table = csgraph_from_dense(times[np.ix_(places, places)].astype(float), null_value=np.inf)
    return minimum_spanning_tree(table).sum()


def simulate(problem, schedule):
    """The makespan of a schedule and the parcels it delivers; fails on an event that cannot be."""
    at = [truck.start for truck in problem.trucks]
    clocks, loads = [0] * len(at), [0] * len(at)
    lying = {index: (parcel.pickup.place, 0) for index, parcel in enumerate(problem.parcels)}
    carrier = {}
    for truck, parcel, boards, place in schedule:
        clocks[truck] += int(problem.durations[at[truck], place])
        at[truck] = place
        loads[truck] += problem.parcels[parcel].amount[0] * (1 if boards else -1)
        assert all(loads[truck] <= most for most in problem.trucks[truck].capacity)
        if boards:
            where, since = lying.pop(parcel)
            assert where == place
            clocks[truck], carrier[parcel] = max(clocks[truck], since), truck
        else:
            assert carrier.pop(parcel) == truck
            lying[parcel] = place, clocks[truck]
    assert not carrier
    moved = {event.parcel for event in schedule}
    assert all(lying[index][0] == problem.parcels[index].delivery.place for index in moved)
    homes = [problem.durations[place, t.end] for place, t in zip(at, problem.trucks, strict=True)]
    return int(np.add(clocks, homes).max()), moved


class StopAfter(Monitor):
    """Stops the work at its `checks`-th look, which no clock decides."""

    def __init__(self, checks=np.inf):
        super().__init__()
        self.checks, self.seen = checks, 0

    def check(self):
        self.seen += 1
        if self.seen >= self.checks:
            self.cancel()
        super().check()
