"""A value that changes in steps, against one reference line."""

from collections.abc import Iterable
from itertools import pairwise

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from mdar_gui.ui.common.axes import Axis
from mdar_gui.ui.common.plot import Plot, Point, paint_placeholder
from mdar_gui.ui.common.style import current_theme, pen, translucent


class LineChart(QWidget):
    def __init__(self, name: str, placeholder: str, x: Axis, y: Axis) -> None:
        """`placeholder` is what an empty chart says."""
        super().__init__()
        self.x_axis, self.y_axis = x, y
        self._placeholder = placeholder
        self._points: list[Point] = []
        self._reference: float | None = None
        self._reference_label = ""
        self.setAccessibleName(name)
        self.setMinimumSize(120, 64)

    def set_series(self, points: Iterable[tuple[float, float]]) -> None:
        """Each value holds until the next one."""
        self._points = [Point(*point) for point in points]
        self.setAccessibleDescription(self.y_axis.text(self._points[-1].y) if self._points else "")
        self.update()

    def set_reference(self, y: float | None, label: str = "") -> None:
        self._reference, self._reference_label = y, label
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(300, 140)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if not self._points:
                paint_placeholder(painter, self, self._placeholder)
                return
            plot = self._plot()
            plot.paint_axes(painter)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_series(painter, plot)
            self._paint_reference(painter, plot)

    def _plot(self) -> Plot:
        line = [] if self._reference is None else [Point(self._points[0].x, self._reference)]
        return Plot(self, self.x_axis, self.y_axis, self._points + line)

    def _paint_series(self, painter: QPainter, plot: Plot) -> None:
        theme = current_theme()
        dots = [plot.at(point) for point in self._points]
        line = dots[:1]
        for before, after in pairwise(dots):
            line += [QPointF(after.x(), before.y()), after]
        floor = [QPointF(end.x(), plot.rect.bottom()) for end in (dots[-1], dots[0])]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(translucent(theme.accent, 0.1))
        painter.drawPolygon(QPolygonF(line + floor))
        painter.setPen(pen(theme.accent, 2))
        painter.drawPolyline(line)
        painter.setBrush(QColor(theme.accent))
        painter.drawEllipse(dots[-1], 2.4, 2.4)

    def _paint_reference(self, painter: QPainter, plot: Plot) -> None:
        if self._reference is None:
            return
        y = plot.at(Point(0, self._reference)).y()
        painter.setPen(pen(current_theme().good, 1.5, (4, 3)))
        painter.drawLine(QPointF(plot.rect.left(), y), QPointF(plot.rect.right(), y))
        # On the left, where a falling curve is furthest from it.
        painter.drawText(QPointF(plot.rect.left() + 6, y - 4), self._reference_label)
