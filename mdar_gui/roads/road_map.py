"""`RoadMap`: the roads of one area, whatever the vehicle, and what is drawn around them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.geo import Box
from mdar_gui.roads.arrays import Floats, Ints
from mdar_gui.roads.features import Areas, Houses, Streets, Towns
from mdar_gui.roads.highways import highway_of

Tags: TypeAlias = Mapping[str, str]

UNITS_PER_DEGREE = 10_000_000  # OpenStreetMap's own precision, about a centimetre.


@dataclass(frozen=True, eq=False)
class Ways:
    """Way `i` runs through `nodes[offsets[i]:offsets[i + 1]]`. A cut way's parts share an id."""

    nodes: Ints
    offsets: NDArray[np.int64]
    id: NDArray[np.int64]
    tags: Ints  # Indexes `RoadMap.tag_sets`.
    name: Ints  # Indexes `RoadMap.street_names`, whose first entry is "".


class Restriction(NamedTuple):
    """A turn restriction over way ids. It has a `via_node` (an index of the map) or `via_ways`."""

    tags: int
    from_ways: tuple[int, ...]
    via_node: int | None
    via_ways: tuple[int, ...]
    to_ways: tuple[int, ...]


@dataclass(frozen=True, eq=False, repr=False)
class RoadMap:
    """Immutable. It keeps tags as they were mapped; a `Router` reads them for its vehicle."""

    name: str
    points: Floats  # (nodes, 2): latitude, longitude.
    node_tags: Ints  # Indexes `tag_sets`, whose first entry is empty.
    ways: Ways
    restrictions: tuple[Restriction, ...]
    tag_sets: tuple[Tags, ...]
    street_names: tuple[str, ...]
    areas: Areas
    houses: Houses
    towns: Towns

    def __repr__(self) -> str:
        return f"<RoadMap {self.name!r}: {len(self.ways.id):,} ways>"

    @cached_property
    def bounds(self) -> Box:
        """The smallest rectangle around the roads."""
        lat, lon = self.points.T
        return Box(float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max()))

    @cached_property
    def streets(self) -> Streets:
        """One line per way, including those that are private or cut off."""
        classes = np.array([highway_of(tags).road_class for tags in self.tag_sets], dtype=np.uint8)
        return Streets(
            points=self.points[self.ways.nodes],
            offsets=self.ways.offsets,
            road_class=classes[self.ways.tags],
            way=self.ways.id,
            name=self.ways.name.astype(np.int32),
            names=self.street_names,
        )
