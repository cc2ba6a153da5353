"""Street names that follow their streets and give way to each other and to the stops."""

import math
import unicodedata
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QFontMetricsF, QImage, QPainterPath, QTransform

from mdar_gui.ui.map.drawing.basemap import Basemap
from mdar_gui.ui.map.drawing.brushwork import paint_lettering, picture
from mdar_gui.ui.map.drawing.lines import Lines, ranks
from mdar_gui.ui.map.drawing.look import Look
from mdar_gui.ui.map.drawing.surface import Space, Stamp, Surface
from mdar_gui.ui.map.drawing.viewport import Points

_FIRST_ZOOM = np.array([13.5, 13.5, 13.8, 14.2, 14.5, 15.0, 16.5])  # By `RoadClass`.
_TRY_EVERY = 44  # Pixels along a street.
_REPEAT_AFTER = 380  # Pixels between two labels with one name.
_SAMPLE = 5  # Pixels between the points of a label's spine.
_SHARPEST_BEND = math.radians(32)
_BESIDE = 13  # Pixels from the middle of a street.
_MOST_TRIES = 1500


class _NamePlace(NamedTuple):
    run: int
    distance: float  # From the start of the run, in world units.
    x: float
    y: float


def paint(surface: Surface, basemap: Basemap, space: Space, driven: Space) -> None:
    viewport, look = surface.viewport, surface.look
    if viewport.zoom < _FIRST_ZOOM.min():
        return
    streets = basemap.named_streets
    size = 11 if viewport.zoom < 17 else 12
    metrics = QFontMetricsF(look.font(size))
    written: dict[str, list[_NamePlace]] = {}
    for spot in _spots(surface, basemap)[:_MOST_TRIES]:
        name = " ".join(basemap.road_map.streets.names[streets.name[spot.run]].split())
        others = written.setdefault(name, [])
        if any(math.dist(spot[2:], other[2:]) < _REPEAT_AFTER for other in others):
            continue
        spine = _spine(streets.lines, spot, metrics.horizontalAdvance(name), viewport.scale)
        spine = None if spine is None else _clear_of(driven, spine, spot)
        if spine is not None and space.claim_along(spine + spot[2:], size / 2 + 1):
            others.append(spot)
            image, x, y = _label(name, size, spine.round(1).tobytes(), look)
            surface.stamp([Stamp(image, spot.x + x, spot.y + y)])
        surface.pause()


def _spots(surface: Surface, basemap: Basemap) -> list[_NamePlace]:
    """Places to try, the best first. They are fixed to the streets, so panning keeps them."""
    viewport = surface.viewport
    lines, _, road_class = basemap.named_streets
    pixels = lines.lengths * viewport.scale
    shown = lines.seen(viewport) & (_FIRST_ZOOM[road_class] <= viewport.zoom) & (pixels > 50)
    runs = np.flatnonzero(shown)
    owner, rank = ranks((pixels[runs] // _TRY_EVERY).astype(np.int64) | 1)
    runs = runs[owner]
    steps_from_middle = (rank + 1) // 2 * (-1) ** rank
    distances = lines.lengths[runs] / 2 + steps_from_middle * _TRY_EVERY / viewport.scale
    points = lines.along(runs, distances)
    order = np.lexsort((rank, -pixels[runs], road_class[runs]))
    order = order[viewport.sees(points[order])]
    x, y = viewport.to_pixels(points[order]).T.tolist()
    return list(map(_NamePlace, runs[order].tolist(), distances[order].tolist(), x, y))


def _spine(lines: Lines, spot: _NamePlace, width: float, scale: float) -> Points | None:
    """Pixels from the spot along the street, left to right; None if text cannot follow it."""
    half = width / 2 / scale
    if not half <= spot.distance <= lines.lengths[spot.run] - half:
        return None
    count = 2 * int(width / _SAMPLE / 2) + 5
    distances = spot.distance + np.linspace(-half, half, count)
    points = lines.along(np.full(count, spot.run), distances)
    spine: Points = (points - points[count // 2]) * scale
    heading = _headings(spine[::2])
    if np.abs(np.diff(heading)).max() > _SHARPEST_BEND or np.ptp(heading) > 2 * _SHARPEST_BEND:
        return None
    for _ in range(4):  # Round off the corners.
        spine[1:-1] = (spine[:-2] + spine[1:-1] + spine[2:]) / 3
    return spine if spine[-1, 0] >= spine[0, 0] else spine[::-1]


def _clear_of(driven: Space, spine: Points, spot: _NamePlace) -> Points | None:
    """Where a route runs along the street, the name goes beside it."""
    along = np.gradient(spine, axis=0)
    right = along[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
    band = np.concatenate([spine + right * row for row in (-4, 0, 4)]) + spot[2:]
    across = np.tile(right, (3, 1))
    for aside in (0, -_BESIDE, _BESIDE):
        if driven.share_taken(band + across * aside) < 0.1:
            return np.asarray(spine + right * aside)
    return None


def _headings(points: Points) -> NDArray[np.float64]:
    across, down = np.diff(points, axis=0).T
    return np.asarray(np.unwrap(np.arctan2(down, across)))


@lru_cache(maxsize=600)
def _label(name: str, size: int, spine_bytes: bytes, look: Look) -> tuple[QImage, float, float]:
    """The lettering, and the offset of its middle from the spot."""
    spine = np.frombuffer(spine_bytes).reshape(-1, 2)
    font = look.font(size)
    metrics = QFontMetricsF(font)
    width = metrics.horizontalAdvance(name)
    along = np.cumsum(np.hypot(*np.diff(spine, axis=0, prepend=spine[:1]).T))
    along *= width / along[-1]
    letters = QPainterPath()
    for first, last in _pieces(name, spine):
        left, right = (metrics.horizontalAdvance(name[:end]) for end in (first, last))
        around = (left - _SAMPLE, (left + right) / 2, right + _SAMPLE)
        x, y = (np.interp(around, along, spine[:, axis]) for axis in (0, 1))
        piece = QPainterPath()
        piece.addText((left - right) / 2, metrics.xHeight() * 0.6, font, name[first:last])
        turn = math.atan2(y[2] - y[0], x[2] - x[0])
        letters.addPath(QTransform().translate(x[1], y[1]).rotateRadians(turn).map(piece))
    box = letters.boundingRect()
    with picture(box.width() + 6, box.height() + 6, look) as (image, painter):
        painter.translate(-box.center())
        paint_lettering(painter, letters, look.basemap.street_name, look.basemap.land)
    return image, box.center().x(), box.center().y()


def _pieces(name: str, spine: Points) -> list[tuple[int, int]]:
    """Letter by letter round a bend, unless the script joins or reorders its letters."""
    separable = all(ord(sign) < 0x590 and not unicodedata.combining(sign) for sign in name)
    if separable and np.ptp(_headings(spine[::2])) > 0.08:
        return [(index, index + 1) for index in range(len(name))]
    return [(0, len(name))]
