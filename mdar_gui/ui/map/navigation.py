"""What the wheel, the trackpad and the keys do to the part of the map that is in view."""

import math

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QNativeGestureEvent, QWheelEvent

from mdar_gui.ui.map.drawing.viewport import Viewport

_LEVELS_PER_NOTCH = 0.5
_STEP, _FINE_STEP = 80, 8  # Pixels per key press.
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (1, 0),
    Qt.Key.Key_Right: (-1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_ZOOMS: dict[int, int] = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}


def notches(event: QWheelEvent) -> float:
    """How far the wheel turned away from the user. A trackpad gives fractions."""
    return event.angleDelta().y() / 120 or event.pixelDelta().y() / 60


def after_wheel(viewport: Viewport, event: QWheelEvent) -> Viewport:
    return viewport.zoomed(notches(event) * _LEVELS_PER_NOTCH, event.position())


def after_pinch(viewport: Viewport, event: QNativeGestureEvent) -> Viewport:
    if event.gestureType() != Qt.NativeGestureType.ZoomNativeGesture:
        return viewport
    return viewport.zoomed(math.log2(max(1 + event.value(), 0.1)), event.position())


def after_key(viewport: Viewport, event: QKeyEvent) -> Viewport | None:
    """None if the key does not move the map."""
    if event.key() in _ARROWS:
        fine = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        return viewport.panned(QPointF(*_ARROWS[event.key()]) * (_FINE_STEP if fine else _STEP))
    if event.key() in _ZOOMS:
        return viewport.zoomed(_ZOOMS[event.key()], viewport.middle)
    return None
