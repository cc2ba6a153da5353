"""One row of a parcels table as an entry: a whole parcel, one of its stops, or one of its items."""

import re
from dataclasses import replace
from typing import NamedTuple

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.contents import CLOCK, Contents, is_cancelled, stop_type
from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.header import column_letter
from mdar_gui.files.tables.columns.heading import counts_minutes_first, phrase_of, terms_in
from mdar_gui.files.tables.columns.roles import (
    DURATION,
    PLACE_FIELDS,
    STAY_FIELDS,
    TIME_FIELDS,
    End,
    Field,
)
from mdar_gui.files.tables.columns.terms import Term
from mdar_gui.files.tables.rows.cells import Cells, by_spelling, loosely
from mdar_gui.files.tables.rows.measures import AmountReader
from mdar_gui.files.tables.rows.orders import Orders
from mdar_gui.files.tables.rows.priority_cells import PriorityCells
from mdar_gui.files.tables.rows.schedules import WindowReader
from mdar_gui.files.tables.rows.sites import SiteReader
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import quoted, unit_word
from mdar_gui.files.tables.values.periods import means_at_once
from mdar_gui.files.tables.values.times import HOUR, MINUTE, TIME_UNITS, parse_duration
from mdar_gui.model.clock import Seconds
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Scenario, Site

_ROUNDED_ID = re.compile(r"\d[.,]\d+E\+\d\d")


class ParcelRow(NamedTuple):
    """`parcel` has the row's id, which may be empty, and no size yet.

    A row with one place that does not say which end it is has that place as its delivery, and no
    `end`: it may yet turn out to be the pickup of a pair. One with no place is a further item of
    an order. `left_out` says why a row is not planned, if it is not.
    """

    row: Row
    parcel: ParcelEntry
    amounts: list[float | None]
    end: End | None
    related: str
    left_out: str = ""

    @property
    def is_whole(self) -> bool:
        return bool(self.parcel.pickup.site and self.parcel.delivery.site)

    @property
    def has_place(self) -> bool:
        return bool(self.parcel.pickup.site or self.parcel.delivery.site)

    @property
    def is_negative(self) -> bool:
        return any(amount and amount < 0 for amount in self.amounts)

    @property
    def stop(self) -> EndEntry:
        return self.parcel.pickup if self.parcel.pickup.site else self.parcel.delivery


