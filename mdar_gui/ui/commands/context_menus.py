"""What a right click offers, on the map, in a table and in the list of routes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu

from mdar_gui.model.geo import Position
from mdar_gui.presentation.palette import truck_colours
from mdar_gui.presentation.wording import position_text
from mdar_gui.ui.commands.by_hand import ByHand
from mdar_gui.ui.commands.editing import Editing
from mdar_gui.ui.commands.zones import Zones
from mdar_gui.ui.common.plain_text import caption
from mdar_gui.ui.common.widgets import swatch
from mdar_gui.ui.map.view import Marker
from mdar_gui.ui.shell.day_page import DayPage
from mdar_gui.ui.state.context import Commands, Context
from mdar_gui.ui.tables.panel import TablePanel


class ContextMenus(Commands):
    def __init__(
        self, context: Context, day_page: DayPage, editing: Editing, by_hand: ByHand, zones: Zones
    ) -> None:
        super().__init__(context)
        self._editing, self._by_hand, self._zones = editing, by_hand, zones
        self._latest = QMenu(self.window)
        self.map.context_requested.connect(self._on_map)
        day_page.sidebar.routes.menu_requested.connect(self._on_routes)
        for panel in day_page.tabs.tables:
            panel.menu_requested.connect(partial(self._on_table, panel))

    def _on_map(self, point: QPoint, position: Position, marker: Marker | None) -> None:
        menu, editing = self._menu(), self._editing
        if marker and marker.kind.of_truck:
            self.actions.fill(menu, ["fit_selection", "-"])
        elif marker:
            self._offer_trucks(menu)
            self.actions.fill(menu, ["delete", "-"])
        else:
            menu.addAction("Place a depot here…", partial(editing.place_depot, position))
            menu.addAction(
                "Place a hand-over point here", partial(editing.place_handover_point, position)
            )
            menu.addAction("Deliver a parcel here", partial(editing.place_parcel, None, position))
            menu.addAction("Collect a parcel here", partial(editing.place_parcel, position, None))
            menu.addSeparator()
        self._zones.offer_those_at(menu, position)
        if street := self.map.street_at(position):
            closed = street in self.session.scenario.settings.roads.closures
            name = caption(street.name or "this street")
            text = f"Open {name} again" if closed else f"Close {name} for the day"
            menu.addAction(text, partial(editing.toggle_street, street))
            if (stretch := self.map.street_at(position, whole=False)) and stretch != street:
                menu.addAction("Close only this stretch", partial(editing.toggle_street, stretch))
        menu.addAction(
            "Copy the position",
            lambda: QGuiApplication.clipboard().setText(position_text(position)),
        )
        menu.popup(point)

    def _on_table(self, panel: TablePanel, point: QPoint) -> None:
        menu = self._menu()
        self._offer_trucks(menu)
        if panel.can_edit_many:
            menu.addAction("Edit selected…", panel.edit_many)
        self.actions.fill(menu, ["fit_selection", "-", "copy", "paste", "-", "delete"])
        menu.popup(point)

    def _on_routes(self, point: QPoint) -> None:
        menu = self._menu()
        self._offer_trucks(menu)
        self.actions.fill(menu, ["fit_selection"])
        menu.popup(point)

    def _menu(self) -> QMenu:
        self._latest.deleteLater()
        self._latest = QMenu(self.window)
        return self._latest

    def _offer_trucks(self, menu: QMenu) -> None:
        chosen = self.session.selection.parcels
        entries = [parcel for parcel in self.session.scenario.orders if parcel.id in chosen]
        parcels = [parcel.id for parcel in entries]
        if not parcels or not self.session.scenario.working_trucks:
            return
        if self.session.day:
            self._list_trucks(menu.addMenu("Give to"), partial(self._by_hand.give, parcels))
        self._list_trucks(menu.addMenu("Pin to"), partial(self._by_hand.pin, parcels))
        if any(parcel.pinned_truck for parcel in entries):
            menu.addAction("Unpin", partial(self._by_hand.pin, parcels, None))
        menu.addSeparator()

    def _list_trucks(self, menu: QMenu, choose: Callable[[str], None]) -> None:
        colours = truck_colours(self.session.scenario)
        for name in (truck.name for truck in self.session.scenario.working_trucks):
            menu.addAction(swatch(colours[name]), caption(name), partial(choose, name))
