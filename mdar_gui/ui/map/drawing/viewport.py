"""Web Mercator, and the part of it that a widget shows. The world is the unit square."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QPointF, QRectF

from mdar_gui.model.geo import Position

Points: TypeAlias = NDArray[np.float64]  # (n, 2): x to the right, y down.
Point: TypeAlias = tuple[float, float]

TILE = 256  # The width of the world in pixels at zoom 0.
MIN_ZOOM, MAX_ZOOM = 2.0, 20.0
FRAME_MARGIN = 160  # Pixels painted beyond each edge, so that a short pan needs no new frame.
_EQUATOR_METRES = 40_075_016.7
_MAX_LATITUDE = 85.05
_DEEPEST_TILES = 19


class TileKey(NamedTuple):
    z: int
    x: int
    y: int


def project(positions: ArrayLike) -> Points:
    """World points for rows of latitude and longitude."""
    lat, lon = np.asarray(positions, dtype=np.float64).reshape(-1, 2).T
    north = np.arcsinh(np.tan(np.radians(np.clip(lat, -_MAX_LATITUDE, _MAX_LATITUDE))))
    return np.column_stack((lon / 360 + 0.5, 0.5 - north / math.tau))


def world_point(position: Position) -> Point:
    x, y = project(position)[0].tolist()
    return x, y


def position_of(point: Point) -> Position:
    x, y = (min(max(value, 0.0), 1.0) for value in point)
    return Position(math.degrees(math.atan(math.sinh((0.5 - y) * math.tau))), (x - 0.5) * 360)


def metres_per_unit(y: float) -> float:
    """The ground length of one world unit at height `y`."""
    return _EQUATOR_METRES / math.cosh((0.5 - y) * math.tau)


@dataclass(frozen=True, slots=True)
class Viewport:
    """A rectangle of `width` by `height` pixels, centred on the world point `x`, `y`."""

    x: float = 0.5
    y: float = 0.5
    zoom: float = MIN_ZOOM
    width: int = 1
    height: int = 1

    @property
    def scale(self) -> float:
        """Pixels per world unit."""
        return TILE * math.pow(2, self.zoom)

    @property
    def metres_per_pixel(self) -> float:
        return metres_per_unit(self.y) / self.scale

    @property
    def middle(self) -> QPointF:
        return QPointF(self.width / 2, self.height / 2)

    def to_pixels(self, points: Points) -> Points:
        return (points - (self.x, self.y)) * self.scale + (self.width / 2, self.height / 2)

    def to_pixel(self, point: Point) -> QPointF:
        return QPointF(point[0] - self.x, point[1] - self.y) * self.scale + self.middle

    def to_world(self, pixel: QPointF) -> Point:
        offset = (pixel - self.middle) / self.scale
        return self.x + offset.x(), self.y + offset.y()

    def extent(self, margin: float = 0) -> tuple[Point, Point]:
        """The top left and bottom right world points, `margin` pixels further out."""
        across = (self.width / 2 + margin) / self.scale
        down = (self.height / 2 + margin) / self.scale
        return (self.x - across, self.y - down), (self.x + across, self.y + down)

    def sees(self, points: Points, margin: float = 0) -> NDArray[np.bool_]:
        (left, top), (right, bottom) = self.extent(margin)
        x, y = points.T
        return np.asarray((x >= left) & (x <= right) & (y >= top) & (y <= bottom))

    def rect_of(self, other: "Viewport") -> QRectF:
        """Where the area of `other` lies in this one's pixels."""
        return QRectF(*map(self.to_pixel, other.extent()))

    def covers(self, other: "Viewport", margin: float = 0) -> bool:
        return bool(self.sees(np.array(other.extent(margin))).all())

    def grown(self, margin: int) -> "Viewport":
        return replace(self, width=self.width + 2 * margin, height=self.height + 2 * margin)

    def centred(self, point: Point) -> "Viewport":
        return replace(self, x=min(max(point[0], 0.0), 1.0), y=min(max(point[1], 0.0), 1.0))

    def panned(self, by: QPointF) -> "Viewport":
        """After the map has been pulled `by` pixels."""
        return self.centred(self.to_world(self.middle - by))

    def zoomed(self, levels: float, about: QPointF) -> "Viewport":
        """The world point under `about` stays there."""
        zoomed = replace(self, zoom=min(max(self.zoom + levels, MIN_ZOOM), MAX_ZOOM))
        return zoomed.panned(about - zoomed.to_pixel(self.to_world(about)))

    def fitted(self, points: Points, *, margin: float, max_zoom: float) -> "Viewport":
        low, high = points.min(axis=0), points.max(axis=0)
        size = np.array([self.width, self.height])
        room = np.maximum(size - 2 * margin, size / 2)
        scale = float((room / np.maximum(high - low, 1e-12)).min())
        zoom = min(max(math.log2(scale / TILE), MIN_ZOOM), max_zoom)
        x, y = ((low + high) / 2).tolist()
        return replace(self, x=x, y=y, zoom=zoom)

    def tiles(self) -> list[TileKey]:
        """The web map tiles that it shows, from its middle outward."""
        z = min(round(self.zoom), _DEEPEST_TILES)
        count = 1 << z
        (left, top), (right, bottom) = self.extent()

        def span(low: float, high: float) -> range:
            return range(max(0, int(low * count)), min(count, int(high * count) + 1))

        def off_centre(key: TileKey) -> float:
            return abs(key.x + 0.5 - self.x * count) + abs(key.y + 0.5 - self.y * count)

        keys = [TileKey(z, x, y) for x in span(left, right) for y in span(top, bottom)]
        return sorted(keys, key=off_centre)
