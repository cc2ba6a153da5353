"""Drag out a rectangle, or click two of its corners."""

from PySide6.QtCore import QPointF, QRectF

from mdar_gui.model.geo import Box, Position
from mdar_gui.ui.common.style import pen, translucent
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.tools.tool import MapTool, Modifiers

_SMALLEST = 4  # Pixels a side.


def paint_band(surface: Surface, corner: QPointF, opposite: QPointF) -> None:
    accent = surface.look.theme.accent
    surface.painter.setPen(pen(accent, 1.5))
    surface.painter.setBrush(translucent(accent, 0.14))
    surface.painter.drawRect(QRectF(corner, opposite).normalized())


class RectangleTool(MapTool):
    _corner: Position | None = None

    @property
    def hint(self) -> str:
        if self._corner:
            return "Now mark the opposite corner. Press Esc to start again."
        return "Drag a rectangle over the area that you need. Press Esc to stop."

    @property
    def under_way(self) -> bool:
        return self._corner is not None

    def click(self, point: QPointF, modifiers: Modifiers) -> None:
        if self._corner:
            self.end_drag(point)
        else:
            self.begin_drag(point, modifiers)

    def begin_drag(self, point: QPointF, modifiers: Modifiers) -> bool:
        self._corner = self.view.to_position(point)
        return True

    def end_drag(self, point: QPointF) -> None:
        corner, self._corner = self._corner, None
        if corner is None:
            return
        rect = QRectF(self.view.to_screen(corner), point).normalized()
        if min(rect.width(), rect.height()) >= _SMALLEST:
            north, west = self.view.to_position(rect.topLeft())
            south, east = self.view.to_position(rect.bottomRight())
            self.view.box_picked.emit(Box(west, south, east, north))

    def paint(self, surface: Surface, pointer: QPointF | None) -> None:
        if self._corner and pointer is not None:
            paint_band(surface, self.view.to_screen(self._corner), pointer)
