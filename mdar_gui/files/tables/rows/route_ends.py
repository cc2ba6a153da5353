"""Where a row's trucks start and end: at a depot, at a place of their own, or at any stop."""

import math
from typing import NamedTuple

from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.roles import End, Field
from mdar_gui.files.tables.columns.rule_evidence import is_open_end
from mdar_gui.files.tables.rows.cells import Cells, by_spelling, loosely
from mdar_gui.files.tables.rows.sites import SiteReader
from mdar_gui.files.tables.sheet import Row
from mdar_gui.model.scenario import Depot, Scenario, Site, TruckEntry


class _RouteEnd(NamedTuple):
    depot: str | None
    site: Site | None
    is_open: bool


class RouteEnds:
    def __init__(self, cells: Cells, scenario: Scenario, sites: SiteReader) -> None:
        self._cells, self._sites = cells, sites
        self._depots = {depot.name: depot for depot in scenario.depots}
        addresses = {loosely(d.site.address): d.name for d in scenario.depots if d.site.address}
        self._names = addresses | by_spelling(self._depots)

    def truck(self, row: Row, depot: str | None = None) -> TruckEntry:
        """A truck without a name that has the row's start and end. A depots table gives `depot`."""
        start = self._read(row, Field.DEPOT, End.PICKUP)
        end = self._read(row, Field.END_DEPOT, End.DELIVERY)
        depot = depot or start.depot or self._home(row, start, end)
        return TruckEntry(
            "",
            depot,
            end_depot=None if end.depot == depot else end.depot,
            start_site=start.site,
            end_site=end.site,
            open_start=start.is_open,
            open_end=end.is_open,
        )

    def _read(self, row: Row, field: Field, end: End) -> _RouteEnd:
        cells = self._cells
        is_open = self._is_open(cells.first(row, field))
        depot = None if is_open else cells.choice(row, field, self._names, "depot")
        site = self._sites.read(row, end)
        if site and not site.position:
            if self._is_open(site.address):
                return _RouteEnd(depot, None, True)
            if named := self._names.get(loosely(site.address)):
                site = None if depot in (None, named) else self._depots[named].site
                depot = depot or named
        return _RouteEnd(depot, site, is_open)

    def _is_open(self, text: str) -> bool:
        return is_open_end(text) and loosely(text) not in self._names

    def _home(self, row: Row, start: _RouteEnd, end: _RouteEnd) -> str:
        """Every truck belongs to a depot, even one that starts elsewhere."""
        columns, depots = self._cells.columns(Field.DEPOT), self._depots
        if len(depots) == 1:
            return next(iter(depots))
        if not depots or not (start.site or start.is_open):
            why = f"the day has {len(depots)}" if depots else "add the depots first"
            raise RowError(f"The truck names no depot; {why}.", row.number, *columns)
        if end.depot:
            return end.depot
        nearest = min(depots.values(), key=lambda depot: _apart(depot, start.site)).name
        self._cells.warn(row, f'The truck names no depot, and is given to "{nearest}".', *columns)
        return nearest


def _apart(depot: Depot, site: Site | None) -> float:
    if not (site and site.position and depot.site.position):
        return math.inf
    (lat, lon), other = site.position, depot.site.position
    return math.hypot(lat - other.lat, (lon - other.lon) * math.cos(math.radians(lat)))
