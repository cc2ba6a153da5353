import bz2
import gzip
import lzma
from dataclasses import replace

import networkx
import numpy as np
import osmium
import osmnx
import pytest

from mdar_gui.model.errors import Cancelled, InputError
from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.roads import limits
from mdar_gui.roads.features import AreaKind
from mdar_gui.roads.map_format import map_bytes
from mdar_gui.roads.reading import sources
from mdar_gui.roads.reading.sources import from_osmnx, open_roads
from tests.roads.extracts import DATA, HELSINKI, elements_of, positions_on, times_among

VILLAGE = DATA / "village.osm"


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MDAR_CACHE_DIR", str(tmp_path / "cache"))


@pytest.fixture(scope="module")
def helsinki_xml(tmp_path_factory):
    """Its roads and restrictions alone, without the ways that the extract's edge cuts."""
    elements = elements_of(HELSINKI)
    roads = [
        way
        for way in elements.values()
        if "nodes" in way
        and way.get("tags", {}).get("highway") in {"primary", "secondary", "residential", "service"}
        and all(("node", node) in elements for node in way["nodes"])
    ]
    wanted = {("n", node) for way in roads for node in way["nodes"]}
    wanted |= {("w", way["id"]) for way in roads}
    path = tmp_path_factory.mktemp("xml") / "helsinki.osm"
    with osmium.SimpleWriter(str(path)) as xml, osmium.SimpleWriter(f"{path}.pbf") as pbf:
        for item in osmium.FileProcessor(str(HELSINKI)):
            if (item.type_str(), item.id) in wanted or "restriction" in item.tags:
                xml.add(item)
                pbf.add(item)
    return path


def saved(path, data):
    path.write_bytes(data)
    return path


def test_pbf_and_xml_give_the_same_map(helsinki_xml):
    from_xml = open_roads(helsinki_xml)
    assert map_bytes(from_xml) == map_bytes(open_roads(f"{helsinki_xml}.pbf"))
    assert len(from_xml.restrictions) > 10


@pytest.mark.parametrize(
    "change",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: b"\r\n\r\n" + data.replace(b"\n", b"\r\n"),
        lambda data: data.decode().replace("UTF-8", "UTF-16").encode("utf-16"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.decode().replace("UTF-8", "windows-1252").encode("cp1252"),
    ],
    ids=["gz", "bz2", "xz", "bom", "blank-lines", "utf-16", "undeclared-utf-16", "cp1252"],
)
def test_a_file_is_read_by_its_content_however_it_is_packed_or_encoded(tmp_path, change):
    changed = saved(tmp_path / "village.OSM", change(VILLAGE.read_bytes()))
    assert map_bytes(open_roads(changed)) == map_bytes(open_roads(VILLAGE))


def test_houses_towns_and_water_are_read_and_deleted_roads_are_not():
    village = open_roads(VILLAGE)
    assert sorted(village.street_names) == ["", "Hauptstraße", "Mühlweg", "Ring"]
    assert sorted(zip(village.houses.number, village.houses.street, strict=True)) == [
        ("1", "Hauptstraße"),
        ("2a", "Mühlweg"),
    ]
    assert (village.towns.name, list(village.areas.kind)) == (("Dorf",), [AreaKind.WATER])


def test_osmnx_graphs_give_the_same_times_as_their_extract(helsinki_xml, tmp_path, monkeypatch):
    for kind in ("node", "way"):
        keys = {
            k
            for e in elements_of(HELSINKI).values()
            if e["type"] == kind
            for k in e.get("tags", ())
        }
        keys -= {"geometry", "length", "source", "key"}
        monkeypatch.setattr(osmnx.settings, f"useful_tags_{kind}", sorted(keys))
    extract = replace(open_roads(helsinki_xml), restrictions=())  # osmnx keeps none.
    positions = positions_on(extract, 60)
    expected = times_among(extract, positions)
    graph = osmnx.graph_from_xml(helsinki_xml, simplify=False, retain_all=True)
    osmnx.save_graphml(graph, tmp_path / "saved.graphml")
    for road_map in (
        from_osmnx(graph),
        from_osmnx(osmnx.project_graph(graph)),
        open_roads(tmp_path / "saved.graphml"),
    ):
        assert np.abs(times_among(road_map, positions) - expected).max() <= 1


