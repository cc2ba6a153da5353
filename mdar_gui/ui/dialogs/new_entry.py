"""Dialogs that add a depot or a parcel to the day."""

from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from mdar_gui.files.tables.values import parse_priority
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import MAX_TRUCKS
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Scenario, Settings, Site, TruckEntry
from mdar_gui.ui.common import cells
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.suggesting_field import SuggestingField
from mdar_gui.ui.dialogs.form import FormDialog, fields, value_of
from mdar_gui.ui.state import edits


class ParcelDialog(FormDialog):
    """Add one parcel by its addresses. Once accepted, `parcel` lacks only its name."""

    def __init__(self, parent: QWidget, settings: Settings) -> None:
        super().__init__(parent, "New parcel", "Add parcel")
        self.parcel = ParcelEntry("")
        self._from = QLineEdit(placeholderText="the nearest depot")
        self._to = QLineEdit(placeholderText="the nearest depot")
        self._priority = SuggestingField(cells.PRIORITIES, "normal")
        self._setup = QLineEdit(placeholderText=cells.exact_duration(settings.setup))
        self._service = QLineEdit(placeholderText=cells.exact_duration(settings.service))
        self.set_body(
            fields(
                ("Pick up at", self._from),
                ("Deliver to", self._to),
                ("Priority", self._priority),
                ("Time per stop", self._setup),
                ("Time per parcel", self._service),
            ),
            label(
                "A place is an address, or a position such as 49.4093, 8.6937. The times are "
                "spent at each door; empty ones are as under Rules.",
                "muted",
                wrap=True,
            ),
        )
        self._to.setFocus()

    def read(self) -> None:
        sites = [value_of(field, cells.read_site) for field in (self._from, self._to)]
        if not any(sites):
            raise InputError("Say where to pick the parcel up, where to deliver it, or both.")
        priority = value_of(self._priority, parse_priority)
        setup, service = (value_of(f, cells.read_duration) for f in (self._setup, self._service))
        pickup, delivery = (EndEntry(s, service, setup=setup) if s else EndEntry() for s in sites)
        self.parcel = ParcelEntry("", pickup, delivery, priority=priority)


class DepotDialog(FormDialog):
    """Name a new depot and give it trucks. Once accepted, `scenario` has the depot."""

    def __init__(self, parent: QWidget, scenario: Scenario, position: Position) -> None:
        super().__init__(parent, "New depot", "Add depot")
        self.scenario, self._position = scenario, position
        self._name = QLineEdit(edits.free_depot_name(scenario))
        self._trucks = QSpinBox(maximum=MAX_TRUCKS, value=2)
        usual = scenario.vehicles[-1].capacity if scenario.vehicles else ()
        units = scenario.settings.units
        self._capacities = {
            cells.capacity_title(units, unit): QLineEdit(
                cells.amount_cell(usual, unit), placeholderText="no limit"
            )
            for unit in range(len(units))
        }
        self.set_body(
            fields(("Name", self._name), ("Trucks", self._trucks), *self._capacities.items()),
            label("Capacity is per truck. Shifts and skills are in the Trucks table.", "muted"),
        )
        self._name.selectAll()
        self._name.setFocus()

    def read(self) -> None:
        capacity = tuple(cells.read_amount(f.text().strip()) for f in self._capacities.values())
        scenario = edits.add_depot(self.scenario, self._name.text(), Site(self._position))
        truck = TruckEntry("", scenario.depots[-1].name, capacity)
        self.scenario = edits.add_trucks(scenario, truck, self._trucks.value())
