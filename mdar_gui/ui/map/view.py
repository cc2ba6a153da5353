"""The map widget. It holds no document: it is told what to show and says what the user did."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QHBoxLayout, QToolTip, QWidget

from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.map import navigation
from mdar_gui.ui.map.canvas.picking import marker_at, selection_of, target_at
from mdar_gui.ui.map.controls import button_column, icon_button
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.markers import Marker
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.layers.highlights import paint_cross_hair
from mdar_gui.ui.map.search_box import SearchBox
from mdar_gui.ui.map.tools.close_street import CloseStreetTool
from mdar_gui.ui.map.tools.parcel import ParcelTool
from mdar_gui.ui.map.tools.place import PlaceTool
from mdar_gui.ui.map.tools.rectangle import RectangleTool
from mdar_gui.ui.map.tools.select import SelectTool
from mdar_gui.ui.map.tools.tool import MapTool, Tool, ToolCanvas
from mdar_gui.ui.map.tools.zone import ZoneTool
from mdar_gui.ui.map.tooltips import describe

__all__ = ["MapView", "Marker", "Tool"]

KEYS = (
    "Arrows pan (finely with Shift), + and − zoom, Home shows all, Enter clicks at the cross-hair, "
    "N goes to the next marker, M moves it, B begins a box."
)
_Key, _Button, _Modifier = Qt.Key, Qt.MouseButton, Qt.KeyboardModifier
_ENTER = _Key.Key_Return, _Key.Key_Enter


class MapView(ToolCanvas):
    """A `preview` has no search box, and its markers cannot be moved."""

    delete_requested = Signal()
    context_requested = Signal(QPoint, object, object)
    tool_cancelled = Signal()

    def __init__(self, parent: QWidget | None = None, *, preview: bool = False) -> None:
        super().__init__(parent)
        self.preview = preview
        self.tool = Tool.SELECT
        self._tool = _make_tool(self)
        self._hint = ""
        self._pointer: QPointF | None = None
        self._pressed: QPointF | None = None
        self._panning = self._dragging = self._by_keyboard = False
        self._held_keys = _Modifier.NoModifier
        self._visited = -1  # The marker that N went to last.
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Map")
        self.setAccessibleDescription(KEYS)
        self.setMinimumSize(240, 150)
        self._add_controls()

    def set_road_map(self, road_map: RoadMap | None) -> None:
        basemap = self.scene.basemap
        super().set_road_map(road_map)
        if self.scene.basemap is not basemap:
            self.search_box.set_road_map(road_map)
            self.search_box.setVisible(road_map is not None and not self.preview)

    def set_tool(self, tool: Tool) -> None:
        if tool is not self.tool:
            self.tool = tool
            self._restart_tool()

    def focus_search(self) -> None:
        self.search_box.setFocus()
        self.search_box.selectAll()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            self.move_to(navigation.after_pinch(self.viewport, event))
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self._describe(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(text), self)
        else:
            return super().event(event)
        return True

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.move_to(navigation.after_wheel(self.viewport, event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._by_keyboard = False
        if event.button() in (_Button.LeftButton, _Button.MiddleButton):
            self._pressed = self._pointer = event.position()
            self._panning, self._dragging = event.button() == _Button.MiddleButton, False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, self._by_keyboard = event.position(), False
        self._held_keys = event.modifiers()
        if self._pressed is not None and not self._panning and not self._dragging:
            if (point - self._pressed).manhattanLength() < QApplication.startDragDistance() / 2:
                return
            self._dragging = self._tool.begin_drag(self._pressed, event.modifiers())
            self._panning = not self._dragging
        if self._panning and self._pointer is not None:
            self.move_to(self.viewport.panned(point - self._pointer))
            self._pointer = point
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        else:
            self._point_at(point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or event.button() == _Button.RightButton:
            return
        panned, dragged = self._panning, self._dragging
        self._pressed, self._panning, self._dragging = None, False, False
        if dragged:
            self._tool.end_drag(event.position())
        elif not panned:
            self._tool.click(event.position(), event.modifiers())
        self._point_at(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click has done the tool's work; a second one would place a twin."""
        point = event.position()
        zooms = self.tool is Tool.SELECT and event.button() == _Button.LeftButton
        if zooms and target_at(self.scene, self.viewport, self.aim(point)) is None:
            self.move_to(self.viewport.zoomed(1, point))
        elif self.tool is Tool.SELECT:
            self.mousePressEvent(event)
        elif self._tool.finish():
            self._tell()

    def leaveEvent(self, event: QEvent) -> None:
        if not self._by_keyboard and self._pressed is None:
            self._pointer = None
            self.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        point = self.viewport.middle if by_key else QPointF(event.pos())
        marker = marker_at(self.scene, self.viewport, self.aim(point))
        chosen = selection_of(marker)
        if chosen | self.scene.selection != self.scene.selection:
            self.selection_requested.emit(chosen)
        where = self.mapToGlobal(point.toPoint())
        self.context_requested.emit(where, self.to_position(point), marker)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self._use_cross_hair()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if self._by_keyboard:
            self._by_keyboard, self._pointer = False, None
            self._tell()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._notice_shift(event, _Modifier.NoModifier)
        super().keyReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._notice_shift(event, _Modifier.ShiftModifier)
        if viewport := navigation.after_key(self.viewport, event):
            self.move_to(viewport)
        elif event.key() == _Key.Key_Escape:
            event.setAccepted(self._escape())
            return
        elif event.key() in (_Key.Key_Delete, _Key.Key_Backspace):
            if self._tool.step_back():
                self._tell()
            else:
                self.delete_requested.emit()
            return
        elif event.key() in _ENTER and not self._by_keyboard and self._tool.finish():
            self._tell()
            return
        elif not self._act_at_cross_hair(event):
            super().keyPressEvent(event)
            return
        self._use_cross_hair()

    def _notice_shift(self, event: QKeyEvent, held: Qt.KeyboardModifier) -> None:
        if event.key() == _Key.Key_Shift:
            self._held_keys = held
            if self._pointer is not None:
                self._point_at(self._pointer)

    def _act_at_cross_hair(self, event: QKeyEvent) -> bool:
        key, middle, markers = event.key(), self.viewport.middle, self.scene.markers
        if key in (*_ENTER, _Key.Key_Space):
            self._tool.click(middle, event.modifiers())
        elif key == _Key.Key_Home:
            self.fit_all()
        elif key == _Key.Key_N and markers.all:
            step = -1 if event.modifiers() & _Modifier.ShiftModifier else 1
            self._visited = (self._visited + step) % len(markers.all)
            self.move_to(self.viewport.centred(markers.where[markers.all[self._visited]]))
        elif key in (_Key.Key_M, _Key.Key_B) and self.tool in (Tool.SELECT, Tool.ZONE):
            held = _Modifier.ShiftModifier if key == _Key.Key_B else _Modifier.NoModifier
            if not self._tool.under_way:
                self._tool.begin_drag(middle, held)
        else:
            return False
        return True

    def _escape(self) -> bool:
        """Take back the gesture, else the tool, else the selection. False if there is none."""
        if self._tool.under_way:
            self._restart_tool()
        elif self.tool is not Tool.SELECT:
            self.set_tool(Tool.SELECT)
            self.tool_cancelled.emit()
        elif self.scene.selection:
            self.selection_requested.emit(Selection())
        else:
            return False
        return True

    def _restart_tool(self) -> None:
        self._pressed, self._panning, self._dragging = None, False, False
        self._tool = _make_tool(self)
        self._tell()

    def _use_cross_hair(self) -> None:
        self._by_keyboard = True
        self._point_at(self.viewport.middle)

    def _point_at(self, point: QPointF) -> None:
        self._pointer = point
        self._tool.hover(point, self._held_keys)
        self._tell()

    def _tell(self) -> None:
        """Bring the cursor, the hint and the tool's picture up to date."""
        hint = self._tool.hint
        if self._by_keyboard:
            under = self._describe(self.viewport.middle).replace("\n", " · ")
            self.setAccessibleDescription(under or KEYS)
            hint = hint or under or KEYS
        if hint != self._hint:
            self._hint = hint
            self.hint_changed.emit(hint)
        self.setCursor(self._tool.cursor)
        self.update()

    def _describe(self, point: QPointF) -> str:
        return describe(self.scene, target_at(self.scene, self.viewport, self.aim(point)))

    def _paint_live(self, surface: Surface) -> None:
        super()._paint_live(surface)
        self._tool.paint(surface, self.viewport.middle if self._by_keyboard else self._pointer)
        if self._by_keyboard:
            paint_cross_hair(surface)

    def _add_controls(self) -> None:
        self.search_box = SearchBox(self)
        self.search_box.setMaximumWidth(250)
        self.search_box.hide()
        self.search_box.found.connect(self.show_found)
        self.search_box.missed.connect(self.hint_changed)
        self.search_box.left.connect(self.setFocus)
        buttons = button_column(
            icon_button("plus", "Zoom in", self.zoom_in),
            icon_button("minus", "Zoom out", self.zoom_out),
            icon_button("fit-to-screen-outline", "Show everything", self.fit_all),
        )
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 10, 10, 10)
        row.addWidget(self.search_box, 100, Qt.AlignmentFlag.AlignTop)
        row.addStretch(1)
        row.addWidget(buttons, 0, Qt.AlignmentFlag.AlignTop)


def _make_tool(view: MapView) -> MapTool:
    placing = {
        Tool.DEPOT: (view.depot_placed, symbols.depot, "a depot"),
        Tool.HANDOVER_POINT: (
            view.handover_point_placed,
            symbols.handover_point,
            "a hand-over point",
        ),
        Tool.PICK: (view.position_picked, symbols.pin, "the address"),
    }
    if view.tool in placing:
        return PlaceTool(view, *placing[view.tool])
    others: dict[Tool, type[MapTool]] = {
        Tool.PARCEL: ParcelTool,
        Tool.CLOSE_STREET: CloseStreetTool,
        Tool.ZONE: ZoneTool,
        Tool.RECTANGLE: RectangleTool,
    }
    return others.get(view.tool, SelectTool)(view)
