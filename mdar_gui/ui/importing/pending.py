"""An import while the planner is still deciding, and what it would give. No widgets here."""

from dataclasses import dataclass, replace
from pathlib import Path

from mdar_gui.files.tables.columns.faults import Fault, TableError, rows_text
from mdar_gui.files.tables.columns.header import Table, find_table, table_under
from mdar_gui.files.tables.columns.kinds import best_table, guess_kind
from mdar_gui.files.tables.columns.layout import Layout, guess_layout
from mdar_gui.files.tables.columns.memory import recall_layout
from mdar_gui.files.tables.columns.roles import REPEATABLE, Field, Kind, Role, spare_role
from mdar_gui.files.tables.rows.measures import idle_limits
from mdar_gui.files.tables.rows.merging import Imported, import_table
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.files.tables.sources.opening import open_sheets, sheets_of_text
from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.addresses.locate import locate_scenario, needs_a_look
from mdar_gui.roads.road_map import RoadMap

_ROUNDS_OF_SKIPPING = 4  # Cells are checked first and pairs of rows after them.


@dataclass(frozen=True)
class PendingImport:
    sheets: tuple[Sheet, ...]
    table: Table
    layout: Layout
    path: Path | None = None
    add: bool = False
    skip_faults: bool = False
    is_remembered: bool = False

    def on_sheet(self, sheet: Sheet, kind: Kind | None = None) -> "PendingImport":
        return replace(_guessed(self.sheets, sheet, kind), path=self.path, add=self.add)

    def under_row(self, header_row: int | None) -> "PendingImport":
        table = table_under(self.table.sheet, header_row)
        layout = guess_layout(table, self.layout.kind)
        return replace(self, table=table, layout=layout, is_remembered=False)

    def with_role(self, column: int, role: Role) -> "PendingImport":
        """A role that only one column can have is taken from the column that had it."""
        spare = role if role.field in REPEATABLE else spare_role(self.layout.kind)
        roles = [spare if other == role else other for other in self.layout.roles]
        roles[column] = role
        return replace(self, layout=replace(self.layout, roles=tuple(roles), remarks=()))

    def swapping(self, swap: bool) -> "PendingImport":
        return replace(self, layout=replace(self.layout, swap=swap))


@dataclass(frozen=True)
class Preview:
    """`day` is the whole new day, or None while faults stand. `shown` is the table's part of it."""

    day: Scenario | None
    shown: Scenario
    count: int = 0
    faults: tuple[Fault, ...] = ()
    warnings: tuple[str, ...] = ()
    can_swap: bool = False
    addresses_to_check: int = 0


def begin_import(
    source: Path | str, kind: Kind | None, encoding: str | None = None
) -> PendingImport:
    """The first guess at a file, or at pasted text, which is added to the day by default."""
    path = source if isinstance(source, Path) else None
    sheets = open_sheets(path, encoding=encoding) if path else sheets_of_text(str(source))
    remembered = (sheet for sheet in sheets if recall_layout(sheet, kind))
    sheet = next(remembered, None) or best_table(sheets, kind).sheet
    return replace(_guessed(sheets, sheet, kind), path=path, add=path is None)


def _guessed(sheets: tuple[Sheet, ...], sheet: Sheet, kind: Kind | None) -> PendingImport:
    if remembered := recall_layout(sheet, kind):
        return PendingImport(sheets, *remembered, is_remembered=True)
    table = find_table(sheet)
    return PendingImport(sheets, table, guess_layout(table, kind or guess_kind(table)))


def preview_of(
    pending: PendingImport, scenario: Scenario, road_map: RoadMap, monitor: Monitor
) -> Preview:
    """Read the rows into the day and find their addresses."""
    monitor.report("Reading the rows")
    imported, faults = _import(pending, scenario, road_map.bounds, monitor)
    can_swap = any(fault.swapped for fault in faults)
    if not imported:
        warnings = (*pending.table.sheet.warnings, *pending.layout.remarks)
        return Preview(None, replace(scenario, orders=()), 0, faults, warnings, can_swap)
    day = locate_scenario(imported.scenario, road_map, monitor=monitor)
    is_parcels = pending.layout.kind is Kind.PARCELS
    shown = replace(day, orders=day.orders[-imported.count :] if is_parcels else ())
    warnings = (*imported.warnings, *_off_the_map(pending, shown, road_map), *idle_limits(day))
    unsure = {site.address for _, site in shown.sites() if needs_a_look(site)}
    can_swap = can_swap or imported.has_swapped_rows
    allowed = day if pending.skip_faults or not faults else None
    return Preview(allowed, shown, imported.count, faults, warnings, can_swap, len(unsure))


def _import(
    pending: PendingImport, scenario: Scenario, bounds: Box, monitor: Monitor
) -> tuple[Imported | None, tuple[Fault, ...]]:
    """What the sound rows give, and the faults of the others."""
    table, faults = pending.table, list[Fault]()
    for _ in range(_ROUNDS_OF_SKIPPING):
        try:
            imported = import_table(
                scenario, table, pending.layout, add=pending.add, bounds=bounds, monitor=monitor
            )
        except TableError as error:
            faults += error.faults if table.rows or not faults else ()
            if not all(map(_can_be_skipped, error.faults)):
                break
            table = _without(table, pending.layout, error.faults)
        else:
            return imported, tuple(sorted(faults, key=lambda fault: fault.row or 0))
    return None, tuple(faults)


def _can_be_skipped(fault: Fault) -> bool:
    return fault.row is not None and not fault.swapped


def _without(table: Table, layout: Layout, faults: tuple[Fault, ...]) -> Table:
    """The other row of a faulty pair goes too, or it would pass for a parcel of its own."""
    numbers, ids = {fault.row for fault in faults}, layout.columns(Field.NAME)
    halves = {fault.row for fault in faults if list(fault.columns) != ids}
    names = {row.cell(at) for row in table.rows if row.number in halves for at in ids} - {""}
    kept = (row for row in table.rows if row.number not in numbers)
    return replace(table, rows=tuple(r for r in kept if not any(r.cell(at) in names for at in ids)))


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
