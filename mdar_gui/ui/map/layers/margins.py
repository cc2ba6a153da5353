"""Along the bottom edge: the scale bar, the key to the symbols, and the credit for the data."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter

from mdar_gui.presentation.wording import ATTRIBUTION, round_distance
from mdar_gui.ui.common.style import pen, translucent
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.brushwork import picture
from mdar_gui.ui.map.drawing.look import Look
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Surface

_LONGEST_BAR = 110  # Pixels.
_STRIP = 22
_KEY_SYMBOL = 15


def scale_bar(metres_per_pixel: float, miles: bool) -> tuple[float, str]:
    """Its length in pixels, and its text."""
    metres, words = round_distance(_LONGEST_BAR * metres_per_pixel, miles)
    return metres / metres_per_pixel, words


def paint(surface: Surface, scene: Scene) -> None:
    look, viewport = surface.look, surface.viewport
    credit = _strip(((None, ATTRIBUTION),), look)
    credit_width = credit.deviceIndependentSize().width()
    y = viewport.height - _STRIP / 2 - 5
    if scene.basemap or scene.tiles:
        surface.put(credit, QPointF(viewport.width - credit_width / 2 - 5, y))
    _paint_bar(surface, *scale_bar(viewport.metres_per_pixel, scene.miles), y)
    if entries := _key_entries(scene):
        key = _strip(entries, look)
        width = key.deviceIndependentSize().width()
        left = _LONGEST_BAR + 24
        if left + width + credit_width + 10 < viewport.width:
            surface.put(key, QPointF(left + width / 2, y))


def _paint_bar(surface: Surface, pixels: float, words: str, y: float) -> None:
    look, left, right = surface.look, 12.5, 12.5 + round(pixels)
    bottom = round(y) + 7.5
    corners = [(left, bottom - 6), (left, bottom), (right, bottom), (right, bottom - 6)]
    for colour, width in ((look.basemap.land, 4), (look.theme.text, 1.2)):
        surface.painter.setPen(pen(colour, width))
        surface.painter.drawPolyline([QPointF(*corner) for corner in corners])
    text = symbols.name(words, look.theme.text, 11, False, look)
    surface.put(text, QPointF((left + right) / 2, bottom - 9))


def _key_entries(scene: Scene) -> tuple[tuple[str | None, str], ...]:
    shapes, parcels = scene.shapes, bool(scene.markers.scenario.orders)
    entries = (
        ("pickup", "To collect" if scene.playing else "Pickup", parcels),
        ("delivery", "Delivered" if scene.playing else "Delivery", parcels),
        (
            "handover",
            "Waiting for the next truck" if scene.playing else "Parcels change trucks",
            bool(shapes and shapes.handovers),
        ),
        ("left out", "Left out", bool(shapes and shapes.left_out and not scene.stale)),
        ("closed", "Closed", bool(scene.closures)),
    )
    return tuple((symbol, words) for symbol, words, present in entries if present)


@lru_cache(maxsize=16)
def _strip(entries: tuple[tuple[str | None, str], ...], look: Look) -> QImage:
    pictures = {
        "pickup": symbols.stop(look.theme.muted, 12, True, look),
        "delivery": symbols.stop(look.theme.muted, 12, False, look),
        "handover": symbols.handover("", look),
        "left out": symbols.left_out(look),
        "closed": symbols.no_entry(look),
    }
    metrics = QFontMetricsF(look.font(11))
    widths = [metrics.horizontalAdvance(words) + (32 if sign else 12) for sign, words in entries]
    with picture(sum(widths), _STRIP, look) as (image, painter):
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        x = -sum(widths) / 2
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(translucent(look.theme.surface, 0.88))
        painter.drawRoundedRect(QRectF(x, -_STRIP / 2, sum(widths), _STRIP), 5, 5)
        painter.setFont(look.font(11))
        painter.setPen(QColor(look.theme.muted))
        for (sign, words), width in zip(entries, widths, strict=True):
            if sign:
                size = pictures[sign].deviceIndependentSize()
                rect = QRectF(QPointF(), size * min(1, (_KEY_SYMBOL + 3) / size.height()))
                rect.moveCenter(QPointF(x + 13, 0))
                painter.drawImage(rect, pictures[sign])
            painter.drawText(QPointF(x + (26 if sign else 6), metrics.capHeight() / 2), words)
            x += width
    return image
