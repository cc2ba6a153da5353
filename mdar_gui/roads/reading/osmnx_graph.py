"""Turns an osmnx graph, simplified or not, back into OpenStreetMap ways."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import count
from statistics import harmonic_mean
from typing import Any, NamedTuple, TypeAlias

import pyproj
import shapely

from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.highways import HIGHWAYS, driving_tags
from mdar_gui.roads.reading.builder import MapBuilder
from mdar_gui.roads.rules.measures import kmh

_Points: TypeAlias = tuple[tuple[float, float], ...]
_WayKey: TypeAlias = tuple[int, tuple[tuple[str, str], ...]]

_LONGEST_MERGED_BRIDGE_M = 300
_STRICTEST_FIRST = ("no", "private", "delivery", "destination")


class Graph(NamedTuple):
    """What is needed of an osmnx graph, from networkx or from a file."""

    crs: object
    directed: bool
    nodes: Iterable[tuple[Hashable, Mapping[str, Any]]]
    edges: Iterable[tuple[Hashable, Hashable, Mapping[str, Any]]]

    @staticmethod
    def of(graph: Any) -> "Graph":
        crs = graph.graph.get("crs", "epsg:4326")
        return Graph(crs, graph.is_directed(), graph.nodes(data=True), graph.edges(data=True))


class _Edge(NamedTuple):
    start: Hashable
    end: Hashable
    bends: _Points

    def reversed(self) -> "_Edge":
        return _Edge(self.end, self.start, self.bends[::-1])


def read_graph(graph: Graph, clip: Box | None, monitor: Monitor) -> MapBuilder:
    """Raises `KeyError`, `ValueError` and the like if `graph` is not as osmnx makes them."""
    builder = MapBuilder(clip)
    to_degrees = _projection(graph.crs)
    new_ids = count()

    def add_node(x: float, y: float, tags: Mapping[str, str] | None = None) -> int:
        lon, lat = to_degrees(x, y)
        builder.add_node(node := next(new_ids), lat, lon, tags)
        return node

    ids = {
        node: add_node(float(data["x"]), float(data["y"]), _tags(data))
        for node, data in graph.nodes
    }
    for (way, tags), edges in _edges_by_way(graph, monitor).items():
        for chain in _chains(edges):
            nodes = [ids[chain[0].start]]
            for edge in chain:
                nodes += [*(add_node(x, y) for x, y in edge.bends), ids[edge.end]]
            builder.add_way(way, nodes, dict(tags))
    return builder


def _projection(crs: object) -> Callable[[float, float], tuple[float, float]]:
    if str(crs).lower() == "epsg:4326":
        return lambda x, y: (x, y)
    return pyproj.Transformer.from_crs(crs, "epsg:4326", always_xy=True).transform


def _edges_by_way(graph: Graph, monitor: Monitor) -> dict[_WayKey, list[_Edge]]:
    """The two edges of a two-way street become one, in the direction in which it was drawn."""
    found: dict[tuple[int, _Edge], Mapping[str, Any]] = {}
    for start, end, data in graph.edges:
        monitor.check()
        if not graph.directed and str(data.get("from")) == str(end):
            start, end = end, start
        line = tuple(map(tuple, shapely.get_coordinates(data.get("geometry")).tolist()))
        way = min(map(int, _values(data.get("osmid"))), default=0)
        found[way, _Edge(start, end, line[1:-1])] = data
    ways: dict[_WayKey, list[_Edge]] = defaultdict(list)
    paired = set()
    # A graph made from a whole extract has edges for walls and shores too.
    untagged = {} if any("highway" in data for data in found.values()) else {"highway": "road"}
    for way, edge in sorted(
        found, key=lambda key: "False" not in _values(found[key].get("reversed"))
    ):
        if (way, edge) in paired:
            continue
        data, twin = found[way, edge], (way, edge.reversed())
        two_way = twin in found or (not graph.directed and str(data.get("oneway")) != "True")
        paired.add(twin)
        tags = {**untagged, **_tags(data), "oneway": "no" if two_way else "yes"}
        ways[way or -len(paired), tuple(sorted(tags.items()))].append(edge)
    return ways


def _chains(edges: list[_Edge]) -> Iterator[list[_Edge]]:
    """The edges of one way, joined end to start."""
    leaving: dict[Hashable, list[_Edge]] = defaultdict(list)
    for edge in edges:
        leaving[edge.start].append(edge)
    ends = {edge.end for edge in edges}
    for node in sorted(leaving, key=lambda start: start in ends):
        while leaving[node]:
            chain = [leaving[node].pop()]
            while leaving.get(chain[-1].end):
                chain.append(leaving[chain[-1].end].pop())
            yield chain


def _tags(data: Mapping[str, Any]) -> dict[str, str]:
    """One value per tag, where simplifying has merged several ways into one edge."""
    keys = [*driving_tags(data), *(key for key in ("name", "ref", "area") if key in data)]
    tags = {key: _merged(key, values) for key in keys if (values := _values(data[key]))}
    if (
        len(_values(data.get("osmid"))) > 1
        and float(data.get("length", 0)) > _LONGEST_MERGED_BRIDGE_M
    ):
        tags.pop("bridge", None)  # Most likely a long road with a short bridge somewhere.
    return tags


def _merged(key: str, values: list[str]) -> str:
    if len(values) == 1:
        return values[0]
    if key == "highway":  # The least road among them, or what is no road at all.
        return max(
            values, key=lambda v: list(HIGHWAYS).index(v) if v in HIGHWAYS else len(HIGHWAYS)
        )
    if key == "maxspeed" and (speeds := list(filter(None, map(kmh, values)))):
        return f"{harmonic_mean(speeds):.1f}"
    if key.startswith("max"):
        return ";".join(values)  # The lowest limit counts.
    if key in ("bridge", "tunnel"):
        return "yes"
    return next((value for value in _STRICTEST_FIRST if value in values), values[0])


def _values(value: object) -> list[str]:
    items = value if isinstance(value, list | tuple | set) else [value]
    return sorted(str(item) for item in items if str(item) not in {"", "nan", "None"})
