"""The amounts in a row, each with its unit: from the cell, a column of units, or the heading."""

from collections.abc import Iterator
from typing import NamedTuple

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.faults import Fault, RowError, TableError
from mdar_gui.files.tables.columns.heading import terms_in
from mdar_gui.files.tables.columns.roles import AMOUNT_FIELDS, ANY_MEASURE, COUNT, Field, Kind
from mdar_gui.files.tables.columns.terms import Term
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import (
    LOAD_UNITS,
    LoadUnit,
    listed_pieces,
    measure_of_unit,
    quoted,
    split_unit,
    unit_word,
)
from mdar_gui.roads.addresses.folding import fold

_STANDARD = {"weight": LOAD_UNITS["kg"], "volume": LOAD_UNITS["m3"]}


class Measure(NamedTuple):
    """One of the day's units, such as `weight (kg)`."""

    name: str
    unit: LoadUnit | None = None

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit.symbol})" if self.unit else self.name


class Amount(NamedTuple):
    measure: str
    figure: float
    unit: LoadUnit | None


class AmountCells:
    """`measures` are those of the table, by name. A quantity gives several if its units differ."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        columns = [at for at, role in enumerate(cells.layout.roles) if role.field in AMOUNT_FIELDS]
        self._plain = {column: self._measure_without_unit(column) for column in columns}
        self.measures: dict[str, Measure] = {}
        self.column_of: dict[str, int] = {}
        for column in columns:
            for measure in self._measures_in(column):
                self._add(column, measure)

    def read(self, row: Row) -> list[Amount]:
        """An amount per piece is multiplied by the row's number of pieces, or of pallets."""
        found = {at: amount for at in self._plain if (amount := self._amount(row, at))}
        for column in found.keys() & self._cells.columns(Field.PER_PIECE):
            is_pallets = Term.PALLETS in terms_in(self._cells.table.headings[column])
            names = ("pallets",) if is_pallets else (COUNT, ANY_MEASURE, "pallets")
            counts = [own.figure for name in names for own in found.values() if own.measure == name]
            figure = found[column].figure * next(iter(counts), 1)
            found[column] = found[column]._replace(figure=float(f"{figure:.12g}"))
        return list(found.values())

    def _amount(self, row: Row, column: int) -> Amount | None:
        cells, text = self._cells, self._cells.text(row, column)
        is_capacity = cells.layout.kind is not Kind.PARCELS
        if not text or (is_capacity and fold(text).replace(" ", "") in known.NO_LIMIT_WORDS):
            return None
        plain = self._plain[column]
        if plain.name == COUNT and (pieces := listed_pieces(text)) is not None:
            return Amount(COUNT, pieces, None)
        number, stated = self._figure_and_unit(row, column)
        if stated and stated.name != plain.name and not self._is_open(column):
            cause = f"{quoted(text)} is a {stated.name}, but the column holds the {plain.name}."
            raise RowError(cause, row.number, column)
        units = cells.unit_column(plain.name)
        if not stated and units is not None and plain.name in _STANDARD and not plain.unit:
            written = cells.text(row, units)
            cause = f"{quoted(written)} is not a unit of {plain.name}." if written else ""
            if cause or self.measures[plain.name].unit:
                raise RowError(cause or "The unit is missing.", row.number, units)
        measure = stated or plain
        return Amount(measure.name, cells.number(row, column, number), measure.unit)

    def _figure_and_unit(self, row: Row, column: int) -> tuple[str, Measure | None]:
        """Only a weight, a volume or pallets count as a unit; anything else is some pieces."""
        number, unit = split_unit(row.cell(column))
        name = self._cells.layout.roles[column].measure
        units = self._cells.unit_column(COUNT if name == ANY_MEASURE else name)
        word = "" if units is None or unit else unit_word(row.cell(units))
        if unit := unit or LOAD_UNITS.get(word):
            return number, Measure(unit.measure, unit)
        if word and self._is_open(column):
            return number, Measure(measure_of_unit(word) or COUNT)
        return number, None

    def _is_open(self, column: int) -> bool:
        """Whether the column is a size or a quantity, which may be of anything."""
        is_bare = self._cells.layout.roles[column].measure in (ANY_MEASURE, COUNT)
        return is_bare and not self._cells.load_unit(column)

    def _stated(self, column: int) -> list[Measure | None]:
        rows = (row for row in self._cells.table.rows if row.cell(column))
        return list(dict.fromkeys(self._figure_and_unit(row, column)[1] for row in rows))

    def _measure_without_unit(self, column: int) -> Measure:
        """What a bare figure is: the heading's unit, or the one that all other cells have."""
        cells, name = self._cells, self._cells.layout.roles[column].measure
        unit = cells.load_unit(column)
        if not unit and name != COUNT and cells.unit_column(name) is None:
            stated = self._stated(column)
            units = [measure.unit for measure in stated if measure]
            if len(units) > 1 and None in stated:
                cause = "Some cells have no unit and the others differ; put one in the heading."
                raise TableError(cells.table, Fault(cause, columns=(column,)))
            unit = next(iter(units), None)
        if unit and name in (ANY_MEASURE, COUNT, unit.measure):
            return Measure(unit.measure, unit)
        return Measure(name)

    def _measures_in(self, column: int) -> Iterator[Measure]:
        plain = self._plain[column]
        stated = self._stated(column) or [None]
        own = [measure or plain for measure in stated]
        for name in dict.fromkeys(
            m.name for m in own if self._is_open(column) or m.name == plain.name
        ):
            units = list(dict.fromkeys(m.unit for m in own if m.name == name and m.unit))
            is_mixed = len(units) > 1 and name in _STANDARD
            fixed = plain.unit if name == plain.name else None
            yield Measure(name, fixed or (_STANDARD[name] if is_mixed else next(iter(units), None)))
        if not self._is_open(column) and all(measure.name != plain.name for measure in own):
            yield plain

    def _add(self, column: int, measure: Measure) -> None:
        twin = self.column_of.setdefault(measure.name, column)
        roles = self._cells.layout.roles
        adds_up = COUNT in (roles[column].measure, roles[twin].measure) and all(
            self._plain[at].name == COUNT or not (row.cell(twin) and row.cell(column))
            for row in self._cells.table.rows
            for at in (twin, column)
        )
        if twin != column and not adds_up:
            fault = Fault(f"Both hold the {measure.name}; remove one.", columns=(twin, column))
            raise TableError(self._cells.table, fault)
        self.measures.setdefault(measure.name, measure)
