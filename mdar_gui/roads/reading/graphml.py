"""Reads the GraphML that osmnx saves, piece by piece.

`osmnx.load_graphml` builds the whole document in memory first, which cannot be stopped and stalls
other threads for seconds on a city.
"""

import ast
from pathlib import Path
from typing import Any

import shapely

from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.reading.osmnx_graph import Graph
from mdar_gui.roads.reading.xml_file import new_parser, parse

_LONGEST_LIST = 100_000  # Characters.


def load_graphml(path: Path, monitor: Monitor) -> Graph:
    """Raises `ValueError`, `KeyError` and the like for a broken file."""
    reader, parser = _GraphmlReader(), new_parser()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text.append
    parse(path, parser, monitor)
    crs = reader.about.get("crs", "epsg:4326")
    return Graph(crs, reader.directed, reader.nodes, reader.edges)


class _GraphmlReader:
    def __init__(self) -> None:
        self.about: dict[str, Any] = {}
        self.directed = True
        self.nodes: list[tuple[str, dict[str, Any]]] = []
        self.edges: list[tuple[str, str, dict[str, Any]]] = []
        self.text: list[str] = []
        self._names: dict[str, str] = {}
        self._data, self._key = self.about, ""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.text.clear()
        if name == "data":
            self._key = self._names[attributes["key"]]
        elif name == "node":
            self._data = {}
            self.nodes.append((attributes["id"], self._data))
        elif name == "edge":
            self._data = {}
            self.edges.append((attributes["source"], attributes["target"], self._data))
        elif name == "key":
            self._names[attributes["id"]] = attributes.get("attr.name", "")
        elif name == "graph":
            self.directed = attributes.get("edgedefault") != "undirected"

    def end(self, name: str) -> None:
        if name == "data":
            self._data[self._key] = _value(self._key, "".join(self.text).strip())
        elif name in ("node", "edge"):
            self._data = self.about


def _value(key: str, text: str) -> object:
    """osmnx saves every value as text: a geometry as WKT, and merged ways' tags as a list."""
    if key == "geometry":
        return shapely.from_wkt(text)
    if text.startswith("[") and text.endswith("]") and len(text) < _LONGEST_LIST:
        try:
            return ast.literal_eval(text)
        except (ValueError, SyntaxError, MemoryError, RecursionError):
            return text
    return text
