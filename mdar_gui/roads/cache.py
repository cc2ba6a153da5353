"""Bytes that took long to make, kept in the user's cache folder. A failure here is never fatal."""

import hashlib
import os
import time
from collections.abc import Callable
from contextlib import suppress

from mdar_gui.folders import cache_folder
from mdar_gui.json_store import write_if_possible
from mdar_gui.model.errors import InputError
from mdar_gui.roads.map_format import map_bytes, map_from_bytes
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.version import __version__

_FILES_KEPT = 24  # Per kind; the oldest go first.


class CacheEntry:
    """One file, named after everything that its content depends on."""

    def __init__(self, kind: str, *key: object) -> None:
        digest = hashlib.sha256(repr((__version__, key)).encode()).hexdigest()
        self.path = cache_folder(kind, f"{digest[:32]}.bin")

    def read(self, *, max_age_s: float = float("inf")) -> bytes | None:
        """The stored bytes, if there are any and they are young enough."""
        with suppress(OSError):
            if time.time() - self.path.stat().st_mtime <= max_age_s:
                return self.path.read_bytes()
        return None

    def write(self, data: bytes) -> None:
        """Store all of `data` or nothing."""
        write_if_possible(self.path, data)
        with suppress(OSError):
            for old in sorted(self.path.parent.glob("*.bin"), key=os.path.getmtime)[:-_FILES_KEPT]:
                old.unlink()


def cached_map(
    entry: CacheEntry, make: Callable[[], RoadMap], *, max_age_s: float = float("inf")
) -> RoadMap:
    """The stored map, or a new one from `make` if it is missing, old or damaged."""
    if data := entry.read(max_age_s=max_age_s):
        with suppress(InputError):
            return map_from_bytes(data)
    road_map = make()
    entry.write(map_bytes(road_map))
    return road_map
