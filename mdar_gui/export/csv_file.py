"""CSV that is safe to open in a spreadsheet and still plain for scripts."""

import re
from collections.abc import Sequence

from mdar_gui.export.tables import Cell, ExportTable, plain

# Spreadsheets run a cell that starts with one of these signs, or with its full-width twin.
# Apostrophes before the sign count too, so that a script can always tell which one is ours.
_FORMULA = re.compile(r"'*[\s=+\-@＝＋－＠]")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def csv_bytes(table: ExportTable) -> bytes:
    """UTF-8 with a byte order mark, without which Excel misreads accents."""
    rows: list[Sequence[Cell]] = [table.columns, *table.rows]
    lines = (",".join(map(_field, row)) + "\r\n" for row in rows)
    return "".join(lines).encode("utf-8-sig")


def _field(cell: Cell) -> str:
    # Not the csv module: it cannot quote just the fields with a tab or a semicolon, at which
    # spreadsheets may also split.
    value = plain(cell)
    if not isinstance(value, str):
        return "" if value is None else f"{value:.15g}"
    if _FORMULA.match(value):
        value = "'" + value
    return '"' + value.replace('"', '""') + '"' if _NEEDS_QUOTES.search(value) else value
