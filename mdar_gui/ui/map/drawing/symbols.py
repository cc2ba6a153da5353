"""The map's small pictures, each painted once. Shapes differ, so colour is never the only clue."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainterPath, QPolygonF

from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing.brushwork import (
    paint_lettering,
    picture,
    pill,
    polygon,
    swap_arrows,
    text_width,
    write,
)
from mdar_gui.ui.map.drawing.look import HANDOVER, ON_HANDOVER, Look, ink_on

_LONGEST_NAME = 200  # Pixels.
_SPECK = 5  # Pixels. A dot this small has no room for a rim or a hole.
_DANGER, _DOUBT = "#d92d20", "#f79009"


@lru_cache(maxsize=1024)
def name(text: str, colour: str, size: int, bold: bool, look: Look) -> QImage:
    """Level text with a halo."""
    font = look.font(size, bold=bold)
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, _LONGEST_NAME)
    width = metrics.horizontalAdvance(text)
    letters = QPainterPath()
    letters.addText(round(-width / 2), round(metrics.capHeight() / 2), font, text)
    with picture(width + 6, size + 8, look) as (image, painter):
        paint_lettering(painter, letters, colour, look.basemap.land)
    return image


@lru_cache(maxsize=4096)
def stop(colour: str, size: float, hollow: bool, look: Look, text: str = "") -> QImage:
    """A ring where a parcel is picked up, a disc where it is delivered."""
    width = max(size, text_width(text, 11, look) + 8) if text else size
    with picture(width + 4, size + 4, look) as (image, painter):
        rim = min(size / 8, 1.4) if size > _SPECK else 0
        pill(painter, width + 2 * rim, size + 2 * rim, look.halo)
        pill(painter, width, size, colour)
        if hollow and size > _SPECK:
            ring = min(size / 2, 4.8)
            pill(painter, width - ring, size - ring, look.halo)
        write(painter, text, look.theme.text if hollow else ink_on(colour), 11, look)
    return image


@lru_cache(maxsize=16)
def depot(look: Look) -> QImage:
    with picture(30, 30, look) as (image, painter):
        painter.setPen(pen(look.halo, 1.8))
        painter.setBrush(QColor(look.theme.text))
        painter.drawRoundedRect(QRectF(-12.5, -12.5, 25, 25), 6, 6)
        house = (0, -7.5, 7.5, -2, 7.5, 6.5, 3.5, 6.5, 3.5, 0, -3.5, 0, -3.5, 6.5, -7.5, 6.5)
        polygon(painter, look.halo, *house, -7.5, -2)
        for top in (1.5, 4.5):
            painter.fillRect(QRectF(-2.2, top, 4.4, 2), QColor(look.halo))
    return image


@lru_cache(maxsize=64)
def truck_site(colour: str, look: Look) -> QImage:
    """A house in the truck's colour, where it starts or ends away from a depot."""
    corners = (0, -11), (11, -1), (8, -1), (8, 9), (-8, 9), (-8, -1), (-11, -1)
    house = QPainterPath()
    house.addPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
    house.closeSubpath()
    with picture(28, 28, look) as (image, painter):
        paint_lettering(painter, house, colour, look.halo)
        painter.fillRect(QRectF(-2, 2, 4, 7), QColor(look.halo))
    return image


@lru_cache(maxsize=16)
def handover_point(look: Look) -> QImage:
    with picture(32, 32, look) as (image, painter):
        painter.rotate(45)
        painter.setPen(pen(look.halo, 1.8))
        painter.setBrush(QColor(look.theme.text))
        painter.drawRoundedRect(QRectF(-10.5, -10.5, 21, 21), 4, 4)
        painter.rotate(-45)
        swap_arrows(painter, 0, look.halo)
    return image


@lru_cache(maxsize=512)
def handover(text: str, look: Look, faint: bool = False) -> QImage:
    """A yellow tag with two opposed arrows, and a count or a few words."""
    words = text_width(text, 12, look) + 4 if text else 0
    width = 24 + words
    with picture(width + 5, 26, look) as (image, painter):
        ink, fill = (look.theme.muted, look.faded(HANDOVER)) if faint else (ON_HANDOVER, HANDOVER)
        pill(painter, width + 2.6, 22.6, look.faded(ink, 0.5) if faint else ink)
        pill(painter, width, 20, fill)
        swap_arrows(painter, -words / 2, ink)
        painter.translate(8, 0)
        write(painter, text, ink, 12, look)
    return image


@lru_cache(maxsize=256)
def meeting(colours: tuple[str, ...], radius: float, look: Look) -> QImage:
    """A yellow disc, ringed with the colours of the trucks that meet on it."""
    with picture(2 * radius + 9, 2 * radius + 9, look) as (image, painter):
        pill(painter, 2 * radius + 8, 2 * radius + 8, look.halo)
        pill(painter, 2 * radius - 7, 2 * radius - 7, HANDOVER)
        ring, sweep = QRectF(-radius, -radius, 2 * radius, 2 * radius), 360 * 16 / len(colours)
        for index, colour in enumerate(colours):
            arc = pen(colour, 5)
            arc.setCapStyle(Qt.PenCapStyle.FlatCap)
            painter.setPen(arc)
            painter.drawArc(ring, round(90 * 16 - index * sweep), -round(sweep * 0.94))
    return image


