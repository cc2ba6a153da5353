import numpy as np
import pytest
import shapely

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.reading.builder import MapBuilder
from mdar_gui.roads.reading.sources import open_roads
from tests.roads.extracts import HELSINKI, positions_on
from tests.roads.tiny import GRID, LORRY, STREET, VAN, at, drive, router_for, tiny_map


def snap(road_map, position):
    return router_for(road_map).snap([position])[0]


def test_a_stop_lies_along_its_road_and_knows_how_far_the_door_is():
    stop = snap(tiny_map(), at("d", east=210, north=30))
    assert stop.position == pytest.approx(at("d", east=210), abs=1e-6)
    assert (stop.street, round(stop.metres_away), stop.cut_off) == ("de", 30, False)


def test_stops_on_one_block_are_driven_between_directly():
    assert drive(tiny_map(), at("d", east=70), at("d", east=280)) == ("", 30)
    assert drive(tiny_map(), at("d", east=280), at("d", east=70)) == ("", 30)


def test_a_stop_just_behind_on_a_one_way_is_a_trip_round_the_block():
    road_map = tiny_map("ab be ed da", ab={"oneway": "yes"})
    assert drive(road_map, at("a", east=280), at("a", east=70)) == ("beda", 370)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway"},
        {"highway": "motorway_link"},
        {"motorroad": "yes"},
        {"tunnel": "yes"},
        {"bridge": "viaduct"},
    ],
    ids=str,
)
def test_no_stop_lies_on_a_motorway_or_bridge_or_in_a_tunnel(tags):
    stop = snap(tiny_map(be=tags), at("e", north=100, east=20))
    assert (stop.street, round(stop.metres_away), stop.cut_off) == ("ef", 100, False)


@pytest.mark.parametrize("oneway", ["yes", "-1"])
def test_no_stop_lies_on_a_one_way_that_cannot_be_left_or_entered(oneway):
    stop = snap(tiny_map(GRID + " fx", fx={"oneway": oneway}), at("fx"))
    assert stop.position == pytest.approx(at("f"), abs=1e-6)
    assert (round(stop.metres_away), stop.cut_off) == (350, True)


def test_only_the_largest_connected_part_is_used():
    stop = snap(tiny_map(GRID + " yz"), at("yz"))
    assert (round(stop.metres_away), round(stop.metres_to_any_road)) == (1750, 0)


def test_a_stop_far_from_every_road_gives_its_distance():
    stop = snap(tiny_map(), at("ab", north=5000))
    assert (round(stop.metres_away), stop.cut_off) == (5000, False)


def test_no_point_of_any_usable_road_is_nearer_than_the_snap():
    road_map = open_roads(HELSINKI)
    router = Router(road_map, RoadRules())
    segments, positions = router.graph.segments, positions_on(road_map, 200)
    metres = np.array([1, np.cos(np.radians(road_map.bounds.south))]) * 111_195
    roads = shapely.MultiLineString(
        [
            segments.points[segments.first[s] : segments.last[s] + 1] * metres
            for s in np.flatnonzero(router._snapper.takes_stops)
        ]
    )
    nearest = shapely.distance(roads, shapely.points(np.array(positions) * metres))
    extra = np.array([stop.metres_away for stop in router.snap(positions)]) - nearest
    assert np.quantile(np.abs(extra), 0.9) < 0.1
    assert -0.2 < extra.min() <= extra.max() < 10  # Stops keep back from restricted junctions.


def test_roads_across_the_date_line_are_measured_the_short_way():
    builder = MapBuilder()
    builder.add_node(1, 0, 179.999)
    builder.add_node(2, 0, -179.999)
    builder.add_way(1, [1, 2], STREET)
    assert drive(builder.build("Taveuni"), Position(0, 179.9995), Position(0, -179.9995))[1] == 16


@pytest.mark.parametrize("position", [Position(91, 0), Position(float("nan"), 0)])
def test_what_is_no_position_is_refused(position):
    with pytest.raises(InputError, match="not a latitude and a longitude"):
        snap(tiny_map(), position)


def test_roads_with_nowhere_to_drive_or_stop_are_refused_with_the_cause():
    with pytest.raises(InputError, match="closed streets"):
        router_for(tiny_map("ab"), closed="ab")
    with pytest.raises(InputError, match="can stop"):
        router_for(tiny_map("ab", ab={"tunnel": "yes"}))


MAIN_ROAD = {"highway": "primary", "maxspeed": "33.6"}  # 7 m/s, like the other streets.
SOUTH_1, SOUTH_2 = at("d", east=70, north=-10), at("d", east=280, north=-10)


def test_on_a_main_road_a_truck_stops_at_the_door_s_kerb_and_does_not_turn_there():
    road_map = tiny_map("de", de=MAIN_ROAD)
    assert drive(road_map, SOUTH_1, SOUTH_2) == ("", 30)
    assert drive(road_map, SOUTH_2, SOUTH_1) == ("ed", 60 + 40 + 100 + 40 + 10)
    assert drive(road_map, SOUTH_1, at("d", east=70, north=10)) == ("e", 90 + 40 + 90)


def test_the_kerb_is_on_the_left_where_roundabouts_run_clockwise():
    for ring, direct in (("efihe", (SOUTH_2, SOUTH_1)), ("ehife", (SOUTH_1, SOUTH_2))):
        road_map = tiny_map(f"de {ring}", de=MAIN_ROAD, **{ring: {"junction": "roundabout"}})
        assert drive(road_map, *direct) == ("", 30)
        assert drive(road_map, *direct[::-1])[1] > 200


def test_a_van_turns_round_on_a_lesser_road_where_a_lorry_cannot():
    road_map = tiny_map("de", de=MAIN_ROAD | {"highway": "secondary"})
    assert drive(road_map, SOUTH_2, SOUTH_1, VAN) == ("", 30)
    assert drive(road_map, SOUTH_2, SOUTH_1, LORRY)[0] == "ed"
