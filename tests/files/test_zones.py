import json

import pytest

from mdar_gui.files.zones import read_zones
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.roads.areas import in_zone


def square(west, south, side):
    corners = (0, 0), (1, 0), (1, 1), (0, 1), (0, 0)
    return [[west + side * x, south + side * y] for x, y in corners]


def feature(coordinates, kind="Polygon", **properties):
    return {"properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


@pytest.fixture
def read(tmp_path):
    def read(*features):
        path = tmp_path / "zones.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return read_zones(path)

    return read


def test_features_of_one_name_are_one_zone_and_nameless_ones_are_numbered(read):
    zones = read(
        feature([square(8, 50, 1)], id=7, Name="North"),
        feature([[square(9, 50, 1)], [square(11, 50, 1)]], "MultiPolygon", Name="north"),
        feature([square(8, 49, 1)], fill="red"),
    )
    assert [(zone.name, len(zone.polygons)) for zone in zones] == [("North", 3), ("Zone 3", 1)]
    assert zones[0].polygons[0][0] == ((50, 8), (50, 9), (51, 9), (51, 8))


def test_a_zone_holds_its_border_but_not_its_holes(read):
    (zone,) = read(feature([square(8, 50, 0.1), square(8.04, 50.04, 0.02)]))
    spots = (50.01, 8.01), (50.05, 8.05), (50.1, 8.05), (50.1008, 8.05), (50.101, 8.05), (50.04, 7)
    positions = [Position(*spot) for spot in spots]
    assert in_zone(zone, positions).tolist() == [True, False, True, False, False, False]
    assert in_zone(zone, positions, margin=100).tolist() == [True, False, True, True, False, False]


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (feature([8, 50], "Point"), "must be a polygon, and this is a Point"),
        (feature([square(500_000, 5_500_000, 10)]), "WGS 84"),
        (feature([[[8, 50], [9, 50], [8, 50]]]), "three corners"),
        (feature(square(8, 50, 1)), "not two numbers"),
        ({"geometry": None}, "has none"),
    ],
)
def test_a_wrong_feature_is_named(read, wrong, cause):
    with pytest.raises(InputError, match=f"zones.geojson, feature 2: .*{cause}"):
        read(feature([square(8, 50, 1)]), wrong)
