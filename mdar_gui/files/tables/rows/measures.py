"""Sizes and capacities: the place of a table's measures among the day's units."""

import re

from mdar_gui.files.tables.columns.faults import Fault, TableError
from mdar_gui.files.tables.columns.heading import load_unit
from mdar_gui.files.tables.columns.patterns import measure_named
from mdar_gui.files.tables.columns.roles import ANY_MEASURE, COUNT, Kind
from mdar_gui.files.tables.rows.amount_cells import AmountCells, Measure
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import LOAD_UNITS, convert, quoted
from mdar_gui.model.limits import MAX_UNITS
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.addresses.folding import fold

_COUNTED = (ANY_MEASURE, COUNT)
_BULK = ("weight", "volume")


class AmountReader:
    """Reads a row's amounts in the order of the day's units, which grow by what the table adds."""

    def __init__(self, cells: Cells, scenario: Scenario) -> None:
        self._cells, self._amounts = cells, AmountCells(cells)
        self._own = self._amounts.measures
        self._labels = list(scenario.settings.units) if _has_amounts(scenario) else []
        self._day = [_measure_of(label) for label in self._labels]
        self._counts_parcels = _counts_parcels(scenario, cells.layout.kind)
        self.warnings: list[str] = []
        self._slots = self._place_measures()
        self.units = tuple(self._labels) or (ANY_MEASURE,)
        if len(self.units) > MAX_UNITS:
            cause = f"A day can have up to {MAX_UNITS} measures of size, not {len(self.units)}."
            raise TableError(cells.table, Fault(cause))

    def read(self, row: Row) -> list[float | None]:
        """One amount per unit of the day, or None where the row gives none. Signs are kept."""
        amounts: list[float | None] = [None] * len(self.units)
        for name, amount, unit in self._amounts.read(row):
            slot = self._slots[name]
            amounts[slot] = (amounts[slot] or 0) + convert(amount, unit, self._day[slot].unit)
        return amounts

    def column_of(self, slot: int) -> int | None:
        names = (name for name, other in self._slots.items() if other == slot)
        return next((self._amounts.column_of[name] for name in names), None)

    def is_counted(self, slot: int) -> bool:
        """Whether the unit is a number of pieces, or may be."""
        return not self._day or self._day[slot].name in _COUNTED

    def default_size(self, slot: int) -> float:
        """A parcel with no size is one piece, of no weight or volume."""
        return float(self.is_counted(slot))

    def _place_measures(self) -> dict[str, int]:
        """Like goes with like; then a plain size or capacity goes with whatever is left."""
        names = [measure.name for measure in self._day]
        slots = {name: names.index(name) for name in self._own if name in names}
        # A count is the likeliest meaning of a plain size.
        for name in sorted(self._own, key=lambda name: name != COUNT):
            free = [slot for slot in range(len(names)) if slot not in slots.values()]
            fitting = [slot for slot in free if self._may_share(name, slot)]
            if name not in slots and fitting:
                slots[name] = min(fitting, key=lambda slot: names[slot] not in _COUNTED)
        for name, own in self._own.items():
            if name in slots:
                self._join(own, slots[name])
            else:
                slots[name] = len(self._day)
                self._day.append(own)
                self._labels.append(own.label)
        return slots

    def _may_share(self, name: str, slot: int) -> bool:
        """A count never becomes a weight or a volume, though it may count pallets or crates."""
        day = self._day[slot].name
        if name in _BULK and slot in self._counts_parcels:
            return False
        is_lone_count = list(self._own) == [COUNT] and day not in _BULK
        return ANY_MEASURE in (name, day) or is_lone_count

    def _join(self, own: Measure, slot: int) -> None:
        """Let a measure share one of the day's units, which takes the more exact of the names."""
        day = self._day[slot]
        is_kept = day.name != ANY_MEASURE or list(self._own) == [COUNT]
        joined = Measure(day.name if is_kept else own.name, day.unit or own.unit)
        if joined != day:
            self._day[slot], self._labels[slot] = joined, joined.label
        is_plain = joined.name in _COUNTED and len(self._own) == 1
        if own != day and not is_plain and not (own.unit and day.unit):
            table, column = self._cells.table, self._amounts.column_of[own.name]
            self.warnings.append(
                f"{table.source}, column {table.column_name(column)}: this and the day's "
                f"{quoted(day.label)} are both taken to be the {joined.label}."
            )


def _measure_of(label: str) -> Measure:
    name = fold(re.sub(r" ?\(.*\)$", "", label))
    if unit := LOAD_UNITS.get(name) or load_unit(label):
        return Measure(unit.measure, unit)
    return Measure(measure_named(name))


def _counts_parcels(scenario: Scenario, kind: Kind) -> set[int]:
    """The units in which every parcel is one piece, as when no table gave it a size."""
    if kind is Kind.PARCELS or not scenario.orders:
        return set()
    slots = range(len(scenario.settings.units))
    return {
        at for at in slots if all(parcel.size[at : at + 1] == (1,) for parcel in scenario.orders)
    }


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
