"""Click to choose, Shift and drag for a box, drag a marker to move it."""

from PySide6.QtCore import QPointF, Qt

from mdar_gui.model.geo import Position
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.canvas.picking import marker_at, selection_in, selection_of, target_at
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.markers import Marker, MarkerKind
from mdar_gui.ui.map.drawing.scene import SuggestedPoint
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.tools.rectangle import paint_band
from mdar_gui.ui.map.tools.tool import MapTool, Modifiers

_CROWDED = 5  # Pixels between markers, below which a drag more likely means to pan.


class SelectTool(MapTool):
    _over_target = False
    _corner: Position | None = None
    _adding = False
    _carried: Marker | None = None
    _grip = QPointF()

    @property
    def hint(self) -> str:
        if self._carried:
            kind, name = self._carried
            what = f"the {kind} of {name}" if kind.of_truck else name
            return f"Moving {what}. Press Esc to leave it where it was."
        return ""

    @property
    def cursor(self) -> Qt.CursorShape:
        if self._carried:
            return Qt.CursorShape.ClosedHandCursor
        shapes = Qt.CursorShape
        return shapes.PointingHandCursor if self._over_target else shapes.ArrowCursor

    @property
    def under_way(self) -> bool:
        return bool(self._carried or self._corner)

    def hover(self, point: QPointF, modifiers: Modifiers) -> None:
        view = self.view
        if not self.under_way:
            self._over_target = target_at(view.drawn, view.viewport, view.aim(point)) is not None

    def click(self, point: QPointF, modifiers: Modifiers) -> None:
        if self.under_way:  # Begun with the keyboard.
            self.end_drag(point)
            return
        view = self.view
        target = target_at(view.scene, view.viewport, view.aim(point))
        if isinstance(target, SuggestedPoint):
            view.suggestion_clicked.emit(target.number)
            return
        chosen = selection_of(target)
        toggling = modifiers & (Modifiers.ControlModifier | Modifiers.ShiftModifier)
        view.selection_requested.emit(view.scene.selection ^ chosen if toggling else chosen)

    def begin_drag(self, point: QPointF, modifiers: Modifiers) -> bool:
        view = self.view
        if modifiers & (Modifiers.ShiftModifier | Modifiers.ControlModifier):
            self._corner = view.to_position(point)
            self._adding = bool(modifiers & Modifiers.ControlModifier)
            return True
        marker = marker_at(view.scene, view.viewport, point)
        if marker and self._can_drag(marker):
            self._carried = marker
            self._grip = view.viewport.to_pixel(view.scene.markers.where[marker]) - point
        return self._carried is not None

    def end_drag(self, point: QPointF) -> None:
        view = self.view
        carried, corner, self._carried, self._corner = self._carried, self._corner, None, None
        if carried and carried in view.scene.markers.sites:
            view.marker_moved.emit(carried, view.to_position(point + self._grip))
        elif corner:
            boxed = selection_in(view.scene, view.viewport, view.to_screen(corner), point)
            view.selection_requested.emit(
                boxed | (view.scene.selection if self._adding else Selection())
            )

    def paint(self, surface: Surface, pointer: QPointF | None) -> None:
        if pointer is None:
            return
        if self._corner:
            paint_band(surface, self.view.to_screen(self._corner), pointer)
        if self._carried and (origin := self.view.scene.markers.where.get(self._carried)):
            accent = surface.look.theme.accent
            surface.painter.setPen(pen(accent, 1.8, (3, 2)))
            surface.painter.drawLine(surface.viewport.to_pixel(origin), pointer + self._grip)
            kind = self._carried.kind
            ghost = symbols.stop(accent, 16, kind is MarkerKind.PICKUP, surface.look)
            if kind is MarkerKind.DEPOT:
                ghost = symbols.depot(surface.look)
            elif kind.of_truck:
                ghost = symbols.truck_site(accent, surface.look)
            surface.put(ghost, pointer + self._grip)

    def _can_drag(self, marker: Marker) -> bool:
        scene = self.view.scene
        roomy = scene.markers.spacing * self.view.viewport.scale >= _CROWDED
        meant = roomy or not marker.kind.of_parcel or marker.name in scene.selection.parcels
        return meant and not self.view.preview
