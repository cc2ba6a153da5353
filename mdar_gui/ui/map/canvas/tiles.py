"""Online map tiles, within OpenStreetMap's tile policy.

Only tiles on screen are asked for, two at a time, under our own name, and each is kept for a week
before it is asked for again.
"""

import hashlib
import os
import time
from collections import OrderedDict
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QImage
from PySide6.QtNetwork import QNetworkAccessManager, QNetworkReply, QNetworkRequest

from mdar_gui.folders import cache_folder
from mdar_gui.json_store import write_if_possible
from mdar_gui.ui.map.drawing.viewport import TileKey
from mdar_gui.version import __version__

DEFAULT_URL = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_FRESH_SECONDS = 7 * 24 * 3600
_REST_SECONDS = 60  # After a failure, so that a server that refuses us is left in peace.
_TIMEOUT_MS = 15_000
_CONNECTIONS = 2
_IN_MEMORY = 256


class TileStore(QObject):
    """Asks OpenStreetMap, or `MDAR_TILE_URL`, which holds `{z}`, `{x}` and `{y}`."""

    arrived = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.url = os.environ.get("MDAR_TILE_URL") or DEFAULT_URL
        self.images: OrderedDict[TileKey, QImage] = OrderedDict()
        self._folder = cache_folder("tiles", hashlib.sha256(self.url.encode()).hexdigest()[:16])
        self._network = QNetworkAccessManager(self)
        self._wanted: list[TileKey] = []
        self._fetching: set[TileKey] = set()
        self._old: set[TileKey] = set()
        self._absent: set[TileKey] = set()
        self._rest_until = 0.0

    def want(self, keys: list[TileKey]) -> None:
        """Load these from the cache or the server, and drop earlier wishes."""
        self._wanted = []
        for key in keys:
            if key in self.images:
                self.images.move_to_end(key)
            else:
                self._load_cached(key)
            fresh = key in self.images and key not in self._old
            if not fresh and key not in self._fetching | self._absent:
                self._wanted.append(key)
        self._fetch_more()

    def close(self) -> None:
        """Ask for nothing more."""
        self._wanted = []
        self.blockSignals(True)
        self.deleteLater()

    def _path(self, key: TileKey) -> Path:
        return self._folder / "{}-{}-{}".format(*key)

    def _load_cached(self, key: TileKey) -> None:
        """An old tile is shown until the new one is here."""
        path = self._path(key)
        with suppress(OSError):
            if time.time() - path.stat().st_mtime >= _FRESH_SECONDS:
                self._old.add(key)
            self._keep(key, path.read_bytes())

    def _keep(self, key: TileKey, data: bytes) -> bool:
        image = QImage.fromData(data)
        if image.isNull():
            return False
        self.images[key] = image
        if len(self.images) > _IN_MEMORY:
            self.images.popitem(last=False)
        self.arrived.emit()
        return True

    def _fetch_more(self) -> None:
        if time.monotonic() < self._rest_until:
            return
        while self._wanted and len(self._fetching) < _CONNECTIONS:
            key = self._wanted.pop(0)
            url = self.url
            for letter, number in key._asdict().items():
                url = url.replace(f"{{{letter}}}", str(number))
            request = QNetworkRequest(QUrl(url))
            request.setRawHeader(b"User-Agent", f"mDaR-Planner/{__version__}".encode())
            request.setTransferTimeout(_TIMEOUT_MS)
            self._fetching.add(key)
            reply = self._network.get(request)
            reply.finished.connect(partial(self._receive, key, reply))

    def _receive(self, key: TileKey, reply: QNetworkReply) -> None:
        self._fetching.discard(key)
        reply.deleteLater()
        data = bytes(reply.readAll().data())
        if reply.error() == QNetworkReply.NetworkError.NoError and self._keep(key, data):
            self._old.discard(key)
            write_if_possible(self._path(key), data)
        else:
            if reply.error() == QNetworkReply.NetworkError.ContentNotFoundError:
                self._absent.add(key)
            else:
                self._rest_until = time.monotonic() + _REST_SECONDS
            self.failed.emit("The tile server gave no map picture, so the offline map is shown.")
        self._fetch_more()
