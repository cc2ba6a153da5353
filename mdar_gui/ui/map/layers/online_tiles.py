"""Online tiles over the offline map, which still shows wherever one is missing."""

from collections.abc import Mapping

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from mdar_gui.ui.common.style import translucent
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.drawing.viewport import TileKey


def paint(surface: Surface, tiles: Mapping[TileKey, QImage]) -> list[QRectF]:
    """Returns the rectangles that were covered: tiles bring their own names."""
    painter, viewport = surface.painter, surface.viewport
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    covered = []
    for key in viewport.tiles():
        if key not in tiles:
            continue
        corners = [((key.x + end) / 2**key.z, (key.y + end) / 2**key.z) for end in (0, 1)]
        rect = QRectF(*(viewport.to_pixel(corner).toPoint() for corner in corners))
        image = tiles[key]
        if surface.look.theme.dark:
            image = image.convertToFormat(QImage.Format.Format_Grayscale8).copy()
            image.invertPixels()
        painter.drawImage(rect, image)
        painter.fillRect(
            rect, translucent(surface.look.basemap.land, 0.3)
        )  # Routes must stand out.
        covered.append(rect)
        surface.pause()
    return covered
