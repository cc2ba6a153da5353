"""Click a zone's corners to draw it, or drag those of a zone that is there."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPolygonF

from mdar_gui.model.geo import Position
from mdar_gui.ui.common.style import pen, translucent
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.drawing.zone_shapes import Ring
from mdar_gui.ui.map.tools.tool import MapTool, Modifiers

_REACH = 9  # Pixels.
_SPLIT_FROM = 50  # Pixels. A shorter side has no handle in its middle.
_MOST_HANDLES = 400  # With more in view they would bury the map; zooming in brings them back.
_FEWEST_CORNERS = 3


class _Handle(NamedTuple):
    """A ring's corner; or, if `is_new`, the middle of the side that leads to that corner."""

    ring: Ring
    corner: int
    is_new: bool
    pixel: QPointF


class ZoneTool(MapTool):
    _corners: tuple[Position, ...] = ()
    _held: _Handle | None = None
    _over_handle = False

    @property
    def hint(self) -> str:
        if self._held:
            return "Drop the corner on the next one to remove it. Press Esc to leave it."
        if len(self._corners) >= _FEWEST_CORNERS:
            return "Click the next corner, or the first one to finish. Backspace takes one back."
        if self._corners:
            return "Click the next corner. Press Esc to start again."
        drag = ", or drag a corner to move it" if self.view.scene.zones.rings else ""
        return f"Click the first corner of a new zone{drag}. Press Esc to stop."

    @property
    def cursor(self) -> Qt.CursorShape:
        movable = self._held or (self._over_handle and not self._corners)
        return Qt.CursorShape.SizeAllCursor if movable else Qt.CursorShape.CrossCursor

    @property
    def under_way(self) -> bool:
        return bool(self._corners or self._held)

    def hover(self, point: QPointF, modifiers: Modifiers) -> None:
        self._over_handle = _nearest(self._handles(), point) is not None

    def click(self, point: QPointF, modifiers: Modifiers) -> None:
        ends = map(self.view.to_screen, self._corners[:1] + self._corners[-1:])
        if self._held:  # Taken with the keyboard.
            self.end_drag(point)
        elif any(QLineF(end, point).length() <= _REACH for end in ends):
            self.finish()
        else:
            self._corners += (self._snapped(point),)

    def finish(self) -> bool:
        corners = self._corners
        if len(corners) >= _FEWEST_CORNERS:
            self._corners = ()
            self.view.zone_drawn.emit(corners)
        return bool(corners)

    def step_back(self) -> bool:
        corners, self._corners = self._corners, self._corners[:-1]
        return bool(corners)

    def begin_drag(self, point: QPointF, modifiers: Modifiers) -> bool:
        self._held = None if self._corners else _nearest(self._handles(), point)
        return self._held is not None

    def end_drag(self, point: QPointF) -> None:
        if held := self._held:
            corners, self._held = self._reshaped(held, point), None
            if len(corners) >= _FEWEST_CORNERS:
                self.view.zone_reshaped.emit(held.ring._replace(corners=corners))

    def paint(self, surface: Surface, pointer: QPointF | None) -> None:
        look, accent = surface.look, surface.look.theme.accent
        corners = self._corners
        if self._held and pointer is not None:
            corners = self._reshaped(self._held, pointer)
        elif corners and pointer is not None:
            corners += (self._snapped(pointer),)
        surface.painter.setPen(pen(accent, 1.8))
        surface.painter.setBrush(translucent(accent, 0.12))
        surface.painter.drawPolygon(QPolygonF(list(map(self.view.to_screen, corners))))
        for handle in self._handles():
            if not (handle.is_new and self.under_way):
                surface.put(symbols.handle(6 if handle.is_new else 10, look), handle.pixel)
        for at, corner in enumerate(self._corners):
            surface.put(symbols.handle(8 if at else 12, look), self.view.to_screen(corner))

    def _reshaped(self, held: _Handle, point: QPointF) -> tuple[Position, ...]:
        corners = list(held.ring.corners)
        corners[held.corner : held.corner + (not held.is_new)] = [self._snapped(point)]
        return tuple(corner for at, corner in enumerate(corners) if corner != corners[at - 1])

    def _snapped(self, point: QPointF) -> Position:
        """Another corner, if one is near: neighbouring zones then leave no gap between them."""
        held = self._held[:3] if self._held else None
        others = [h for h in self._handles() if not h.is_new and h[:3] != held]
        near = _nearest(others, point)
        return near.ring.corners[near.corner] if near else self.view.to_position(point)

    def _handles(self) -> list[_Handle]:
        zones, viewport = self.view.scene.zones, self.view.viewport
        if viewport.sees(zones.points).sum() > _MOST_HANDLES:
            return []
        handles = []
        for ring, points in zones.rings:
            before = np.roll(points, 1, axis=0)
            long = np.hypot(*(points - before).T) * viewport.scale >= _SPLIT_FROM
            for is_new, spots, wanted in (False, points, True), (True, (points + before) / 2, long):
                for at in np.flatnonzero(viewport.sees(spots) & wanted).tolist():
                    handles.append(_Handle(ring, at, is_new, viewport.to_pixel(tuple(spots[at]))))
        return handles


def _nearest(handles: list[_Handle], point: QPointF) -> _Handle | None:
    def gap(handle: _Handle) -> float:
        return QLineF(handle.pixel, point).length()

    return min((handle for handle in handles if gap(handle) <= _REACH), key=gap, default=None)
