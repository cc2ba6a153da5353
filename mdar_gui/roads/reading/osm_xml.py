"""Reads OpenStreetMap XML as the API, Overpass and JOSM write it.

osmium would keep the roads that JOSM marks as deleted, miss Overpass's remark that an answer was
cut off, and refuse most encodings.
"""

from pathlib import Path
from xml.parsers import expat

from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.reading.builder import MapBuilder, Member
from mdar_gui.roads.reading.xml_file import new_parser, parse


def read_xml(path: Path, clip: Box | None, monitor: Monitor) -> MapBuilder:
    """Raises `ValueError` for a broken file."""
    parser = new_parser()
    reader = _OsmReader(MapBuilder(clip), parser)
    parse(path, parser, monitor)
    return reader.builder


class _OsmReader:
    def __init__(self, builder: MapBuilder, parser: expat.XMLParserType) -> None:
        self.builder, self._parser = builder, parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        self._element: dict[str, str] = {}
        self._tags: dict[str, str] = {}
        self._nodes: list[int] = []
        self._members: list[Member] = []
        self._remark: list[str] = []

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "nd" and "ref" in attributes:
            self._nodes.append(int(attributes["ref"]))
            if "lat" in attributes:  # Overpass's `out geom`.
                self.builder.add_node(self._nodes[-1], *_position(attributes))
        elif name == "tag":
            self._tags[attributes["k"]] = attributes["v"]
        elif name in ("node", "way", "relation"):
            self._element, self._tags, self._nodes, self._members = attributes, {}, [], []
        elif name == "member":
            kind, ref = attributes["type"][:1], int(attributes["ref"])
            self._members.append(Member(kind, ref, attributes.get("role", "")))
        elif name == "remark":
            self._parser.CharacterDataHandler = self._remark.append

    def _end(self, name: str) -> None:
        element = self._element
        if name == "remark":
            raise ValueError(" ".join("".join(self._remark).split())[:200])
        if element.get("action") == "delete" or element.get("visible") == "false":
            return
        if name == "node":
            self.builder.add_node(int(element["id"]), *_position(element), self._tags)
        elif name == "way":
            self.builder.add_way(int(element["id"]), self._nodes, self._tags)
        elif name == "relation":
            self.builder.add_relation(self._members, self._tags)


def _position(attributes: dict[str, str]) -> tuple[float, float]:
    return float(attributes["lat"]), float(attributes["lon"])
