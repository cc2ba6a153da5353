"""Which rows of a table make up one order, so that none is imported in part."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from mdar_gui.files.tables.columns.faults import Fault
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.heading import terms_in
from mdar_gui.files.tables.columns.layout import Layout
from mdar_gui.files.tables.columns.roles import PLACE_FIELDS, Field
from mdar_gui.files.tables.columns.terms import Term
from mdar_gui.files.tables.sheet import Row


class _Stop(NamedTuple):
    """What a row shares with its item lines. Without a name, only its number tells it apart."""

    name: str
    place: tuple[str, ...]


class Orders:
    """Rows are one order if they share an id, one names the other, or one only lists an item.

    The reader links rows too, but only those that it could read.
    """

    def __init__(self, table: Table, layout: Layout) -> None:
        self._ids, self._references = layout.columns(Field.NAME), layout.columns(Field.RELATED)
        self._places = [at for at, role in enumerate(layout.roles) if role.field in PLACE_FIELDS]
        notes = layout.columns(Field.NOTE) if self._ids else []
        self._items = [at for at in notes if terms_in(table.headings[at]) & Term.ITEM]
        self._stops: dict[int, _Stop] = {}
        self._leaders: dict[str, str] = {}
        above = None
        for row in table.rows:
            above = self._stop_of(row, above)
            self._stops[row.number] = above
            for reference in filter(None, map(row.cell, self._references)):
                self._leaders[self._leader(above.name)] = self._leader(reference)
        self._rows = defaultdict[str, list[int]](list)
        for number, stop in self._stops.items():
            self._rows[self._leader(stop.name)].append(number)

    def rows_with(self, number: int) -> list[int]:
        """The numbers of all the rows in this row's order."""
        return self._rows[self._leader(self._stops[number].name)] if number in self._stops else []

    def spoilt_by(self, faults: Iterable[Fault], taken: Collection[str]) -> set[int]:
        """The rows that must go with the faulty ones. The day already has the `taken` ids."""
        spoilt = set[int]()
        for fault in faults:
            if fault.row is None or fault.row not in self._stops:
                continue
            rows, stop = self.rows_with(fault.row), self._stops[fault.row]
            if self._ids and list(fault.columns) == self._ids and stop.name not in taken:
                # An id that is used twice joins two orders, of which the first is sound.
                rows = [row for row in rows if row >= fault.row and self._stops[row] == stop]
            spoilt.update(rows)
        return spoilt

    def _stop_of(self, row: Row, above: _Stop | None) -> _Stop:
        name = next(filter(None, map(row.cell, self._ids)), "")
        place = tuple(map(row.cell, self._places))
        names_item = any(map(row.cell, self._items))
        if above and not any(place) and (name == above.name if name else names_item):
            return above
        return _Stop(name or f"\0{row.number}", place)

    def _leader(self, name: str) -> str:
        leaders = self._leaders
        while leaders.setdefault(name, name) != name:
            leaders[name] = leaders[leaders[name]]
            name = leaders[name]
        return name
