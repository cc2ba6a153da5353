"""A whole day from its tables, with no one there to correct the guesses."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from mdar_gui.files.tables.columns.faults import Question
from mdar_gui.files.tables.columns.given_roles import GivenRoles
from mdar_gui.files.tables.columns.header import Table, find_table
from mdar_gui.files.tables.columns.kinds import check_kind, guess_kind
from mdar_gui.files.tables.columns.layout import Layout, guess_layout
from mdar_gui.files.tables.columns.mapping import column_key, role_name
from mdar_gui.files.tables.columns.roles import Field, Kind
from mdar_gui.files.tables.rows.measures import idle_limits
from mdar_gui.files.tables.rows.merging import import_table
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.files.tables.sources.features import read_frame
from mdar_gui.files.tables.sources.opening import open_sheets
from mdar_gui.files.tables.values.dates import parse_date
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from mdar_gui.model.scenario import Scenario
from mdar_gui.presentation.parcel_sentences import table_account


class TableFile(NamedTuple):
    """A file with what would else be guessed. `encoding` applies only if it is not Unicode."""

    path: Path
    sheet: str | None = None
    encoding: str | None = None


class OpenQuestion(NamedTuple):
    """Giving `column` the `role` confirms the guess. A question without one is about the date."""

    text: str
    column: str = ""
    role: str = ""


class Reading(NamedTuple):
    """The day, with what to tell of it: `account` gives the first parcels as they were understood.

    Each of the `questions` is a guess that changes the plan and is not sure.
    """

    scenario: Scenario
    warnings: tuple[str, ...] = ()
    questions: tuple[OpenQuestion, ...] = ()
    account: str = ""
    roles: tuple[tuple[str, str], ...] = ()  # The parcels' columns, each with its role's name.


def read_tables(
    scenario: Scenario,
    *,
    depots: Any = None,
    parcels: Any = None,
    trucks: Any = None,
    bounds: Box | None = None,
    date: datetime.date | str | None = None,
    columns: Mapping[str, str] | None = None,
    mappings: Sequence[Path] = (),
) -> Reading:
    """The day with each part replaced for which a path, `TableFile` or data frame is given.

    A `trucks` table is the whole fleet. `bounds` reveal swapped latitude and longitude. `columns`
    give roles by heading, in whichever table has it, and override the saved `mappings`. `date`
    becomes the day's, and so chooses among the rows.
    """
    given = {Kind.DEPOTS: depots, Kind.TRUCKS: trucks, Kind.PARCELS: parcels}
    sources = {kind: _sheets(source, kind) for kind, source in given.items() if source is not None}
    tables = GivenRoles(columns or {}, mappings).tables(sources)
    if date is not None:
        scenario = scenario.on_date(_as_date(date))
    if parcels is not None:
        scenario = replace(scenario, orders=())
    warnings, questions, account = list[str](), list[OpenQuestion](), ""
    roles: list[tuple[str, str]] = []
    for kind, (table, chosen, swap) in tables.items():
        if not chosen:
            check_kind(table, kind)
        names = [depot.name for depot in scenario.depots]
        layout = replace(guess_layout(table, kind, chosen=chosen, depots=names), swap=swap)
        imported = import_table(scenario, table, layout, bounds=bounds)
        scenario = imported.scenario
        warnings += [*_unread_sheets(sources[kind], table, kind), *imported.warnings]
        questions += [_opened(question, table, layout) for question in imported.questions]
        if kind is Kind.DEPOTS and trucks is not None and layout.columns(Field.TRUCK_COUNT):
            warnings.append(f"The trucks table is the fleet; those in {table.source} are not used.")
        if kind is Kind.PARCELS:
            account = table_account(table.source, scenario.orders, scenario.settings)
            roles = [
                (column_key(table, at), role_name(r, kind)) for at, r in enumerate(layout.roles)
            ]
    warnings += idle_limits(scenario)
    return Reading(scenario, tuple(warnings), tuple(questions), account, tuple(roles))


def _as_date(date: object) -> datetime.date:
    if isinstance(date, datetime.date):
        return datetime.date(date.year, date.month, date.day)  # Not a `datetime`.
    return parse_date(str(date))


def _opened(question: Question, table: Table, layout: Layout) -> OpenQuestion:
    text = f"{table.source}: {question.text[0].lower()}{question.text[1:]}"
    if not question.columns:
        return OpenQuestion(text)
    column = question.columns[0]
    return OpenQuestion(
        text, column_key(table, column), role_name(layout.roles[column], layout.kind)
    )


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
