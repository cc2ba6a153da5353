"""A row's time windows, from one cell or from a pair of cells."""

import datetime
import re
from itertools import zip_longest

from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.headings import time_unit
from mdar_gui.files.tables.columns.roles import End, Field
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.files.tables.values.times import (
    DATE,
    HOUR,
    parse_clock,
    parse_duration,
    parse_windows,
    window_between,
)
from mdar_gui.model.clock import DAY, Seconds, Window, merge_windows
from mdar_gui.model.errors import InputError


class WindowReader:
    """Times that carry dates count from the earliest date in the table."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        bounds = (Field.OPENS, Field.CLOSES)
        columns = [at for at, role in enumerate(cells.layout.roles) if role.field in bounds]
        texts = (text for column in columns for text in cells.table.values(column))
        self._first_date = min(
            (found[1] for text in texts if (found := DATE.match(text))), default=""
        )
        self._units = {column: time_unit(cells.table.headings[column]) for column in columns}

    def read(self, row: Row, *ends: End | None) -> tuple[Window, ...]:
        cells, windows = self._cells, list[Window]()
        for column in cells.filled(row, Field.WINDOW, *ends):
            windows += cells.parse(row, column, parse_windows)
        pairs = zip_longest(cells.columns(Field.OPENS, *ends), cells.columns(Field.CLOSES, *ends))
        for pair in pairs:
            opens, closes = (self._clock(row, column) for column in pair)
            if opens is None and closes is None:
                continue
            try:
                windows.append(window_between(opens, closes))
            except InputError as error:
                raise RowError(str(error), row.number, *pair) from error
        return merge_windows(windows)

    def _clock(self, row: Row, column: int | None) -> Seconds | None:
        if column is None or not (text := self._cells.text(row, column)):
            return None
        unit = self._units[column]
        if unit and unit < HOUR and re.fullmatch(r"\d+", text):  # Counted from midnight.
            return self._cells.parse(row, column, lambda text: parse_duration(text, unit=unit))
        if re.fullmatch(r"\d{3,}", text):
            self._doubt_bare_figure(row, column, text)
        time = self._cells.parse(row, column, parse_clock)
        date = DATE.match(text)
        if not date or date[1] == self._first_date:
            return time
        if not _is_next_day(self._first_date, date[1]):
            cause = f"{quoted(text)} is not on {self._first_date}; a table holds one day."
            raise RowError(cause, row.number, column)
        self._cells.warn(row, f"The time is on the day after {self._first_date}.", column)
        return time + DAY

    def _doubt_bare_figure(self, row: Row, column: int, text: str) -> None:
        """540 is 5:40 to a dispatcher, and 9:00 to a program that counts minutes."""
        advice = "if it counts from midnight, put (min) or (s) in the heading"
        if len(text) > 4 or int(text[-2:]) >= 60 or int(text) > 2400:
            raise RowError(f"{quoted(text)} is not a time of day; {advice}.", row.number, column)
        if text[0] != "0":
            self._cells.warn(row, f"A figure such as 930 is read as 9:30; {advice}.", column)


def _is_next_day(first: str, second: str) -> bool:
    """Only year-first dates can be compared without guessing which number is the month."""
    try:
        return (datetime.date.fromisoformat(second) - datetime.date.fromisoformat(first)).days == 1
    except ValueError:
        return False
