"""Road maps from OpenStreetMap's servers, unless they are too large or were fetched lately."""

import math

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.roads import earth
from mdar_gui.roads.cache import CacheEntry, cached_map
from mdar_gui.roads.download.overpass import fetch_map
from mdar_gui.roads.download.places import find_place
from mdar_gui.roads.download.servers import map_server
from mdar_gui.roads.limits import MAX_DOWNLOAD_KM2
from mdar_gui.roads.reading.nodes import checked_box
from mdar_gui.roads.road_map import RoadMap

_KEPT_FOR_S = 7 * 24 * 3600


def download_place(name: str, *, monitor: Monitor | None = None) -> RoadMap:
    """The roads in the rectangle around a town or district, such as "Heidelberg, Germany".

    Raises `InputError` if the place is unknown or too large, or if a server fails.
    """
    monitor = monitor or Monitor()
    found_name, box = find_place(name, monitor)
    return _download(box, found_name, monitor)


def download_box(box: Box, *, monitor: Monitor | None = None) -> RoadMap:
    """The roads in a rectangle: the same as those of an extract that is clipped to it.

    Raises `InputError` if the rectangle is too large or has no roads, or if the server fails.
    """
    west, south, east, north = box = checked_box(box)
    name = f"The area around {(south + north) / 2:.3f}, {(west + east) / 2:.3f}"
    return _download(box, name, monitor or Monitor())


def _download(box: Box, name: str, monitor: Monitor) -> RoadMap:
    if (size := _km2(box)) > MAX_DOWNLOAD_KM2:
        raise InputError(
            f"{name} covers {size:,.0f} km², and at most {MAX_DOWNLOAD_KM2:,} km² can be "
            "downloaded; choose a smaller area, or open an .osm.pbf extract, which can be clipped "
            "to a rectangle."
        )
    server = map_server()
    return cached_map(
        CacheEntry("downloads", server.url, box, name),
        lambda: fetch_map(server, box, monitor).build(name),
        max_age_s=_KEPT_FOR_S,
    )


def _km2(box: Box) -> float:
    band = math.sin(math.radians(box.north)) - math.sin(math.radians(box.south))
    return (earth.RADIUS_M / 1000) ** 2 * band * math.radians(box.east - box.west)
