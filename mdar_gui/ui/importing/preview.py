"""What a pending import would give, and what still stands in its way. No widgets here."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mdar_gui.files.tables.columns.faults import Fault, Question, TableError, rows_text
from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.files.tables.rows.measures import idle_limits
from mdar_gui.files.tables.rows.merging import Imported, import_table
from mdar_gui.files.tables.rows.orders import Orders
from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import ParcelEntry, Scenario
from mdar_gui.presentation.wording import count_text
from mdar_gui.roads.addresses.locate import locate_scenario, needs_a_look
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.importing.pending import PendingImport

_ROUNDS_OF_SKIPPING = 5  # Cells are checked first, then items, pairs of rows and ids.


@dataclass(frozen=True)
class Preview:
    """`day` is the whole new day, or None while faults stand. `shown` is the table's part of it.

    `questions` are the open ones. `dates` counts the table's rows for each; `date` is the one read.
    """

    day: Scenario | None
    shown: Scenario
    count: int = 0
    faults: tuple[Fault, ...] = ()
    warnings: tuple[str, ...] = ()
    can_swap: bool = False
    addresses_to_check: int = 0
    questions: tuple[Question, ...] = ()
    date: datetime.date | None = None
    dates: Mapping[datetime.date, int] = field(default_factory=dict)
    skipped_rows: frozenset[int] = frozenset()  # The faulty ones, and the rest of their orders.
    parcels_by_row: Mapping[int, ParcelEntry] = field(default_factory=dict)

    @property
    def needs_another_date(self) -> bool:
        return not self.count and bool(self.dates)

    @property
    def obstacle(self) -> str:
        """What the planner must do before importing, or "" if nothing."""
        if self.needs_another_date:
            return "Choose one of the table's dates first."
        if self.questions:
            return f"Answer {count_text(len(self.questions), 'question')} first."
        if self.day:
            return ""
        return f"Correct the {'fault' if len(self.faults) == 1 else 'faults'} first."


class _Attempt(NamedTuple):
    """What the sound orders give, and the faults of the others."""

    imported: Imported | None
    faults: tuple[Fault, ...]
    skipped_rows: frozenset[int]


def preview_of(
    pending: PendingImport, scenario: Scenario, road_map: RoadMap, monitor: Monitor
) -> Preview:
    """Read the rows into the day and find their addresses."""
    monitor.report("Reading the rows")
    orders, is_parcels = Orders(pending.table, pending.layout), pending.layout.kind is Kind.PARCELS

    def attempt(day: Scenario, date: datetime.date | None) -> _Attempt:
        return _import(replace(pending, date=date), day, orders, road_map.bounds, monitor)

    imported, faults, skipped = attempt(scenario, pending.date)
    if pending.date and imported and pending.date not in imported.dates:
        imported, faults, skipped = attempt(scenario, None)  # Its column now means something else.
    if not imported:
        date = (pending.date or scenario.settings.date) if is_parcels else None
        undated = attempt(scenario.on_date(None), None).imported if date else None
        return _refused(pending, scenario, faults, date, undated.dates if undated else {})
    day = locate_scenario(imported.scenario, road_map, monitor=monitor)
    shown = replace(day, orders=day.orders[-imported.count :] if is_parcels else ())
    return Preview(
        day if pending.skip_faults or not faults else None,
        shown,
        imported.count,
        faults,
        (*imported.warnings, *_off_the_map(pending, shown, road_map), *idle_limits(day)),
        can_swap=imported.has_swapped_rows or any(fault.swapped for fault in faults),
        addresses_to_check=len({site.address for _, site in shown.sites() if needs_a_look(site)}),
        questions=tuple(filter(pending.is_open, imported.questions)),
        date=day.settings.date if is_parcels else None,
        dates=imported.dates,
        skipped_rows=skipped,
        parcels_by_row=_parcels_by_row(shown.orders, orders, skipped),
    )


def _refused(
    pending: PendingImport,
    scenario: Scenario,
    faults: tuple[Fault, ...],
    date: datetime.date | None,
    dates: Mapping[datetime.date, int],
) -> Preview:
    return Preview(
        None,
        replace(scenario, orders=()),
        faults=faults,
        warnings=(*pending.table.sheet.warnings, *pending.layout.remarks),
        can_swap=any(fault.swapped for fault in faults),
        questions=tuple(filter(pending.is_open, pending.layout.questions)),
        date=date if dates else None,
        dates=dates,
    )


def _import(
    pending: PendingImport, scenario: Scenario, orders: Orders, bounds: Box, monitor: Monitor
) -> _Attempt:
    table, faults, skipped = pending.table, list[Fault](), frozenset[int]()
    taken = {parcel.id for parcel in scenario.orders if pending.add}
    for _ in range(_ROUNDS_OF_SKIPPING):
        try:
            imported = import_table(
                scenario,
                table,
                pending.layout,
                add=pending.add,
                bounds=bounds,
                date=pending.date,
                monitor=monitor,
            )
        except TableError as error:
            faults += error.faults if table.rows or not faults else ()
            if not all(map(_can_be_skipped, error.faults)):
                break
            skipped |= orders.spoilt_by(error.faults, taken)
            table = replace(table, rows=tuple(r for r in table.rows if r.number not in skipped))
        else:
            return _Attempt(imported, tuple(sorted(faults, key=lambda f: f.row or 0)), skipped)
    return _Attempt(None, tuple(faults), skipped)


def _can_be_skipped(fault: Fault) -> bool:
    return fault.row is not None and not fault.swapped


def _parcels_by_row(
    parcels: tuple[ParcelEntry, ...], orders: Orders, skipped: frozenset[int]
) -> dict[int, ParcelEntry]:
    """A further row of an order is taken for the parcel that begins nearest above it."""
    firsts = {parcel.row: parcel for parcel in parcels if parcel.row is not None}
    found: dict[int, ParcelEntry] = {}
    for first, parcel in sorted(firsts.items()):
        for row in orders.rows_with(first) if first not in found else ():
            parcel = firsts.get(row, parcel)
            if row not in skipped:
                found[row] = parcel
    return found


def _off_the_map(pending: PendingImport, shown: Scenario, road_map: RoadMap) -> list[str]:
    rows = [
        parcel.row or 0
        for parcel in shown.orders
        if any(
            end.site and end.site.position and not road_map.bounds.contains(end.site.position)
            for end in (parcel.pickup, parcel.delivery)
        )
    ]
    return (
        [f"{pending.table.source}, {rows_text(rows)}: a stop lies outside the map."] if rows else []
    )
