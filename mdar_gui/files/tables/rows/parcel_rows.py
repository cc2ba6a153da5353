"""One row of a parcels table as an entry: a whole parcel, or one of its two stops."""

import re
from dataclasses import replace
from typing import NamedTuple

from mdar_gui.files.tables.columns.evidence import stop_type
from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.header import column_letter
from mdar_gui.files.tables.columns.headings import time_unit
from mdar_gui.files.tables.columns.roles import PLACE_FIELDS, End, Field
from mdar_gui.files.tables.rows.cells import Cells, by_spelling, loosely
from mdar_gui.files.tables.rows.measures import AmountReader
from mdar_gui.files.tables.rows.schedules import WindowReader
from mdar_gui.files.tables.rows.sites import SiteReader
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.files.tables.values.times import HOUR, MINUTE, parse_duration
from mdar_gui.model.clock import Seconds
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Scenario, Site

_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d\d")


class ParcelRow(NamedTuple):
    """`parcel` has the row's id, which may be empty, and no size yet.

    A row with one place that does not say which end it is has that place as its delivery, and no
    `end`: it may yet turn out to be the pickup of a pair.
    """

    row: Row
    parcel: ParcelEntry
    amounts: list[float | None]
    end: End | None
    related: str

    @property
    def is_whole(self) -> bool:
        return bool(self.parcel.pickup.site and self.parcel.delivery.site)

    @property
    def stop(self) -> EndEntry:
        return self.parcel.pickup if self.parcel.pickup.site else self.parcel.delivery


class ParcelRowReader:
    def __init__(
        self, cells: Cells, scenario: Scenario, sites: SiteReader, amounts: AmountReader
    ) -> None:
        self._cells, self._sites, self._amounts = cells, sites, amounts
        self._windows = WindowReader(cells)
        self._depots = by_spelling(depot.name for depot in scenario.depots)
        self._depot_sites = {depot.name: depot.site for depot in scenario.depots}
        self._trucks = by_spelling(truck.name for truck in scenario.vehicles)
        self._time_units = [time_unit(heading) or MINUTE for heading in cells.table.headings]

    def read(self, row: Row) -> ParcelRow:
        cells = self._cells
        stated = self._stated_end(row)
        sites = self._sites_of(row, stated)
        # Columns that name no end belong to the row's one stop, or else to the delivery.
        own = stated or (End.DELIVERY if sites[End.DELIVERY] else End.PICKUP)
        pickup, delivery = (self._end_entry(row, end, sites[end], end is own) for end in End)
        parcel = ParcelEntry(
            cells.first(row, Field.NAME),
            pickup,
            delivery,
            depot=cells.choice(row, Field.DEPOT, self._depots, "depot"),
            skills=cells.skills(row),
            pinned_truck=cells.choice(row, Field.TRUCK, self._trucks, "truck"),
            details=self._details(row),
            row=row.number,
        )
        if _ROUNDED_ID.fullmatch(parcel.id):
            cause = "A spreadsheet has rounded this id; format the column as text and export again."
            cells.warn(row, cause, *cells.columns(Field.NAME))
        named = any(cells.filled(row, field, own) for field in PLACE_FIELDS)
        end = stated or (own if named else None)
        return ParcelRow(row, parcel, self._amounts.read(row), end, cells.first(row, Field.RELATED))

    def _stated_end(self, row: Row) -> End | None:
        for column in self._cells.filled(row, Field.STOP_TYPE):
            if end := stop_type(row.cell(column), self._cells.table.headings[column]):
                return end
            cause = f"{quoted(row.cell(column))} is neither a pickup nor a delivery."
            raise RowError(cause, row.number, column)
        return None

    def _sites_of(self, row: Row, stated: End | None) -> dict[End, Site | None]:
        plain = stated or End.DELIVERY
        sites = {
            end: self._sites.read(row, *((end, None) if end is plain else (end,))) for end in End
        }
        if not any(sites.values()):
            raise self._cells.no_site(row, "parcel")
        for end, site in sites.items():
            # A town with no street is an address that lacks one, whatever the depots are called.
            if site and not any(self._cells.filled(row, Field.TOWN, at) for at in (end, None)):
                sites[end] = self._depot_named(site)
        return sites

    def _depot_named(self, site: Site) -> Site:
        """A depot's name may stand in for an address."""
        name = None if site.position else self._depots.get(loosely(site.address))
        depot = self._depot_sites[name] if name else None
        return replace(depot, address=depot.address or site.address) if depot else site

    def _end_entry(self, row: Row, end: End, site: Site | None, is_own: bool) -> EndEntry:
        windows = self._windows.read(row, *((end, None) if is_own else (end,)))
        # A plain time at stop is for customers: it is not spent again per parcel at the depot.
        columns = self._cells.filled(row, Field.SERVICE, *((end, None) if site else (end,)))
        return EndEntry(site, self._service(row, columns[0]) if columns else 0, windows)

    def _service(self, row: Row, column: int) -> Seconds:
        unit = self._time_units[column]
        seconds = self._cells.parse(row, column, lambda text: parse_duration(text, unit=unit))
        text = row.cell(column)
        if (
            seconds >= HOUR
            and not text[-1].isalpha()
            and not time_unit(self._cells.table.headings[column])
        ):
            how = "hours and minutes" if ":" in text else "minutes"
            self._cells.warn(row, f"The stop takes an hour or more, read as {how}.", column)
        return seconds

    def _details(self, row: Row) -> tuple[tuple[str, str], ...]:
        headings = self._cells.table.headings
        return tuple(
            (" ".join(headings[column].split()) or f"Column {column_letter(column)}", str(text))
            for column in self._cells.columns(Field.NOTE)
            if (text := row.cell(column))
        )
