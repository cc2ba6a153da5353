"""Guesses each column's role from its heading and its values. The planner may correct the guess."""

import re
from dataclasses import dataclass

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.evidence import column_meaning, mostly
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.headings import is_for_people, meaning_of, phrase_of
from mdar_gui.files.tables.columns.roles import (
    ADDRESS_PARTS,
    ANY_MEASURE,
    COORDINATES,
    PLACE_FIELDS,
    REPEATABLE,
    End,
    Field,
    Kind,
    Role,
    spare_role,
)
from mdar_gui.files.tables.sheet import GEOMETRY_HEADINGS
from mdar_gui.files.tables.values.positions import looks_like_position, parse_angle, parse_pair
from mdar_gui.model.errors import InputError

_GENERATED = (*GEOMETRY_HEADINGS, "feature id")

_FINE_ANGLE = re.compile(r"-?\d{1,3}[.,]\d{3,}")
_STREET_AND_NUMBER = re.compile(r"[^\W\d]{3}[.,]? \d|\d[a-z]?,? .*[^\W\d]{3}")
_POSTCODE = re.compile(r"\d{4,5}(-\d{3,4})?")
_TOWN = re.compile(r"\D{2,}")
_ORDER_OF_WRITING = ((Field.POSTCODE, _POSTCODE), (Field.TOWN, _TOWN))


@dataclass(frozen=True)
class Layout:
    """How to read a table: one role per column. `doubts` are what the guess was unsure of."""

    kind: Kind
    roles: tuple[Role, ...]
    swap: bool = False  # Exchange latitude and longitude where they look swapped.
    doubts: tuple[str, ...] = ()

    def columns(self, field: Field, end: End | None = None) -> list[int]:
        return [at for at, role in enumerate(self.roles) if (role.field, role.end) == (field, end)]


def guess_layout(table: Table, kind: Kind) -> Layout:
    """The likeliest role of each column."""
    if table.header_row is None:
        return _without_headings(table, kind)
    meanings = [column_meaning(table, column, kind) for column in range(len(table.headings))]
    roles = [meaning.role if meaning else spare_role(kind) for meaning in meanings]
    doubts = _number_ends(table, roles) if kind is Kind.PARCELS else []
    _find_house_numbers(table, roles)
    _drop_place_names(table, kind, roles)
    _drop_rivals(table, kind, roles, [meaning.rank if meaning else 0 for meaning in meanings])
    _drop_repeated_geometry(table, roles)
    if kind is Kind.PARCELS:
        doubts += _give_ends(table, roles)
        _name_by_customer(table, roles)
    _plain_count(roles)
    unused = [
        table.column_name(column)
        for column, role in enumerate(roles)
        if role == spare_role(kind) and table.values(column)
        if not is_for_people(table.headings[column]) and table.headings[column] not in _GENERATED
    ]
    if unused:
        fate = "passed on to the drivers" if kind is Kind.PARCELS else "left out"
        doubts.append(f"{table.source}: not used for planning and {fate}: {', '.join(unused)}.")
    return Layout(kind, tuple(roles), doubts=tuple(doubts))


def _without_headings(table: Table, kind: Kind) -> Layout:
    roles = _roles_by_values(table, kind)
    read = [
        f"column {table.column_name(column)} as the {role.field}"
        for column, role in enumerate(roles)
        if role.field in PLACE_FIELDS
    ]
    rest = "; the rest is not used for planning" if len(read) < len(roles) else ""
    doubt = f"{table.source} has no headings. Read: {', '.join(read)}{rest}."
    return Layout(kind, tuple(roles), doubts=(doubt,) if read else ())


def _drop_place_names(table: Table, kind: Kind, roles: list[Role]) -> None:
    """Beside an address, a `Location` in words is the name of the shop."""
    stated = [meaning_of(heading, kind) for heading in table.headings]
    for column, meaning in enumerate(stated):
        by_name = meaning and meaning.role.field is Field.POSITION
        role = roles[column]
        if by_name and role.field is Field.ADDRESS and roles.count(role) > 1:
            roles[column] = spare_role(kind)


