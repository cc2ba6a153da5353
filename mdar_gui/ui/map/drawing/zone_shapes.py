"""A scenario's zones in world coordinates."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPolygonF

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Zone
from mdar_gui.ui.map.drawing.viewport import Point, Points, project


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

    def names_at(self, point: Point) -> set[str]:
        """The zones that are drawn over a point."""
        rings = (ring for ring, points in self.rings if _surrounds(points, point))
        around = Counter((ring.zone, ring.polygon) for ring in rings)
        return {zone for (zone, _), count in around.items() if count % 2}  # Or it is in a hole.


def outline(points: Points) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points.tolist()])


def _surrounds(points: Points, point: Point) -> bool:
    is_near = (points.min(axis=0) <= point).all() and (points.max(axis=0) >= point).all()
    return bool(is_near) and outline(points).containsPoint(QPointF(*point), Qt.FillRule.OddEvenFill)


@lru_cache(maxsize=2)
def shapes_of_zones(zones: tuple[Zone, ...]) -> ZoneShapes:
    return ZoneShapes(zones)
