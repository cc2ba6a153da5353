"""Road maps from files, from osmnx graphs and from the built-in sample."""

import hashlib
import os
import re
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mdar_gui.folders import resource
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.roads import limits
from mdar_gui.roads.cache import CacheEntry, cached_map
from mdar_gui.roads.map_format import map_from_bytes
from mdar_gui.roads.reading.nodes import checked_box
from mdar_gui.roads.reading.unpacking import format_of, unpacked
from mdar_gui.roads.road_map import RoadMap

if TYPE_CHECKING:
    from mdar_gui.roads.reading.builder import MapBuilder

_GRAPH_FAULTS = (LookupError, TypeError, ValueError, AttributeError, OverflowError, RuntimeError)


def open_roads(
    path: str | os.PathLike[str], *, clip: Box | None = None, monitor: Monitor | None = None
) -> RoadMap:
    """Read OpenStreetMap PBF or XML, or osmnx GraphML, compressed or not.

    With `clip`, only what lies in that rectangle is kept. The result is cached by the file's
    content. Raises `InputError` if the file cannot be used.
    """
    file, watcher = Path(path), monitor or Monitor()
    box = checked_box(clip) if clip else None
    name = re.sub(r"(\.(osm|pbf|xml|graphml|gz|bz2|xz))+$", "", file.name, flags=re.IGNORECASE)
    name = name.encode(errors="replace").decode() or "Roads"
    try:
        entry = CacheEntry("maps", _digest(file, watcher), name, box)
        return cached_map(entry, lambda: _read(file, box, watcher).build(name))
    except FileNotFoundError as error:
        raise InputError(f"The road file {file} does not exist.") from error
    except OSError as error:
        raise InputError(f"The road file {file} cannot be read: {error.strerror}.") from error


def from_osmnx(graph: Any, *, name: str = "The osmnx graph") -> RoadMap:
    """The roads of an osmnx graph, simplified or not, in any projection."""
    from mdar_gui.roads.reading.osmnx_graph import Graph, read_graph

    try:
        return read_graph(Graph.of(graph), None, Monitor()).build(name)
    except _GRAPH_FAULTS as error:
        raise InputError(
            "This is not an osmnx graph, whose nodes each have an x and a y."
        ) from error


@cache
def sample_roads() -> RoadMap:
    """La Serena and Coquimbo, Chile. © OpenStreetMap contributors, ODbL."""
    return map_from_bytes(resource("sample", "roads.bin").read_bytes())


def _digest(path: Path, monitor: Monitor) -> str:
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a road file.")
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while chunk := file.read(1 << 22):
            monitor.check()
            digest.update(chunk)
    return digest.hexdigest()


def _read(path: Path, clip: Box | None, monitor: Monitor) -> "MapBuilder":
    from mdar_gui.roads.reading.osm_pbf import read_pbf
    from mdar_gui.roads.reading.osm_xml import read_xml

    with unpacked(path, monitor) as plain:
        file_format = format_of(plain)
        if file_format is None:
            raise InputError(
                f"{path.name} is not a road file; open an .osm.pbf, .osm or osmnx .graphml file."
            )
        if file_format == "graphml":
            return _read_graphml(plain, path.name, clip, monitor)
        try:
            return (read_pbf if file_format == "pbf" else read_xml)(plain, clip, monitor)
        except (RuntimeError, ValueError, LookupError, OverflowError) as error:
            raise InputError(f"{path.name} is damaged or cut short ({error}).") from error


def _read_graphml(path: Path, name: str, clip: Box | None, monitor: Monitor) -> "MapBuilder":
    if path.stat().st_size > limits.MAX_GRAPHML_BYTES:
        raise InputError(
            f"{name} holds more than {limits.MAX_GRAPHML_BYTES >> 20} MB of GraphML; "
            "open an .osm.pbf extract instead."
        )
    from shapely.errors import ShapelyError

    from mdar_gui.roads.reading.graphml import load_graphml
    from mdar_gui.roads.reading.osmnx_graph import read_graph

    try:
        return read_graph(load_graphml(path, monitor), clip, monitor)
    except (*_GRAPH_FAULTS, ShapelyError) as error:
        raise InputError(f"{name} is damaged, or is not GraphML as osmnx saves it.") from error
