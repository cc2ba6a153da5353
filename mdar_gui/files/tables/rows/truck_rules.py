"""The cells of a fleet's row that tell how its trucks work: breaks, limits, speed and zones."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.contents import Contents, answer
from mdar_gui.files.tables.columns.faults import RowError
from mdar_gui.files.tables.columns.heading import heading_words, phrase_of
from mdar_gui.files.tables.columns.roles import BREAK_FIELDS, Field
from mdar_gui.files.tables.columns.rule_evidence import works
from mdar_gui.files.tables.rows.cells import Cells, by_spelling, loosely
from mdar_gui.files.tables.sheet import Row
from mdar_gui.files.tables.values import parse_breaks, parse_distance, parse_profile, parse_speed
from mdar_gui.files.tables.values.amounts import quoted
from mdar_gui.files.tables.values.driving import DISTANCE_UNITS
from mdar_gui.files.tables.values.times import HOUR, MINUTE, parse_duration
from mdar_gui.model.clock import Seconds
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import LARGEST_LIMIT, MAX_BREAKS
from mdar_gui.model.scenario import BreakEntry, Scenario, TruckEntry
from mdar_gui.model.shifts import breaks_of
from mdar_gui.presentation.rule_texts import exact_duration_text

T = TypeVar("T")


class TruckRules:
    def __init__(self, cells: Cells, scenario: Scenario) -> None:
        self._cells, self._settings = cells, scenario.settings
        self._zones = by_spelling(zone.name for zone in scenario.zones)
        # Where the trucks that work are ticked, an empty cell is a no.
        self._ticked = [
            column
            for column in cells.columns(Field.AVAILABLE)
            if Contents(cells.table, column).all(answer)
        ]

    def applied(self, row: Row, truck: TruckEntry) -> TruckEntry:
        """The truck with the row's rules."""
        truck = replace(
            truck,
            driver=self._cells.first(row, Field.DRIVER),
            off=self._is_off(row),
            breaks=self._breaks(row),
            profile=self._value(row, Field.PROFILE, parse_profile),
            speed=self._speed(row),
            max_tasks=self._limit(row, Field.MAX_STOPS, self._stops),
            max_driving=self._limit(row, Field.MAX_DRIVING, self._driving),
            max_metres=self._limit(row, Field.MAX_DISTANCE, self._metres),
            zones=self._zones_of(row),
        )
        if truck.breaks and truck.shift_start is not None:  # Else the day's start may yet move.
            try:
                breaks_of(truck, self._settings)
            except InputError as error:
                raise self._break_error(row, str(error)) from error
        return truck

    def _value(self, row: Row, field: Field, parse: Callable[[str], T]) -> T | None:
        columns = self._cells.filled(row, field)
        return self._cells.parse(row, columns[0], parse) if columns else None

    def _is_off(self, row: Row) -> bool:
        for column in self._ticked:
            if not self._cells.text(row, column):
                self._cells.warn(row, "The empty cell counts as off today.", column)
                return True
        for field, yes_works in ((Field.OFF, False), (Field.AVAILABLE, True)):
            for column in self._cells.filled(row, field):
                text = row.cell(column)
                state = works(text) if answer(text) is None else answer(text) == yes_works
                if state is None:
                    raise RowError(f"{quoted(text)} is neither yes nor no.", row.number, column)
                if not state:
                    return True
        return False

    def _breaks(self, row: Row) -> tuple[BreakEntry, ...] | None:
        """A break may stand in one cell, or have its length and its times in several."""
        cells = self._cells
        # "none" is an empty cell elsewhere. Here it sets the day's breaks aside.
        texts = [
            row.cell(column)
            for column in cells.columns(Field.BREAKS)
            if cells.text(row, column) or row.cell(column).lower() == "none"
        ]
        bounds = (cells.first(row, field) for field in (Field.BREAK_OPENS, Field.BREAK_CLOSES))
        opens, closes = bounds
        if opens or closes:
            texts.insert(0, f"{opens}-{closes}" if opens and closes else opens or f"by {closes}")
        for column in cells.filled(row, Field.BREAK_LENGTH):
            length = self._duration(row, column, cells.time_unit(column) or MINUTE)
            texts[:1] = [" ".join([exact_duration_text(length), *texts[:1]]) if length else "none"]
        try:
            breaks = tuple(entry for text in texts for entry in parse_breaks(text))
        except InputError as error:
            raise self._break_error(row, str(error)) from error
        if len(breaks) > MAX_BREAKS:
            raise self._break_error(row, f"A truck can have up to {MAX_BREAKS} breaks.")
        return breaks if texts else None

    def _break_error(self, row: Row, cause: str) -> RowError:
        columns = (at for field in BREAK_FIELDS for at in self._cells.filled(row, field))
        return RowError(cause, row.number, *columns)

    def _speed(self, row: Row) -> float:
        headings = (self._cells.table.headings[at] for at in self._cells.columns(Field.SPEED))
        is_percent = "%" in "".join(headings) and "%" not in self._cells.first(row, Field.SPEED)
        return (
            self._value(row, Field.SPEED, lambda text: parse_speed(text + "%" * is_percent)) or 1.0
        )

    def _limit(self, row: Row, field: Field, read: Callable[[Row, int], int]) -> int | None:
        columns = self._cells.filled(row, field)
        if not columns or phrase_of(row.cell(columns[0])) in known.NO_LIMIT_WORDS:
            return None
        limit = read(row, columns[0])
        if not 0 < limit <= LARGEST_LIMIT:
            fault = "is too large" if limit > 0 else "lets the truck do nothing"
            cause = f"{quoted(row.cell(columns[0]))} {fault}; leave it empty for no limit."
            raise RowError(cause, row.number, columns[0])
        return limit

    def _stops(self, row: Row, column: int) -> int:
        number = self._cells.number(row, column, row.cell(column))
        if not number.is_integer():
            raise RowError(f"{number:g} is not a whole number of stops.", row.number, column)
        return int(number)

    def _driving(self, row: Row, column: int) -> Seconds:
        """Without a unit, up to 24 are hours."""
        unit, text = self._cells.time_unit(column), row.cell(column)
        if not unit and text.isdecimal() and len(text) < 10 and int(text) > 24:
            self._cells.warn(row, "The figure is read as minutes.", column)
            unit = MINUTE
        return self._duration(row, column, unit or HOUR)

    def _duration(self, row: Row, column: int, unit: Seconds) -> Seconds:
        return self._cells.parse(row, column, lambda text: parse_duration(text, unit=unit))

    def _metres(self, row: Row, column: int) -> int:
        cells, text = self._cells, row.cell(column)
        words = [cells.layout.roles[column].unit, *heading_words(cells.table.headings[column])]
        unit = next((DISTANCE_UNITS[word] for word in words if word in DISTANCE_UNITS), 1000.0)
        if text[-1].isdecimal():
            return round(cells.number(row, column, text) * unit)
        return cells.parse(row, column, parse_distance)

    def _zones_of(self, row: Row) -> frozenset[str]:
        names = set()
        for column in self._cells.filled(row, Field.ZONES):
            text = row.cell(column)
            parts = [text] if loosely(text) in self._zones else re.split(r"[,;|\n]", text)
            for name in filter(None, (" ".join(part.split()) for part in parts)):
                zone = self._zones.get(name) or self._zones.get(loosely(name))
                if not zone and phrase_of(name) in known.EVERYWHERE:
                    return frozenset()
                if not zone and self._zones:
                    self._cells.warn(row, f"The day has no zone {quoted(name)} yet.", column)
                names.add(zone or name)
        return frozenset(names)
