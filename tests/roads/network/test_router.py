import subprocess
import sys
from itertools import pairwise

import networkx
import numpy as np
import pytest
import shapely

from mdar_gui.model.errors import Cancelled
from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.paths import choice
from mdar_gui.roads.reading.sources import open_roads, sample_roads
from tests.roads.extracts import HELSINKI, positions_on, times_among
from tests.roads.tiny import LORRY, at, router_for, tiny_map


@pytest.fixture
def router():
    return Router(open_roads(HELSINKI), RoadRules(LORRY))


def use_hierarchy(monkeypatch):
    monkeypatch.setattr(choice, "SMALL_JOB", 0)
    monkeypatch.setattr(choice, "JOB_WORTH_COMPILING", 0)


@pytest.fixture(params=["dijkstra", "hierarchy"])
def either_method(request, monkeypatch):
    if request.param == "hierarchy":
        use_hierarchy(monkeypatch)


def test_a_large_day_gets_the_same_times_as_by_dijkstra(monkeypatch):
    road_map = open_roads(HELSINKI)
    positions = positions_on(road_map, 300)
    plain = times_among(road_map, positions)
    use_hierarchy(monkeypatch)
    monkeypatch.delattr(choice.Dijkstra, "times")
    assert np.array_equal(times_among(road_map, positions), plain)
    assert not plain.diagonal().any()


@pytest.mark.usefixtures("either_method")
def test_moving_one_stop_searches_from_and_to_that_stop_alone(router):
    snaps = router.snap(positions_on(router.road_map, 121))
    router.travel_times(snaps[:120])
    moved = [*snaps[:7], snaps[120], *snaps[8:120]]
    seconds = router.travel_times(moved)
    assert router.searches == 120 + 2
    assert np.array_equal(seconds, Router(router.road_map, router.rules).travel_times(moved))


def test_removing_and_reordering_stops_needs_no_search(router):
    snaps = router.snap(positions_on(router.road_map, 10))
    whole = router.travel_times(snaps)
    assert np.array_equal(router.travel_times(snaps[:2:-1]), whole[:2:-1, :2:-1])
    assert router.travel_times([]).shape == (0, 0)
    assert router.searches == 10


def test_a_stopped_measurement_leaves_the_router_sound(router):
    snaps = router.snap(positions_on(router.road_map, 200))
    monitor = Monitor(lambda *_: monitor.cancel())
    with pytest.raises(Cancelled):
        router.travel_times(snaps, monitor=monitor)
    fresh = Router(router.road_map, router.rules)
    assert np.array_equal(router.travel_times(snaps), fresh.travel_times(snaps))


@pytest.mark.usefixtures("either_method")
def test_legs_run_from_stop_to_stop_along_the_streets(router):
    snaps = router.snap(positions_on(router.road_map, 120))
    seconds = router.travel_times(snaps).diagonal(1)
    streets = router.road_map.streets
    lines = shapely.STRtree(
        [shapely.LineString(line) for line in np.split(streets.points, streets.offsets[1:-1])]
    )
    legs = router.legs(list(pairwise(snaps)))
    for (start, end), leg, taken in zip(pairwise(snaps), legs, seconds, strict=True):
        assert (tuple(leg.points[0]), tuple(leg.points[-1])) == (start.position, end.position)
        middles = shapely.points((leg.points[1:] + leg.points[:-1]) / 2)
        assert lines.query_nearest(middles, return_distance=True)[1].max() < 1e-7
        assert leg.metres <= (taken + 1) * 50 / 3.6


def test_a_leg_has_the_length_of_its_streets():
    router = router_for(tiny_map())
    start, end = router.snap([at("ab"), at("eh")])
    there, nowhere = router.legs([(start, end), (end, end)])
    assert (round(there.metres), nowhere.metres) == (1400, 0)


def test_the_road_graph_holds_each_stop_at_its_true_distance():
    router = router_for(tiny_map(be={"oneway": "yes"}), traffic=2)
    roads = router.road_graph(router.snap([at("ab"), at("eh"), at("eeh"), at("ab"), at("i")]))
    graph = networkx.Graph()
    graph.add_weighted_edges_from(zip(*roads.ends.T.tolist(), roads.seconds, strict=True))
    assert networkx.is_connected(graph)
    assert sorted(graph) == list(range(roads.node_count))
    assert roads.seconds.min() > 0
    seconds = networkx.single_source_dijkstra_path_length(graph, roads.node_of_place[1])
    assert [round(seconds[node]) for node in roads.node_of_place] == [400, 0, 33, 400, 300]


def test_trucks_meet_at_junctions_and_first_at_the_central_one():
    router = router_for(tiny_map())
    places = router.meeting_places(router.snap([at(c) for c in "acgi"]), 3)
    assert places[0].position == pytest.approx(at("e"), abs=1e-6)
    assert len({place.position for place in places}) == 3


def test_the_sample_is_a_whole_city_with_named_streets():
    road_map = sample_roads()
    assert road_map.bounds.contains(Position(-29.9027, -71.2519))
    assert "Avenida Francisco de Aguirre" in road_map.street_names
    assert Router(road_map, RoadRules()).graph.usable.any(axis=1).mean() > 0.95


def test_a_day_of_the_sample_s_size_compiles_nothing_on_a_fresh_install(tmp_path, monkeypatch):
    monkeypatch.setenv("MDAR_CACHE_DIR", str(tmp_path))
    script = """
import sys
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.reading.sources import sample_roads
router = Router(sample_roads(), RoadRules())
snaps = router.snap(sample_roads().points[::100][:270])
router.travel_times(snaps)
router.legs([snaps[:2]])
print(len(snaps), "mdar_gui.roads.paths.hierarchy" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "270 False\n"