def _find_house_numbers(table: Table, roles: list[Role]) -> None:
    """`Nr` is the order's number, unless it stands right beside a street."""
    for column, heading in enumerate(table.headings):
        if phrase_of(heading) not in known.BARE_NUMBER_WORDS:
            continue
        for beside in (column - 1, column + 1):
            is_street = 0 <= beside < len(roles) and roles[beside].field is Field.ADDRESS
            if is_street and not mostly(table.values(beside), re.compile(r"\d").search):
                roles[column] = Role(Field.HOUSE_NUMBER, roles[beside].end)
                break


def _drop_rivals(table: Table, kind: Kind, roles: list[Role], ranks: list[int]) -> None:
    """Of two columns with one role the better named keeps it. A tie is left to be reported."""
    best: dict[Role, tuple[bool, int]] = {}
    merits = [(not table.values(column), rank) for column, rank in enumerate(ranks)]
    for role, merit in zip(roles, merits, strict=True):
        best[role] = min(best.get(role, merit), merit)
    for column, role in enumerate(roles):
        if role.field not in REPEATABLE and merits[column] != best[role]:
            roles[column] = spare_role(kind)
        if table.headings[column] in _GENERATED and roles[column] == spare_role(kind):
            roles[column] = Role(Field.IGNORED)
        if not table.headings[column] and not table.values(column):
            roles[column] = Role(Field.IGNORED)


def _drop_repeated_geometry(table: Table, roles: list[Role]) -> None:
    """A GIS keeps the columns that it made the geometry from."""
    ends = {role.end for role in roles if role.field is Field.LATITUDE}
    for column, role in enumerate(roles):
        if role.field is not Field.POSITION or not ends:
            continue
        repeated = any(
            _same_latitudes(table, column, roles.index(Role(Field.LATITUDE, end))) for end in ends
        )
        if repeated and (role.end in ends or role.end is None):
            roles[column] = Role(Field.IGNORED)


def _same_latitudes(table: Table, positions: int, latitudes: int) -> bool:
    try:
        return all(
            abs(parse_pair(row.cell(positions)).lat - parse_angle(row.cell(latitudes), "latitude"))
            < 1e-5
            for row in table.rows
            if row.cell(positions)
        )
    except InputError:
        return False


def _name_by_customer(table: Table, roles: list[Role]) -> None:
    """Without an id, the customer's name serves as one if no two are alike."""
    if Role(Field.NAME) in roles:
        return
    for column, heading in enumerate(table.headings):
        names = {row.cell(column) for row in table.rows} - {""}
        if phrase_of(heading) in known.NAME_WORDS and len(names) == len(table.rows):
            roles[column] = Role(Field.NAME)
            return


def _plain_count(roles: list[Role]) -> None:
    """A quantity with no other size beside it is simply the size."""
    amounts = [at for at, role in enumerate(roles) if role.field is Field.AMOUNT]
    if len(amounts) == 1 and roles[amounts[0]].measure == "count":
        roles[amounts[0]] = Role(Field.AMOUNT, measure=ANY_MEASURE)


def _number_ends(table: Table, roles: list[Role]) -> list[str]:
    """In `lat1, lon1, lat2, lon2` the first pair is the pickup. Returns a doubt that says so."""
    axes = [
        [at for at, role in enumerate(roles) if role == Role(field)]
        for field in (Field.LATITUDE, Field.LONGITUDE)
    ]
    stems = [{phrase_of(table.headings[at]).strip("012") for at in pair} for pair in axes]
    is_twice = [*map(len, axes), *map(len, stems)] == [2, 2, 1, 1]
    if not is_twice or any(role.end for role in roles if role.field in PLACE_FIELDS):
        return []
    for pair in axes:
        for at, end in zip(pair, End, strict=True):
            roles[at] = roles[at]._replace(end=end)
    return [f"{table.source}: of the two positions in a row, the first is taken to be the pickup."]


