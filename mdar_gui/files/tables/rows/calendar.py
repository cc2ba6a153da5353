"""Which day a table is for, and what a period with dates or weekdays means on that day."""

import datetime
import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from mdar_gui.files.tables.rows.time_cells import Condition
from mdar_gui.files.tables.values.dates import EVERY_DAY, dates_in
from mdar_gui.files.tables.values.periods import Period
from mdar_gui.files.tables.values.times import HOUR, window_between
from mdar_gui.model.clock import DAY, FOREVER, Seconds, Window

_MOST_CANDIDATES = 40
_DAWN, _EVENING = 6 * HOUR, 20 * HOUR

RowTimes = tuple[tuple[Period, ...], ...]  # The alternatives of each of a row's conditions.


class CalendarDay(NamedTuple):
    """A window that opens on the next day belongs to this one if it opens before `ends`."""

    date: datetime.date | None
    weekday: int
    ends: Seconds = DAY

    def window(self, period: Period) -> Window | None:
        """The period on this day's clock, or None if it does not hold on this day."""
        opens, closes = period.opens, period.closes
        first, last = self._days_to(opens.date), self._days_to(closes.date)
        start = first * DAY + (opens.time or 0)
        if self.weekday not in period.weekdays or last < 0 or (first > 0 and start >= self.ends):
            return None
        if opens.date == closes.date or not (opens.date or last):
            own = window_between(opens.time, closes.time)
            return Window(
                max(start, 0), FOREVER if own.closes == FOREVER else own.closes + last * DAY
            )
        # Programs write a date as its first second. Only after an evening is that midnight.
        is_midnight = closes.time == 0 and bool(opens.time) and (first, last) == (0, 1)
        is_open = last > 1 or not (closes.time or is_midnight)
        return Window(max(start, 0), FOREVER if is_open else last * DAY + (closes.time or 0))

    def serves(self, times: RowTimes) -> bool:
        """Whether a row is on this day. One that begins on it may end on the next."""
        day = self.for_row(times)
        return all(any(map(day.window, periods)) for periods in times)

    def for_row(self, times: RowTimes) -> "CalendarDay":
        dates = [dates_of((periods,)) for periods in times]
        is_begun = any(own == [self.date] for own in dates) and any(
            own and own[0] != self.date for own in dates
        )
        return self._replace(ends=max(self.ends, 2 * DAY)) if is_begun else self

    def _days_to(self, date: datetime.date | None) -> int:
        return (date - self.date).days if date and self.date else 0


def times_of(conditions: Iterable[Condition]) -> RowTimes:
    return tuple(condition.periods for condition in conditions)


def dates_of(times: RowTimes) -> list[datetime.date]:
    """The dates that a row names, in order."""
    dates = {at.date for periods in times for p in periods for at in (p.opens, p.closes)}
    return sorted(date for date in dates if date)


def is_month_first(texts: list[str], wanted: datetime.date | None) -> tuple[bool, bool]:
    """Whether a table writes the month before the day, and whether that is only a guess."""
    dates = [readings for text in texts for readings in dates_in(text)]
    if proven := {order for own in dates if len(own) == 1 for order in own}:
        return proven == {True}, False
    either = {order: {own[order] for own in dates} for order in (False, True)}
    if either[False] == either[True] and all(own[False] == own[True] for own in dates):
        return False, False
    if (wanted in either[False]) != (wanted in either[True]):
        return wanted in either[True], False
    spans = {order: max(own) - min(own) for order, own in either.items()}
    is_american = any(re.search(r"\d ?[AP]M\b", text, re.IGNORECASE) for text in texts)
    return is_american if spans[False] == spans[True] else spans[True] < spans[False], True


def day_on(
    date: datetime.date, rows: Iterable[RowTimes], last_shift_end: Seconds | None
) -> CalendarDay:
    """The day runs into the next if a shift does, or without shifts if it has an evening."""
    if last_shift_end is not None:
        return CalendarDay(date, date.weekday(), max(DAY, last_shift_end))
    moments = (at for times in rows for own in times for p in own for at in (p.opens, p.closes))
    has_evening = any(at.date == date and _EVENING <= (at.time or 0) < DAY - 60 for at in moments)
    return CalendarDay(date, date.weekday(), DAY + _DAWN if has_evening else DAY)


def rows_by_date(rows: Counter[RowTimes], last_shift_end: Seconds | None) -> dict[CalendarDay, int]:
    """How many rows are for each date that the table names; the likeliest day comes first."""
    spans = [(times, dates) for times in rows if (dates := dates_of(times))]
    named = Counter(date for _, dates in spans for date in dates)
    own: dict[CalendarDay, frozenset[RowTimes]] = {}
    for date in sorted(date for date, _ in named.most_common(_MOST_CANDIDATES)):
        day = day_on(date, rows, last_shift_end)
        near = (row for row, dates in spans if (dates[0] - date).days <= 1 and date <= dates[-1])
        fitting = frozenset(times for times in near if _is_for(day, times) and day.serves(times))
        is_mere_night = fitting in own.values() and all(_ends_by_dawn(day, row) for row in fitting)
        if fitting and not is_mere_night:
            own[day] = fitting
    counts = {day: sum(rows[times] for times in own[day]) for day in own}
    tied = [day for day in own if counts[day] == max(counts.values())]
    served = Counter({day: sum(n for row, n in rows.items() if day.serves(row)) for day in tied})
    # Of two days for the same rows, as from 15:00 until 17:00 the next day, the later is meant.
    last = {fitting: day for day, fitting in own.items()}
    order = sorted(own, key=lambda day: (-counts[day], -served[day], last[own[day]] != day, day))
    return {day: counts[day] for day in order}


def usual_weekday(rows: Counter[RowTimes]) -> int:
    """For a day without a date: the first day of the week on which the most rows can be served."""
    return max(
        sorted(EVERY_DAY),
        key=lambda weekday: sum(
            n for times, n in rows.items() if CalendarDay(None, weekday).serves(times)
        ),
    )


def _is_for(day: CalendarDay, times: RowTimes) -> bool:
    """A row that is due next week could be served today, but says nothing for today."""
    dates = dates_of(times)
    if not dates or not day.date:
        return False
    windows = filter(None, (day.window(period) for periods in times for period in periods))
    is_tonight = any(DAY <= time < day.ends for window in windows for time in window)
    return dates[0] <= day.date <= dates[-1] or is_tonight


def _ends_by_dawn(day: CalendarDay, times: RowTimes) -> bool:
    windows = filter(None, (day.window(period) for periods in times for period in periods))
    return any(window.closes <= _DAWN for window in windows)
