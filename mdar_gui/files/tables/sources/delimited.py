"""CSV, TSV and the clipboard: text cut into cells at whichever separator it uses."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from mdar_gui.files.tables.columns.header import SEARCHED_ROWS, known_headings, likeliest_header
from mdar_gui.files.tables.sheet import Row, Sheet, rows_of
from mdar_gui.files.tables.values.positions import looks_like_position
from mdar_gui.model.errors import InputError

_SEPARATORS = "\t;|,"  # The first wins a tie: commas also occur in addresses and numbers.
_WHOLE_LINES = "\x1f"  # A separator that no text holds.
_SAMPLE = 100_000
_LONGEST_LINE = 100_000


def split_text(text: str, source: str) -> Sheet:
    """The rows and cells of delimited text."""
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    first = 1
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        separator, text, first = declared[1], text[declared.end() :], 2
    else:
        separator = _separator(text[:_SAMPLE])
    if separator not in _SEPARATORS + _WHOLE_LINES:
        raise InputError(f"{source} declares an unusual separator; use commas, semicolons or tabs.")
    rows = rows_of(source, _records(text, separator, source, first), first=first)
    return Sheet(source, rows, separator=separator)


def _records(text: str, separator: str, source: str, first: int) -> Iterator[list[str]]:
    number, ended = first, False

    def lines() -> Iterator[str]:
        nonlocal ended
        for line in io.StringIO(text, newline=""):
            if len(line) > _LONGEST_LINE:
                raise csv.Error
            yield line
        ended = True

    try:
        for record in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            if ended or _swallows_rows(record, separator):
                raise InputError(f"{source}, row {number}: a quotation mark is never closed.")
            yield record
            number += 1
    except csv.Error as error:
        raise InputError(
            f"{source}, row {number}: the row is too long; a quotation mark may be left open."
        ) from error


def _swallows_rows(record: list[str], separator: str) -> bool:
    """Whether a stray quotation mark has made one cell of what were rows with positions."""
    pair = rf"\d[.,]\d{{4,}}[{separator}]-?\d+[.,]\d{{4}}"
    return any("\n" in cell and len(re.findall(pair, cell)) > 1 for cell in record)


def _separator(sample: str) -> str:
    """The separator that brings out the most known headings, else the most regular rows."""
    tries = {mark: _first_rows(sample, mark) for mark in _WHOLE_LINES + _SEPARATORS}
    # A lone heading over whole lines keeps the commas of addresses, quoted or not.
    lone = [row for row in tries[_WHOLE_LINES] if not set(row.cells[0]) & set(_SEPARATORS)]
    headers = {mark: likeliest_header(rows) for mark, rows in {**tries, _WHOLE_LINES: lone}.items()}
    headings = {mark: known_headings(row) if row else 0 for mark, row in headers.items()}
    best = max(headings, key=headings.__getitem__)
    if headings[best]:
        return best
    for mark in _SEPARATORS:
        widths = Counter(len(row.cells) for row in tries[mark])
        # With no headings, commas separate cells only among positions: else they are addresses.
        separates = mark != "," or all(map(_has_position, tries[mark][1:] or tries[mark]))
        if widths and widths[1] <= len(tries[mark]) / 2 and separates:
            return mark
    return _WHOLE_LINES


def _has_position(row: Row) -> bool:
    return any(map(looks_like_position, row.cells))


def _first_rows(sample: str, separator: str) -> list[Row]:
    records = csv.reader(
        io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True
    )
    filled = (record for record in records if any(record))
    return [
        Row(0, tuple(cell.strip() for cell in record[:300]))
        for record in islice(filled, SEARCHED_ROWS)
    ]
