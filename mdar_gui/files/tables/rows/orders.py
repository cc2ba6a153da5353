"""Which rows of a table make up one order, even where some of them cannot be read."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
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
    """Rows are one order if they share an id, one names the other, or one only lists an item."""

    def __init__(self, table: Table, layout: Layout) -> None:
        self._ids, self._references = layout.columns(Field.NAME), layout.columns(Field.RELATED)
        self._places = [at for at, role in enumerate(layout.roles) if role.field in PLACE_FIELDS]
        notes = layout.columns(Field.NOTE) if self._ids else []
        self._items = [at for at in notes if terms_in(table.headings[at]) & Term.ITEM]
        self._stops: dict[int, _Stop] = {}
        self._further_items = set[int]()
        placed = {self._name_of(row) for row in table.rows if any(map(row.cell, self._places))}
        above, links = None, list[tuple[str, str]]()
        for row in table.rows:
            above = self._stop_of(row, above, placed)
            self._stops[row.number] = above
            links += [(above.name, name) for name in map(row.cell, self._references) if name]
        self._leader = leaders_of(links)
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

    def is_further_item(self, row: Row) -> bool:
        """A row without a place, which has an order's id, or names an item right under its row."""
        return row.number in self._further_items

    def _name_of(self, row: Row) -> str:
        return next(filter(None, map(row.cell, self._ids)), "")

    def _stop_of(self, row: Row, above: _Stop | None, placed: set[str]) -> _Stop:
        name, place = self._name_of(row), tuple(map(row.cell, self._places))
        if not any(place) and (
            name in placed if name else above and any(map(row.cell, self._items))
        ):
            self._further_items.add(row.number)
            if above and name in ("", above.name):
                return above
        return _Stop(name or f"\0{row.number}", place)


def leaders_of(links: Iterable[tuple[str, str]]) -> Callable[[str], str]:
    """A function that gives one name to all that are linked, directly or through others."""
    leaders: dict[str, str] = {}

    def leader(name: str) -> str:
        while leaders.setdefault(name, name) != name:
            leaders[name] = leaders[leaders[name]]
            name = leaders[name]
        return name

    for one, other in links:
        leaders[leader(one)] = leader(other)
    return leader