class ParcelRowReader:
    def __init__(
        self,
        cells: Cells,
        scenario: Scenario,
        sites: SiteReader,
        amounts: AmountReader,
        windows: WindowReader,
    ) -> None:
        self._cells, self._sites, self._amounts, self._windows = cells, sites, amounts, windows
        self._depots = by_spelling(depot.name for depot in scenario.depots)
        self._depot_sites = {depot.name: depot.site for depot in scenario.depots}
        self._trucks = by_spelling(truck.name for truck in scenario.vehicles)
        table, roles = cells.table, list(enumerate(cells.layout.roles))
        self._terms = [terms_in(heading) for heading in table.headings]
        self._times = [at for at, role in roles if role.field in TIME_FIELDS]
        dates = [at for at in self._times if Contents(table, at).are_dates]
        passed_on = (Field.NOTE, Field.STATUS, Field.DATE)
        self._notes = sorted(dates + [at for at, role in roles if role.field in passed_on])
        self._orders, self._priorities = Orders(table, cells.layout), PriorityCells(cells)

    def read(self, row: Row) -> ParcelRow:
        cells = self._cells
        stated = self._stated_end(row)
        sites = self._sites_of(row, stated)
        # Columns that name no end belong to the row's one stop, or else to the delivery.
        own = stated or (
            End.PICKUP if sites[End.PICKUP] and not sites[End.DELIVERY] else End.DELIVERY
        )
        pickup, delivery = (self._end_entry(row, end, sites, end is own) for end in End)
        parcel = ParcelEntry(
            cells.first(row, Field.NAME),
            pickup,
            delivery,
            depot=cells.choice(row, Field.DEPOT, self._depots, "depot"),
            skills=cells.skills(row),
            pinned_truck=cells.choice(row, Field.TRUCK, self._trucks, "truck"),
            details=self._details(row),
            row=row.number,
            priority=self._priorities.read(row),
        )
        if _ROUNDED_ID.fullmatch(parcel.id):
            cause = "A spreadsheet has rounded this id; format the column as text and export again."
            cells.warn(row, cause, *cells.columns(Field.NAME))
        named = any(cells.filled(row, field, own) for field in PLACE_FIELDS)
        end = stated or (own if named else None)
        amounts, related = self._amounts.read(row), cells.first(row, Field.RELATED)
        return ParcelRow(row, parcel, amounts, end, related, self._why_left_out(row))

    def _why_left_out(self, row: Row) -> str:
        for column in self._cells.columns(Field.STATUS):
            if is_cancelled(self._cells.text(row, column), self._cells.table.headings[column]):
                return f"This is cancelled in column {self._cells.table.column_name(column)}"
        return self._windows.other_day(row)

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
        if not any(sites.values()) and not self._orders.is_further_item(row):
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

    def _end_entry(
        self, row: Row, end: End, sites: dict[End, Site | None], is_own: bool
    ) -> EndEntry:
        windows = self._windows.read(row, *((end, None) if is_own else (end,)))
        # A plain time at stop is for customers: it is not spent again per parcel at the depot.
        is_door = sites[end] or (is_own and not any(sites.values()))
        ends = (end, None) if is_door else (end,)
        filled = (self._cells.filled(row, field, *ends) for field in STAY_FIELDS)
        service, setup = (self._stay(row, columns[0]) if columns else None for columns in filled)
        return EndEntry(sites[end], service, windows, setup)

    def _stay(self, row: Row, column: int) -> Seconds:
        cells, text = self._cells, row.cell(column)
        unit = self._unit_in_row(row) or cells.time_unit(column)
        minutes_first = counts_minutes_first(cells.table.headings[column])
        seconds = cells.parse(
            row,
            column,
            lambda text: parse_duration(text, unit=unit or MINUTE, minutes_first=minutes_first),
        )
        if minutes_first and text.count(":") == 2 and seconds >= 15 * MINUTE and text[-2:] == "00":
            cause = "This is read as whole minutes; a spreadsheet may have made them of seconds."
            cells.warn(row, cause, column)
        elif seconds >= HOUR and not text[-1].isalpha() and (not unit or ":" in text):
            how = "hours and minutes" if ":" in text and not minutes_first else "minutes"
            cells.warn(row, f"The stop takes an hour or more, read as {how}.", column)
        return seconds

    def _unit_in_row(self, row: Row) -> Seconds | None:
        column = self._cells.unit_column(DURATION)
        if column is None or not (text := self._cells.text(row, column)):
            return None
        if unit_word(text) not in TIME_UNITS:
            raise RowError(f"{quoted(text)} is not a unit of time.", row.number, column)
        return TIME_UNITS[unit_word(text)]

    def _details(self, row: Row) -> tuple[tuple[str, str], ...]:
        cells = self._cells
        for column in filter(row.cell, self._notes):
            text, terms = row.cell(column), self._terms[column]
            if terms & Term.REMARK and CLOCK.search(text):
                cells.warn(row, "The note names a time, which the plan does not keep to.", column)
            if terms & Term.STATUS and len(text) < 20 and phrase_of(text) in known.DONE:
                cells.warn(row, f"This is marked {quoted(text)}, but is planned.", column)
        hurried = [column for column in self._times if means_at_once(row.cell(column))]
        headings = cells.table.headings
        return tuple(
            (" ".join(headings[column].split()) or f"Column {column_letter(column)}", str(text))
            for column in (*self._notes, *hurried)
            if (text := row.cell(column))
        )
