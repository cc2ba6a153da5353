"""What every map tool can answer to. Points are in the view's pixels."""

from enum import StrEnum

from PySide6.QtCore import QPointF, Qt, Signal

from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Closure
from mdar_gui.ui.map.canvas.map_canvas import MapCanvas
from mdar_gui.ui.map.canvas.picking import closure_at
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.drawing.viewport import world_point

_STREET_REACH = 14  # Pixels.
Modifiers = Qt.KeyboardModifier


class Tool(StrEnum):
    SELECT = "select"
    DEPOT = "depot"
    HANDOVER_POINT = "handover_point"
    PARCEL = "parcel"
    CLOSE_STREET = "close_street"
    ZONE = "zone"
    PICK = "pick"
    RECTANGLE = "rectangle"


class ToolCanvas(MapCanvas):
    """The map as its tools see it: what they can ask it, and the signals that they send."""

    depot_placed = Signal(object)
    handover_point_placed = Signal(object)
    parcel_placed = Signal(object, object)
    marker_moved = Signal(object, object)
    selection_requested = Signal(object)
    street_picked = Signal(object)
    position_picked = Signal(object)
    box_picked = Signal(object)
    zone_drawn = Signal(object)  # Its corners.
    zone_reshaped = Signal(object)  # The `Ring`, with its new corners.
    suggestion_clicked = Signal(int)

    preview = False

    def street_at(self, position: Position, *, whole: bool = True) -> Closure | None:
        """The street drawn at `position`; the scenario's own closure if it is closed already."""
        basemap, reach = self.scene.basemap, _STREET_REACH / self.viewport.scale
        street = basemap.street_at(world_point(position), reach, whole=whole) if basemap else None
        closed = closure_at(self.scene, self.viewport, self.to_screen(position), _STREET_REACH)
        return closed or street

    def aim(self, point: QPointF) -> QPointF:
        """Pointing at a stop's number means that stop, even if the number stands beside it."""
        frame = self.renderer.frame
        return frame.aim(point, self.viewport) if frame else point


class MapTool:
    """Enter counts as a click at the cross-hair, and the cross-hair hovers like the pointer."""

    def __init__(self, view: ToolCanvas) -> None:
        self.view = view

    @property
    def hint(self) -> str:
        """What to do next."""
        return ""

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    @property
    def under_way(self) -> bool:
        """Whether a gesture is half done, which Escape then takes back."""
        return False

    def hover(self, point: QPointF, modifiers: Modifiers) -> None:
        """The pointer is here, with or without a drag."""

    def click(self, point: QPointF, modifiers: Modifiers) -> None:
        """A press and release without a drag."""

    def finish(self) -> bool:
        """End a gesture of many clicks. False if there is none."""
        return False

    def step_back(self) -> bool:
        """Take back the last of many clicks. False if there is none."""
        return False

    def begin_drag(self, point: QPointF, modifiers: Modifiers) -> bool:
        """False leaves the drag to pan the map."""
        return False

    def end_drag(self, point: QPointF) -> None:
        """A drag that the tool took ends here."""

    def paint(self, surface: Surface, pointer: QPointF | None) -> None:
        """Show what a click or the drag would do."""
