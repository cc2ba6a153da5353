"""A row's position or address, with an eye for swapped latitude and longitude."""

import re

from mdar_gui.files.tables.columns.faults import Fault, RowError, TableError
from mdar_gui.files.tables.columns.heading import phrase_of
from mdar_gui.files.tables.columns.roles import End, Field
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.positions import (
    looks_like_position,
    on_earth,
    parse_angle,
    parse_pair,
)
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box, Position
from mdar_gui.model.scenario import Site

_MARGIN = 0.3  # Degrees around the map in which a stop is far off, but not swapped.


class SiteReader:
    """`area` is where the day's stops are expected, if that is known."""

    def __init__(self, cells: Cells, area: Box | None) -> None:
        self._cells = cells
        self._area = area and Box(
            area.west - _MARGIN, area.south - _MARGIN, area.east + _MARGIN, area.north + _MARGIN
        )
        self._count = 0
        self.swapped: list[Fault] = []

    def read(self, row: Row, *ends: End | None) -> Site | None:
        """The site in the columns of these ends, or None if they are empty."""
        cells = self._cells
        found = self._two_cells(row, ends)
        lines: list[str] = []
        places = cells.filled(row, Field.POSITION, *ends) + cells.filled(row, Field.ADDRESS, *ends)
        for column in places:
            text, is_position = row.cell(column), cells.layout.roles[column].field is Field.POSITION
            if (looks_like_position(text) and (is_position or len(places) == 1)) or (
                is_position and not re.search(r"[^\W\d]{3}", text)
            ):
                found.append((self._one_cell(row, column), (column,)))
            else:
                line = ", ".join(" ".join(part.split()) for part in text.splitlines())
                # Shops export the whole street address, and then each of its lines again.
                if f", {line}," not in f", {', '.join(lines)},":
                    lines = [*(own for own in lines if f", {own}," not in f", {line},"), line]
        if len({(round(at.lat, 4), round(at.lon, 4)) for at, _ in found}) > 1:
            columns = (found[0][1][0], found[1][1][0])
            raise RowError("These give two different positions for one stop.", row.number, *columns)
        position = self._checked(row, *found[0]) if found else None
        address = self._address(row, lines, ends)
        return Site(position, address) if position or address else None

    def check_for_swaps(self) -> None:
        """Refuse a table that is swapped throughout. A few such rows only get a warning."""
        if len(self.swapped) > self._count / 2:
            first = self.swapped[0]
            cause = (
                "Latitude and longitude are swapped in this table: its positions lie far from the "
                "day's area, and inside it once exchanged."
            )
            raise TableError(self._cells.table, first._replace(cause=cause))

    def _two_cells(
        self, row: Row, ends: tuple[End | None, ...]
    ) -> list[tuple[Position, tuple[int, ...]]]:
        cells, found = self._cells, []
        for end in ends:
            columns = (*cells.columns(Field.LATITUDE, end), *cells.columns(Field.LONGITUDE, end))
            empty = [column for column in columns if not cells.text(row, column)]
            if len(empty) == 1:
                raise RowError("Half of the position is missing.", row.number, empty[0])
            if columns and not empty:
                found.append((self._angles(row, *columns), columns))
        return found

    def _angles(self, row: Row, north: int, east: int) -> Position:
        cells = self._cells
        if re.search("[EW]", row.cell(north)) and re.search("[NS]", row.cell(east)):
            north, east = east, north  # The letters leave no doubt.
        return Position(
            cells.parse(row, north, lambda text: parse_angle(text, "latitude")),
            cells.parse(row, east, lambda text: parse_angle(text, "longitude")),
        )

    def _one_cell(self, row: Row, column: int) -> Position:
        position = self._cells.parse(row, column, parse_pair)
        heading = phrase_of(self._cells.table.headings[column])
        if re.search("(lon|lng|long|longitude)lat", heading) and not re.search(
            "[A-Za-z]", row.cell(column)
        ):
            return Position(position.lon, position.lat)
        return position

    def _checked(self, row: Row, position: Position, columns: tuple[int, ...]) -> Position:
        self._count += 1
        turned = Position(position.lon, position.lat)
        if self._area:
            swapped = self._area.contains(turned) and not self._area.contains(position)
        else:
            swapped = abs(turned.lat) <= 90 < abs(position.lat) <= 180
        if self._cells.layout.swap and (swapped or not self._area):
            position = turned
        elif swapped and abs(position.lat) <= 90:
            cause = "Latitude and longitude look swapped."
            self.swapped.append(Fault(cause, row.number, columns, swapped=True))
            self._cells.warn(row, cause, columns[0])
        try:
            return on_earth(position)
        except InputError as error:
            raise RowError(str(error), row.number, *columns, swapped=swapped) from error

    def _address(self, row: Row, lines: list[str], ends: tuple[End | None, ...]) -> str:
        number, suffix, postcode, town = (
            self._cells.first(row, field, *ends)
            for field in (Field.HOUSE_NUMBER, Field.HOUSE_SUFFIX, Field.POSTCODE, Field.TOWN)
        )
        if lines:
            lines = [_with_suffix(f"{lines[0]} {number}".rstrip(), suffix), *lines[1:]]
        elif number or suffix:
            columns = self._cells.filled(row, Field.HOUSE_NUMBER, *ends)
            self._cells.warn(row, "There is a house number but no street.", *columns[:1])
        return ", ".join(filter(None, [*lines, f"{postcode} {town}".strip()]))


def _with_suffix(street: str, suffix: str) -> str:
    """`57a`, `12-2`, `12 bis` or `12 1/2`."""
    if (len(suffix) == 1 and suffix.isalpha()) or suffix[:1] in ("", "-", "/"):
        return street + suffix
    return f"{street}{'-' if suffix.isdecimal() else ' '}{suffix}"