def _give_ends(table: Table, roles: list[Role]) -> list[str]:
    """Settle which end a plain `Address` or `Lat` is about when other columns name theirs."""
    doubts = []
    for group in (COORDINATES, (Field.ADDRESS,)):
        named = {role.end for role in roles if role.field in group and role.end}
        placed = {role.end for role in roles if role.field in PLACE_FIELDS and role.end}
        plain = [at for at, role in enumerate(roles) if role.field in group and not role.end]
        if not plain or not placed or Role(Field.STOP_TYPE) in roles:
            continue
        if group != COORDINATES and all(re.search(r"\d", table.headings[at]) for at in plain):
            continue  # "Address line 2" continues whichever address there is.
        if _never_together(table, roles, plain):
            continue  # Some rows are one stop, and the others a pickup and a delivery.
        free = [end for end in (End.DELIVERY, End.PICKUP) if end not in named]
        names = " and ".join(map(table.column_name, plain))
        for at in plain:
            roles[at] = roles[at]._replace(end=free[0]) if free else Role(Field.NOTE)
        if free and (free[0] is End.PICKUP or placed != {End.DELIVERY}):
            doubts.append(f"{table.source}: {names} taken to be the {free[0]}.")
    # A plain town or postcode goes with the address that stands before it.
    end = next((role.end for role in roles if role.field is Field.ADDRESS), None)
    for at, role in enumerate(roles):
        if role.field is Field.ADDRESS:
            end = role.end or end
        is_free = role.field is Field.ADDRESS or role._replace(end=end) not in roles
        if role.field in ADDRESS_PARTS and not role.end and is_free:
            roles[at] = role._replace(end=end)
    return doubts


def _never_together(table: Table, roles: list[Role], plain: list[int]) -> bool:
    named = [at for at, role in enumerate(roles) if role.field in PLACE_FIELDS and role.end]
    has_both_ends = len({roles[at].end for at in named}) == len(End)
    return has_both_ends and not any(
        any(map(row.cell, plain)) and any(map(row.cell, named)) for row in table.rows
    )


def _roles_by_values(table: Table, kind: Kind) -> list[Role]:
    """Only the place is guessed. Unless one column or pair is plainly it, all are left out."""
    filled = [column for column in range(len(table.headings)) if table.values(column)]
    places = {} if kind is Kind.TRUCKS else _place_columns(table, filled)
    rest = spare_role(kind) if places else Role(Field.IGNORED)
    return [
        Role(places[column]) if column in places else rest for column in range(len(table.headings))
    ]


def _place_columns(table: Table, filled: list[int]) -> dict[int, Field]:
    def holding(pattern: re.Pattern[str]) -> list[int]:
        # Headings in a language that we lack must not pass for a first row.
        return [
            at
            for at in filled
            if pattern.search(table.rows[0].cell(at)) and mostly(table.values(at), pattern.search)
        ]

    angles = [at for at in filled if mostly(table.values(at), _FINE_ANGLE.fullmatch)]
    if angles:
        is_pair = len(filled) == len(angles) == 2
        return {angles[0]: Field.LATITUDE, angles[1]: Field.LONGITUDE} if is_pair else {}
    if len(filled) == 1:
        is_position = mostly(table.values(filled[0]), looks_like_position)
        return {filled[0]: Field.POSITION if is_position else Field.ADDRESS}
    streets = holding(_STREET_AND_NUMBER)
    if len(streets) != 1:
        return {}
    places = {streets[0]: Field.ADDRESS}
    for column, (field, pattern) in enumerate(_ORDER_OF_WRITING, streets[0] + 1):
        if column not in filled or not mostly(table.values(column), pattern.fullmatch):
            break
        places[column] = field
    # A figure that no town follows may as well be a weight or an id.
    return places if len(places) == 3 else {streets[0]: Field.ADDRESS}
