"""Name a zone, and tick the trucks that keep to it."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from mdar_gui.model.scenario import Scenario
from mdar_gui.presentation.palette import truck_colours
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import swatch
from mdar_gui.ui.dialogs.form import FormDialog, fields
from mdar_gui.ui.state import zone_edits

_Tick = Qt.CheckState
_MOST_ROWS = 10


class ZoneDialog(FormDialog):
    """`scenario` holds the zone already. Once accepted, it has the new name and the trucks."""

    def __init__(self, parent: QWidget, scenario: Scenario, zone: str, *, is_new: bool) -> None:
        super().__init__(parent, *(("New zone", "Add zone") if is_new else ("Zone", "Apply")))
        self.scenario, self._zone = scenario, zone
        self._name, self._trucks = QLineEdit(zone), QListWidget()
        self._trucks.setIconSize(QSize(16, 16))
        keeping = zone_edits.trucks_of(scenario, zone)
        for truck, colour in truck_colours(scenario).items():
            item = QListWidgetItem(swatch(colour), truck, self._trucks)
            item.setCheckState(_Tick.Checked if truck in keeping else _Tick.Unchecked)
        rows = min(self._trucks.count(), _MOST_ROWS)
        self._trucks.setFixedHeight(rows * max(self._trucks.sizeHintForRow(0), 0) + 8)
        form = fields(("Name", self._name), ("Trucks", self._trucks))
        form.setRowVisible(self._trucks, rows > 0)
        advice = "A truck with zones stops only in those. One without goes anywhere."
        self.set_body(form, label(advice, "muted", wrap=True))
        self._name.selectAll()
        self._name.setFocus()

    def read(self) -> None:
        name = zone_edits.checked_name(self.scenario, self._name.text(), self._zone)
        items = map(self._trucks.item, range(self._trucks.count()))
        ticked = {item.text() for item in items if item.checkState() == _Tick.Checked}
        given = zone_edits.give(self.scenario, self._zone, ticked)
        self.scenario = given.with_zone_renamed(self._zone, name)
