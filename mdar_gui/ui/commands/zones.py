"""Draw, read, reshape, rename and delete zones, and give them to trucks."""

import re
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from mdar_gui.files.zones import ZONE_SUFFIXES, read_zones
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Zone
from mdar_gui.presentation.wording import count_text
from mdar_gui.roads.areas import in_zone
from mdar_gui.ui.commands.editing import Editing
from mdar_gui.ui.common.plain_text import caption
from mdar_gui.ui.dialogs.files import choose_file
from mdar_gui.ui.dialogs.messages import run_dialog, show_error
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.dialogs.zone import ZoneDialog
from mdar_gui.ui.map.drawing.zone_shapes import Ring
from mdar_gui.ui.state import zone_edits
from mdar_gui.ui.state.context import Commands, Context

_POLYGON = re.compile(rb'"type"\s*:\s*"(Multi)?Polygon"')
_GLANCE = 2_000_000  # Bytes of a file that tell zones from a table.


class Zones(Commands):
    def __init__(self, context: Context, editing: Editing) -> None:
        super().__init__(context)
        self._apply = editing.apply
        self.actions.handle(read_zones=self._choose_file)
        self.actions.submenus["Zones"].aboutToShow.connect(self._list)
        self.map.zone_drawn.connect(self._add)
        self.map.zone_reshaped.connect(self._reshape)

    @staticmethod
    def is_zones_file(path: Path) -> bool:
        """GeoJSON with polygons. With points or lines it is a table."""
        if path.suffix.lower() not in ZONE_SUFFIXES or not path.is_file():
            return False
        try:
            with path.open("rb") as file:
                return _POLYGON.search(file.read(_GLANCE)) is not None
        except OSError:
            return False  # The import says why it cannot be read.

    def read_file(self, path: Path) -> None:
        if not self.session.document:
            text = f"{path.name} holds zones. Choose a city or open a day, and then read it."
            show_error(self.window, "Zones need a city", text)
            return
        complain = partial(show_error, self.window, "The zones cannot be read")
        zones = attempt(self.window, f"Reading {path.name}", lambda _: read_zones(path), complain)
        before = len(self.session.scenario.zones)
        if zones and self._apply("Read zones", lambda day: zone_edits.add(day, zones)):
            replaced = before + len(zones) - len(self.session.scenario.zones)
            self._show(*zones)
            self.notices.tell(
                f"Read {count_text(len(zones), 'zone')}"
                + f", in place of {replaced} of the same name" * bool(replaced)
                + ". Right-click one to give it to trucks.",
                ("Undo", self.session.history.undo),
            )

    def offer_those_at(self, menu: QMenu, position: Position) -> None:
        for zone in self.session.scenario.zones:
            if in_zone(zone, [position])[0]:
                title = (
                    zone.name if zone.name.casefold().startswith("zone") else f"Zone {zone.name}"
                )
                self._fill(menu.addMenu(caption(title)), zone)
        menu.addSeparator()

    def _list(self) -> None:
        menu = self.actions.submenus["Zones"]
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        menu.clear()
        self.actions.fill(menu, ["zone", "read_zones", "-"])
        for zone in self.session.scenario.zones:
            own = menu.addMenu(caption(zone.name))
            own.aboutToShow.connect(partial(self._fill, own, zone))

    def _fill(self, menu: QMenu, zone: Zone) -> None:
        if not menu.isEmpty():
            return
        scenario = self.session.scenario
        keeping = zone_edits.trucks_of(scenario, zone.name)
        trucks = menu.addMenu("Give to")
        trucks.setEnabled(bool(scenario.working_trucks))
        for name in (truck.name for truck in scenario.working_trucks):
            action = trucks.addAction(caption(name), partial(self._give, zone, keeping ^ {name}))
            action.setCheckable(True)
            action.setChecked(name in keeping)
        menu.addAction("Rename or choose trucks…", partial(self._edit, zone))
        menu.addAction("Move its corners", partial(self._offer_corners, zone))
        menu.addSeparator()
        menu.addAction("Delete", partial(self._delete, zone))

    def _choose_file(self) -> None:
        title = "Read zones"
        if path := choose_file(self.window, self.preferences, title, "GeoJSON", ZONE_SUFFIXES):
            self.read_file(path)

    def _add(self, corners: tuple[Position, ...]) -> None:
        zone = Zone(zone_edits.free_name(self.session.scenario), ((corners,),))
        try:
            scenario = zone_edits.add(self.session.scenario, [zone])
        except InputError as error:
            self.notices.refuse(str(error))
            return
        self.map.set_scenario(scenario)  # So that it stays in sight behind the dialog.
        dialog = ZoneDialog(self.window, scenario, zone.name, is_new=True)
        if run_dialog(dialog):
            self.session.edit("Draw a zone", dialog.scenario)
        self.map.set_scenario(self.session.scenario)

    def _reshape(self, ring: Ring) -> None:
        # Undo may have taken the zone away while its corner was held.
        if any(other[:3] == ring[:3] for other, _ in self.map.scene.zones.rings):
            self._apply("Move a zone's corner", lambda day: zone_edits.reshape(day, ring))

    def _edit(self, zone: Zone) -> None:
        dialog = ZoneDialog(self.window, self.session.scenario, zone.name, is_new=False)
        if run_dialog(dialog):
            self.session.edit("Change a zone", dialog.scenario)

    def _give(self, zone: Zone, trucks: set[str]) -> None:
        self._apply("Give a zone", lambda day: zone_edits.give(day, zone.name, trucks))
        self.notices.tell(f"{zone.name} has {count_text(len(trucks), 'truck')} now.")

    def _offer_corners(self, zone: Zone) -> None:
        self._show(zone)
        self.actions["zone"].trigger()

    def _delete(self, zone: Zone) -> None:
        freed = sum(truck.zones == {zone.name} for truck in self.session.scenario.vehicles)
        self._apply("Delete a zone", lambda day: day.without_zone(zone.name))
        anywhere = f" {count_text(freed, 'truck')} may now go anywhere." * bool(freed)
        self.notices.tell(f"Deleted {zone.name}.{anywhere}", ("Undo", self.session.history.undo))

    def _show(self, *zones: Zone) -> None:
        self.map.fit(corner for zone in zones for rings in zone.polygons for corner in rings[0])
