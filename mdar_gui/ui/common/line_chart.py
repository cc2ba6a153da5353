"""One series against one reference line: finish time by search time, or by fleet size."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPolygonF,
)
from PySide6.QtWidgets import QToolTip, QWidget

from mdar_gui.model.clock import clock_text
from mdar_gui.ui.common.axes import round_step, ticks, time_step
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import current_theme, pen, translucent

_REACH = 24  # Pixels sideways within which a point answers the pointer.
_MOST_DOTS = 40
_FINEST = 60  # Seconds between the ticks of the clock.
_Align = Qt.AlignmentFlag


def _plain(value: float) -> str:
    return f"{value:g}"


def _clock(time: float) -> str:
    return clock_text(round(time))


@dataclass(frozen=True)
class _Plot:
    """Maps values to the pixels of `rect`."""

    rect: QRectF
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    y_ticks: list[float]

    def at(self, x: float, y: float) -> QPointF:
        (left, right), (low, high) = self.x_range, self.y_range
        return QPointF(
            self.rect.left() + (x - left) / (right - left) * self.rect.width(),
            self.rect.bottom() - (y - low) / (high - low) * self.rect.height(),
        )


class LineChart(QWidget):
    """Its heights are clock times. Points answer the mouse, and the arrow keys with Enter."""

    point_clicked = Signal(int)

    def __init__(
        self,
        name: str,
        placeholder: str,
        *,
        x_title: str = "",
        y_title: str = "",
        x_format: Callable[[float], str] = _plain,
        x_whole: bool = False,
    ) -> None:
        """`placeholder` is what an empty chart says. `x_whole` ticks only whole numbers."""
        super().__init__()
        self._placeholder, self._y_title = placeholder, y_title
        self._x_title, self._x_format, self._x_whole = x_title, x_format, x_whole
        self._points: list[tuple[float, float]] = []
        self._steps = False
        self._reference: float | None = None
        self._reference_label = ""
        self._current: int | None = None
        self._hovered: int | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName(name)
        self.setMinimumSize(120, 64)

    def set_series(self, points: Iterable[tuple[float, float]], *, steps: bool = False) -> None:
        """With `steps`, each value holds until the next one."""
        self._points, self._steps, self._hovered = list(points), steps, None
        self.setAccessibleDescription(self._describe(-1) if self._points else "")
        self.update()

    def set_reference(self, y: float | None, label: str = "") -> None:
        self._reference, self._reference_label = y, label
        self.update()

    def set_current(self, index: int | None) -> None:
        """Ring one point."""
        self._current = index
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(300, 140)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            index = self._index_at(event.pos().x())
            text = "" if index is None else tooltip(self._describe(index))
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self._index_at(event.position().x()))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self._index_at(event.position().x())
        if index is not None and event.button() == Qt.MouseButton.LeftButton:
            self.point_clicked.emit(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self._points:
            step = 1 if key == Qt.Key.Key_Right else -1
            index = 0 if self._hovered is None else (self._hovered + step) % len(self._points)
            self._hover(index)
            self.setAccessibleDescription(self._describe(index))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._hovered is not None:
            self.point_clicked.emit(self._hovered)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(QColor(current_theme().muted))
            if not self._points:
                flags = _Align.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect(), flags, self._placeholder)
                return
            painter.setFont(self._small_font())
            plot = self._plot()
            self._paint_axes(painter, plot)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_series(painter, plot)
            self._paint_reference(painter, plot)

    def _hover(self, index: int | None) -> None:
        self._hovered = index
        self.update()

    def _describe(self, index: int) -> str:
        x, y = self._points[index]
        parts = (self._x_title, self._x_format(x)), (self._y_title, _clock(y))
        return "\n".join(f"{title}: {value}" if title else value for title, value in parts)

    def _index_at(self, x: float) -> int | None:
        if not self._points:
            return None
        plot = self._plot()
        gap, index = min((abs(plot.at(*p).x() - x), i) for i, p in enumerate(self._points))
        return index if gap <= _REACH else None

    def _small_font(self) -> QFont:
        font = self.font()
        font.setPixelSize(max(10, round(self.fontInfo().pixelSize() * 0.85)))
        return font

    def _plot(self) -> _Plot:
        metrics = QFontMetricsF(self._small_font())
        line = metrics.height()
        top = line + 8 if self._y_title else 8
        height = max(self.height() - top - line * (2 if self._x_title else 1) - 6, 1)
        xs, ys = map(list, zip(*self._points, strict=True))
        ys += [] if self._reference is None else [self._reference]
        pad = max((max(ys) - min(ys)) * 0.1, _FINEST)
        low, high = min(ys) - pad, max(ys) + pad
        least = max((high - low) / max(height / (line * 1.6), 2), _FINEST)
        y_ticks = ticks(low, high, time_step(least))
        left = max((metrics.horizontalAdvance(_clock(y)) for y in y_ticks), default=0) + 10
        rect = QRectF(left, top, max(self.width() - left - 14, 1), height)
        x_range = (min(xs), max(xs)) if max(xs) > min(xs) else (xs[0], xs[0] + 1)
        return _Plot(rect, x_range, (low, high), y_ticks)

    def _paint_axes(self, painter: QPainter, plot: _Plot) -> None:
        rect, line = plot.rect, painter.fontMetrics().height()
        border = QColor(current_theme().border)
        for value in plot.y_ticks:
            y = round(plot.at(0, value).y())
            painter.fillRect(QRectF(rect.left(), y, rect.width(), 1), border)
            box = QRectF(0, y - line / 2, rect.left() - 6, line)
            painter.drawText(box, _Align.AlignRight | _Align.AlignVCenter, _clock(value))
        left, right = plot.x_range
        least = (right - left) / max(rect.width() / 48, 1)
        for value in ticks(left, right, round_step(max(least, 1) if self._x_whole else least)):
            box = QRectF(plot.at(value, 0).x() - 40, rect.bottom() + 4, 80, line)
            painter.drawText(box, _Align.AlignCenter, self._x_format(value))
        below = QRectF(rect.left(), rect.bottom() + 4 + line, rect.width(), line)
        painter.drawText(below, _Align.AlignCenter, self._x_title)
        painter.drawText(QRectF(4, 2, self.width(), line), _Align.AlignLeft, self._y_title)

    def _paint_series(self, painter: QPainter, plot: _Plot) -> None:
        theme = current_theme()
        dots = [plot.at(*point) for point in self._points]
        line = dots[:1]
        for before, after in pairwise(dots):
            line += [QPointF(after.x(), before.y()), after] if self._steps else [after]
        floor = [QPointF(end.x(), plot.rect.bottom()) for end in (dots[-1], dots[0])]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(translucent(theme.accent, 0.1))
        painter.drawPolygon(QPolygonF(line + floor))
        painter.setPen(pen(theme.accent, 2))
        painter.drawPolyline(line)
        painter.setBrush(QColor(theme.accent))
        for dot in dots[-1:] if self._steps or len(dots) > _MOST_DOTS else dots:
            painter.drawEllipse(dot, 2.4, 2.4)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for index, colour in ((self._hovered, theme.muted), (self._current, theme.text)):
            if index is not None and index < len(dots):
                painter.setPen(pen(colour, 1.6))
                painter.drawEllipse(dots[index], 6, 6)

    def _paint_reference(self, painter: QPainter, plot: _Plot) -> None:
        if self._reference is None:
            return
        y = plot.at(0, self._reference).y()
        painter.setPen(pen(current_theme().good, 1.5, (4, 3)))
        painter.drawLine(QPointF(plot.rect.left(), y), QPointF(plot.rect.right(), y))
        # On the left, where a falling curve is furthest from it.
        painter.drawText(QPointF(plot.rect.left() + 6, y - 4), self._reference_label)
