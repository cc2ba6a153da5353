"""What every kind of file is first turned into: numbered rows of text."""

import datetime
import math
import numbers
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from mdar_gui.files.tables.limits import check_extent

UNCALCULATED = "#FORMULA!"  # Stands for a formula that was saved without its result.
GEOMETRY_HEADINGS = ("geometry", "geometry from", "geometry to")  # Of GeoJSON and GeoDataFrames.
GENERATED_HEADINGS = (*GEOMETRY_HEADINGS, "feature id")

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)
_ODD_SPACE = re.compile("[\u00a0\u2007\u202f]")
_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c]")
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")


class Exact(str):
    """A number that its file stored as a number, so that its point is surely a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    """`number` is the one that a spreadsheet shows beside the row."""

    number: int
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything. `separator` and `encoding` are set for text files only."""

    source: str  # How messages name it: the file, and the sheet if there are several.
    rows: tuple[Row, ...]
    name: str = ""
    separator: str | None = None
    encoding: str | None = None
    warnings: tuple[str, ...] = ()


def rows_of(source: str, lines: Iterable[Iterable[object]], *, first: int = 1) -> tuple[Row, ...]:
    """Number the lines, tidy their cells and drop the empty ones, within the limits."""
    rows: list[Row] = []
    for number, line in enumerate(lines, first):
        cells = [cell_text(value) for value in line]
        if any(cells):
            last = next(index for index in reversed(range(len(cells))) if cells[index])
            check_extent(source, rows=len(rows) + 1, columns=last + 1)
            rows.append(Row(number, tuple(cells)))
    return tuple(rows)


def cell_text(value: object) -> str:
    """A value from a file or a data frame, written as a person would type it."""
    if isinstance(value, str):
        return value if isinstance(value, Exact) else _tidy(value)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, numbers.Integral):
        return Exact(int(value))
    if isinstance(value, numbers.Real | Decimal):
        return _number_text(float(value))
    if isinstance(value, datetime.datetime | datetime.time | datetime.timedelta):
        return _time_text(value)
    if isinstance(value, list | tuple | set | frozenset):
        return ", ".join(map(cell_text, value))
    return _tidy(str(value))


def _tidy(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", _LINE_BREAK.sub("\n", text)))
        text = unicodedata.normalize("NFC", _HALF_CHARACTER.sub("\ufffd", text))
    text = text.strip()
    # Exporters write ="0003" or '0003 to stop a spreadsheet from dropping the zeros.
    guarded = text[:1] in "='" and re.fullmatch(r"""="([^"]*)"|'(\d[\d-]*)""", text)
    return guarded[1] or guarded[2] or "" if guarded else text


def _number_text(number: float) -> str:
    if math.isnan(number):
        return ""
    if math.isinf(number):
        return str(number)
    if number.is_integer():
        return Exact(int(number))
    return Exact(format(Decimal(f"{number:.15g}"), "f"))


def _time_text(value: datetime.datetime | datetime.time | datetime.timedelta) -> str:
    if isinstance(value, datetime.timedelta):
        seconds = value.total_seconds()
    else:
        seconds = value.hour * 3600 + value.minute * 60 + value.second + value.microsecond / 1e6
    minutes, rest = divmod(round(abs(seconds)), 60)
    clock = f"{'-' if seconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{rest:02}"
    if isinstance(value, datetime.datetime) and value.year > 1904:
        return f"{value.date()} {clock}"
    if isinstance(value, datetime.datetime) and value.year == 1900:
        # A spreadsheet counts its days from there: this is a time such as 26:00.
        return f"{clock} (+{value.timetuple().tm_yday} day)"
    return clock
