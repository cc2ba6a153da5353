"""Point at a street to close it for the day, or to open it again."""

from PySide6.QtCore import QPointF

from mdar_gui.model.scenario import Closure
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.layers.closures import paint_closure
from mdar_gui.ui.map.tools.tool import MapTool, Modifiers


class CloseStreetTool(MapTool):
    _street: Closure | None = None

    @property
    def hint(self) -> str:
        if not self._street:
            return "Click a street to close it for the day. Press Esc to stop."
        if self._street in self.view.scene.closures:
            return f"Click to open {self._street.name} again."
        less = " With Shift, only this stretch." if len(self._street.ways) > 1 else ""
        return f"Click to close {self._street.name} for the day.{less}"

    def hover(self, point: QPointF, modifiers: Modifiers) -> None:
        whole = not modifiers & Modifiers.ShiftModifier
        self._street = self.view.street_at(self.view.to_position(point), whole=whole)

    def click(self, point: QPointF, modifiers: Modifiers) -> None:
        self.hover(point, modifiers)
        if self._street:
            self.view.street_picked.emit(self._street)

    def paint(self, surface: Surface, pointer: QPointF | None) -> None:
        basemap = self.view.scene.basemap
        if basemap and self._street and pointer is not None:
            paint_closure(surface, basemap, self._street, surface.look.theme.accent)
