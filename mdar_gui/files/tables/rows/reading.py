"""A whole day from its tables, with no one there to correct the guesses."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from mdar_gui.files.tables.columns.header import Table, find_table
from mdar_gui.files.tables.columns.kinds import best_table, check_kind, guess_kind
from mdar_gui.files.tables.columns.layout import guess_layout
from mdar_gui.files.tables.columns.roles import Field, Kind
from mdar_gui.files.tables.rows.measures import idle_limits
from mdar_gui.files.tables.rows.merging import import_table
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.files.tables.sources.features import read_frame
from mdar_gui.files.tables.sources.opening import open_sheets
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from mdar_gui.model.scenario import Scenario


class TableFile(NamedTuple):
    """A file with what would else be guessed. `encoding` applies only if it is not Unicode."""

    path: Path
    sheet: str | None = None
    encoding: str | None = None


def update_scenario(
    scenario: Scenario,
    *,
    depots: Any = None,
    parcels: Any = None,
    trucks: Any = None,
    bounds: Box | None = None,
) -> tuple[Scenario, tuple[str, ...]]:
    """The day with each part replaced for which a path, `TableFile` or data frame is given.

    A `trucks` table is the whole fleet. `bounds` reveal swapped latitude and longitude.
    """
    sources = {Kind.DEPOTS: depots, Kind.TRUCKS: trucks, Kind.PARCELS: parcels}
    if parcels is not None:
        scenario = replace(scenario, orders=())
    warnings: list[str] = []
    for kind, source in sources.items():
        if source is None:
            continue
        sheets = _sheets(source, kind)
        table = best_table(sheets, kind)
        check_kind(table, kind)
        layout = guess_layout(table, kind)
        imported = import_table(scenario, table, layout, bounds=bounds)
        scenario = imported.scenario
        warnings += [*_unread_sheets(sheets, table, kind), *imported.warnings]
        if kind is Kind.DEPOTS and trucks is not None and layout.columns(Field.TRUCK_COUNT):
            warnings.append(f"The trucks table is the fleet; those in {table.source} are not used.")
    return scenario, (*warnings, *idle_limits(scenario))


def _sheets(source: Any, kind: Kind) -> tuple[Sheet, ...]:
    if isinstance(source, TableFile):
        sheets = open_sheets(source.path, unless_unicode=source.encoding)
        return sheets if source.sheet is None else (_named(sheets, source.sheet, source.path),)
    if isinstance(source, str | PathLike):
        return open_sheets(Path(source))
    return (read_frame(source, f"The {kind} frame"),)


def _named(sheets: tuple[Sheet, ...], name: str, path: Path) -> Sheet:
    names = ", ".join(f'"{sheet.name}"' for sheet in sheets if sheet.name)
    if not names:
        raise InputError(f'{path.name} is not a workbook, so it has no sheet "{name}".')
    for sheet in sheets:
        if sheet.name.strip().casefold() == name.strip().casefold():
            return sheet
    raise InputError(f'{path.name} has no visible, filled sheet "{name}"; choose from {names}.')


def _unread_sheets(sheets: tuple[Sheet, ...], read: Table, kind: Kind) -> list[str]:
    others = [find_table(sheet) for sheet in sheets if sheet is not read.sheet]
    alike = [t.sheet.name for t in others if t.header_row and t.rows and guess_kind(t) is kind]
    names = ", ".join(f'"{name}"' for name in alike)
    return [f"The {kind} come from {read.source}; not read: {names}."] if alike else []
