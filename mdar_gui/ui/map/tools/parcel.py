"""Two clicks, one parcel: its pickup, then its delivery."""

from PySide6.QtCore import QPointF

from mdar_gui.model.geo import Position
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.tools.place import RoadsideTool
from mdar_gui.ui.map.tools.tool import Modifiers


class ParcelTool(RoadsideTool):
    _pickup: Position | None = None

    @property
    def hint(self) -> str:
        if self._pickup:
            return self._advice(
                "Now click where the parcel is delivered. Press Esc to start again."
            )
        return self._advice("Click where the parcel is picked up. Press Esc to stop.")

    @property
    def under_way(self) -> bool:
        return self._pickup is not None

    def click(self, point: QPointF, modifiers: Modifiers) -> None:
        position = self.view.to_position(point)
        pickup, self._pickup = self._pickup, None if self._pickup else position
        if pickup:
            self.view.parcel_placed.emit(pickup, position)

    def paint(self, surface: Surface, pointer: QPointF | None) -> None:
        colour = surface.look.theme.accent
        if self._pickup:
            start = self.view.to_screen(self._pickup)
            if pointer is not None:
                surface.painter.setPen(pen(colour, 1.8, (3, 2)))
                surface.painter.drawLine(start, pointer)
            surface.put(symbols.stop(colour, 14, True, surface.look), start)
        if pointer is not None:
            surface.put(symbols.stop(colour, 14, not self._pickup, surface.look), pointer)
