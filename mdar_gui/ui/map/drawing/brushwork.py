"""The strokes that the map's small pictures are made of, each drawn round the origin."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPainterPath, QPolygonF

from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing.look import Look


@contextmanager
def picture(width: float, height: float, look: Look) -> Iterator[tuple[QImage, QPainter]]:
    """A clear image, and a painter whose origin is at its middle."""
    across, down = (2 * math.ceil(side * look.ratio / 2) for side in (width, height))
    image = QImage(across, down, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(look.ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(across / look.ratio / 2, down / look.ratio / 2)
        yield image, painter


def paint_lettering(painter: QPainter, letters: QPainterPath, colour: str, halo: str) -> None:
    painter.strokePath(letters, pen(halo, 3.2))
    painter.fillPath(letters, QColor(colour))


def text_width(text: str, size: int, look: Look) -> float:
    return QFontMetricsF(look.font(size, bold=True)).horizontalAdvance(text)


def write(painter: QPainter, text: str, colour: str, size: int, look: Look) -> None:
    painter.setFont(look.font(size, bold=True))
    painter.setPen(QColor(colour))
    baseline = QFontMetricsF(painter.font()).capHeight() / 2
    painter.drawText(QPointF(-text_width(text, size, look) / 2, baseline), text)


def pill(painter: QPainter, width: float, height: float, colour: str) -> None:
    shape = QPainterPath()
    shape.addRoundedRect(QRectF(-width / 2, -height / 2, width, height), height / 2, height / 2)
    painter.fillPath(shape, QColor(colour))


def polygon(painter: QPainter, colour: str, *xy: float) -> None:
    shape = QPainterPath()
    shape.addPolygon(QPolygonF([QPointF(*pair) for pair in zip(xy[::2], xy[1::2], strict=True)]))
    painter.fillPath(shape, QColor(colour))


def swap_arrows(painter: QPainter, x: float, colour: str) -> None:
    for way in (1, -1):
        y, tip = -3 * way, x + 6.5 * way
        painter.setPen(pen(colour, 1.7))
        painter.drawLine(QPointF(x - 5 * way, y), QPointF(x + 3 * way, y))
        polygon(painter, colour, tip, y, tip - 4.5 * way, y - 3.1, tip - 4.5 * way, y + 3.1)