def test_a_simplified_graph_keeps_the_shapes_and_directions_of_its_streets(tmp_path):
    graph = osmnx.graph_from_xml(VILLAGE, retain_all=True)
    graph.remove_edges_from([(13, 10), (10, 13)])  # osmnx keeps the deleted track.
    extract = replace(open_roads(VILLAGE), restrictions=())
    positions = positions_on(extract, 30)
    assert len(from_osmnx(graph).ways.id) <= len(extract.ways.id)  # The pond's shore is no road.
    assert any("geometry" in data for *_, data in graph.edges(data=True))
    osmnx.save_graphml(graph, tmp_path / "saved.graphml")
    for road_map in (from_osmnx(graph), open_roads(tmp_path / "saved.graphml")):
        assert np.array_equal(times_among(road_map, positions), times_among(extract, positions))


def test_a_clip_keeps_what_lies_in_its_rectangle():
    box = Box(24.94, 60.167, 24.948, 60.172)
    whole, part = open_roads(HELSINKI), open_roads(HELSINKI, clip=box)

    def within(points):
        return {
            tuple(p)
            for p in points
            if box.south <= p[0] <= box.north and box.west <= p[1] <= box.east
        }

    assert within(part.points) == within(whole.points)
    assert len(part.points) < 1.2 * len(within(whole.points))  # Streets end one point outside.
    assert within(whole.houses.points) == {tuple(point) for point in part.houses.points}


@pytest.mark.parametrize(
    ("box", "message"),
    [(Box(1, 1, 2, 2), "no roads .* inside the chosen rectangle"), (Box(2, 1, 1, 2), "west below")],
)
def test_a_useless_clip_is_named(box, message):
    with pytest.raises(InputError, match=message):
        open_roads(VILLAGE, clip=box)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a road file"),
        (b"name,lat,lon\n", "not a road file"),
        (b"<html>Not found</html>", "not a road file"),
        (b'<osm version="0.6"/>', "no roads"),
        (VILLAGE.read_bytes()[:-50], "damaged or cut short"),
        (VILLAGE.read_bytes().replace(b'lat="50.001"', b'lat="x"'), "damaged"),
        (VILLAGE.read_bytes().decode().encode("cp1252"), "damaged"),
        (
            VILLAGE.read_bytes().replace(b"</osm>", b"<remark>runtime error: late</remark></osm>"),
            "runtime error: late",
        ),
        (HELSINKI.read_bytes()[:9000], "damaged or cut short"),
        (gzip.compress(VILLAGE.read_bytes())[:-50], "cannot be unpacked"),
        (b'<!DOCTYPE osm [<!ENTITY a "b">]><osm/>', "declares XML entities"),
        (b'<osm><node id="1"/></osm>', "'lat' is missing in line 1"),
        (b"<graphml><graph", "not GraphML as osmnx saves it"),
        ("".join(networkx.generate_graphml(networkx.path_graph(3))).encode(), "as osmnx saves it"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_gets_one_clear_sentence(tmp_path, data, message):
    with pytest.raises(InputError, match=f"city.*{message}"):
        open_roads(saved(tmp_path / "city.osm", data))


def test_a_missing_file_a_folder_and_a_stray_object_are_named(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        open_roads(tmp_path / "gone.pbf")
    with pytest.raises(InputError, match="is a folder"):
        open_roads(tmp_path)
    with pytest.raises(InputError, match="not an osmnx graph"):
        from_osmnx(networkx.path_graph(3))


def test_a_file_that_unpacks_beyond_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_FILE_BYTES", 2 << 20)
    with pytest.raises(InputError, match="unpacks to more than 2 MB"):
        open_roads(saved(tmp_path / "big.osm.gz", gzip.compress(b" " * (4 << 20))))


def test_a_file_is_read_once_and_again_if_it_changes_or_the_cache_is_damaged(tmp_path, monkeypatch):
    reads, read = [], sources._read
    monkeypatch.setattr(sources, "_read", lambda *a: reads.append(1) or read(*a))
    path = saved(tmp_path / "village.osm", VILLAGE.read_bytes())
    first = map_bytes(open_roads(path))
    assert (map_bytes(open_roads(path)), len(reads)) == (first, 1)
    saved(next(tmp_path.glob("cache/maps/*")), first[:-20])
    assert (map_bytes(open_roads(path)), len(reads)) == (first, 2)
    assert (
        "Rung" in open_roads(saved(path, path.read_bytes().replace(b"Ring", b"Rung"))).street_names
    )


def test_roads_open_where_no_cache_can_be_written(tmp_path):
    saved(tmp_path / "cache", b"a file in the way")
    assert len(open_roads(VILLAGE).ways.id)


def test_reading_can_be_stopped_and_then_caches_nothing(tmp_path):
    monitor = Monitor(lambda *_: monitor.cancel())
    with pytest.raises(Cancelled):
        open_roads(HELSINKI, monitor=monitor)
    assert not (tmp_path / "cache").exists()
