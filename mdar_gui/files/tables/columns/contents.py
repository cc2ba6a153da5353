"""What the cells of a column look like, whatever its heading says."""

import re
from collections.abc import Callable
from functools import cached_property

from mdar_gui.files.tables.columns import vocabulary as known
from mdar_gui.files.tables.columns.header import Table
from mdar_gui.files.tables.columns.heading import heading_words, phrase_of, terms_in
from mdar_gui.files.tables.columns.roles import End
from mdar_gui.files.tables.columns.terms import TERMS_OF
from mdar_gui.files.tables.values.amounts import (
    listed_pieces,
    measure_of_unit,
    split_unit,
    unit_word,
)
from mdar_gui.files.tables.values.dates import DateStyle
from mdar_gui.files.tables.values.periods import Moment, Period, parse_moment, parse_periods
from mdar_gui.files.tables.values.positions import looks_like_position
from mdar_gui.files.tables.values.times import TIME_UNITS, parse_duration
from mdar_gui.model.errors import InputError
from mdar_gui.roads.addresses.folding import fold

_SAMPLE = 50
_LONGEST = 200
_FIGURE = re.compile(r"[-+(−]?(\d{1,3}([.,' ]\d{3})+|\d*)[.,]?\d*(?<=\d)([)-]|[eE][-+]?\d+)?")
_CURRENCY = re.compile(r"[$€£]|\b(eur|usd|gbp|chf)\b", re.IGNORECASE)
_CENTS = re.compile(r"\d[.,]\d\d$")
STREET_AND_NUMBER = re.compile(r"[^\W\d]{3}[.,]? \d|\d[a-z]?,? .*[^\W\d]{3}")
CLOCK = re.compile(r"(?<![\d:])\d\d?(:\d\d|h\d\d| ?(?:[ap]m|uhr)\b)", re.IGNORECASE)
FINE_ANGLE = re.compile(r"-?\d{1,3}[.,]\d{3,}")


def answer(text: str) -> bool | None:
    """What a cell such as `yes`, `x` or `FALSE` says, if it is one."""
    return known.ANSWERS.get(fold(text))


def stop_type(text: str, heading: str) -> End | None:
    """The end that a cell names: `P`, `Drop-off`, or `yes` under the heading `Pickup`."""
    asked, said = known.STOP_TYPES.get(phrase_of(heading).removeprefix("is")), answer(text)
    if asked and said is not None:
        return asked if said else next(end for end in End if end is not asked)
    return known.STOP_TYPES.get(phrase_of(text))


def is_cancelled(text: str, heading: str) -> bool:
    """`Cancelled` as a status, or a date or a yes under `Cancelled at`."""
    if text and set(heading_words(heading)[:1]) & set(known.CANCELLED[:2]):
        return answer(text) is not False
    return phrase_of(text) in known.CANCELLED


def is_street(text: str) -> bool:
    """Whether a cell has a street and a number, unlike `Kitchen 2` or `Apt 4`."""
    words = [word for word in heading_words(text) if len(word) > 1 and not word.isdecimal()]
    is_label = all(word in TERMS_OF or word in known.CHANNELS for word in words)
    is_flat = bool(set(words) & set(known.FLAT_WORDS)) and "," not in text and len(words) < 3
    return bool(STREET_AND_NUMBER.search(text)) and not is_label and not is_flat


