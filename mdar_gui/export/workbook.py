"""The whole day as one Excel workbook. Text is stored as text, so nothing in it can run."""

from collections.abc import Mapping, Sequence
from io import BytesIO
from typing import Any

import xlsxwriter

from mdar_gui.export.tables import Cell, Clock, ExportTable, Money, plain
from mdar_gui.model.clock import DAY, clock_text
from mdar_gui.model.monitor import Monitor

_WIDEST_COLUMN = 60
_ROWS_TO_MEASURE = 300


def workbook_bytes(
    summary: Sequence[str], sheets: Mapping[str, ExportTable], monitor: Monitor
) -> bytes:
    """A sheet of sentences, then a sheet with filters for each table."""
    content = BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    cells = _CellWriter(book)
    first = book.add_worksheet("Summary")
    first.hide_gridlines(2)
    first.set_column(0, 0, 100)
    for row, sentence in enumerate(summary):
        cells.text(first, row, 0, sentence, cells.title if row == 0 else cells.prose)
    for name, table in sheets.items():
        _fill(book.add_worksheet(name), table, cells, monitor)
    book.close()
    return content.getvalue()


class _CellWriter:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._clocks: dict[int, Any] = {}
        self.title = book.add_format({"bold": True, "font_size": 14})
        self.prose = book.add_format({"text_wrap": True})
        self.heading = book.add_format({"bold": True, "bg_color": "#E8EDF2", "num_format": "@"})
        self._money = book.add_format({"num_format": "#,##0.00"})
        self._text = book.add_format({"num_format": "@"})  # Stays text even when it is edited.

    def cell(self, sheet: Any, row: int, column: int, cell: Cell) -> None:
        if isinstance(cell, Clock):
            sheet.write_number(row, column, cell.time / DAY, self._clock(cell.time // DAY))
        elif isinstance(cell, Money):
            sheet.write_number(row, column, plain(cell), self._money)
        elif isinstance(cell, int | float):
            sheet.write_number(row, column, cell)
        elif cell:
            self.text(sheet, row, column, cell, self._text)

    def text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        text = str(plain(text))
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own markup and store it unescaped.
            sheet.write_rich_string(row, column, text[0], self._text, text[1:], style)
        else:
            sheet.write_string(row, column, text, style)

    def _clock(self, days: int) -> Any:
        """A real time that shows as `01:00:00 (+1 day)` past midnight."""
        if days not in self._clocks:
            later = clock_text(days * DAY).removeprefix("00:00")
            pattern = f'hh:mm:ss"{later}"' if later else "hh:mm:ss"
            self._clocks[days] = self._book.add_format({"num_format": pattern, "align": "left"})
        return self._clocks[days]


def _fill(sheet: Any, table: ExportTable, cells: _CellWriter, monitor: Monitor) -> None:
    sample = table.rows[:: len(table.rows) // _ROWS_TO_MEASURE + 1]
    for column, name in enumerate(table.columns):
        cells.text(sheet, 0, column, name, cells.heading)
        longest = max((len(str(plain(row[column]))) for row in sample), default=0)
        sheet.set_column(column, column, min(max(longest + 2, len(name) + 4), _WIDEST_COLUMN))
    for number, row in enumerate(table.rows, 1):
        monitor.check()
        for column, cell in enumerate(row):
            cells.cell(sheet, number, column, cell)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
