import os
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PySide6.QtCore import QBuffer, QPointF
from PySide6.QtGui import QColor, QImage

from mdar_gui.ui.map.drawing.look import mix
from tests.ui.map.gestures import heard, shows

PATIENCE = 30_000
PINK = "#ff00ff"
SPOT = QPointF(450, 30)


class TileHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers["User-Agent"]))
        self.send_response(self.server.status)
        self.send_header("Content-Length", str(len(self.server.body)))
        self.end_headers()
        self.wfile.write(self.server.body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(view, tmp_path, monkeypatch):
    image, png = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer()
    image.fill(QColor(PINK))
    image.save(png, "PNG")
    with ThreadingHTTPServer(("127.0.0.1", 0), TileHandler) as server:
        server.requests, server.status, server.body = [], 200, png.data().data()
        server.url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("MDAR_CACHE_DIR", str(tmp_path))
        monkeypatch.setenv("MDAR_TILE_URL", server.url + "/{z}/{x}/{y}.png")
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def tiled(view):
    return shows(view, mix(PINK, view.scene.look.basemap.land, 0.3), SPOT)


def load(qtbot, view):
    view.set_online_tiles(False)
    view.set_online_tiles(True)
    count = len(view.viewport.tiles())
    qtbot.waitUntil(lambda: len(view.scene.tiles) == count and view.settled, timeout=PATIENCE)


def age(folder, days):
    for path in folder.glob("tiles/*/*"):
        os.utime(path, (time.time() - days * 86400,) * 2)


def test_tiles_are_off_until_asked_for_and_then_only_those_in_view_are_fetched(
    qtbot, view, server, settle
):
    settle()
    assert server.requests == [] and not tiled(view)
    load(qtbot, view)
    paths, agents = zip(*server.requests, strict=True)
    assert sorted(paths) == sorted(f"/{z}/{x}/{y}.png" for z, x, y in view.viewport.tiles())
    assert all(agent.startswith("mDaR-Planner/") for agent in agents)
    assert tiled(view)
    view.set_online_tiles(False)
    settle()
    assert not tiled(view)


def test_a_tile_is_kept_for_a_week(qtbot, view, server, tmp_path):
    load(qtbot, view)
    count = len(server.requests)
    age(tmp_path, 6.9)
    load(qtbot, view)
    assert len(server.requests) == count
    age(tmp_path, 7.1)
    load(qtbot, view)
    qtbot.waitUntil(lambda: len(server.requests) == 2 * count, timeout=PATIENCE)


def test_the_server_can_be_changed(qtbot, view, server, monkeypatch):
    monkeypatch.setenv("MDAR_TILE_URL", server.url + "/other/{z}-{x}-{y}")
    load(qtbot, view)
    assert {path.split("/")[1] for path, _ in server.requests} == {"other"}


@pytest.mark.parametrize(("status", "body"), [(429, None), (200, b"<html>Sign in</html>")])
def test_a_refusal_is_reported_respected_and_not_cached(
    qtbot, view, server, settle, tmp_path, status, body
):
    server.status, server.body = status, body or server.body
    hints = heard(view.hint_changed)
    view.set_online_tiles(True)
    qtbot.waitUntil(lambda: len(hints) == 2, timeout=PATIENCE)
    view.zoom_in()
    settle()
    assert "offline map" in hints[0] and len(server.requests) == 2
    assert not tiled(view) and not list(tmp_path.glob("tiles/*/*"))
