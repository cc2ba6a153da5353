"""Puts the rows of one table into a day, beside what it has or in its place."""

import datetime
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, count

from mdar_gui.files.tables.columns.faults import Fault, Question, TableError
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.layout import Layout
from mdar_gui.files.tables.columns.roles import Field, Kind
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.rows.fleet_rows import TruckReader, read_depots
from mdar_gui.files.tables.rows.item_lines import merge_items
from mdar_gui.files.tables.rows.joining import Joiner
from mdar_gui.files.tables.rows.measures import AmountReader
from mdar_gui.files.tables.rows.parcel_rows import ParcelRowReader
from mdar_gui.files.tables.rows.schedules import WindowReader
from mdar_gui.files.tables.rows.sites import SiteReader
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.model.geo import Box
from mdar_gui.model.limits import MAX_PARCELS
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import ParcelEntry, Scenario


@dataclass(frozen=True)
class Imported:
    """The whole new day. The table's own parcels, depots or trucks are its last `count`.

    `dates` tells how many of a table's rows are for each date that it names.
    """

    scenario: Scenario
    count: int
    warnings: tuple[str, ...]
    has_swapped_rows: bool = False
    questions: tuple[Question, ...] = ()
    dates: Mapping[datetime.date, int] = field(default_factory=dict)


def import_table(
    scenario: Scenario,
    table: Table,
    layout: Layout,
    *,
    add: bool = False,
    bounds: Box | None = None,
    date: datetime.date | None = None,
    monitor: Monitor | None = None,
) -> Imported:
    """Read a table into the day, or raise `TableError` with every row that is at fault.

    Without `add`, the table replaces what the day has of its kind; depots take their trucks with
    them. `bounds`, or else the day's depots, reveal swapped latitude and longitude. `date` chooses
    among the table's days, in place of the day's own date.
    """
    cells = Cells(table, layout, monitor)
    kept = scenario if add else _without(scenario, layout.kind)
    sites = SiteReader(cells, bounds or _around_depots(kept))
    amounts = AmountReader(cells, kept)
    dates: Mapping[datetime.date, int] = {}
    if layout.kind is Kind.PARCELS:
        windows = WindowReader(cells, date or _fixed_date(kept), _last_shift_end(kept))
        lines = cells.each_row(ParcelRowReader(cells, kept, sites, amounts, windows).read)
        sites.check_for_swaps()
        parcels = Joiner(cells, amounts).parcels(merge_items(cells, amounts, lines))
        parcels, dates = _with_ids(cells, parcels, kept), windows.dates
        day, added = replace(kept, orders=(*kept.orders, *parcels)), len(parcels)
        if windows.date != day.settings.date:
            day = day.with_settings(date=windows.date, date_is_from_table=bool(windows.date))
    elif layout.kind is Kind.DEPOTS:
        depots = read_depots(cells, kept, sites)
        sites.check_for_swaps()
        day, added = replace(kept, depots=(*kept.depots, *depots.values())), len(depots)
        reader = TruckReader(cells, day, amounts, sites)
        trucks = cells.each_row(lambda row: reader.at_depot(row, depots[row.number].name))
        day = reader.costs.with_currency(replace(day, vehicles=(*kept.vehicles, *chain(*trucks))))
    else:
        reader = TruckReader(cells, kept, amounts, sites)
        trucks = cells.each_row(reader.listed)
        sites.check_for_swaps()
        day = reader.costs.with_currency(replace(kept, vehicles=(*kept.vehicles, *chain(*trucks))))
        added = sum(map(len, trucks))
    day, loose_ends = _untied(day.with_settings(units=amounts.units))
    warnings = (*cells.warnings(), *amounts.warnings, *loose_ends)
    return Imported(day, added, warnings, bool(sites.swapped), tuple(cells.questions), dates)


def _without(scenario: Scenario, kind: Kind) -> Scenario:
    if kind is Kind.PARCELS:
        return replace(scenario, orders=())
    return replace(scenario, vehicles=(), depots=() if kind is Kind.DEPOTS else scenario.depots)


def _fixed_date(kept: Scenario) -> datetime.date | None:
    """The day's date, unless it came with the parcels that are being replaced."""
    settings = kept.settings
    return settings.date if kept.orders or not settings.date_is_from_table else None


def _last_shift_end(scenario: Scenario) -> int | None:
    ends = [truck.shift_end for truck in scenario.vehicles]
    return max(filter(None, ends)) if ends and all(ends) else None


def _around_depots(scenario: Scenario) -> Box | None:
    positions = [depot.site.position for depot in scenario.depots if depot.site.position]
    if not positions:
        return None
    lats, lons = zip(*positions, strict=True)
    return Box(min(lons), min(lats), max(lons), max(lats))


def _with_ids(cells: Cells, parcels: list[ParcelEntry], kept: Scenario) -> list[ParcelEntry]:
    """Number the parcels that have no id, and refuse ids that the day already has."""
    if not parcels:
        raise TableError(cells.table, Fault("Every row is cancelled, closed or for another day."))
    if len(kept.orders) + len(parcels) > MAX_PARCELS:
        total = len(kept.orders) + len(parcels)
        cause = f"A day can have up to {MAX_PARCELS:,} parcels, not {total:,}."
        raise TableError(cells.table, Fault(cause))
    taken, columns = {parcel.id for parcel in kept.orders}, tuple(cells.columns(Field.NAME))
    uses = Counter(parcel.id for parcel in parcels if parcel.id)
    if clashes := [parcel for parcel in parcels if parcel.id in taken or uses[parcel.id] > 1]:
        cause = "The id {} is a duplicate of a parcel that the day has."
        faults = (Fault(cause.format(quoted(parcel.id)), parcel.row, columns) for parcel in clashes)
        raise TableError(cells.table, *faults)
    taken |= {parcel.id for parcel in parcels}
    fresh = (name for name in map(str, count(1)) if name not in taken)
    return [parcel if parcel.id else replace(parcel, id=next(fresh)) for parcel in parcels]


def _untied(day: Scenario) -> tuple[Scenario, list[str]]:
    """Free the parcels that are tied to a depot or truck that has just been replaced."""
    depots, trucks = {depot.name for depot in day.depots}, {truck.name for truck in day.vehicles}
    gone_depots = _missing((parcel.depot for parcel in day.orders), depots)
    gone_trucks = _missing((parcel.pinned_truck for parcel in day.orders), trucks)
    gone = ", ".join(map(quoted, [*gone_depots, *gone_trucks]))
    if not gone:
        return day, []
    warning = f"Parcels are no longer tied to {gone}, which the new table lacks."
    return day.repointed(gone_depots, gone_trucks), [warning]


def _missing(names: Iterable[str | None], known: set[str]) -> dict[str, str | None]:
    return dict.fromkeys(name for name in names if name and name not in known)
