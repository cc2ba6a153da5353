"""`MapBuilder`: every source of roads feeds one of these, so all give the same map."""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from mdar_gui.roads.arrays import Ints, first_of_runs, items_of, offsets_of
from mdar_gui.roads.highways import driving_tags, is_road
from mdar_gui.roads.limits import MAX_ROAD_POINTS
from mdar_gui.roads.reading.addresses import AddressCollector
from mdar_gui.roads.reading.nodes import CLIP_ADVICE, WORLD, Nodes, inside
from mdar_gui.roads.reading.scenery import SceneryCollector
from mdar_gui.roads.road_map import Restriction, RoadMap, Tags, Ways

_MARGIN_DEGREES = 0.05  # Nodes this far outside a clip still shape what crosses its edge.


class Member(NamedTuple):
    """One member of a relation; `kind` is "n", "w" or "r"."""

    kind: str
    ref: int
    role: str


class _Road(NamedTuple):
    id: int
    first_node: int
    size: int
    tags: int
    name: int


class MapBuilder:
    """Takes OpenStreetMap nodes, ways and relations in any order, and keeps what a map needs."""

    def __init__(self, clip: Box | None = None) -> None:
        self._clip = clip or WORLD
        west, south, east, north = self._clip
        self._south, self._north = (
            max(south - _MARGIN_DEGREES, -90),
            min(north + _MARGIN_DEGREES, 90),
        )
        self._west, self._east = max(west - _MARGIN_DEGREES, -180), min(east + _MARGIN_DEGREES, 180)
        self._nodes = Nodes()
        self._node_tags: dict[int, int] = {}
        self._roads: list[_Road] = []
        self._road_nodes = array("q")
        self._seen_roads: set[bytes] = set()
        self._restrictions: set[Restriction] = set()  # With node ids, not yet indices.
        self._tag_sets: dict[tuple[tuple[str, str], ...], int] = {(): 0}
        self._names = {"": 0}
        self._scenery = SceneryCollector()
        self.addresses = AddressCollector()

    def is_near(self, lat: float, lon: float) -> bool:
        """Whether a node here is near enough to the clip to be kept."""
        return self._south <= lat <= self._north and self._west <= lon <= self._east

    def add_node(self, node: int, lat: float, lon: float, tags: Tags | None = None) -> None:
        if not self.is_near(lat, lon):
            return
        self._nodes.add(node, lat, lon)
        if tags:
            self.addresses.add_point(("n", node), lat, lon, tags)
            if tag_set := self._tag_set(tags):
                self._node_tags[node] = tag_set

    def add_way(self, way: int, nodes: Sequence[int], tags: Tags) -> None:
        """A way may come in several parts; a part that comes twice counts once."""
        if len(nodes) < 2:
            return
        if "building" not in tags:
            self._scenery.add_way(way, nodes, tags)
        self.addresses.add_outline(way, nodes, tags)
        identity = array("q", (way, *nodes)).tobytes() if is_road(tags) else None
        if identity is None or identity in self._seen_roads:
            return
        self._seen_roads.add(identity)
        name = self._names.setdefault(tags.get("name") or tags.get("ref", ""), len(self._names))
        self._roads.append(_Road(way, nodes[0], len(nodes), self._tag_set(tags), name))
        self._road_nodes.extend(nodes)

    def add_relation(self, members: Sequence[Member], tags: Tags) -> None:
        """Turn restrictions, multipolygons of water or park, and streets that list their houses."""

        def refs(kind: str, *roles: str) -> tuple[int, ...]:
            return tuple(m.ref for m in members if m.kind == kind and m.role in roles)

        kind = tags.get("type", "").partition(":")[0]
        if kind == "multipolygon":
            self._scenery.add_multipolygon(refs("w", "outer", ""), refs("w", "inner"), tags)
        elif kind == "associatedStreet" and "name" in tags:
            houses = [(m.kind, m.ref) for m in members if m.role == "house"]
            self.addresses.add_street(tags["name"], houses)
        elif kind == "restriction":
            starts, ends = refs("w", "from"), refs("w", "to")
            via_node, via_ways = next(iter(refs("n", "via")), None), refs("w", "via")
            if starts and ends and (via_ways or via_node is not None):
                via_node = None if via_ways else via_node
                self._restrictions.add(
                    Restriction(self._tag_set(tags), starts, via_node, via_ways, ends)
                )

    def build(self, name: str) -> RoadMap:
        """Raises `InputError` if there are no roads, or too many."""
        ways = self._clipped_ways()
        if not len(ways.id):
            where = "" if self._clip == WORLD else " inside the chosen rectangle"
            raise InputError(f"{name} has no roads for motor vehicles{where}.")
        if len(ways.nodes) > MAX_ROAD_POINTS:
            raise InputError(
                f"The roads of {name} have more than {MAX_ROAD_POINTS:,} points; {CLIP_ADVICE}."
            )
        # Numbering nodes in the order of their first use keeps neighbours close, in bytes too.
        rows = ways.nodes[np.sort(np.unique(ways.nodes, return_index=True)[1])]
        index_of_row = np.full(rows.max() + 2, -1)
        index_of_row[rows] = np.arange(len(rows))

        def index_of(ids: Sequence[int]) -> Ints:
            found = self._nodes.find(np.array(ids, dtype=np.int64))
            return index_of_row[np.minimum(found, len(index_of_row) - 1)]

        tagged = index_of(list(self._node_tags))
        node_tags = np.zeros(len(rows), dtype=np.int64)
        node_tags[tagged[tagged >= 0]] = np.array(list(self._node_tags.values()))[tagged >= 0]
        restrictions = sorted(self._restrictions, key=repr)
        via_nodes = index_of([restriction.via_node or 0 for restriction in restrictions])
        used_names, way_names = np.unique(np.append(ways.name, 0), return_inverse=True)
        names = list(self._names)
        return RoadMap(
            name=name,
            points=self._nodes.points(rows),
            node_tags=node_tags,
            ways=Ways(index_of_row[ways.nodes], ways.offsets, ways.id, ways.tags, way_names[:-1]),
            restrictions=_on_the_map(restrictions, via_nodes, set(ways.id.tolist())),
            tag_sets=tuple(dict(tags) for tags in self._tag_sets),
            street_names=tuple(names[used] for used in used_names.tolist()),
            areas=self._scenery.areas(self._nodes, self._clip),
            houses=self.addresses.houses(self._nodes, self._clip),
            towns=self.addresses.towns(self._clip),
        )

    def _tag_set(self, tags: Tags) -> int:
        kept = tuple(sorted(driving_tags(tags).items()))
        return self._tag_sets.setdefault(kept, len(self._tag_sets))

    def _clipped_ways(self) -> Ways:
        """The roads by id, over rows of `Nodes`, cut where they leave the clip or the data."""
        table = np.fromiter(
            (value for road in self._roads for value in road), dtype=np.int64
        ).reshape(-1, len(_Road._fields))
        ids, first_nodes, sizes, tags, names = table.T
        order = np.lexsort((first_nodes, ids))
        road, at = items_of(offsets_of(sizes), order)
        refs = np.frombuffer(self._road_nodes, dtype=np.int64)[at]
        distinct = first_of_runs(refs) | first_of_runs(road)
        road, rows = order[road[distinct]], self._nodes.find(refs[distinct])
        within = inside(self._clip, self._nodes.points(rows))
        joined = (road[1:] == road[:-1]) & (rows[1:] >= 0) & (rows[:-1] >= 0)
        joined &= within[1:] | within[:-1]
        to_next, to_previous = np.append(joined, False), np.append(False, joined)
        kept = np.flatnonzero(to_next | to_previous)
        starts = np.flatnonzero(~to_previous[kept])
        part = road[kept[starts]]
        return Ways(rows[kept], np.append(starts, len(kept)), ids[part], tags[part], names[part])


def _on_the_map(
    restrictions: Sequence[Restriction], via_nodes: Ints, ways: set[int]
) -> tuple[Restriction, ...]:
    return tuple(
        restriction if restriction.via_ways else restriction._replace(via_node=via_node)
        for restriction, via_node in zip(restrictions, via_nodes.tolist(), strict=True)
        if ways.intersection(restriction.from_ways) and (restriction.via_ways or via_node >= 0)
    )
