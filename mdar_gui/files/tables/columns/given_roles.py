"""Hands the roles that a script gives to the tables that have those headings."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.kinds import best_table
from mdar_gui.files.tables.columns.mapping import (
    ColumnMapping,
    read_mapping,
    role_named,
    unknown_role,
)
from mdar_gui.files.tables.columns.roles import REPEATABLE, Kind, Role
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.model.errors import InputError

_LISTED_HEADINGS = 12


class MappedTable(NamedTuple):
    table: Table
    chosen: dict[int, Role]
    swap: bool


class GivenRoles:
    """Every one of `columns` must find its heading. A saved mapping may name some that are gone."""

    def __init__(self, columns: Mapping[str, str], mappings: Sequence[Path]) -> None:
        self._typed = ColumnMapping(
            {" ".join(name.split()): role for name, role in columns.items()}
        )
        self._saved: dict[Kind | None, tuple[Path, ColumnMapping]] = {}
        for path in mappings:
            mapping = read_mapping(path)
            if self._saved.setdefault(mapping.kind, (path, mapping))[0] != path:
                raise InputError(f"{path} is a second mapping for the {mapping.kind}; give one.")

    def tables(self, sources: Mapping[Kind, tuple[Sheet, ...]]) -> dict[Kind, MappedTable]:
        for kind, (path, _) in self._saved.items():
            if kind not in sources:
                raise InputError(f"{path} is a mapping for {kind}, but no such table is given.")
        tables = {kind: self._mapped(sheets, kind) for kind, sheets in sources.items()}
        for name, role in self._typed.columns.items():
            self._give(name, role, tables)
        return tables

    def _mapped(self, sheets: tuple[Sheet, ...], kind: Kind) -> MappedTable:
        path, saved = self._saved.get(kind, (None, ColumnMapping()))
        typed = {name: role for name, role in self._typed.columns.items() if role_named(role, kind)}
        both, table = ColumnMapping({**saved.columns, **typed}), best_table(sheets, kind)
        if saved.columns:
            tables = map(both.table_in, (table.sheet, *sheets))
            table = max(tables, key=lambda table: len(saved.found_in(table)))
        elif typed and table.header_row is None:
            table = both.table_in(table.sheet)
        chosen = {}
        for name, column in saved.found_in(table).items():
            if not (role := role_named(saved.columns[name], kind)):
                raise InputError(f"{path}: {unknown_role(saved.columns[name], kind)}")
            chosen[column] = role
        if saved.columns and not chosen:
            raise InputError(f"{table.source} has none of the headings in {path}.")
        return MappedTable(table, chosen, saved.swap)

    def _give(self, name: str, role_name: str, tables: Mapping[Kind, MappedTable]) -> None:
        """A heading that several tables have is the parcels', unless only a fleet has its role."""
        found = {kind: self._typed.found_in(own.table).get(name) for kind, own in tables.items()}
        holders = [(kind, column) for kind in Kind if (column := found.get(kind)) is not None]
        for kind, column in holders:
            if role := role_named(role_name, kind):
                chosen = tables[kind].chosen
                typed = self._typed.found_in(tables[kind].table).values()
                for other, own in list(chosen.items()):  # What is typed overrides what was saved.
                    if own[:3] == role[:3] and role.field not in REPEATABLE and other not in typed:
                        del chosen[other]
                chosen[column] = role
                return
        if holders:
            raise unknown_role(role_name, holders[0][0])
        if not tables:
            raise InputError(f"The column {quoted(name)} is given a role, but there is no table.")
        table = list(tables.values())[-1].table
        names = [table.column_name(column) for column in range(len(table.headings))]
        listed = ", ".join(names[:_LISTED_HEADINGS]) + (
            " and more" * (len(names) > _LISTED_HEADINGS)
        )
        raise InputError(f"No table has a column {quoted(name)}; {table.source} has {listed}.")
