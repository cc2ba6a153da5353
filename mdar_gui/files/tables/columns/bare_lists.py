"""Finds the place in a table that has no headings."""

import re

from mdar_gui.files.tables.columns.contents import FINE_ANGLE, STREET_AND_NUMBER, Contents
from mdar_gui.files.tables.columns.roles import Field
from mdar_gui.files.tables.values.positions import looks_like_position

_ORDER_OF_WRITING = (
    (Field.POSTCODE, re.compile(r"\d{4,5}(-\d{3,4})?")),
    (Field.TOWN, re.compile(r"\D{2,}")),
)


def place_columns(columns: list[Contents]) -> dict[int, Field]:
    """The one column or pair that is plainly the place, with its postcode and town; else none."""
    filled = {at: column for at, column in enumerate(columns) if column.values}
    angles = [at for at, column in filled.items() if column.mostly(FINE_ANGLE.fullmatch)]
    if angles:
        is_pair = len(filled) == len(angles) == 2
        return {angles[0]: Field.LATITUDE, angles[1]: Field.LONGITUDE} if is_pair else {}
    if len(filled) == 1:
        ((at, only),) = filled.items()
        return {at: Field.POSITION if only.mostly(looks_like_position) else Field.ADDRESS}
    # Headings in a language that we lack must not pass for a first row.
    streets = [
        at
        for at, column in filled.items()
        if STREET_AND_NUMBER.search(column.cells[0]) and column.mostly(STREET_AND_NUMBER.search)
    ]
    if len(streets) != 1:
        return {}
    places = {streets[0]: Field.ADDRESS}
    for at, (field, pattern) in enumerate(_ORDER_OF_WRITING, streets[0] + 1):
        if at not in filled or not filled[at].mostly(pattern.fullmatch):
            break
        places[at] = field
    # A figure that no town follows may as well be a weight or an id.
    return places if len(places) == 3 else {streets[0]: Field.ADDRESS}
