"""The picture of the timeline, with its zoom and scroll bars."""

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.common.theme import LIGHT, Theme
from mdar_gui.ui.timeline.drawing import NAME_INDENT, Drawing
from mdar_gui.ui.timeline.grid import AXIS_HEIGHT, TimelineGrid
from mdar_gui.ui.timeline.rows import TimelineRows

_EMPTY = "Press Plan to see each truck's day here, and to play it back on the map."
_TALLEST_ROW, _WIDEST_NAME = 40, 170
_CLOSEST = 4.0  # Pixels per second.
_Bar = Qt.ScrollBarPolicy


class Scroller(QAbstractScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.rows: TimelineRows | None = None
        self.selection = Selection()
        self.theme = LIGHT
        self.grid = TimelineGrid(1, 1, 0, 1, 0, 0, 1.0, 0, 0)
        self._zoom = 1.0  # At 1 the whole day fits.
        self._time: Seconds | None = None
        self._picture: QPixmap | None = None  # All but the playhead, so that playing is cheap.
        self.setFrameShape(QFrame.Shape.NoFrame)

    def set_rows(self, rows: TimelineRows | None) -> None:
        self.rows = rows
        self._zoom = self._zoom if rows else 1.0
        self._lay_out()

    def set_selection(self, selection: Selection) -> None:
        changed, self.selection = selection != self.selection, selection
        if changed and self.rows:
            shapes = self.rows.shapes
            parcels = selection.parcels & shapes.day.journeys.keys()
            trucks = selection.trucks | {shapes.day.journeys[p][0].truck for p in parcels}
            rows = {shapes.fleet[truck] for truck in trucks if truck in shapes.fleet}
            if rows and not self._shows_any(rows):
                self.reveal_row(min(rows))
        self._redraw()

    def set_theme(self, theme: Theme) -> None:
        if theme != self.theme:
            self.theme = theme
            self._redraw()

    def set_time(self, time: Seconds | None) -> None:
        self._time = time
        if time is not None:
            self.reveal_time(time)
        self.viewport().update()

    def zoom(self, factor: float, about: float | None = None) -> None:
        """The time under the pixel column `about` stays there."""
        x = self.grid.bars.center().x() if about is None else about
        time = self.grid.time(x)
        factor = min(factor, _CLOSEST / self.grid.pixels_per_second)
        self._zoom = max(self._zoom * factor, 1.0)
        self._lay_out()
        self.horizontalScrollBar().setValue(round(self.grid.scroll_x + self.grid.x(time) - x))

    def reveal_row(self, row: int) -> None:
        rect, grid = self.grid.row_rect(row), self.grid
        beyond = min(rect.top() - AXIS_HEIGHT, 0) + max(rect.bottom() - grid.height, 0)
        self.verticalScrollBar().setValue(round(grid.scroll_y + beyond))

    def reveal_time(self, time: Seconds) -> None:
        x, grid = self.grid.x(time), self.grid
        if not grid.left <= x <= grid.width:
            self.horizontalScrollBar().setValue(round(grid.scroll_x + x - grid.left - 40))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        x, y = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self.grid = replace(self.grid, scroll_x=x, scroll_y=y)
        self._redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatioF():
            self._picture = self._draw()
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_over(painter)

    def _paint_over(self, painter: QPainter) -> None:
        if self._time is None or (x := self.grid.x(self._time)) < self.grid.left:
            return
        painter.setPen(pen(self.theme.accent, 1.6))
        painter.setBrush(QColor(self.theme.accent))
        tip = QPointF(x, AXIS_HEIGHT)
        painter.drawLine(tip, QPointF(x, self.grid.height))
        painter.drawPolygon(QPolygonF([tip, tip + QPointF(-4, -6), tip + QPointF(4, -6)]))

    def _shows_any(self, rows: set[int]) -> bool:
        middles = [self.grid.row_rect(row).center().y() for row in rows]
        return any(AXIS_HEIGHT <= y <= self.grid.height for y in middles)

    def _redraw(self) -> None:
        self._picture = None
        self.viewport().update()

    def _draw(self) -> QPixmap:
        ratio = self.devicePixelRatioF()
        picture = QPixmap(self.viewport().size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(self.theme.surface))
        with QPainter(picture) as painter:
            painter.setFont(self.font())
            if self.rows:
                Drawing(painter, self.rows, self.grid, self.theme, self.selection).paint()
            else:
                painter.setPen(QColor(self.theme.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(QRectF(self.viewport().rect()), flags, _EMPTY)
        return picture

    def _lay_out(self) -> None:
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        if self.rows:
            # Left to itself the bar would come a moment later, and all be painted twice.
            tall = self._grid(self.rows)
            scrolls = tall.row_count * tall.row_height > tall.bars.height()
            self.setVerticalScrollBarPolicy(
                _Bar.ScrollBarAlwaysOn if scrolls else _Bar.ScrollBarAsNeeded
            )
            self.grid = self._grid(self.rows)
        grid = self.grid
        whole = grid.pixels_per_second * (self.rows.span[1] - grid.start) if self.rows else 0
        across.setRange(0, round(whole * (1 - 1 / self._zoom)))
        across.setPageStep(round(grid.bars.width()))
        across.setSingleStep(40)
        hidden = grid.row_count * grid.row_height - round(grid.bars.height())
        down.setRange(0, max(hidden, 0) if self.rows else 0)
        down.setPageStep(round(grid.bars.height()))
        down.setSingleStep(grid.row_height)
        self.scrollContentsBy(0, 0)

    def _grid(self, rows: TimelineRows) -> TimelineGrid:
        metrics, size, count = self.fontMetrics(), self.viewport().size(), len(rows.trucks)
        names = max((metrics.horizontalAdvance(truck.name) for truck in rows.trucks), default=0)
        left = NAME_INDENT + min(names + 6, _WIDEST_NAME)
        roomy = min((size.height() - AXIS_HEIGHT) // max(count, 1), _TALLEST_ROW)
        start, finish = rows.span
        right = metrics.horizontalAdvance(clock_text(finish)) + 26
        scale = max(size.width() - left - right, 50) / (finish - start) * self._zoom
        row_height = max(roomy, metrics.height() + 3)
        return TimelineGrid(
            size.width(), size.height(), left, row_height, count, start, scale, 0, 0
        )
