"""A row's time windows on the day that is planned, and whether the row is for that day at all."""

import contextlib
import datetime
from collections import Counter
from functools import cache

from mdar_gui.files.tables.columns.faults import Fault, Question, RowError, TableError
from mdar_gui.files.tables.columns.roles import TIME_FIELDS, End, Field
from mdar_gui.files.tables.rows.calendar import (
    CalendarDay,
    RowTimes,
    dates_of,
    day_on,
    is_month_first,
    rows_by_date,
    times_of,
    usual_weekday,
)
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.rows.time_cells import Condition, TimeCells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.dates import EVERY_DAY, DateStyle, weekday_name
from mdar_gui.model.clock import DAY, Seconds, Window, common_windows, merge_windows

_LISTED_DATES = 5


class WindowReader:
    """Reads for the `wanted` date, or else for the one that most rows have, if any has one.

    `dates` tells how many rows are for each. `last_shift_end` is the fleet's, if it has one.
    """

    def __init__(
        self,
        cells: Cells,
        wanted: datetime.date | None = None,
        last_shift_end: Seconds | None = None,
    ) -> None:
        self._cells = cells
        roles = enumerate(cells.layout.roles)
        columns = [at for at, role in roles if role.field in (*TIME_FIELDS, Field.DATE)]
        texts = list(dict.fromkeys(text for at in columns for text in cells.table.values(at)))
        month_first, is_guess = is_month_first(texts, wanted)
        self._times = TimeCells(cells, DateStyle(month_first, wanted))
        self._row_times = cache(self._find_row_times)
        rows = self._all_times(columns)
        days = rows_by_date(rows, last_shift_end)
        self.dates = {day.date: count for day, count in sorted(days.items()) if day.date}
        if wanted:
            self._day = day_on(wanted, rows, last_shift_end)
            self._check_wanted(rows)
        else:
            self._day = next(iter(days), None) or CalendarDay(None, usual_weekday(rows))
            self._ask_about_day(rows)
        if is_guess:
            order = "month" if month_first else "day"
            cells.remark(f"Dates such as 02/03/2026 are read with the {order} first.")

    @property
    def date(self) -> datetime.date | None:
        return self._day.date

    def other_day(self, row: Row) -> str:
        """Why the row is not for this day, or "" if it is."""
        times = self._row_times(row)
        if self._day.serves(times) or _is_overdue(times):
            return ""
        dates = [date for date in dates_of(times) if date != self.date]
        if dates:
            return f"This is for {dates[0]}, not {self.date}"
        is_weekly = any(period.weekdays != EVERY_DAY for own in times for period in own)
        return f"It is closed on {self._weekday}s" if is_weekly else "It is closed"

    def read(self, row: Row, *ends: End | None) -> tuple[Window, ...]:
        """Where all of the stop's conditions hold. Nothing for a row of another day."""
        conditions, times = self._times.conditions(row, *ends), self._row_times(row)
        if not conditions:
            return ()
        self._tell_of_dates(row, conditions, times)
        if self.other_day(row):
            return ()
        day = self._day.for_row(times)
        windows: tuple[Window, ...] = (Window(),)
        limiting: list[int] = []
        for condition in conditions:
            own = merge_windows(filter(None, map(day.window, condition.periods))) or (Window(),)
            limiting += condition.columns if own != (Window(),) else ()
            if not (windows := common_windows(windows, own)):
                cause = (
                    "These times have no moment in common; if either will do, "
                    "number their headings, as Window 1 and Window 2."
                )
                raise RowError(cause, row.number, *limiting)
        self._tell_of_overlap(row, conditions, limiting)
        return () if windows == (Window(),) else windows

    @property
    def _weekday(self) -> str:
        return weekday_name(self._day.weekday)

    def _find_row_times(self, row: Row) -> RowTimes:
        return times_of(own for end in (*End, None) for own in self._times.conditions(row, end))

    def _all_times(self, columns: list[int]) -> Counter[RowTimes]:
        rows = Counter[RowTimes]()
        for row in self._cells.table.rows if columns else ():
            with self._cells.unheard(), contextlib.suppress(RowError):  # Told when the row is read.
                rows[self._row_times(row)] += 1
        return rows

    def _check_wanted(self, rows: Counter[RowTimes]) -> None:
        if self.dates and not any(self._day.serves(own) or _is_overdue(own) for own in rows):
            dates = ", ".join(map(str, list(self.dates)[:_LISTED_DATES]))
            cause = f"No row is for the day's date, {self.date}; the table has {dates}."
            raise TableError(self._cells.table, Fault(cause))

    def _ask_about_day(self, rows: Counter[RowTimes]) -> None:
        weekly = ({period.weekdays for period in own} for times in rows for own in times)
        is_whole = all(self._day.serves(times) or _is_overdue(times) for times in rows)
        is_tied = list(self.dates.values()).count(max(self.dates.values(), default=0)) > 1
        if self.date and len(self.dates) > 1 and (is_tied or not is_whole):
            text = f"The rows name {len(self.dates)} days; {self.date} is planned."
            self._cells.questions.append(Question(text))
        elif not self.date and any(len(own) > 1 or self._is_closed(own) for own in weekly):
            text = f"The day has no date, so the hours are taken for a {self._weekday}."
            self._cells.questions.append(Question(text))

    def _is_closed(self, weekdays: set[frozenset[int]]) -> bool:
        return bool(weekdays) and not any(self._day.weekday in own for own in weekdays)

    def _tell_of_dates(self, row: Row, conditions: list[Condition], times: RowTimes) -> None:
        if not self.date or not (self._day.serves(times) or _is_overdue(times)):
            return
        for periods, columns in conditions:
            dates = dates_of((periods,))
            windows = filter(None, map(self._day.for_row(times).window, periods))
            if dates and dates[-1] < self.date and not any(windows):
                self._cells.warn(
                    row, f"This was due before {self.date}, and is planned.", columns[0]
                )
            elif dates and dates[0] > self.date and all(w.opens < DAY for w in windows):
                self._cells.warn(row, f"This is due after {self.date}, and is planned.", columns[0])
            elif dates and (dates[-1] - self.date).days == 1:
                self._cells.warn(row, f"The time is on the day after {self.date}.", columns[-1])

    def _tell_of_overlap(self, row: Row, conditions: list[Condition], limiting: list[int]) -> None:
        owns = [own.columns for own in conditions if own.columns[0] in limiting]
        if len(owns) > 1:
            fields = [role.field for role in self._cells.layout.roles]
            other = min(owns[0], key=lambda column: fields[column] is not fields[owns[1][0]])
            name = self._cells.table.column_name(other)
            self._cells.warn(
                row, f"This and {name} both hold, so their overlap is used.", owns[1][0]
            )


def _is_overdue(times: RowTimes) -> bool:
    """A day to deliver by, without an hour, is no reason to leave a parcel behind."""
    periods = [period for own in times for period in own]
    dated = [period for period in periods if period.opens.date or period.closes.date]
    is_weekly = any(period.weekdays != EVERY_DAY for period in periods) or not all(times)
    return bool(dated) and not is_weekly and not any(p.opens.date or p.closes.time for p in dated)
