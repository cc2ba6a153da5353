"""The rules that hold for the whole day."""

from dataclasses import replace
from functools import partial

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

from mdar_gui.files.tables.values import parse_breaks, parse_clock, parse_duration
from mdar_gui.files.tables.values.times import HOUR, MINUTE
from mdar_gui.model.clock import Seconds
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import MAX_UNITS
from mdar_gui.model.scenario import (
    URGENT,
    VEHICLE_PROFILES,
    Handovers,
    RoadRules,
    Scenario,
    VehicleProfile,
)
from mdar_gui.planning.consistency import first_start
from mdar_gui.presentation.rule_texts import breaks_text
from mdar_gui.presentation.wording import count_text
from mdar_gui.ui.common import cells
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import STRETCH, button, column, frame, row
from mdar_gui.ui.dialogs.cost_fields import CostFields
from mdar_gui.ui.dialogs.date_field import DateField
from mdar_gui.ui.dialogs.form import FormDialog, fields, value_of
from mdar_gui.ui.state import edits

_HANDOVERS = {
    Handovers.DEPOTS: "At depots and hand-over points",
    Handovers.ANYWHERE: "Wherever it helps",
    Handovers.NONE: "Never",
}
_PROFILES = {
    "Van": VEHICLE_PROFILES["van"],
    "Truck (obeys truck bans)": VEHICLE_PROFILES["truck"],
    "Bike": VEHICLE_PROFILES["bike"],
}
_USUAL_DEADLINE = 2 * HOUR  # After the day starts.
_SOURCE = Qt.ItemDataRole.UserRole
_COLUMN_WIDTHS, _GAP = (310, 330, 280, 230), 24


def lacks_deadline(scenario: Scenario) -> bool:
    """Whether the day has urgent parcels, and no time by which they are due."""
    return scenario.settings.urgent_by is None and _urgent(scenario) > 0


def _urgent(scenario: Scenario) -> int:
    return sum(parcel.priority >= URGENT for parcel in scenario.orders)


