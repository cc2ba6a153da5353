"""Example tables for a planner to fill in."""

import csv
import io
from pathlib import Path

from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.folders import resource
from mdar_gui.model.errors import InputError


def save_template(kind: Kind | str, path: Path) -> None:
    """Write the table for `parcels`, `depots` or `trucks`: a workbook if `path` ends in .xlsx."""
    text = resource("templates", f"{Kind(kind)}.csv").read_text(encoding="utf-8")
    is_workbook = path.suffix.lower() == ".xlsx"
    # Excel takes a CSV file for UTF-8 only if it starts with the byte-order mark.
    data = _workbook(text, Kind(kind)) if is_workbook else text.encode("utf-8-sig")
    try:
        path.write_bytes(data)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from error


def _workbook(text: str, kind: Kind) -> bytes:
    """Every column is formatted as text, so that Excel leaves `0003` and `9-12` as typed."""
    import xlsxwriter

    rows = list(csv.reader(io.StringIO(text)))
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet(kind.capitalize())
        as_typed = book.add_format({"num_format": "@"})
        for index, column in enumerate(zip(*rows, strict=True)):
            sheet.set_column(index, index, max(map(len, column)) + 3, as_typed)
        sheet.write_row(0, 0, rows[0], book.add_format({"bold": True}))
        for number, row in enumerate(rows[1:], 1):
            sheet.write_row(number, 0, row, as_typed)
        sheet.ignore_errors({"number_stored_as_text": "A1:Z20000"})
        sheet.freeze_panes(1, 0)
    return file.getvalue()
