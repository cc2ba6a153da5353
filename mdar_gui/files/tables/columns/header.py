"""Finds the row of headings among title rows, and so turns a sheet into a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from mdar_gui.files.tables.columns.heading import heading_words, phrase_of, senses_of, terms_in
from mdar_gui.files.tables.columns.patterns import LIKELY, guesses_for
from mdar_gui.files.tables.columns.roles import STOP_FIELDS, Field, Kind
from mdar_gui.files.tables.columns.terms import DELIVERY_SIDE, FOR_PEOPLE, PICKUP_SIDE, Term
from mdar_gui.files.tables.sheet import Row, Sheet, cell_text
from mdar_gui.files.tables.values.amounts import LOAD_UNITS
from mdar_gui.files.tables.values.driving import DISTANCE_UNITS
from mdar_gui.files.tables.values.times import TIME_UNITS

SEARCHED_ROWS = 40


@dataclass(frozen=True)
class Table:
    """A sheet's rows under their headings. Without `header_row`, every heading is empty."""

    sheet: Sheet
    header_row: int | None
    headings: tuple[str, ...]
    rows: tuple[Row, ...]

    @property
    def source(self) -> str:
        return self.sheet.source

    def values(self, column: int) -> list[str]:
        """The filled cells of one column."""
        return [cell for row in self.rows if (cell := row.cell(column))]

    def with_cell(self, number: int, column: int, text: str) -> "Table":
        """The table with the cell in the row of this number retyped. A row left empty goes."""

        def retyped(rows: tuple[Row, ...]) -> tuple[Row, ...]:
            changed = (_with_cell(r, column, text) if r.number == number else r for r in rows)
            return tuple(row for row in changed if row.filled)

        sheet = replace(self.sheet, rows=retyped(self.sheet.rows))
        return replace(self, sheet=sheet, rows=retyped(self.rows))

    def column_name(self, column: int) -> str:
        """How a message names a column: by its heading, else by its letter."""
        heading = " ".join(self.headings[column].split())
        return f'"{heading[:60]}"' if heading else column_letter(column)


def _with_cell(row: Row, column: int, text: str) -> Row:
    cells = [*row.cells, *[""] * (column + 1 - len(row.cells))]
    cells[column] = cell_text(text)
    return Row(row.number, tuple(cells))


def column_letter(column: int) -> str:
    first, last = divmod(column, 26)
    return (chr(ord("A") + first - 1) if first else "") + chr(ord("A") + last)


def known_headings(row: Row) -> int:
    """How many of a row's cells are headings that we know."""
    return sum(_is_heading(cell) for cell in row.cells if cell)


def _is_heading(cell: str) -> bool:
    if re.search(r"\d{3}|\d[^\w&]\d|[,;|\t]", cell):  # A separator joins two headings.
        return False
    if len(cell.split()) > 1 and len(cell.split()[-1]) == 1 and cell[-1].isupper():
        return bool(re.search(r"\b[XY]$", cell))  # "Customer A" is a customer.
    return any(plain_fields(cell, kind) for kind in Kind) or (
        bool(terms_in(cell) & FOR_PEOPLE) and len(heading_words(cell)) < 3
    )


def plain_fields(heading: str, kind: Kind) -> list[Field]:
    """What a heading of known words is likely to mean, the likeliest first."""
    guesses = guesses_for(heading, kind)
    return [guess.field for guess in guesses if guess.score > LIKELY and not guess.sense.unknown]


def find_table(sheet: Sheet) -> Table:
    """The table under the row that looks most like headings."""
    first_rows = sheet.rows[:SEARCHED_ROWS]
    if first_rows[0].number == 0:  # Features and data frames bring their own headings.
        return table_under(sheet, 0)
    header = likeliest_header(first_rows)
    return table_under(sheet, header.number if header else None)


def likeliest_header(rows: Sequence[Row]) -> Row | None:
    widest = max((row.filled for row in rows), default=0)
    best = max(rows, key=lambda row: _heading_score(row, widest), default=None)
    return best if best and _heading_score(best, widest) > 0 else None


def data_above(table: Table) -> list[int]:
    """The rows over the headings that look like data, as when a sort has moved the headings."""
    width = sum(map(bool, table.headings))
    return [
        row.number
        for row in table.sheet.rows[:SEARCHED_ROWS]
        if row.number < (table.header_row or 0) and row.filled > 0.6 * width
        if re.search(r"\d", "".join(row.cells))
    ]


def _heading_score(row: Row, widest: int) -> float:
    """A row of data can hold words such as "Depot 1" or "Pickup", but it holds numbers too."""
    figures = sum(bool(re.fullmatch(r"[\W\d]*\d[\W\d]*", cell)) for cell in row.cells)
    numbered = sum(bool(re.search(r"\d", cell)) and _is_heading(cell) for cell in row.cells)
    letters = sum(len(cell) == 1 and _is_heading(cell) for cell in row.cells)
    score = known_headings(row) - numbered * 0.75 - letters * 0.5 - figures
    return score if score >= 2 or (score > 0.5 and row.filled > widest / 2) else 0


def table_under(sheet: Sheet, header_row: int | None) -> Table:
    """The table whose headings are in the row with this number, or that has none."""
    at = next((at for at, row in enumerate(sheet.rows) if row.number == header_row), None)
    headings = sheet.rows[at].cells if at is not None else ()
    rows = sheet.rows[at + 1 :] if at is not None else sheet.rows
    # Printed reports repeat their headings on every page.
    rows = tuple(row for row in rows if row.cells != headings)
    filled = (column for row in rows for column, cell in enumerate(row.cells) if cell)
    named = (column for column, cell in enumerate(headings) if cell)
    width = max(max(filled, default=-1), max(named, default=-1)) + 1
    headings = (*headings, *[""] * width)[:width]
    if at:
        headings = _with_groups(headings, sheet.rows[at - 1])
    if at is not None and rows and _is_units(rows[0]):
        units = (rows[0].cell(column).strip("-()[]") for column in range(width))
        pairs = zip(headings, units, strict=True)
        headings, rows = tuple(f"{h} ({unit})" if unit else h for h, unit in pairs), rows[1:]
    return Table(sheet, None if at is None else header_row, headings, rows)


def _is_units(row: Row) -> bool:
    """Whether a row under the headings only gives their units."""
    units = {*LOAD_UNITS, *TIME_UNITS, *DISTANCE_UNITS, "", "o", "deg", "degrees", "hhmm", "pcs"}
    return all(len(cell) < 12 and phrase_of(cell) in units for cell in row.cells)


def _with_groups(headings: tuple[str, ...], above: Row) -> tuple[str, ...]:
    """Headings in two rows, such as "Pickup" over both "Lat" and "Lon", as one."""
    groups = [sense.terms for cell in above.cells for sense in senses_of(cell) if not sense.unknown]
    sides = (PICKUP_SIDE | Term.FROM, DELIVERY_SIDE | Term.TO)
    if not all(any(terms and terms in side for terms in groups) for side in sides):
        return headings
    joined, group, seen = [], "", set[str]()
    for column, heading in enumerate(headings):
        if above.cell(column) and above.cell(column) != group:
            group, seen = above.cell(column), set()
        if plain_fields(heading, Kind.PARCELS)[:1] == [Field.AMOUNT]:
            group = ""  # The parcel's own columns begin here.
        fields = plain_fields(f"{group} {heading}", Kind.PARCELS)
        belongs = set(fields) & set(STOP_FIELDS) and heading not in seen
        joined.append(f"{group} {heading}".strip() if belongs else heading or above.cell(column))
        seen.add(heading)
    return tuple(joined)