class RulesDialog(FormDialog):
    """Once accepted, `scenario` has the new rules."""

    def __init__(self, parent: QWidget, scenario: Scenario) -> None:
        super().__init__(parent, "Rules of the day", "Apply")
        self.scenario = scenario
        left = column(self._day_part(), STRETCH)
        middle = column(self._door_part(), 10, self._handover_part(), STRETCH)
        self._costs = CostFields(scenario.settings)
        costs = column(self._costs.layout(), STRETCH)
        sides = row(left, middle, self._road_part(), costs, spacing=_GAP)
        for side, width in enumerate(_COLUMN_WIDTHS):
            sides.setStretch(side, width)
        advice = "A parcel's own times and a truck's own breaks and costs come before these."
        self.set_body(sides, 2, label(advice, "muted"), width=sum(_COLUMN_WIDTHS) + 3 * _GAP)
        if lacks_deadline(scenario):
            self._urgent_by.setFocus()

    def read(self) -> None:
        units = [self._units.item(at) for at in range(self._units.count())]
        scenario = edits.set_units(self.scenario, [(u.text(), u.data(_SOURCE)) for u in units])
        if not self._start.text().strip():
            raise InputError("The day needs a time to start, such as 8:00.")
        if (date := self._date.date()) != scenario.settings.date:
            scenario = scenario.on_date(date)
        start = value_of(self._start, parse_clock)
        self.scenario = self._costs.applied(scenario).with_settings(
            day_start=start,
            breaks=value_of(self._breaks, parse_breaks),
            urgent_by=value_of(self._urgent_by, partial(self._read_deadline, start)),
            setup=self._setup.seconds,
            service=self._service.seconds,
            handovers=list(_HANDOVERS)[self._where.currentIndex()],
            handover_service=self._takes.seconds,
            handover_setup=self._handover_setup.seconds,
            handover_slack=self._slack.seconds,
            handover_gain=self._gain.seconds,
            max_handovers=None if self._limit.value() < 0 else self._limit.value(),
            roads=self._road_rules(),
        )

    def _read_deadline(self, day_start: Seconds, text: str) -> Seconds | None:
        if not text:
            return None
        first = first_start(self.scenario.with_settings(day_start=day_start))
        if (deadline := parse_clock(text)) <= first:
            raise InputError(f"no truck starts before {cells.exact_clock(deadline)}.")
        return deadline

    def _day_part(self) -> QVBoxLayout:
        settings = self.scenario.settings
        self._date = DateField(settings.date)
        self._date.setToolTip("Of a table with rows for several days, this day's are imported")
        self._start = QLineEdit(cells.exact_clock(settings.day_start))
        self._breaks = QLineEdit(breaks_text(settings.breaks) if settings.breaks else "")
        self._breaks.setPlaceholderText("none")
        self._urgent_by = QLineEdit(cells.exact_clock(settings.urgent_by))
        self._urgent_by.setPlaceholderText("no deadline")
        self._urgent_by.setToolTip("Urgent parcels are delivered by this time")
        self._units = _short_list("Units of load")
        for source, name in enumerate(settings.units):
            self._add_unit(name, source)
        self._more = button("Add unit", self._new_unit)
        self._fewer = button("Remove", self._remove_unit)
        self._count_units()
        form = fields(
            ("Starts at", self._start),
            ("Date", self._date),
            ("Breaks", self._breaks),
            ("Urgent by", self._urgent_by),
        )
        form.insertRow(3, "", label(cells.BREAK_EXAMPLES, "muted"))
        return column(
            label("THE DAY", "section"),
            form,
            *self._deadline_offer(),
            10,
            label("UNITS OF LOAD", "section"),
            label("Such as kg or pallets. Double-click to rename.", "muted", wrap=True),
            row(self._units, column(self._more, self._fewer, STRETCH, spacing=6)),
        )

    def _deadline_offer(self) -> list[QWidget]:
        if not lacks_deadline(self.scenario):
            return []
        time = cells.exact_clock(self.scenario.settings.day_start + _USUAL_DEADLINE)
        words = label(
            f"No deadline for {count_text(_urgent(self.scenario), 'urgent parcel')}.", wrap=True
        )
        accept = button(f"By {time}", lambda: self._urgent_by.setText(time), role="link")
        line = row(words, accept, margin=8)
        line.setStretch(0, 1)
        offer = frame(line, "info")
        self._urgent_by.textChanged.connect(lambda text: offer.setVisible(not text))
        return [offer]

    def _door_part(self) -> QVBoxLayout:
        settings = self.scenario.settings
        self._setup = _Span(settings.setup, "To park and find the door, once for all its parcels")
        self._service = _Span(settings.service, "For each parcel that is picked up or delivered")
        return column(
            label("AT THE DOOR", "section"),
            fields(("Time per stop", self._setup), ("Time per parcel", self._service)),
        )

    def _handover_part(self) -> QVBoxLayout:
        settings = self.scenario.settings
        self._where = QComboBox()
        self._where.addItems(list(_HANDOVERS.values()))
        self._where.setCurrentText(_HANDOVERS[settings.handovers])
        self._handover_setup = _Span(settings.handover_setup, "Spent once by each truck that calls")
        each = "Spent on each parcel to unload it, and again to load it"
        self._takes = _Span(settings.handover_service, each, unit=1)
        self._slack = _Span(settings.handover_slack, "The least time from unloading to loading")
        gain = (
            "Hand over only if that delivers more, or ends the day this much sooner; for the "
            "lowest cost, if it saves what this much driving costs"
        )
        self._gain = _Span(settings.handover_gain, gain)
        limit = -1 if settings.max_handovers is None else settings.max_handovers
        self._limit = QSpinBox(minimum=-1, maximum=max(99, limit))
        self._limit.setSpecialValueText("no limit")
        self._limit.setValue(limit)
        self._limit.setToolTip("How often one parcel may change trucks")
        form = fields(
            ("Allowed", self._where),
            ("Time per stop", self._handover_setup),
            ("Time per parcel", self._takes),
            ("Slack", self._slack),
            ("Least gain", self._gain),
            ("Limit per parcel", self._limit),
        )
        for twin in self._handover_setup, self._takes:
            twin.setAccessibleName(f"{twin.accessibleName()} at hand-overs")
        return column(label("HAND-OVERS BETWEEN TRUCKS", "section"), form)

    def _road_part(self) -> QVBoxLayout:
        roads = self.scenario.settings.roads
        self._vehicle = QComboBox()
        self._vehicle.addItems(list(_PROFILES))
        kinds = [(kind.heavy, kind.cycles) for kind in _PROFILES.values()]
        own = roads.profile.heavy, roads.profile.cycles
        self._vehicle.setCurrentIndex(kinds.index(own) if own in kinds else 0)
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
            label(
                "Usual times already allow for city speeds, turns and signals.", "muted", wrap=True
            ),
            10,
            label("CLOSED STREETS", "section"),
            closed if roads.closures else none,
            STRETCH,
        )

    def _road_rules(self) -> RoadRules:
        closures = self.scenario.settings.roads.closures
        kept = (self._closed.item(at).data(_SOURCE) for at in range(self._closed.count()))
        profile = replace(
            _PROFILES[self._vehicle.currentText()],
            height_m=self._height.figure,
            width_m=self._width.figure,
            weight_t=self._weight.figure,
        )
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


class _Span(QLineEdit):
    """A duration, in which a bare number counts `unit`s. An empty one is no time."""

    def __init__(self, span: Seconds, tip: str, *, unit: Seconds = MINUTE) -> None:
        super().__init__(cells.exact_duration(span) if span else "", placeholderText="none")
        self._unit = unit
        self.setToolTip(f"{tip}. A bare number is {'minutes' if unit == MINUTE else 'seconds'}.")

    @property
    def seconds(self) -> Seconds:
        return value_of(self, lambda text: parse_duration(text or "0", unit=self._unit))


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
