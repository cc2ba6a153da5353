"""Roles that the planner gives columns by their headings: typed, or saved by the import dialog."""

import difflib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from mdar_gui.files.atomic import plain_cause, replacing
from mdar_gui.files.tables.columns.header import (
    SEARCHED_ROWS,
    Table,
    column_letter,
    find_table,
    table_under,
)
from mdar_gui.files.tables.columns.heading import phrase_of
from mdar_gui.files.tables.columns.layout import Layout, decided_roles
from mdar_gui.files.tables.columns.roles import (
    AMOUNT_FIELDS,
    ANY_MEASURE,
    COST_PER_MILE,
    DURATION,
    STAY_FIELDS,
    Field,
    Kind,
    Role,
    roles_for,
)
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.files.tables.values.amounts import LOAD_UNITS, quoted
from mdar_gui.files.tables.values.driving import DISTANCE_UNITS
from mdar_gui.files.tables.values.times import TIME_UNITS
from mdar_gui.model.errors import InputError

FORMAT_VERSION = 1
_LARGEST_FILE = 2**20
_NAMES = {
    Field.NAME: "id",
    Field.RELATED: "related_id",
    Field.STOP_TYPE: "type",
    Field.LATITUDE: "lat",
    Field.LONGITUDE: "lon",
    Field.OPENS: "earliest",
    Field.CLOSES: "latest",
    Field.TRUCK_COUNT: "trucks",
    Field.BREAK_OPENS: "break_start",
    Field.BREAK_CLOSES: "break_end",
    Field.IGNORED: "ignore",
}
_FLEET_NAMES = {
    Field.NAME: "name",
    Field.WINDOW: "shift",
    Field.OPENS: "shift_start",
    Field.CLOSES: "shift_end",
}
_TIMED = (*STAY_FIELDS, Field.OPENS, Field.CLOSES, Field.BREAK_LENGTH, Field.MAX_DRIVING)


@dataclass(frozen=True)
class ColumnMapping:
    """The names of roles by heading, or by letter for a column without one of its own."""

    columns: Mapping[str, str] = field(default_factory=dict)
    kind: Kind | None = None
    swap: bool = False

    def table_in(self, sheet: Sheet) -> Table:
        """The table under the row with the most of these headings; they may be in any language."""
        guessed, wanted = find_table(sheet), set(map(phrase_of, self.columns)) - {""}
        if guessed.header_row is not None and wanted & set(map(phrase_of, guessed.headings)):
            return guessed
        hits = {
            row.number: len(wanted & {phrase_of(cell) for cell in row.cells if len(cell) > 1})
            for row in sheet.rows[:SEARCHED_ROWS]
        }
        best = max(hits, key=hits.__getitem__)
        return table_under(sheet, best) if hits[best] else guessed

    def found_in(self, table: Table) -> dict[str, int]:
        """The column of each entry that the table has."""
        found = {name: _column_named(table, name) for name in self.columns}
        return {name: column for name, column in found.items() if column is not None}


def role_name(role: Role, kind: Kind) -> str:
    """The role as it is typed: the plainest heading that means it, such as `pickup_earliest`."""
    if role == COST_PER_MILE:
        return "cost_per_mile"
    names = _NAMES if kind is Kind.PARCELS else _NAMES | _FLEET_NAMES
    name = names.get(role.field, role.field.name.lower())
    measure = "service" if role.measure == DURATION else role.measure.replace(" ", "_")
    if role.field is Field.AMOUNT and kind is not Kind.PARCELS:
        name = "capacity" if measure == ANY_MEASURE else f"capacity_{measure}"
    elif role.field is Field.AMOUNT:
        is_own = role._replace(unit="") not in roles_for(kind) and ANY_MEASURE not in measure
        name = f"{ANY_MEASURE}_{measure}" if is_own else measure
    elif measure:
        name = f"{measure}_{name}"
    return "_".join(filter(None, (role.end_word(kind), name, role.unit)))


