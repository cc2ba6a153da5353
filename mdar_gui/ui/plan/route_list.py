"""Each truck and its stops. A stop can be dragged along its route, or onto another truck."""

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QTreeWidget, QTreeWidgetItem

from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.visits import Visit, truck_entry
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.style import current_theme
from mdar_gui.ui.plan.route_items import stop_items, truck_items
from mdar_gui.ui.plan.route_rows import RouteItem, RouteRows

_SCROLL_EDGE = 20


class RouteList(QTreeWidget):
    """Stops are listed only once their truck is opened, since a day may have thousands."""

    selection_requested = Signal(object)
    stops_moved = Signal(str, list, int)  # Truck, indices of its stops, the stop to go before.
    parcels_moved = Signal(list, str)
    zoom_requested = Signal()
    menu_requested = Signal(QPoint)

    def __init__(self) -> None:
        super().__init__()
        self._day: PlannedDay | None = None
        self._miles = self._following = False
        self._trucks: dict[str, RouteItem] = {}
        self._selection = Selection()
        self._last_stop: object = None
        self._pressed: tuple[RouteItem, QPoint] | None = None
        self._dragged_to: QPoint | None = None
        self.setAccessibleName("Routes")
        self.setProperty("role", "bare")
        self.setHeaderHidden(True)
        self.setIndentation(0)
        self.setExpandsOnDoubleClick(False)
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(RouteRows(self))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(
            lambda point: self.menu_requested.emit(self.viewport().mapToGlobal(point))
        )
        self.itemExpanded.connect(self._list_stops)
        self.itemSelectionChanged.connect(self._announce)

    def show_day(self, day: PlannedDay | None, *, miles: bool) -> None:
        if day is self._day and miles == self._miles:
            return
        self._day, self._miles, self._pressed, self._dragged_to = day, miles, None, None
        opened = [truck for truck, item in self._trucks.items() if item.isExpanded()]
        current = self.currentItem()
        self._last_stop = _stop_key(current) if isinstance(current, RouteItem) else None
        scrolled = self.verticalScrollBar().value()
        self._following = True
        self.clear()
        self._trucks = truck_items(day, miles=miles) if day else {}
        self.addTopLevelItems(list(self._trucks.values()))
        for truck in self._trucks.keys() & opened:
            self._trucks[truck].setExpanded(True)
        self._following = False
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)
        self._follow(reveal=False)

    def set_selection(self, selection: Selection) -> None:
        self._selection = selection
        if selection != self._chosen():
            self._follow(reveal=True)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        item = self.itemAt(event.position().toPoint())
        left = event.button() == Qt.MouseButton.LeftButton
        super().mousePressEvent(event)
        if left and isinstance(item, RouteItem) and item.visit is None:
            item.setExpanded(not item.isExpanded())
            if not item.isExpanded():
                self.clearSelection()
        elif left and isinstance(item, RouteItem) and item.parcels:
            self._pressed = item, event.position().toPoint()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.zoom_requested.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        point = event.position().toPoint()
        far = (point - self._pressed[1]).manhattanLength() >= QApplication.startDragDistance()
        if far or self._dragged_to is not None:
            self._dragged_to = point
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            beyond = (point.y() > self.viewport().height() - _SCROLL_EDGE) - (
                point.y() < _SCROLL_EDGE
            )
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + 12 * beyond)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, target = self._pressed, self._target()
        self._end_drag()
        if pressed is None or target is None:
            super().mouseReleaseEvent(event)
            return
        (source, _), (item, below) = pressed, target
        assert source.visit
        if item.truck != source.truck:
            self.parcels_moved.emit(list(source.visit.parcels), item.truck)
        elif item.visit:
            self._move(source.visit, item.visit, below)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        item = self.currentItem()
        step = {Qt.Key.Key_Up.value: -1, Qt.Key.Key_Down.value: 1}.get(event.key())
        if event.key() == Qt.Key.Key_Escape:
            self._end_drag()
            self.clearSelection()
        elif step and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            if isinstance(item, RouteItem) and item.visit and item.parcels:
                own, number = self._visits(item.truck), item.visit.number + step
                if 0 <= number < len(own):
                    self._move(item.visit, own[number], below=step > 0)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._pressed and (target := self._target()):
            item, below = target
            rect = self.visualItemRect(self._trucks[item.truck])
            if item.truck == self._pressed[0].truck:
                rect = self.visualItemRect(item)
                rect = QRect(rect.left(), rect.bottom() if below else rect.top(), rect.width(), 0)
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(QColor(current_theme().accent), 2))
                painter.drawRect(rect.adjusted(2, 0, -2, 0))

    def _target(self) -> tuple[RouteItem, bool] | None:
        """The row under the drag, and whether the drag is in its lower half."""
        point = self._dragged_to
        item = None if point is None else self.itemAt(point)
        if point is None or not isinstance(item, RouteItem):
            return None
        if self._day and truck_entry(self._day, item.truck).off:
            return None
        # Breaks find their own places, so a stop goes after the one that the break follows.
        return item, item.look.is_break or point.y() > self.visualItemRect(item).center().y()

    def _visits(self, truck: str) -> list[Visit]:
        item = self._trucks[truck]
        rows = (item.child(at) for at in range(item.childCount()))
        own = (row for row in rows if isinstance(row, RouteItem) and not row.look.is_break)
        return [row.visit for row in own if row.visit]

    def _end_drag(self) -> None:
        self._pressed = self._dragged_to = None
        self.viewport().unsetCursor()
        self.viewport().update()

    def _move(self, visit: Visit, beside: Visit, below: bool) -> None:
        moved = [visit.first + at for at, stop in enumerate(visit.stops) if stop.parcel is not None]
        if not beside.parcels:  # Nothing goes before the start, or after the end.
            below = beside.is_start
        after = beside.first + len(beside.stops) - beside.is_end
        before = after if below else max(beside.first, 1)
        is_in_place = beside.number in (visit.number, visit.number + (-1 if below else 1))
        if not is_in_place and not moved[0] <= before <= moved[-1] + 1:
            self.stops_moved.emit(visit.truck, moved, before)

    def _chosen(self) -> Selection:
        for item in self.selectedItems():
            assert isinstance(item, RouteItem)
            return _selection_of(item)
        return Selection()

    def _announce(self) -> None:
        if not self._following:
            self.selection_requested.emit(self._chosen())

    def _follow(self, *, reveal: bool) -> None:
        trucks = list(self._trucks.values())
        stops = [t.child(at) for t in trucks if t.isExpanded() for at in range(t.childCount())]
        rows = (row for row in (*trucks, *stops) if isinstance(row, RouteItem))
        # A parcel has several stops; the one that was current before the plan changed stays so.
        fitting = [row for row in rows if _selection_of(row) == self._selection]
        item = max(fitting, key=lambda row: _stop_key(row) == self._last_stop, default=None)
        self._following = True
        self.clearSelection()
        if item:
            self.setAutoScroll(reveal)
            self.setCurrentItem(item)
            self.setAutoScroll(True)
            if reveal and item.visit is None:
                self.collapseAll()
                item.setExpanded(True)
                self.scrollToItem(item, QTreeWidget.ScrollHint.PositionAtTop)
        self._following = False

    def _list_stops(self, item: QTreeWidgetItem) -> None:
        assert isinstance(item, RouteItem) and self._day
        routes = [route for route in self._day.plan.routes if route.truck == item.truck]
        if routes and not item.childCount():
            item.addChildren(stop_items(self._day, routes[0], item.look.colour))


def _stop_key(item: RouteItem) -> object:
    if item.look.is_break:
        return item.look.time
    return item.visit and {(stop.action, stop.parcel) for stop in item.visit.stops if stop.parcel}


def _selection_of(item: RouteItem) -> Selection:
    if item.parcels:
        return Selection(parcels=frozenset(item.parcels))
    return Selection(trucks=frozenset([item.truck]))
