"""Tells real rows from the sums and remarks among them, and from rows whose cells have slipped."""

import re
from collections.abc import Callable

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.heading import phrase_of
from mdar_gui.files.tables.columns.layout import Layout
from mdar_gui.files.tables.columns.roles import PLACE_FIELDS, SPARE_FIELDS, Field, Kind
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import parse_number
from mdar_gui.model.errors import InputError

_WIDE = 12


class RowScreen:
    def __init__(self, table: Table, layout: Layout, warn: Callable[[Row, str], None]) -> None:
        self._table, self._layout, self._warn = table, layout, warn
        header = next((row for row in table.sheet.rows if row.number == table.header_row), None)
        self._width = len(header.cells) if header and table.sheet.separator else None
        self._widths = {len(row.cells) for row in table.rows}

    def admits(self, row: Row) -> bool:
        """Whether to read the row. One that is skipped gets a warning."""
        first = next(cell for cell in row.cells if cell)
        if len(first) < 20 and phrase_of(first) in known.TOTAL_WORDS and self._is_sum(row, first):
            self._warn(row, "This looks like a sum and is skipped.")
            return False
        if row.filled == 1 and len(self._table.headings) > 2 and not self._stands_alone(row, first):
            self._warn(row, "Only one cell is filled, so this is skipped as a remark.")
            return False
        if self._is_footer(row):
            self._warn(row, "This looks like a footer and is skipped.")
            return False
        if self._width:
            self._check_width(row, self._width)
        return True

    def _is_sum(self, row: Row, label: str) -> bool:
        """A customer may be called Total, but has a place that is not the sum of all the others."""
        for column, role in enumerate(self._layout.roles):
            is_place = role.field in PLACE_FIELDS or role.field is Field.DEPOT
            if is_place and row.cell(column) not in ("", label):
                try:
                    stated = parse_number(row.cell(column))
                    above = [other for other in self._table.rows if other.number < row.number]
                    total = sum(parse_number(other.cell(column) or "0") for other in above)
                except InputError:
                    return False
                return len(above) > 1 and abs(total - stated) < 0.01
        return True

    def _is_footer(self, row: Row) -> bool:
        """A few words under a wide export, as `3,record(s) downloaded`."""
        if row.filled > 2 or len(self._table.headings) < _WIDE or row not in self._table.rows[-3:]:
            return False
        return all(
            role.field in SPARE_FIELDS or (role.field is Field.NAME and not re.search(r"\d", cell))
            for role, cell in zip(self._layout.roles, row.cells, strict=False)
            if cell
        )

    def _stands_alone(self, row: Row, cell: str) -> bool:
        """Whether this one cell is enough to make a parcel, depot or truck."""
        field = self._layout.roles[row.cells.index(cell)].field
        if self._layout.kind is Kind.TRUCKS:
            return len(row.cells) > 1 and field is Field.NAME
        return field in PLACE_FIELDS and (len(row.cells) > 1 or field is Field.ADDRESS)

    def _check_width(self, row: Row, width: int) -> None:
        """A stray separator moves every later cell into the wrong column."""
        if any(row.cells[width:]) or (len(row.cells) > width and width in self._widths):
            raise RowError(
                f"There are {len(row.cells)} cells under {width} headings; a cell that holds the "
                "separator needs quotation marks around it.",
                row.number,
            )
        if any(self._table.headings[len(row.cells) :]):
            self._warn(row, "There are fewer cells than headings; the last are taken as empty.")
