import json
import socket
import threading

import numpy as np
import osmnx
import pytest
import requests
import shapely

from mdar_gui.model.errors import Cancelled, InputError
from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.roads import limits
from mdar_gui.roads.download import download_box, download_place, exchange, servers
from mdar_gui.roads.reading.sources import open_roads
from tests.roads.download.stand_in import ENVELOPE, ERROR_PAGE, StandIn, answer, place, silence
from tests.roads.extracts import HELSINKI, elements_of, positions_on, times_among

BOX = Box(10, 50, 10.01, 50.01)
LANE = [
    {"type": "node", "id": 1, "lat": 50.002, "lon": 10.002},
    {"type": "node", "id": 2, "lat": 50.008, "lon": 10.008},
    {"type": "way", "id": 1, "nodes": [1, 2], "tags": {"highway": "service", "name": "Gäßchen"}},
]
WHOLE = json.dumps(ENVELOPE | {"elements": LANE})
TIMED_OUT = 'runtime error: Query timed out in "query" at line 1 after 181 seconds.'


@pytest.fixture(autouse=True)
def server(tmp_path, monkeypatch):
    """Also shows that nothing is left in the working folder, in osmnx or in `socket`."""
    with StandIn({(element["type"], element["id"]): element for element in LANE}) as stand_in:
        threading.Thread(target=stand_in.serve_forever, args=(0.01,)).start()
        monkeypatch.setenv("MDAR_OVERPASS_URL", f"{stand_in.url}/api")
        monkeypatch.setenv("MDAR_NOMINATIM_URL", stand_in.url)
        monkeypatch.setenv("MDAR_CACHE_DIR", str(tmp_path / "ours"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(exchange, "RETRY_WAITS_S", (0.01, 0.01))
        monkeypatch.setattr(osmnx._nominatim, "time", type("Hurried", (), {"sleep": id}))
        monkeypatch.chdir(tmp_path)
        before = dict(vars(osmnx.settings)), socket.getaddrinfo
        yield stand_in
        stand_in.closing.set()
        stand_in.shutdown()
    for thread in threading.enumerate():
        if thread.name == "download":
            thread.join()
    assert (vars(osmnx.settings), socket.getaddrinfo) == before
    assert {path.name for path in tmp_path.iterdir()} <= {"ours"}


def town(*boxes, name="Hill, Shire, Land"):
    shape = shapely.union_all([shapely.box(*box) for box in boxes])
    return place(name, shapely.geometry.mapping(shape), 50.005, 10.005)


def test_a_download_equals_the_extract_clipped_to_the_same_rectangle(server):
    server.elements = elements_of(HELSINKI)
    box = Box(24.938, 60.166, 24.951, 60.176)
    fetched, clipped = download_box(box), open_roads(HELSINKI, clip=box)
    positions = positions_on(clipped, 60)
    assert np.array_equal(times_among(fetched, positions), times_among(clipped, positions))
    assert len(fetched.restrictions) == len(clipped.restrictions) > 10
    assert sorted(fetched.houses.number) == sorted(clipped.houses.number) != []
    assert np.array_equal(fetched.areas.points, clipped.areas.points)
    assert fetched.towns.name == clipped.towns.name


def test_a_place_is_fetched_once_and_under_the_program_s_own_name(server):
    server.places = [town(BOX)]
    for _ in range(2):
        road_map = download_place("Hill")
        assert (road_map.name, road_map.street_names) == ("Hill, Land", ("", "Gäßchen"))
    assert [path for path, _ in server.requests] == ["/search", "/api/interpreter"]
    assert all(agent.startswith("mDaR-Planner/") for _, agent in server.requests)


def test_a_town_s_far_island_does_not_make_it_too_large(server):
    server.places = [town(BOX, (8, 53, 8.1, 53.1))]
    assert len(download_place("Hill").ways.id) == 1


def test_damaged_caches_are_fetched_again(server, tmp_path):
    server.places = [town(BOX)]
    download_place("Hill")
    for path in tmp_path.glob("ours/*/*.bin"):
        path.write_bytes(path.read_bytes()[:-9])
    assert len(download_place("Hill").ways.id) == 1
    assert len(server.requests) == 4


def test_a_server_that_is_busy_for_a_moment_is_asked_again(server):
    server.script = [answer(429, ERROR_PAGE), answer(504, ERROR_PAGE)]
    assert len(download_box(BOX).ways.id) == 1


def test_a_server_that_has_moved_is_followed(server):
    server.script = [answer(308, "", Location=f"{server.url}/new/interpreter")]
    assert len(download_box(BOX).ways.id) == 1


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ([answer(429, ERROR_PAGE)] * 3, "too many requests .error 429"),
        ([answer(429, ERROR_PAGE, Retry_After=3600)], "too many requests"),
        ([answer(504, ERROR_PAGE)] * 3, "too busy .error 504"),
        ([answer(400, ERROR_PAGE)], "error 400"),
        ([answer(200, ERROR_PAGE)], "a web page"),
        ([answer(200, ENVELOPE | {"elements": LANE, "remark": TIMED_OUT})], "Query timed out"),
        ([answer(200, WHOLE[:-9])], "damaged or incomplete"),
        ([answer(200, WHOLE[:-9], Content_Length=len(WHOLE))], "broke off"),
        ([answer(200, WHOLE.replace("50.002", "null"))], "damaged or incomplete"),
        ([answer(200, WHOLE.replace('"service"', "7"))], "damaged or incomplete"),
        ([answer(200, [])], "damaged or incomplete"),
        ([answer(200, "")], "damaged or incomplete"),
        ([answer(200, ENVELOPE | {"elements": []})], "no roads"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_failed_download_names_its_cause_and_caches_nothing(server, tmp_path, script, message):
    server.script = list(script)
    with pytest.raises(InputError, match=message):
        download_box(BOX)
    assert len(server.requests) == len(script)
    assert not list(tmp_path.rglob("*"))


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ([answer(200, [])], 'No place called "Hill"'),
        (
            [answer(200, [place("Hill", {"type": "Point", "coordinates": [10, 50]}, 50, 10)])],
            "only a point.*9.944,49.964,10.056,50.036",
        ),
        ([answer(200, [town((10, 50, 10.0002, 50.0002))])], "only a point"),
        ([answer(429, ERROR_PAGE)] * 3, "place search .* too many requests"),
        ([answer(403, ERROR_PAGE)], "error 403"),
        ([answer(200, ERROR_PAGE)], "a web page"),
        ([answer(200, {"error": "?"})], "damaged"),
        ([answer(200, [town(BOX) | {"lat": "north"}])], "damaged"),
        ([answer(200, [town(BOX) | {"geojson": {"type": "PolygonZ"}}])], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_failed_search_names_its_cause_and_caches_nothing(server, tmp_path, script, message):
    server.script = list(script)
    with pytest.raises(InputError, match=message):
        download_place("Hill")
    assert not list(tmp_path.rglob("*"))


def test_too_large_an_area_is_refused_before_the_request(server):
    server.places = [town((9, 49, 11, 51))]
    for download in (lambda: download_box(Box(9, 49, 11, 51)), lambda: download_place("Land")):
        with pytest.raises(InputError, match=r"3\d,\d+ km².*extract.*clipped"):
            download()
    assert [path for path, _ in server.requests] == ["/search"]


def test_too_long_an_answer_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DOWNLOAD_BYTES", 100)
    with pytest.raises(InputError, match="sent more than"):
        download_box(BOX)


def test_without_a_network_the_message_says_so_and_no_other_resolver_is_asked(monkeypatch):
    def unknown(*_):
        raise socket.gaierror

    monkeypatch.setattr(socket, "gethostbyname", unknown)
    monkeypatch.setattr(requests, "get", lambda *_, **__: pytest.fail("DNS over HTTPS"))
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("MDAR_OVERPASS_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(InputError, match="cannot be reached; check the internet connection"):
            download_box(BOX)


def test_a_server_address_that_is_not_http_is_refused(monkeypatch):
    monkeypatch.setenv("MDAR_OVERPASS_URL", "no address")
    with pytest.raises(InputError, match="must start with"):
        download_box(BOX)


@pytest.mark.parametrize(
    ("module", "limit", "message"),
    [(servers, "MAP_PATIENCE_S", "does not answer"), (exchange, "DEADLINE_S", "takes too long")],
)
def test_a_silent_server_is_given_up(server, monkeypatch, module, limit, message):
    monkeypatch.setattr(module, limit, 0.1)
    server.script = [silence]
    with pytest.raises(InputError, match=message):
        download_box(BOX)


@pytest.mark.parametrize("stall", [silence, answer(429, ERROR_PAGE, Retry_After=30)])
def test_a_stalled_download_can_be_stopped_and_does_not_hold_up_the_next(server, stall):
    monitor = Monitor()
    server.script = [lambda handler: (threading.Timer(0.1, monitor.cancel).start(), stall(handler))]
    with pytest.raises(Cancelled):
        download_box(BOX, monitor=monitor)
    assert len(download_box(BOX).ways.id) == 1
    assert len(server.requests) == 2
