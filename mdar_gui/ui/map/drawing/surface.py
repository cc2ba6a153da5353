"""What a layer paints on. Qt holds the GIL while it paints, so every call here is kept short."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QPen

from mdar_gui.ui.map.drawing.lines import Indices, Strokes
from mdar_gui.ui.map.drawing.look import Look
from mdar_gui.ui.map.drawing.viewport import Point, Points, Viewport

# Points per call. Hairlines are cheap; the cost of a wide path grows faster than its length.
_HAIRLINE_BATCH, _WIDE_BATCH = 4000, 96
_CELL = 4  # Pixels.


class Stamp(NamedTuple):
    """A small picture and the pixel that its middle goes on."""

    image: QImage
    x: float
    y: float

    @property
    def rect(self) -> QRectF:
        size = self.image.deviceIndependentSize()
        return QRectF(QPointF(self.x - size.width() / 2, self.y - size.height() / 2), size)


@dataclass(frozen=True)
class Surface:
    """`pause` is called between batches, to let the Qt thread go first or to give up."""

    painter: QPainter
    viewport: Viewport
    look: Look
    pause: Callable[[], None] = lambda: None

    def stroke(self, strokes: Strokes, pen: QPen) -> None:
        batch = _HAIRLINE_BATCH if pen.widthF() * self.look.ratio <= 1 else _WIDE_BATCH
        for first in range(0, len(strokes.points) - 1, batch):
            self.painter.strokePath(strokes.path(first, first + batch + 1), pen)
            self.pause()

    def stamp(self, stamps: Iterable[Stamp]) -> None:
        ratio = self.look.ratio
        for count, (image, x, y) in enumerate(stamps, 1):
            # On whole device pixels, so that the picture is copied and stays sharp.
            left = round(x * ratio - image.width() / 2) / ratio
            top = round(y * ratio - image.height() / 2) / ratio
            self.painter.drawImage(QPointF(left, top), image)
            if count % 100 == 0:
                self.pause()

    def put(self, image: QImage, at: QPointF) -> None:
        self.stamp([Stamp(image, at.x(), at.y())])


class Space:
    """Which pixels are taken by a label or symbol. What lies outside the view is never free."""

    def __init__(self, viewport: Viewport) -> None:
        self._taken = np.zeros((viewport.height // _CELL, viewport.width // _CELL), np.bool_)

    def take(self, rect: QRectF) -> None:
        self._taken[self._cells(rect)] = True

    def take_points(self, points: Points) -> None:
        self._taken[self._cells_of(points)] = True

    def share_taken(self, points: Points) -> float:
        return float(self._taken[self._cells_of(points)].sum() / len(points))

    def clearest_first(self, stamp: Stamp, shifts: Iterable[Point]) -> list[Point]:
        """`shifts` by how much the stamp would cover there; near ties keep their order."""
        rect = stamp.rect

        def covered(shift: Point) -> float:
            cells = self._taken[self._cells(rect.translated(*shift))]
            return round(float(cells.sum()) / max(cells.size, 1) * 20)

        return sorted(shifts, key=covered)

    def claim(self, rect: QRectF) -> bool:
        """Take `rect` if all of it is free."""
        rows, columns = self._taken.shape
        inside = QRectF(0, 0, columns * _CELL, rows * _CELL).contains(rect)
        if not inside or self._taken[self._cells(rect)].any():
            return False
        self.take(rect)
        return True

    def settle(self, stamp: Stamp, shifts: Iterable[Point]) -> list[Stamp]:
        """The stamp at the first of `shifts` where it has room, or nothing."""
        for across, down in shifts:
            moved = Stamp(stamp.image, stamp.x + across, stamp.y + down)
            if self.claim(moved.rect.adjusted(3, 3, -3, -3)):  # Pictures have a clear rim.
                return [moved]
        return []

    def claim_along(self, spine: Points, radius: float) -> bool:
        """Take a band around closely spaced points if all of it is free."""
        reach = np.arange(-round(radius / _CELL), round(radius / _CELL) + 1)
        cells = (spine // _CELL).astype(np.intp)
        rows, columns = cells[:, 1, None, None] + reach[:, None], cells[:, 0, None, None] + reach
        height, width = self._taken.shape
        outside = min(rows.min(), columns.min()) < 0 or rows.max() >= height
        if outside or columns.max() >= width or self._taken[rows, columns].any():
            return False
        self._taken[rows, columns] = True
        return True

    def _cells_of(self, points: Points) -> tuple[Indices, Indices]:
        columns, rows = (points // _CELL).astype(np.intp).T
        height, width = self._taken.shape
        inside = (columns >= 0) & (columns < width) & (rows >= 0) & (rows < height)
        return rows[inside], columns[inside]

    @staticmethod
    def _cells(rect: QRectF) -> tuple[slice, slice]:
        def span(low: float, high: float) -> slice:
            return slice(max(0, round(low / _CELL)), max(0, math.ceil(high / _CELL)))

        return span(rect.top(), rect.bottom()), span(rect.left(), rect.right())
