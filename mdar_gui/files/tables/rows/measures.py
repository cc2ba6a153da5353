"""Sizes and capacities: the columns that hold them, and their place among the day's units."""

import re
from typing import NamedTuple

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.faults import Fault, RowError, TableError
from mdar_gui.files.tables.columns.headings import heading_words, load_unit
from mdar_gui.files.tables.columns.roles import ANY_MEASURE, Field, Kind
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import LOAD_UNITS, LoadUnit, convert, quoted, split_unit
from mdar_gui.model.limits import MAX_UNITS
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.addresses.folding import fold

_COUNTED = (ANY_MEASURE, "count")


class Measure(NamedTuple):
    """One of the day's units, such as `weight (kg)`."""

    name: str
    unit: LoadUnit | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit.symbol})" if self.unit else self.name

    @classmethod
    def of_label(cls, label: str) -> "Measure":
        name = fold(re.sub(r" ?\(.*\)$", "", label))
        if unit := LOAD_UNITS.get(name) or load_unit(label):
            return cls(unit.measure, unit)
        return cls(known.MEASURE_OF.get(name, name))


class AmountReader:
    """Reads a row's amounts in the order of the day's units, which grow by what the table adds."""

    def __init__(self, cells: Cells, scenario: Scenario) -> None:
        self._cells = cells
        self._own = {column: self._measure(column) for column in cells.columns(Field.AMOUNT)}
        self._labels = list(scenario.settings.units) if _has_amounts(scenario) else []
        self._day = [Measure.of_label(label) for label in self._labels]
        self.warnings = self._piece_warnings()
        self._slots = self._place_columns()
        self.units = tuple(self._labels) or (ANY_MEASURE,)
        if len(self.units) > MAX_UNITS:
            cause = f"A day can have up to {MAX_UNITS} measures of size, not {len(self.units)}."
            raise TableError(cells.table, Fault(cause))

    def read(self, row: Row) -> list[float | None]:
        """One amount per unit of the day, or None where the row gives none. Signs are kept."""
        amounts: list[float | None] = [None] * len(self.units)
        for column, slot in self._slots.items():
            text = self._cells.text(row, column)
            if not text or self._means_no_limit(text):
                continue
            number, unit = split_unit(text)
            own = self._own[column]
            if unit and unit.measure != own.name:
                cause = f"{quoted(text)} is a {unit.measure}, but the column holds the {own.name}."
                raise RowError(cause, row.number, column)
            amount = self._cells.number(row, column, number)
            amounts[slot] = convert(amount, unit or own.unit, self._day[slot].unit)
        return amounts

    def column_of(self, slot: int) -> int | None:
        return next((column for column, other in self._slots.items() if other == slot), None)

    def default_size(self, slot: int) -> float:
        """A parcel with no size is one piece, of no weight or volume."""
        return float(not self._day or self._day[slot].name in _COUNTED)

    def _piece_warnings(self) -> list[str]:
        """A row is one parcel, so its quantity multiplies nothing."""
        table = self._cells.table
        return [
            f"{table.source}, column {table.column_name(column)}: this is taken for the whole "
            "row, and not multiplied by a quantity."
            for column in self._own
            if len(self._own) > 1 and {"per", "each"} & set(heading_words(table.headings[column]))
        ]

    def _means_no_limit(self, text: str) -> bool:
        is_capacity = self._cells.layout.kind is not Kind.PARCELS
        return is_capacity and fold(text).replace(" ", "") in known.NO_LIMIT_WORDS

    def _measure(self, column: int) -> Measure:
        table = self._cells.table
        name, unit = self._cells.layout.roles[column].measure, load_unit(table.headings[column])
        if not unit:
            units = [split_unit(text)[1] for text in table.values(column)]
            stated = list(dict.fromkeys(filter(None, units)))
            if len(stated) > 1 and None in units:
                cause = "Some cells have no unit and the others differ; put one in the heading."
                raise TableError(table, Fault(cause, columns=(column,)))
            unit = stated[0] if stated else None
        if unit and name in (ANY_MEASURE, unit.measure):
            return Measure(unit.measure, unit)
        return Measure(name)

    def _place_columns(self) -> dict[int, int]:
        """Like goes with like; then a plain size or capacity goes with whatever is left."""
        names = [measure.name for measure in self._day]
        slots: dict[int, int] = {}
        for column, own in self._own.items():
            twin = next(at for at, other in self._own.items() if other.name == own.name)
            if twin != column:
                fault = Fault(f"Both hold the {own.name}; remove one.", columns=(twin, column))
                raise TableError(self._cells.table, fault)
            if own.name in names:
                slots[column] = names.index(own.name)
        # A count is the likeliest meaning of a plain size.
        for column, own in sorted(self._own.items(), key=lambda item: item[1].name != "count"):
            free = [slot for slot in range(len(names)) if slot not in slots.values()]
            fitting = [slot for slot in free if ANY_MEASURE in (own.name, names[slot])]
            if column not in slots and fitting:
                slots[column] = min(fitting, key=lambda slot: names[slot] not in _COUNTED)
        for column, own in self._own.items():
            if column in slots:
                self._join(column, own, slots[column])
            else:
                slots[column] = len(self._day)
                self._day.append(own)
                self._labels.append(own.label)
        return slots

    def _join(self, column: int, own: Measure, slot: int) -> None:
        """Let a column share one of the day's units, which takes the more exact of the names."""
        day = self._day[slot]
        joined = Measure(own.name if day.name == ANY_MEASURE else day.name, day.unit or own.unit)
        if joined != day:
            self._day[slot], self._labels[slot] = joined, joined.label
        if (
            own != day
            and (joined.name not in _COUNTED or len(self._own) > 1)
            and not (own.unit and day.unit)
        ):
            table = self._cells.table
            self.warnings.append(
                f"{table.source}, column {table.column_name(column)}: this and the day's "
                f"{quoted(day.label)} are both taken to be the {joined.label}."
            )


def _has_amounts(scenario: Scenario) -> bool:
    """Whether anything in the day depends on its units."""
    limits = (limit for truck in scenario.vehicles for limit in truck.capacity)
    return bool(scenario.orders) or any(limit is not None for limit in limits)


def idle_limits(scenario: Scenario) -> list[str]:
    """Warnings for measures that only the parcels or only the trucks have."""
    limited = {
        slot
        for truck in scenario.vehicles
        for slot, limit in enumerate(truck.capacity)
        if limit is not None
    }
    sized = {slot for parcel in scenario.orders for slot, size in enumerate(parcel.size) if size}
    if not limited or not scenario.orders:
        return []
    return [
        f"No truck has a capacity in {quoted(label)}, so the parcels' {label} limits nothing."
        if slot in sized
        else f"No parcel has a size in {quoted(label)}, so that capacity limits nothing."
        for slot, label in enumerate(scenario.settings.units)
        if slot in limited ^ sized
    ]
