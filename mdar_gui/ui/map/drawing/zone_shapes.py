"""A scenario's zones in world coordinates."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Zone
from mdar_gui.ui.map.drawing.viewport import Points, project


class Ring(NamedTuple):
    """One outline of a zone."""

    zone: str
    polygon: int
    number: int  # 0 is the polygon's outline; the others are its holes.
    corners: tuple[Position, ...]


@dataclass(frozen=True, eq=False)
class ZoneShapes:
    zones: tuple[Zone, ...]

    @cached_property
    def rings(self) -> list[tuple[Ring, Points]]:
        rings = (
            Ring(zone.name, at, number, corners)
            for zone in self.zones
            for at, polygon in enumerate(zone.polygons)
            for number, corners in enumerate(polygon)
        )
        return [(ring, project(ring.corners)) for ring in rings]

    @cached_property
    def outlines(self) -> dict[str, list[Points]]:
        found: dict[str, list[Points]] = {}
        for ring, points in self.rings:
            found.setdefault(ring.zone, []).append(points)
        return found

    @cached_property
    def points(self) -> Points:
        return np.concatenate([np.empty((0, 2)), *(points for _, points in self.rings)])


@lru_cache(maxsize=2)
def shapes_of_zones(zones: tuple[Zone, ...]) -> ZoneShapes:
    return ZoneShapes(zones)
