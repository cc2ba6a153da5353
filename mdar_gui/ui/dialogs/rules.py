"""The rules that hold for the whole day."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from mdar_gui.files.tables.values import parse_clock, parse_duration
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import MAX_UNITS
from mdar_gui.model.scenario import VEHICLE_PROFILES, Handovers, RoadRules, Scenario, VehicleProfile
from mdar_gui.ui.common import cells
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import STRETCH, button, column, row
from mdar_gui.ui.dialogs.date_field import DateField
from mdar_gui.ui.dialogs.form import FormDialog, fields
from mdar_gui.ui.state import edits

_HANDOVERS = {
    Handovers.DEPOTS: "At depots and hand-over points",
    Handovers.ANYWHERE: "Wherever it helps",
    Handovers.NONE: "Never",
}
_PROFILES = {"Van": VEHICLE_PROFILES["van"], "Truck (obeys truck bans)": VEHICLE_PROFILES["truck"]}
_SOURCE = Qt.ItemDataRole.UserRole
_COLUMN_WIDTH = 370


class RulesDialog(FormDialog):
    """Once accepted, `scenario` has the new rules."""

    def __init__(self, parent: QWidget, scenario: Scenario) -> None:
        super().__init__(parent, "Rules of the day", "Apply")
        self.scenario = scenario
        left = column(self._day_part(), 10, self._handover_part(), STRETCH)
        sides = row(left, self._road_part(), spacing=32)
        for side in range(2):
            sides.setStretch(side, 1)
        advice = "Time windows, time at stops, shifts, capacities and skills are in the tables."
        self.set_body(sides, 2, label(advice, "muted"), width=2 * _COLUMN_WIDTH + 32)

    def read(self) -> None:
        units = [self._units.item(at) for at in range(self._units.count())]
        scenario = edits.set_units(self.scenario, [(u.text(), u.data(_SOURCE)) for u in units])
        if not self._start.text().strip():
            raise InputError("The day needs a time to start, such as 8:00.")
        if (date := self._date.date()) != scenario.settings.date:
            scenario = scenario.on_date(date)
        self.scenario = scenario.with_settings(
            day_start=parse_clock(self._start.text()),
            handovers=list(_HANDOVERS)[self._where.currentIndex()],
            handover_service=parse_duration(self._takes.text().strip() or "0", unit=1),
            max_handovers=None if self._limit.value() < 0 else self._limit.value(),
            roads=self._road_rules(),
        )

    def _day_part(self) -> QVBoxLayout:
        settings = self.scenario.settings
        self._date = DateField(settings.date)
        self._date.setToolTip("Of a table with rows for several days, this day's are imported")
        self._start = QLineEdit(cells.exact_clock(settings.day_start))
        self._units = _short_list("Units of load")
        for source, name in enumerate(settings.units):
            self._add_unit(name, source)
        self._more = button("Add unit", self._new_unit)
        self._fewer = button("Remove", self._remove_unit)
        self._count_units()
        return column(
            label("THE DAY", "section"),
            fields(("Starts at", self._start), ("Date", self._date)),
            label("Units of load, such as kg or pallets. Double-click to rename.", wrap=True),
            row(self._units, column(self._more, self._fewer, STRETCH, spacing=6)),
        )

    def _handover_part(self) -> QVBoxLayout:
        settings = self.scenario.settings
        self._where = QComboBox()
        self._where.addItems(list(_HANDOVERS.values()))
        self._where.setCurrentText(_HANDOVERS[settings.handovers])
        self._takes = QLineEdit(f"{settings.handover_service} s")
        self._takes.setToolTip("Spent on each parcel to unload it, and again to load it")
        limit = -1 if settings.max_handovers is None else settings.max_handovers
        self._limit = QSpinBox(minimum=-1, maximum=max(99, limit))
        self._limit.setSpecialValueText("no limit")
        self._limit.setValue(limit)
        self._limit.setToolTip("How often one parcel may change trucks")
        return column(
            label("HAND-OVERS BETWEEN TRUCKS", "section"),
            fields(
                ("Allowed", self._where),
                ("Time per parcel", self._takes),
                ("Limit per parcel", self._limit),
            ),
        )

    def _road_part(self) -> QVBoxLayout:
        roads = self.scenario.settings.roads
        self._vehicle = QComboBox()
        self._vehicle.addItems(list(_PROFILES))
        self._vehicle.setCurrentIndex(int(roads.profile.heavy))
        self._height, self._width, self._weight = _Figure(" m"), _Figure(" m"), _Figure(" t")
        self._show_profile(roads.profile)
        self._vehicle.currentTextChanged.connect(lambda name: self._show_profile(_PROFILES[name]))
        self._traffic = _Figure(" × usual driving time")
        self._traffic.setMaximum(10)
        self._traffic.show_value(roads.traffic_factor)
        self._traffic.setToolTip("1.20 makes every drive take 20% longer")
        self._closed = _short_list("Closed streets")
        for source, closure in enumerate(roads.closures):
            QListWidgetItem(closure.name or "Unnamed street", self._closed).setData(_SOURCE, source)
        self._closed.setCurrentRow(0)
        reopen = button("Open again", lambda: self._closed.takeItem(self._closed.currentRow()))
        closed = row(self._closed, column(reopen, STRETCH))
        none = label("None. Close one with Close street on the toolbar.", "muted", wrap=True)
        return column(
            label("ROADS", "section"),
            fields(
                ("Vehicle", self._vehicle),
                ("Height", self._height),
                ("Width", self._width),
                ("Weight", self._weight),
                ("Traffic", self._traffic),
            ),
            label("Usual times already allow for city speeds, turns and signals.", "muted"),
            10,
            label("CLOSED STREETS", "section"),
            closed if roads.closures else none,
            STRETCH,
        )

    def _road_rules(self) -> RoadRules:
        closures = self.scenario.settings.roads.closures
        kept = (self._closed.item(at).data(_SOURCE) for at in range(self._closed.count()))
        measures = (field.figure for field in (self._height, self._width, self._weight))
        profile = VehicleProfile(bool(self._vehicle.currentIndex()), *measures)
        return RoadRules(profile, self._traffic.figure, tuple(closures[at] for at in kept))

    def _show_profile(self, profile: VehicleProfile) -> None:
        self._height.show_value(profile.height_m)
        self._width.show_value(profile.width_m)
        self._weight.show_value(profile.weight_t)

    def _add_unit(self, name: str, source: int | None) -> QListWidgetItem:
        item = QListWidgetItem(name, self._units)
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
        item.setData(_SOURCE, source)
        self._units.setCurrentItem(item)
        return item

    def _new_unit(self) -> None:
        taken = [self._units.item(at).text() for at in range(self._units.count())]
        name = next(edits.free_names("unit ", taken)) if "kg" in taken else "kg"
        self._units.editItem(self._add_unit(name, None))
        self._count_units()

    def _remove_unit(self) -> None:
        self._units.takeItem(self._units.currentRow())
        self._count_units()

    def _count_units(self) -> None:
        self._more.setEnabled(self._units.count() < MAX_UNITS)
        self._fewer.setEnabled(self._units.count() > 1)


class _Figure(QDoubleSpinBox):
    """Shows two decimals, but gives back the exact figure if it is left alone."""

    def __init__(self, suffix: str) -> None:
        super().__init__(minimum=0.1, maximum=100, singleStep=0.1, suffix=suffix)
        self._exact = self._shown = 0.0

    def show_value(self, figure: float) -> None:
        self.setValue(figure)
        self._exact, self._shown = figure, self.value()

    @property
    def figure(self) -> float:
        return self._exact if self.value() == self._shown else self.value()


def _short_list(name: str) -> QListWidget:
    made = QListWidget()
    made.setAccessibleName(name)
    made.setFixedHeight(4 * made.fontMetrics().height() + 8)
    return made
