"""What the charts share: two axes with round ticks, fitted to some points and to a widget."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter
from PySide6.QtWidgets import QWidget

from mdar_gui.ui.common.axes import Axis, ticks
from mdar_gui.ui.common.style import current_theme

_Align = Qt.AlignmentFlag


class Point(NamedTuple):
    x: float
    y: float


class Plot:
    """Maps values to the pixels of `rect`, which leaves room for the axes' words."""

    def __init__(self, chart: QWidget, x: Axis, y: Axis, points: Sequence[Point]) -> None:
        self._x, self._y = x, y
        self.font = QFont(chart.font())
        self.font.setPixelSize(max(10, round(chart.fontInfo().pixelSize() * 0.85)))
        metrics = QFontMetricsF(self.font)
        line = self._line = metrics.height()
        top = line + 10 if y.title else 8
        height = max(chart.height() - top - line * (2 if x.title else 1) - 6, 1)
        self._y_range = y.range_of([point.y for point in points])
        self._y_ticks = _ticks(y, self._y_range, max(height / (line * 1.6), 2))
        left = max((metrics.horizontalAdvance(y.text(at)) for at in self._y_ticks), default=0) + 10
        self.rect = QRectF(left, top, max(chart.width() - left - 14, 1), height)
        self._x_range = x.range_of([point.x for point in points])

    def at(self, point: Point) -> QPointF:
        (left, right), (low, high) = self._x_range, self._y_range
        return QPointF(
            self.rect.left() + (point.x - left) / (right - left) * self.rect.width(),
            self.rect.bottom() - (point.y - low) / (high - low) * self.rect.height(),
        )

    def paint_axes(self, painter: QPainter) -> None:
        rect, line, theme = self.rect, self._line, current_theme()
        painter.setFont(self.font)
        painter.setPen(QColor(theme.muted))
        for value in self._y_ticks:
            y = round(self.at(Point(0, value)).y())
            painter.fillRect(QRectF(rect.left(), y, rect.width(), 1), QColor(theme.border))
            box = QRectF(0, y - line / 2, rect.left() - 6, line)
            painter.drawText(box, _Align.AlignRight | _Align.AlignVCenter, self._y.text(value))
        for value in _ticks(self._x, self._x_range, max(rect.width() / 52, 1)):
            box = QRectF(self.at(Point(value, 0)).x() - 50, rect.bottom() + 4, 100, line)
            painter.drawText(box, _Align.AlignCenter, self._x.text(value))
        below = QRectF(rect.left(), rect.bottom() + 4 + line, rect.width(), line)
        painter.drawText(below, _Align.AlignCenter, self._x.title)
        painter.drawText(QRectF(4, 2, rect.right(), line), _Align.AlignLeft, self._y.title)


def paint_placeholder(painter: QPainter, chart: QWidget, words: str) -> None:
    painter.setPen(QColor(current_theme().muted))
    painter.drawText(chart.rect(), _Align.AlignCenter | Qt.TextFlag.TextWordWrap, words)


def _ticks(axis: Axis, span: tuple[float, float], most: float) -> list[float]:
    low, high = span
    return ticks(low, high, axis.step(max((high - low) / most, axis.finest)))