class Contents:
    """One column. A property holds if most of a sample has it, and never for an empty column."""

    def __init__(self, table: Table, column: int) -> None:
        self.heading = table.headings[column]
        self.terms = terms_in(self.heading)
        cells = (row.cell(column) for row in table.rows)
        self.cells = ["" if cell.lower() in known.NOTHING_WORDS else cell for cell in cells]
        self.values = list(filter(None, self.cells))
        self.sample = [value[:_LONGEST] for value in list(dict.fromkeys(self.values))[:_SAMPLE]]

    def mostly(self, read: Callable[[str], object]) -> bool:
        """Whether `read` accepts most of the values. The rest will be named as faults later."""
        return sum(_accepts(read, value) for value in self.sample) > len(self.sample) / 2

    def some(self, read: Callable[[str], object]) -> bool:
        return any(_accepts(read, value) for value in self.sample)

    def all(self, read: Callable[[str], object]) -> bool:
        return bool(self.sample) and all(_accepts(read, value) for value in self.sample)

    @cached_property
    def are_answers(self) -> bool:
        return self.all(lambda text: answer(text) is not None)

    @cached_property
    def are_figures(self) -> bool:
        return self.mostly(_FIGURE.fullmatch)

    @cached_property
    def are_amounts(self) -> bool:
        return self.mostly(lambda text: is_amount(text) or listed_pieces(text) is not None)

    @cached_property
    def have_currency(self) -> bool:
        return self.some(_CURRENCY.search)

    @cached_property
    def are_prices(self) -> bool:
        return self.have_currency or (self.are_figures and self.some(_CENTS.search))

    @cached_property
    def have_digits(self) -> bool:
        return self.mostly(re.compile(r"\d").search)

    @cached_property
    def have_words(self) -> bool:
        return self.mostly(re.compile(r"[^\W\d]").search)

    @cached_property
    def are_positions(self) -> bool:
        return self.mostly(lambda text: looks_like_position(text) and not _FIGURE.fullmatch(text))

    @cached_property
    def are_streets(self) -> bool:
        return self.mostly(is_street) and not self.are_times

    @cached_property
    def are_channels(self) -> bool:
        """Such as `web`, `shopify_draft_order`, `Amazon.de` or an e-mail address."""
        is_handle = re.compile(r"\S+[_@]\S+|[^\W\d]+\.[a-z]{2,3}|https?:.*").fullmatch
        return self.some(lambda text: phrase_of(text) in known.CHANNELS or is_handle(text))

    @cached_property
    def are_windows(self) -> bool:
        return self._mostly_times(lambda text: _periods(text) is not None and not _is_date(text))

    @cached_property
    def are_moments(self) -> bool:
        return self._mostly_times(_moment)

    @cached_property
    def are_dates(self) -> bool:
        return self.all(_is_date)

    @cached_property
    def are_times(self) -> bool:
        return self.are_windows or self.are_moments

    @cached_property
    def are_durations(self) -> bool:
        return self.mostly(lambda text: parse_duration(text) >= 0)

    @cached_property
    def are_time_units(self) -> bool:
        return self.all(lambda text: unit_word(text) in TIME_UNITS)

    @cached_property
    def unit_measures(self) -> set[str]:
        """What the cells are units of, if most of them name one."""
        measures = [measure_of_unit(unit_word(value)) for value in self.sample]
        return set(filter(None, measures)) if measures.count(None) <= len(measures) / 2 else set()

    @cached_property
    def ends(self) -> list[End | None]:
        """For each row, the end that the cell names."""
        named = {value: stop_type(value, self.heading) for value in self.sample}
        return [named.get(cell) for cell in self.cells]

    def _mostly_times(self, read: Callable[[str], object]) -> bool:
        """`EOD` and `any time` fit every column of times, so they decide only among themselves."""
        telling = [text for text in self.sample if not _accepts(_sets_no_limit, text)]
        accepted = sum(_accepts(read, text) for text in telling)
        return accepted > len(telling) / 2 or (bool(self.sample) and not telling)


def is_amount(text: str) -> bool:
    """A figure, with or without a unit."""
    return bool(_FIGURE.fullmatch(split_unit(text)[0]))


def _accepts(read: Callable[[str], object], text: str) -> bool:
    try:
        return bool(read(text))
    except InputError:
        return False


def _periods(text: str) -> tuple[Period, ...]:
    return parse_periods(text, DateStyle(month_first=False))


def _moment(text: str) -> Moment:
    return parse_moment(text, DateStyle(month_first=False))


def _sets_no_limit(text: str) -> bool:
    return _moment(text) == Moment()


def _is_date(text: str) -> bool:
    return _accepts(lambda text: (at := _moment(text)).date and not at.time, text)
