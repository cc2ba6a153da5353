"""The timeline's bars as something to work with: choose, scrub, zoom, and drag parcels."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.style import pen, translucent
from mdar_gui.ui.map.drawing.day_shapes import Service
from mdar_gui.ui.map.navigation import notches
from mdar_gui.ui.timeline.grid import AXIS_HEIGHT
from mdar_gui.ui.timeline.pointing import describe, describe_service, describe_truck, service_at
from mdar_gui.ui.timeline.rows import TimelineRows
from mdar_gui.ui.timeline.scroller import Scroller

_KEYS = (
    "Up and Down choose a truck, Left and Right a stop. M picks the stop's parcel up, and Enter "
    "gives it to the truck that you move to. + and − zoom, Space plays."
)
_EDGE_SCROLL_MS = 80
_Key, _Modifier = Qt.Key, Qt.KeyboardModifier


class Lanes(Scroller):
    selection_requested = Signal(object)
    parcel_dragged = Signal(str, str)  # The parcel, and the truck that it was dropped on.
    scrubbed = Signal(int)
    play_toggled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._pressed: QPointF | None = None
        self._pointer = QPointF()
        self._held: Service | None = None  # Under the press, or the one that the keys are on.
        self._carrying = False
        self._row = -1  # That the keys are on.
        self._edge_scroll = QTimer(self, interval=_EDGE_SCROLL_MS)
        self._edge_scroll.timeout.connect(self._scroll_at_edge)
        self.viewport().setMouseTracking(True)
        self.setAccessibleName("Timeline of the trucks")
        self.setAccessibleDescription(_KEYS)

    def set_rows(self, rows: TimelineRows | None) -> None:
        self._let_go()
        self._held, self._row = None, min(self._row, len(rows.trucks) - 1 if rows else -1)
        super().set_rows(rows)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.rows:
            text = describe(self.rows, self.grid, QPointF(event.pos()), self.selection)
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & _Modifier.ControlModifier:
            self.zoom(1.3 ** notches(event), event.position().x())
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.rows:
            self._pressed = event.position()
            self._held = service_at(self.rows, self.grid, self._pressed, self.selection)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = point = event.position()
        if not self.rows:
            return
        if self._pressed is None:
            over = service_at(self.rows, self.grid, point, self.selection)
            shapes = Qt.CursorShape
            self.viewport().setCursor(shapes.OpenHandCursor if over else shapes.ArrowCursor)
        elif self._pressed.y() < AXIS_HEIGHT:
            self.scrubbed.emit(round(self.grid.time(point.x())))
        elif self._held:
            distance = (point - self._pressed).manhattanLength()
            if not self._carrying and distance >= QApplication.startDragDistance():
                self._carrying = True
                self._edge_scroll.start()
                self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or event.button() != Qt.MouseButton.LeftButton:
            return
        row = self.grid.row_at(event.position().y())
        if self._carrying:
            self._drop(row)
        elif self._pressed.y() >= AXIS_HEIGHT:
            chosen = self._choice(row)
            toggling = event.modifiers() & (_Modifier.ControlModifier | _Modifier.ShiftModifier)
            self._row = -1 if row is None else row
            self.selection_requested.emit(self.selection ^ chosen if toggling else chosen)
        self._let_go()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, rows = event.key(), self.rows
        if not rows or not rows.trucks:
            super().keyPressEvent(event)
        elif key in (_Key.Key_Up, _Key.Key_Down):
            self._step_row(rows, 1 if key == _Key.Key_Down else -1)
        elif key in (_Key.Key_Left, _Key.Key_Right) and not self._carrying:
            self._step_stop(rows, 1 if key == _Key.Key_Right else -1)
        elif key in (_Key.Key_Plus, _Key.Key_Equal, _Key.Key_Minus):
            self.zoom(0.5 if key == _Key.Key_Minus else 2)
        elif key == _Key.Key_Space:
            self.play_toggled.emit()
        elif key == _Key.Key_M and self._held:
            self._carrying = True
            self._step_row(rows, 0)
        elif key in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Escape) and self._carrying:
            self._drop(None if key == _Key.Key_Escape else self.grid.row_at(self._pointer.y()))
            self._let_go()
        elif key == _Key.Key_Escape and self.selection:
            self.selection_requested.emit(Selection())
        else:
            super().keyPressEvent(event)

    def _choice(self, row: int | None) -> Selection:
        if self._held:
            return Selection(parcels=frozenset({self._held.stop.parcel or ""}))
        if self.rows and row is not None:
            return Selection(trucks=frozenset({self.rows.trucks[row].name}))
        return Selection()

    def _step_row(self, rows: TimelineRows, step: int) -> None:
        self._row = row = min(max(self._row + step, 0), len(rows.trucks) - 1)
        self.reveal_row(row)
        self.setAccessibleDescription(describe_truck(rows, row))
        if self._carrying and self._held:
            x = self.grid.x(self._held.stop.start)
            self._pointer = QPointF(x, self.grid.row_rect(row).center().y())
            self.viewport().update()
        else:
            self._held = None
            self.selection_requested.emit(self._choice(row))

    def _step_stop(self, rows: TimelineRows, step: int) -> None:
        self._row = max(self._row, 0)
        if services := list(rows.services(self._row)):
            at = services.index(self._held) + step if self._held in services else min(step, 0)
            self._held = services[at % len(services)]
            self.reveal_time(self._held.stop.start)
            self.setAccessibleDescription(describe_service(rows, self._held))
            self.selection_requested.emit(self._choice(self._row))

    def _taker(self, row: int | None) -> str | None:
        """The truck that would get the parcel if it were dropped on `row`."""
        if not self.rows or not self._held or row is None:
            return None
        truck = self.rows.trucks[row]
        return None if truck.off or truck.name == self._held.visit.truck else truck.name

    def _drop(self, row: int | None) -> None:
        if self._held and (truck := self._taker(row)) is not None:
            self.parcel_dragged.emit(self._held.stop.parcel, truck)

    def _let_go(self) -> None:
        self._pressed, self._carrying = None, False
        self._edge_scroll.stop()
        self.viewport().unsetCursor()
        self.viewport().update()

    def _scroll_at_edge(self) -> None:
        y, bar = self._pointer.y(), self.verticalScrollBar()
        way = (y > self.grid.height - 6) - (y < AXIS_HEIGHT + 6)
        bar.setValue(bar.value() + way * bar.singleStep())

    def _paint_over(self, painter: QPainter) -> None:
        super()._paint_over(painter)
        if not self._carrying or not self._held:
            return
        row, theme = self.grid.row_at(self._pointer.y()), self.theme
        text, taker = self._held.stop.parcel or "", self._taker(row)
        if row is not None and taker is not None:
            text += f" → {taker}"
            painter.setPen(pen(theme.accent, 1.5))
            painter.setBrush(translucent(theme.accent, 0.12))
            painter.drawRoundedRect(self.grid.row_rect(row).adjusted(1, 1, -1, -1), 4, 4)
        metrics = painter.fontMetrics()
        tag = QRectF(0, 0, metrics.horizontalAdvance(text) + 16, metrics.height() + 4)
        tag.moveCenter(self._pointer + QPointF(tag.width() / 2 + 12, 0))
        tag.moveRight(min(tag.right(), self.grid.width - 2))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.accent))
        painter.drawRoundedRect(tag, 5, 5)
        painter.setPen(QColor(theme.on_accent))
        painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, text)
