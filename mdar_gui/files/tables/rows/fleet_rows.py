"""The rows of a depots table or a trucks table."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.roles import Field
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.rows.cost_cells import CostCells
from mdar_gui.files.tables.rows.measures import AmountReader
from mdar_gui.files.tables.rows.route_ends import RouteEnds
from mdar_gui.files.tables.rows.schedules import WindowReader
from mdar_gui.files.tables.rows.sites import SiteReader
from mdar_gui.files.tables.rows.truck_rules import TruckRules
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.model.clock import DAY, FOREVER, Window
from mdar_gui.model.limits import MAX_DEPOTS, MAX_TRUCKS
from mdar_gui.model.scenario import Depot, Scenario, TruckEntry


class Names:
    """Keeps names unique, and makes up `Truck 1`, `Truck 2` and so on for rows without one."""

    def __init__(self, cells: Cells, noun: str, taken: Iterable[str], *, own_column: bool) -> None:
        self._cells, self._noun = cells, noun
        self._rows: dict[str, int | None] = dict.fromkeys(taken)
        columns = cells.columns(Field.NAME) if own_column else []
        reserved = {*self._rows, *(name for at in columns for name in cells.table.values(at))}
        numbered = (f"{noun.capitalize()} {number}" for number in count(1))
        self._fresh: Iterator[str] = (name for name in numbered if name not in reserved)

    def __len__(self) -> int:
        return len(self._rows)

    def claim(self, row: Row, name: str) -> str:
        name = name or next(self._fresh)
        if name in self._rows:
            twin = self._rows[name]
            where = f"row {twin}" if twin is not None else f"a {self._noun} that the day has"
            cause = f"The name {quoted(name)} is a duplicate of {where}."
            raise RowError(cause, row.number, *self._cells.columns(Field.NAME))
        self._rows[name] = row.number
        return name


def read_depots(cells: Cells, scenario: Scenario, sites: SiteReader) -> dict[int, Depot]:
    """The table's depots, by row number."""
    names = Names(cells, "depot", (depot.name for depot in scenario.depots), own_column=True)

    def depot(row: Row) -> tuple[int, Depot]:
        site = sites.read(row, None)
        if not site:
            raise cells.no_site(row, "depot")
        if len(names) >= MAX_DEPOTS:
            raise RowError(f"A day can have up to {MAX_DEPOTS} depots.", row.number)
        return row.number, Depot(names.claim(row, cells.first(row, Field.NAME)), site)

    return dict(cells.each_row(depot))


class TruckReader:
    """Reads the trucks of a row. `scenario` holds every depot, and the trucks that are kept."""

    def __init__(
        self, cells: Cells, scenario: Scenario, amounts: AmountReader, sites: SiteReader
    ) -> None:
        self._cells, self._amounts = cells, amounts
        self._shifts = WindowReader(cells, last_shift_end=2 * DAY)
        self._ends, self._rules = RouteEnds(cells, scenario, sites), TruckRules(cells, scenario)
        self.costs = CostCells(cells)
        taken = (truck.name for truck in scenario.vehicles)
        self._names = Names(cells, "truck", taken, own_column=cells.layout.kind == "trucks")

    def at_depot(self, row: Row, depot: str) -> list[TruckEntry]:
        """The trucks in a row of a depots table."""
        if self._cells.columns(Field.TRUCK_COUNT) and not self._cells.first(row, Field.TRUCK_COUNT):
            cause = "The empty cell counts as 1 truck; write 0 for a hand-over point."
            self._cells.warn(row, cause, *self._cells.columns(Field.TRUCK_COUNT))
        return self._trucks(row, self._ends.truck(row, depot), "")

    def listed(self, row: Row) -> list[TruckEntry]:
        """The trucks in a row of a trucks table."""
        return self._trucks(row, self._ends.truck(row), self._cells.first(row, Field.NAME))

    def _trucks(self, row: Row, based: TruckEntry, name: str) -> list[TruckEntry]:
        how_many, capacity, shift = self._count(row), self._capacity(row), self._shift(row)
        truck = replace(
            based,
            capacity=capacity,
            shift_start=shift.opens if shift.opens or self._starts_at_midnight(row) else None,
            shift_end=None if shift.closes == FOREVER else shift.closes,
            skills=self._cells.skills(row),
            rates=self.costs.rates(row),
        )
        names = [f"{name} {n + 1}" if name and how_many > 1 else name for n in range(how_many)]
        named = (replace(truck, name=self._names.claim(row, name)) for name in names)
        return [self._rules.applied(row, own) for own in named]

    def _starts_at_midnight(self, row: Row) -> bool:
        whole = self._cells.first(row, Field.WINDOW)
        return whole[:1].isdigit() or bool(self._cells.first(row, Field.OPENS))

    def _count(self, row: Row) -> int:
        columns = self._cells.filled(row, Field.TRUCK_COUNT)
        number = self._cells.number(row, columns[0], row.cell(columns[0])) if columns else 1.0
        if number < 0 or not number.is_integer():
            why = "negative" if number < 0 else "not a whole number"
            raise RowError(f"The number of trucks, {number:g}, is {why}.", row.number, *columns)
        if len(self._names) + number > MAX_TRUCKS:
            raise RowError(f"A day can have up to {MAX_TRUCKS} trucks.", row.number, *columns)
        return int(number)

    def _capacity(self, row: Row) -> tuple[float | None, ...]:
        limits = self._amounts.read(row)
        for slot, limit in enumerate(limits):
            column = self._amounts.column_of(slot)
            if limit and limit < 0 and column is not None:
                raise RowError(f"The capacity {limit:g} is negative.", row.number, column)
        return tuple(limits) if any(limit is not None for limit in limits) else ()

    def _shift(self, row: Row) -> Window:
        if cause := self._shifts.other_day(row):
            raise RowError(f"{cause}; a fleet is for one day.", row.number)
        shifts = self._shifts.read(row, None)
        if len(shifts) > 1:
            columns = self._cells.filled(row, Field.WINDOW)
            raise RowError("A truck has one shift, without a break.", row.number, *columns)
        return shifts[0] if shifts else Window()
