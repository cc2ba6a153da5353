"""Refuses a layout by which no row could be read."""

from mdar_gui.files.tables.columns.faults import Fault, TableError
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.heading import senses_of
from mdar_gui.files.tables.columns.layout import Layout
from mdar_gui.files.tables.columns.roles import (
    ANY_MEASURE,
    COUNT,
    DURATION,
    PLACE_FIELDS,
    REPEATABLE,
    SPARE_FIELDS,
    STAY_FIELDS,
    Field,
    Kind,
)

_ESSENTIAL_FIELDS = {
    Kind.PARCELS: PLACE_FIELDS,
    Kind.DEPOTS: PLACE_FIELDS,
    Kind.TRUCKS: (Field.NAME, Field.DRIVER, Field.DEPOT, Field.AMOUNT, Field.TRUCK_COUNT),
}
_EXAMPLE_HEADINGS = {
    Kind.PARCELS: "id, pickup_lat, pickup_lon, delivery_lat, delivery_lon or delivery_address",
    Kind.DEPOTS: "name, lat, lon or address, trucks, capacity",
    Kind.TRUCKS: "name, depot, capacity",
}


def check_layout(table: Table, layout: Layout) -> None:
    """Refuse a layout that has no place to go to, or a role twice."""
    if not table.rows:
        raise TableError(table, Fault(f"There are headings but no {layout.kind}."))
    roles = layout.roles
    for column, role in enumerate(roles):
        if role.field in SPARE_FIELDS:
            continue
        twins = [at for at, other in enumerate(roles) if other[:3] == role[:3]]
        same_heading = [at for at in twins if table.headings[at] == table.headings[column] != ""]
        numbers = {sense.ordinal for at in twins for sense in senses_of(table.headings[at])}
        adds_up = role.measure == COUNT and len(numbers) == len(twins)  # "Item 2 quantity"
        rivals = same_heading if role.field in REPEATABLE or adds_up else twins
        if len(rivals) > 1:
            cause = f"Both hold the {role.label(layout.kind).lower()}; say what each is."
            raise TableError(table, Fault(cause, columns=tuple(rivals[:2])))
        other = {Field.LATITUDE: Field.LONGITUDE, Field.LONGITUDE: Field.LATITUDE}.get(role.field)
        if other and role._replace(field=other) not in roles:
            cause = f"There is no {role._replace(field=other).label(layout.kind).lower()} column."
            raise TableError(table, Fault(cause, columns=(column,)))
        if role.field is Field.UNIT and not _has_figures(layout, role.measure):
            raise TableError(table, Fault("No column has figures in this unit.", columns=(column,)))
    needed = _ESSENTIAL_FIELDS[layout.kind]
    if not any(role.field in needed for role in roles):
        raise TableError(table, Fault(_nothing_to_read(table, layout.kind)))


def _has_figures(layout: Layout, measure: str) -> bool:
    if measure == DURATION:
        return any(role.field in STAY_FIELDS for role in layout.roles)
    names = (measure, ANY_MEASURE) if measure == COUNT else (measure,)
    return any(role.field is not Field.UNIT and role.measure in names for role in layout.roles)


def _nothing_to_read(table: Table, kind: Kind) -> str:
    example = _EXAMPLE_HEADINGS[kind]
    if table.header_row is None:
        return f"No row of known headings was found; {kind} need headings such as {example}."
    missing = (
        "a truck's name, depot or capacity" if kind is Kind.TRUCKS else "a position or address"
    )
    return f"No column holds {missing}; {kind} need headings such as {example}."