@lru_cache(maxsize=32)
def caption(lines: tuple[tuple[str, str], ...], look: Look) -> QImage:
    """A card with lines of text, each after a dot of its colour."""
    metrics = QFontMetricsF(look.font(12))
    texts = [metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, 280) for _, text in lines]
    width, height = max(map(metrics.horizontalAdvance, texts)) + 28, 17 * len(lines) + 7
    with picture(width + 4, height + 4, look) as (image, painter):
        painter.setPen(pen(look.theme.muted))
        painter.setBrush(QColor(look.theme.surface))
        painter.drawRoundedRect(QRectF(-width / 2, -height / 2, width, height), 6, 6)
        painter.setFont(look.font(12))
        painter.setPen(QColor(look.theme.text))
        painter.translate(11 - width / 2, 12 - height / 2)
        for (colour, _), text in zip(lines, texts, strict=True):
            pill(painter, 9, 9, colour)
            painter.drawText(QPointF(10, metrics.capHeight() / 2), text)
            painter.translate(0, 17)
    return image


@lru_cache(maxsize=64)
def suggestion(text: str, look: Look) -> QImage:
    """A hand-over point on offer: a plus, and what it would save."""
    width = text_width(text, 12, look) + 34
    with picture(width + 6, 30, look) as (image, painter):
        pill(painter, width + 4, 28, look.halo)
        pill(painter, width, 24, look.theme.accent)
        painter.setPen(pen(look.theme.on_accent, 2))
        x = 13 - width / 2
        painter.drawLine(QPointF(x - 4.5, 0), QPointF(x + 4.5, 0))
        painter.drawLine(QPointF(x, -4.5), QPointF(x, 4.5))
        painter.translate(7, 0)
        write(painter, text, look.theme.on_accent, 12, look)
    return image


@lru_cache(maxsize=16)
def left_out(look: Look) -> QImage:
    with picture(20, 20, look) as (image, painter):
        pill(painter, 18, 18, look.halo)
        pill(painter, 15, 15, _DANGER)
        painter.setPen(pen("#ffffff", 1.9))
        painter.drawLine(QPointF(-3, -3), QPointF(3, 3))
        painter.drawLine(QPointF(-3, 3), QPointF(3, -3))
    return image


@lru_cache(maxsize=16)
def warning(sign: str, look: Look) -> QImage:
    with picture(22, 22, look) as (image, painter):
        corners = QPolygonF([QPointF(0, -8.5), QPointF(9, 7), QPointF(-9, 7)])
        painter.setPen(pen(look.halo, 1.6))
        painter.setBrush(QColor(_DOUBT))
        painter.drawPolygon(corners)
        painter.translate(0, 1.5)
        write(painter, sign, ON_HANDOVER, 10, look)
    return image


@lru_cache(maxsize=16)
def no_entry(look: Look) -> QImage:
    with picture(20, 20, look) as (image, painter):
        pill(painter, 19, 19, look.halo)
        pill(painter, 16, 16, _DANGER)
        painter.fillRect(QRectF(-5, -1.5, 10, 3), QColor("#ffffff"))
    return image


@lru_cache(maxsize=2048)
def truck(colour: str, text: str, look: Look) -> QImage:
    """A van from the side, with `text` on its box."""
    box = max(20.0, text_width(text, 11, look) + 8)
    left, cab = -(box + 9) / 2, (box - 9) / 2
    body = QPainterPath()
    body.addRoundedRect(QRectF(left, -10, box, 17), 2.5, 2.5)
    nose = [(-1, -5), (5, -5), (9, 0), (9, 7), (-1, 7)]
    body.setFillRule(Qt.FillRule.WindingFill)
    body.addPolygon(QPolygonF([QPointF(cab + x, y) for x, y in nose]))
    with picture(box + 15, 28, look) as (image, painter):
        paint_lettering(painter, body, colour, look.halo)
        polygon(painter, look.halo, cab + 1.5, -3, cab + 4.3, -3, cab + 6.6, 0, cab + 1.5, 0)
        painter.setPen(pen(look.halo, 1.2))
        painter.setBrush(QColor(look.theme.text))
        for x in (left + 5.5, cab + 3.5):
            painter.drawEllipse(QPointF(x, 8), 3.3, 3.3)
        painter.translate(-4.5, -2.5)
        write(painter, text, ink_on(colour), 11, look)
    return image


@lru_cache(maxsize=32)
def highlight(size: float, look: Look) -> QImage:
    """The ring around something that is selected."""
    with picture(size + 6, size + 6, look) as (image, painter):
        for colour, width in ((look.halo, 5), (look.theme.accent, 2.6)):
            painter.setPen(pen(colour, width))
            painter.drawEllipse(QPointF(), size / 2, size / 2)
    return image


@lru_cache(maxsize=16)
def handle(size: float, look: Look) -> QImage:
    """A square to drag a zone's outline by."""
    with picture(size + 4, size + 4, look) as (image, painter):
        painter.setPen(pen(look.theme.accent, 1.8))
        painter.setBrush(QColor(look.halo))
        painter.drawRect(QRectF(-size / 2, -size / 2, size, size))
    return image


@lru_cache(maxsize=16)
def pin(look: Look) -> QImage:
    """Its tip is at the middle of the picture."""
    shape = QPainterPath(QPointF(0, 0))
    shape.arcTo(QRectF(-9, -27, 18, 18), -30, 240)
    shape.closeSubpath()
    with picture(24, 60, look) as (image, painter):
        paint_lettering(painter, shape, look.theme.accent, look.halo)
        painter.translate(0, -18)
        pill(painter, 7, 7, look.halo)
    return image
