"""One click, one position: a depot, a hand-over point, or the true place of an address."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, SignalInstance
from PySide6.QtGui import QImage

from mdar_gui.ui.map.canvas.picking import target_at
from mdar_gui.ui.map.drawing.look import Look
from mdar_gui.ui.map.drawing.scene import SuggestedPoint
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.tools.tool import MapTool, Modifiers, ToolCanvas


class RoadsideTool(MapTool):
    """Warns while the pointer is where no truck could come."""

    _off_road = False

    def hover(self, point: QPointF, modifiers: Modifiers) -> None:
        basemap = self.view.scene.basemap
        self._off_road = basemap is not None and not basemap.has_road_near(
            self.view.viewport.to_world(point)
        )

    def _advice(self, usual: str) -> str:
        return "There is no road near here. Choose a spot by a street." if self._off_road else usual


class PlaceTool(RoadsideTool):
    def __init__(
        self, view: ToolCanvas, placed: SignalInstance, symbol: Callable[[Look], QImage], what: str
    ) -> None:
        super().__init__(view)
        self._placed, self._symbol, self._what = placed, symbol, what

    @property
    def hint(self) -> str:
        return self._advice(f"Click the map to place {self._what}. Press Esc to stop.")

    def click(self, point: QPointF, modifiers: Modifiers) -> None:
        view = self.view
        target = target_at(view.scene, view.viewport, point)
        if isinstance(target, SuggestedPoint):
            view.suggestion_clicked.emit(target.number)
        else:
            self._placed.emit(view.to_position(point))

    def paint(self, surface: Surface, pointer: QPointF | None) -> None:
        if pointer is not None:
            surface.painter.setOpacity(0.6)
            surface.put(self._symbol(surface.look), pointer)
            surface.painter.setOpacity(1)