def role_named(name: str, kind: Kind) -> Role | None:
    """The reverse of `role_name`. A unit may follow: `weight_g`, `service_s`, `capacity_kg`."""
    roles = {role_name(role, kind): role for role in roles_for(kind)}
    typed = "_".join(name.lower().replace("-", " ").replace("_", " ").split())
    stem, _, unit = typed.rpartition("_")
    if typed in roles:
        return roles[typed]
    role = roles.get(stem)
    if role and role.field in _TIMED and unit in TIME_UNITS:
        return role._replace(unit=unit)
    if role and role.field is Field.MAX_DISTANCE and unit in DISTANCE_UNITS:
        return role._replace(unit=unit)
    if role and role.field in AMOUNT_FIELDS and unit in LOAD_UNITS:
        measure = LOAD_UNITS[unit].measure
        is_fitting = role.measure in (ANY_MEASURE, measure)
        return role._replace(measure=measure, unit=unit) if is_fitting else None
    lead, _, own = typed.removeprefix("capacity_size_").partition("_")
    if typed.startswith("capacity_size_") and lead.isdecimal():
        return Role(Field.AMOUNT, measure=f"{ANY_MEASURE} {lead}")
    if own.isalnum() and roles.get(lead) == Role(Field.AMOUNT, measure=ANY_MEASURE):
        return Role(Field.AMOUNT, measure=f"{ANY_MEASURE} {own}" if own.isdecimal() else own)
    return None


def unknown_role(name: str, kind: Kind) -> InputError:
    names = [role_name(role, kind) for role in roles_for(kind)]
    close = difflib.get_close_matches(name.lower(), names, n=1)
    advice = f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(names)}."
    return InputError(f"{quoted(name)} is no role in a table of {kind}; {advice}")


def column_key(table: Table, column: int) -> str:
    """How an entry names this column."""
    heading = " ".join(table.headings[column].split())
    return heading if heading and _column_named(table, heading) == column else column_letter(column)


def save_mapping(path: Path, table: Table, layout: Layout) -> None:
    """Write the columns' roles, for the command line and the library."""
    columns = {
        column_key(table, column): role_name(role, layout.kind)
        for column, role in decided_roles(table, layout).items()
    }
    content = {"version": FORMAT_VERSION, "kind": layout.kind, "swap": layout.swap}
    text = json.dumps({**content, "columns": columns}, indent=2, ensure_ascii=False)
    with replacing(path) as file:
        file.write(f"{text}\n".encode())


def read_mapping(path: Path) -> ColumnMapping:
    try:
        with path.open("rb") as file:
            content = json.loads(file.read(_LARGEST_FILE))
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {plain_cause(error)}.") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a mapping of columns: it is not valid JSON.") from error
    match content:
        case {"version": int(version)} if version > FORMAT_VERSION:
            raise InputError(f"{path} was saved by a newer mDaR Planner; update the program.")
        case {"kind": str(kind), "columns": dict(columns)} if kind in tuple(Kind):
            swap = content.get("swap", False)
            if isinstance(swap, bool) and all(isinstance(role, str) for role in columns.values()):
                return ColumnMapping(columns, Kind(kind), swap)
    raise InputError(
        f'{path} is not a mapping of columns: it needs a "kind" (parcels, depots or trucks) and '
        '"columns" with a role for each heading.'
    )


def _column_named(table: Table, name: str) -> int | None:
    """By its exact heading, else by one that is typed otherwise, else by its letter."""
    headings = [" ".join(heading.split()) for heading in table.headings]
    if name in headings:
        return headings.index(name)
    letters = list(map(column_letter, range(len(headings))))
    is_lettered = name in letters and (
        not headings[letters.index(name)] or headings.count(headings[letters.index(name)]) > 1
    )
    phrases = list(map(phrase_of, headings))
    if phrase_of(name) in filter(None, phrases) and not is_lettered:
        return phrases.index(phrase_of(name))
    return letters.index(name) if name in letters else None
