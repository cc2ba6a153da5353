"""Edits to the day, from the map, the tables and the menus. Each is one undo step."""

from collections.abc import Callable
from functools import partial

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import Closure, EndEntry, ParcelEntry, Scenario, Site, TruckEntry
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.workers import run_task
from mdar_gui.ui.dialogs.messages import run_dialog
from mdar_gui.ui.dialogs.new_entry import DepotDialog, ParcelDialog
from mdar_gui.ui.dialogs.rules import RulesDialog, lacks_deadline
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.map.view import Marker, Tool
from mdar_gui.ui.shell.day_page import DayPage
from mdar_gui.ui.shell.status import selection_text
from mdar_gui.ui.state import edits
from mdar_gui.ui.state.context import Commands, Context

_TOOLS = (Tool.SELECT, Tool.DEPOT, Tool.PARCEL, Tool.HANDOVER_POINT, Tool.CLOSE_STREET, Tool.ZONE)


class Editing(Commands):
    def __init__(self, context: Context, day_page: DayPage) -> None:
        super().__init__(context)
        self._tabs, history, view = day_page.tabs, self.session.history, self.map
        self.actions.handle(
            undo=history.undo,
            redo=history.redo,
            delete=self._delete,
            add_parcel=self._add_parcel,
            add_truck=self._add_truck,
            rules=self._change_rules,
            **{tool.value: partial(self._take_tool, tool) for tool in _TOOLS},
        )
        history.undoTextChanged.connect(partial(self.actions.name_step, "undo"))
        history.redoTextChanged.connect(partial(self.actions.name_step, "redo"))
        view.depot_placed.connect(self.place_depot)
        view.handover_point_placed.connect(self.place_handover_point)
        view.parcel_placed.connect(self.place_parcel)
        view.marker_moved.connect(self._move)
        view.street_picked.connect(self.toggle_street)
        view.delete_requested.connect(self._delete)
        for signal in view.tool_cancelled, self.session.opened:
            signal.connect(partial(self._take_tool, Tool.SELECT))
        for panel in day_page.tabs.tables:
            panel.edit_requested.connect(self.apply)

    def apply(self, gesture: str, change: Callable[[Scenario], Scenario]) -> bool:
        """Make the change and look its new addresses up, or say why it cannot be made."""
        before = self.session.scenario
        try:
            scenario = change(before)
        except InputError as error:
            self.notices.refuse(str(error))
            return False
        typed = edits.unplaced_addresses(scenario) - edits.unplaced_addresses(before)
        located = self._located(scenario) if typed else scenario
        if located is None:
            return False
        self.session.edit(gesture, located)
        self.offer_deadline(before)
        if typed and any(site.doubt and site.address in typed for _, site in located.sites()):
            check = self.actions["check_addresses"]
            self.notices.tell("An address is in doubt or was not found.", ("Check", check.trigger))
        return True

    def offer_deadline(self, before: Scenario) -> None:
        """Once, when an edit gives a day without a deadline its first urgent parcel."""
        if lacks_deadline(self.session.scenario) and not lacks_deadline(before):
            text = "Urgent parcels are the last to be left out. To be early, they need a deadline."
            self.notices.tell(text, ("Set one…", self.actions["rules"].trigger))

    def place_depot(self, position: Position) -> None:
        dialog = DepotDialog(self.window, self.session.scenario, position)
        if run_dialog(dialog):
            self.session.edit("Add a depot", dialog.scenario)
            self._take_tool(Tool.SELECT)

    def place_handover_point(self, position: Position) -> None:
        name = edits.free_depot_name(self.session.scenario, "Hand-over ")
        self.apply("Add a hand-over point", lambda day: edits.add_depot(day, name, Site(position)))

    def place_parcel(self, pickup: Position | None, delivery: Position | None) -> None:
        start, end = (EndEntry(Site(at) if at else None) for at in (pickup, delivery))
        self.apply("Add a parcel", lambda day: edits.add_parcel(day, ParcelEntry("", start, end)))

    def toggle_street(self, street: Closure) -> None:
        closed = street in self.session.scenario.settings.roads.closures
        gesture = "Open a street" if closed else "Close a street"
        self.apply(gesture, lambda day: edits.toggle_closure(day, street))
        state = "open again" if closed else "closed for the day"
        self.notices.tell(f"{street.name or 'The street'} is {state}.")

    def _take_tool(self, tool: Tool) -> None:
        self.actions[tool.value].setChecked(True)
        self.map.set_tool(tool)
        self.map.setFocus()

    def _move(self, marker: Marker, position: Position) -> None:
        kind, name = marker
        site, road_map = self.map.scene.markers.sites[marker], self.session.road_map
        what = f"truck's {kind}" if kind.of_truck else kind
        self.apply(f"Move a {what}", lambda day: edits.place(day, kind, name, position))
        if site.address and site.confidence is not None:
            run_task(
                self,
                lambda _: _remember(road_map, site.address, position),
                on_error=self.notices.refuse,
            )
            self.notices.tell(f"From now on, {site.address} is found here.")

    def _delete(self) -> None:
        chosen, before = self.session.selection, self.session.scenario
        if chosen:
            trucks = frozenset(t.name for t in before.vehicles if t.depot in chosen.depots)
            gone = selection_text(chosen | Selection(trucks=trucks))
            self.session.edit(f"Delete {gone}", edits.remove(before, chosen))
            self.notices.tell(f"Deleted {gone}.", ("Undo", self.session.history.undo))

    def _add_parcel(self) -> None:
        dialog = ParcelDialog(self.window, self.session.scenario.settings)
        if not run_dialog(dialog):
            return
        if self.apply("Add a parcel", lambda day: edits.add_parcel(day, dialog.parcel)):
            self._show_new(Selection(parcels=frozenset([self.session.scenario.orders[-1].id])))

    def _add_truck(self) -> None:
        """Like the selected truck, or else the last one."""
        day, chosen = self.session.scenario, self.session.selection.trucks
        models = [truck for truck in day.vehicles if truck.name in chosen] or day.vehicles
        like = models[-1] if models else TruckEntry("", day.depots[0].name)
        if self.apply("Add a truck", lambda day: edits.add_trucks(day, like, 1)):
            self._show_new(Selection(trucks=frozenset([self.session.scenario.vehicles[-1].name])))

    def _show_new(self, added: Selection) -> None:
        self._tabs.open_tab(self._tabs.trucks if added.trucks else self._tabs.parcels)
        self.session.select(added)

    def _change_rules(self) -> None:
        dialog = RulesDialog(self.window, self.session.scenario)
        if run_dialog(dialog):
            self.session.edit("Change the rules", dialog.scenario)

    def _located(self, scenario: Scenario) -> Scenario | None:
        road_map = self.session.road_map

        def locate(monitor: Monitor) -> Scenario:
            from mdar_gui.roads.addresses.locate import locate_scenario

            return locate_scenario(scenario, road_map, monitor=monitor)

        return attempt(self.window, "Finding the address", locate, self.notices.refuse)


def _remember(road_map: RoadMap, address: str, position: Position) -> None:
    from mdar_gui.roads.addresses.corrections import remember

    remember(road_map, {address: position})
