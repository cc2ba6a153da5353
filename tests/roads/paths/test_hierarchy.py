import heapq
from itertools import pairwise

import numpy as np
import pytest

from mdar_gui.model.errors import Cancelled
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.network.spots import Spots
from mdar_gui.roads.paths import hierarchy
from mdar_gui.roads.paths.contraction import contract
from mdar_gui.roads.paths.dijkstra import Dijkstra
from mdar_gui.roads.paths.hierarchy import Hierarchy, hierarchy_of
from mdar_gui.roads.paths.links import links_of
from mdar_gui.roads.reading.sources import sample_roads
from tests.roads.extracts import positions_on


def row(links, number):
    span = slice(*links.offsets[number : number + 2])
    return dict(zip(links.state[span].tolist(), links.ms[span].tolist(), strict=True))


def textbook_times(graph, starts, ends):
    table = []
    for start in range(starts.rows):
        settled, queue = {}, sorted((ms, state) for state, ms in row(starts, start).items())
        while queue:
            ms, state = heapq.heappop(queue)
            if state not in settled:
                settled[state] = ms
                for other, step in row(graph, state).items():
                    heapq.heappush(queue, (ms + step, other))
        last = (row(ends, end).items() for end in range(ends.rows))
        table.append([min(settled[state] + ms for state, ms in links) for links in last])
    return np.array(table)


def random_job(seed):
    """A ring with chords, loops and many equal times, and stops that touch two states each."""
    chance = np.random.default_rng(seed)
    states = int(chance.integers(1, 60))
    ring, chords = np.arange(states), chance.integers(states, size=(2, states * (seed % 5)))
    tails, heads = np.append(ring, chords[0]), np.append(np.roll(ring, 1), chords[1])
    graph = links_of(states, tails, heads, chance.integers(1, 2 + seed**3, len(tails)))
    stops = np.repeat(np.arange(35), 2)
    starts, ends = (
        links_of(35, stops, chance.integers(states, size=70), chance.integers(9, size=70))
        for _ in range(2)
    )
    return graph, starts, ends


def table(finder, starts, ends, **options):
    return np.vstack(list(finder.times(starts, ends, **options)))


@pytest.mark.parametrize("seed", range(15))
def test_both_methods_equal_a_textbook_dijkstra_on_random_graphs(seed):
    graph, starts, ends = random_job(seed)
    expected = textbook_times(graph, starts, ends)
    for finder in (Dijkstra(graph), Hierarchy(*contract(graph, Monitor()))):
        assert np.array_equal(table(finder, starts, ends), expected)
        assert np.array_equal(table(finder, ends, starts, backward=True), expected.T)
        for stop, (ms, path) in enumerate(finder.paths(starts, ends)):
            driven = sum(row(graph, a)[b] for a, b in pairwise(path))
            driven += row(starts, stop)[path[0]] + row(ends, stop)[path[-1]]
            assert ms == driven == expected[stop, stop]


def test_the_hierarchy_equals_plain_dijkstra_in_a_real_city():
    router = Router(sample_roads(), RoadRules())
    stops = Spots.of(router.snap(positions_on(router.road_map, 70)))
    graph, trips = (
        router.graph.turns,
        (router.graph.departures(stops), router.graph.arrivals(stops)),
    )
    fast = Hierarchy(*contract(graph, Monitor()))
    assert np.array_equal(table(fast, *trips), table(Dijkstra(graph), *trips))


def test_a_hierarchy_is_built_once_and_again_if_its_cache_is_damaged(tmp_path, monkeypatch):
    monkeypatch.setenv("MDAR_CACHE_DIR", str(tmp_path))
    builds = []
    monkeypatch.setattr(hierarchy, "contract", lambda *a: builds.append(1) or contract(*a))
    graph, *trips = random_job(3)
    tables = [table(hierarchy_of(graph, Monitor()), *trips) for _ in range(2)]
    assert len(builds) == 1
    (stored,) = tmp_path.glob("hierarchies/*")
    data = bytearray(stored.read_bytes())
    data[len(data) // 2] ^= 1
    stored.write_bytes(data)
    tables.append(table(hierarchy_of(graph, Monitor()), *trips))
    assert len(builds) == 2
    assert all(np.array_equal(found, textbook_times(graph, *trips)) for found in tables)


def test_building_can_be_stopped():
    monitor = Monitor(lambda *_: monitor.cancel())
    with pytest.raises(Cancelled):
        contract(Router(sample_roads(), RoadRules()).graph.turns, monitor)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("backward", [False, True])
def test_a_measured_hierarchy_adds_up_the_lengths_of_the_quickest_paths(seed, backward):
    graph, starts, ends = random_job(seed)
    chance = np.random.default_rng(seed)
    graph = graph._replace(ms=chance.integers(1, 10**6, len(graph.ms)).astype(graph.ms.dtype))
    fractions = chance.integers(1, 1000, graph.rows) / 2**25  # No two paths are equally quick.
    measured = graph._replace(ms=graph.ms + np.repeat(fractions, np.diff(graph.offsets)))
    expected = textbook_times(measured, starts, ends)
    starts, ends = (links._replace(ms=links.ms.astype(float)) for links in (starts, ends))
    finder = Hierarchy(*contract(graph, Monitor())).measured(fractions)
    if backward:
        found = np.vstack(list(finder.times(ends, starts, backward=True))).T
    else:
        found = np.vstack(list(finder.times(starts, ends)))
    assert np.array_equal(found, expected)
