"""What a row's cells say about when a stop may be served, before a day is chosen."""

import datetime
import re
from collections import defaultdict
from functools import cache
from itertools import zip_longest
from typing import NamedTuple

from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.heading import Sense, senses_of
from mdar_gui.files.tables.columns.roles import End, Field
from mdar_gui.files.tables.columns.terms import TERMS_OF, Term
from mdar_gui.files.tables.rows.cells import Cells
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.files.tables.values.dates import DateStyle, parse_date, serial_moment
from mdar_gui.files.tables.values.periods import (
    Moment,
    Period,
    parse_moment,
    parse_periods,
)
from mdar_gui.files.tables.values.times import HOUR, parse_clock, parse_duration, window_between
from mdar_gui.model.errors import InputError


class Condition(NamedTuple):
    """A stop is served in one of these periods. All of its conditions must hold."""

    periods: tuple[Period, ...]
    columns: tuple[int, ...]


class _Source(NamedTuple):
    """A column of windows, or a pair of columns that give one."""

    window: int | None = None
    opens: int | None = None
    closes: int | None = None

    @property
    def columns(self) -> tuple[int, ...]:
        return tuple(column for column in self if column is not None)


class TimeCells:
    def __init__(self, cells: Cells, style: DateStyle) -> None:
        self._cells, self._style = cells, style
        self._senses = [next(iter(senses_of(h)), Sense(Term.NONE)) for h in cells.table.headings]
        self._sources = cache(self._find_sources)
        self._has_dated_windows = cache(self._find_dated_windows)
        self._periods = cache(lambda text: parse_periods(text, style))
        self._moment = cache(lambda text: parse_moment(text, style))

    def conditions(self, row: Row, *ends: End | None) -> list[Condition]:
        """Numbered columns, as `Window 2`, are alternatives to the first; others hold together."""
        found = []
        for alternatives in self._sources(ends):
            read = [(self._read(row, source, ends), source) for source in alternatives]
            filled = [(periods, source) for periods, source in read if periods is not None]
            if filled:
                periods = tuple(period for own, _ in filled for period in own)
                columns = (at for _, source in filled for at in source.columns if row.cell(at))
                found.append(Condition(periods, tuple(columns)))
        is_dated = any(p.opens.date or p.closes.date for own in found for p in own.periods)
        dates = self._cells.filled(row, Field.DATE, *ends, None, *End)
        if is_dated or not dates or not (found or self._cells.filled(row, Field.DATE, *ends)):
            return found
        date = self._date(row, dates[0])
        found = found or [Condition((Period(),), (dates[0],))]
        return [own._replace(periods=tuple(_on(date, p) for p in own.periods)) for own in found]

    def _find_sources(self, ends: tuple[End | None, ...]) -> list[list[_Source]]:
        cells, senses = self._cells, self._senses
        sources = [_Source(window=column) for column in cells.columns(Field.WINDOW, *ends)]
        bounds = defaultdict[int, tuple[list[int], list[int]]](lambda: ([], []))
        for side, field in enumerate((Field.OPENS, Field.CLOSES)):
            for column in cells.columns(field, *ends):
                bounds[max(senses[column].ordinal, 1)][side].append(column)
        for _, pair in sorted(bounds.items()):
            sources += [_Source(None, opens, closes) for opens, closes in zip_longest(*pair)]
        groups: list[list[_Source]] = []
        for source in sorted(sources, key=lambda source: senses[source.columns[0]].ordinal):
            sense = senses[source.columns[0]]
            namesakes = [own for own in groups if senses[own[0].columns[0]].words == sense.words]
            if groups and (sense.ordinal > 1 or not cells.table.headings[source.columns[0]]):
                (namesakes or groups)[0].append(source)
            else:
                groups.append([source])
        return groups

    def _read(
        self, row: Row, source: _Source, ends: tuple[End | None, ...]
    ) -> tuple[Period, ...] | None:
        cells = self._cells
        filled = [column for column in source.columns if cells.text(row, column)]
        if not filled:
            return None
        if source.window is not None:
            periods = cells.parse(row, source.window, self._periods)
            self._refuse_lone_date(row, source.window, periods)
        else:
            opens = self._bound(row, source.opens, cells.columns(Field.OPENS, *ends))
            closes = self._bound(row, source.closes, cells.columns(Field.CLOSES, *ends))
            # A time without a date is on the day of the other.
            opens = opens._replace(date=opens.date or (closes.date if opens.time else None))
            closes = closes._replace(date=closes.date or (opens.date if closes.time else None))
            periods = (Period(opens, closes),)
        for period in periods:
            _check_order(period, row, source.columns)
        return periods

    def _bound(self, row: Row, column: int | None, alike: list[int]) -> Moment:
        cells = self._cells
        if column is None or not (text := cells.text(row, column)):
            return Moment()
        unit = cells.time_unit(column)
        if unit and unit < HOUR and text.isdecimal():  # Counted from midnight.
            return Moment(cells.parse(row, column, lambda text: parse_duration(text, unit=unit)))
        if re.fullmatch(r"\d{3,}", text):
            self._doubt_bare_figure(row, column, text)
        moment = cells.parse(row, column, self._moment)
        if moment.date and not moment.time:
            self._refuse_lone_date(row, column, (Period(moment),))
        for other in alike:  # "Start date" gives its day to "Start time".
            if not moment.date and self._is_date_of(other, column) and cells.text(row, other):
                return moment._replace(date=cells.parse(row, other, self._moment).date)
        return moment

    def _is_date_of(self, dates: int, times: int) -> bool:
        def subject(column: int) -> list[str]:
            words = self._senses[column].words
            return [
                word for word in words if not {Term.DATE, Term.TIME} & {*TERMS_OF.get(word, ())}
            ]

        return (
            dates != times
            and Term.DATE in self._senses[dates].terms
            and (subject(dates) == subject(times))
        )

    def _date(self, row: Row, column: int) -> datetime.date:
        def read(text: str) -> datetime.date:
            if serial := serial_moment(text):
                return serial.date()
            date = self._moment(text).date if len(text) > 8 else None
            return date or parse_date(text, self._style)

        return self._cells.parse(row, column, read)

    def _refuse_lone_date(self, row: Row, column: int, periods: tuple[Period, ...]) -> None:
        """Among windows without dates, it is one that a spreadsheet has spoilt."""
        is_date = any(p.opens.date and not (p.opens.time or p.closes.time) for p in periods)
        is_window = self._cells.layout.roles[column].field is Field.WINDOW
        if is_date and is_window and not self._has_dated_windows(column):
            self._cells.parse(row, column, lambda text: parse_clock(text.split()[0]))

    def _find_dated_windows(self, column: int) -> bool:
        for text in dict.fromkeys(self._cells.table.values(column)):
            try:
                periods = self._periods(text)
            except InputError:
                continue
            if any(p.opens.date and (p.opens.time or p.closes.time) for p in periods):
                return True
        return False

    def _doubt_bare_figure(self, row: Row, column: int, text: str) -> None:
        """540 is 5:40 to a dispatcher, and 9:00 to a program that counts minutes."""
        advice = "if it counts from midnight, put (min) or (s) in the heading"
        if len(text) > 4 or int(text[-2:]) >= 60 or int(text) > 2400:
            raise RowError(f"{quoted(text)} is not a time of day; {advice}.", row.number, column)
        if text[0] != "0":
            self._cells.warn(row, f"A figure such as 930 is read as 9:30; {advice}.", column)


def _on(date: datetime.date, period: Period) -> Period:
    opens, closes = (moment._replace(date=date) for moment in (period.opens, period.closes))
    return period._replace(opens=opens, closes=closes)


def _check_order(period: Period, row: Row, columns: tuple[int, ...]) -> None:
    opens, closes = period.opens, period.closes
    if opens.date and closes.date and closes.date < opens.date:
        cause = f"The window ends on {closes.date}, before it starts on {opens.date}."
        raise RowError(cause, row.number, *columns)
    if opens.date == closes.date:
        try:
            window_between(opens.time, closes.time)
        except InputError as error:
            raise RowError(str(error), row.number, *columns) from error
