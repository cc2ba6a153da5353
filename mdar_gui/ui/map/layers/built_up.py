"""A tint where side streets are dense, so that towns show from afar on any extract."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from mdar_gui.roads.features import RoadClass
from mdar_gui.ui.common.style import translucent
from mdar_gui.ui.map.drawing.basemap import Basemap
from mdar_gui.ui.map.drawing.lines import Strokes
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.drawing.viewport import Point, metres_per_unit

_CELL_METRES = 60
_MOST_CELLS = 1000  # Along a side.
_BLURS = 3
_DENSITY = (4, 10)  # Kilometres of street per square kilometre, for no tint and for all of it.
_FADING = (14, 15.5)  # Zooms. From close by, the streets themselves show it.


def paint(surface: Surface, basemap: Basemap) -> None:
    viewport, painter = surface.viewport, surface.painter
    strength = float(np.interp(viewport.zoom, _FADING, (1, 0)))
    if strength:
        image, corners = _picture(basemap, surface.look.basemap.built_up)
        surface.pause()
        painter.setOpacity(strength)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(*map(viewport.to_pixel, corners)), image)
        painter.setOpacity(1)


@lru_cache(maxsize=1)
def _picture(basemap: Basemap, colour: str) -> tuple[QImage, list[Point]]:
    """The tint, and the world points of its top left and bottom right."""
    low, high = basemap.corners
    metres = metres_per_unit(float(low[1]))
    cell = max(_CELL_METRES / metres, float((high - low).max()) / _MOST_CELLS)
    low = low - (_BLURS + 1) * cell
    width, height = (((high - low) / cell).astype(int) + _BLURS + 2).tolist()
    side_streets = np.flatnonzero(basemap.road_map.streets.road_class >= RoadClass.TERTIARY)
    index, joined = basemap.streets.gather(side_streets)
    cells = Strokes((basemap.streets.points[index] - low) / cell, joined)
    x, y = cells.spaced(0.5).astype(np.intp).T
    counts = np.bincount(y * width + x, minlength=width * height).reshape(height, width)
    density = counts.astype(np.float32) * 0.5 * 1000 / (cell * metres)
    for axis in (0, 1) * _BLURS:
        density = (np.roll(density, 1, axis) + density + np.roll(density, -1, axis)) / 3
    share = np.interp(density, _DENSITY, (0, 255)).astype(np.uint8).tobytes()
    image = QImage(share, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable([translucent(colour, alpha / 255).rgba() for alpha in range(256)])
    (left, top), ready = low.tolist(), QImage.Format.Format_ARGB32_Premultiplied
    return image.convertToFormat(ready), [(left, top), (left + width * cell, top + height * cell)]
