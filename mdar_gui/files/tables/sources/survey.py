"""A pass over an xlsx or ods workbook before it is loaded.

It refuses a workbook that would take too much memory, and it collects what the loader drops: error
cells such as #N/A, the zeros that a cell's format puts before an id, merged cells and hidden rows.
"""

import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field

from mdar_gui.files.tables import limits
from mdar_gui.files.tables.sheet import UNCALCULATED
from mdar_gui.model.errors import InputError
from mdar_gui.roads.reading.xml_file import new_parser

Attributes = dict[str, str]


@dataclass
class SheetSurvey:
    """What a sheet shows beyond its values, by (row, column) from 0."""

    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    digits: dict[tuple[int, int], int] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # Column, first and last row.
    hidden: list[range] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def fill(self, source: str, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if self.width > limits.MAX_COLUMNS or self.height * self.width > limits.MAX_CELLS:
            raise InputError(
                f"{source} has a filled cell in row {row + 1:,}, column {column + 1:,}, beyond "
                f"the limit of {limits.MAX_COLUMNS} columns and {limits.MAX_CELLS:,} cells."
            )


def survey_workbook(archive: zipfile.ZipFile, source: str) -> dict[str, SheetSurvey]:
    """Each sheet's survey, by its name."""
    if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        limit = limits.MAX_UNPACKED_BYTES // limits.MEGABYTE
        raise InputError(f"{source} unpacks to more than {limit} MB, the limit for a workbook.")
    if "content.xml" in archive.namelist():
        scan = _OdsScan(source)
        _scan(archive, "content.xml", source, scan.start, scan.end, scan.text)
        sheets = scan.sheets
    else:
        sheets = _survey_xlsx(archive, source)
    limits.check_sheet_count(source, len(sheets))
    limits.check_cell_count(source, sum(sheet.height * sheet.width for sheet in sheets.values()))
    return sheets


def padded_digits(number_format: str) -> int:
    """How many digits a format such as `00000` shows, or 0."""
    return len(number_format) if re.fullmatch("0{2,30}", number_format) else 0


def _scan(
    archive: zipfile.ZipFile,
    member: str,
    source: str,
    on_start: Callable[[str, Attributes], None],
    on_end: Callable[[str], None] | None = None,
    on_text: Callable[[str], None] | None = None,
) -> None:
    """Stream one XML part, with the namespace prefixes taken off its tags."""
    depth = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        limits.check_nesting(source, depth)
        on_start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        if on_end:
            on_end(tag.rpartition(":")[2])

    parser = new_parser()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = on_text
    with archive.open(member) as part:
        parser.ParseFile(part)


def _tags(archive: zipfile.ZipFile, member: str, source: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    if member in archive.namelist():
        _scan(archive, member, source, lambda tag, attributes: found.append((tag, attributes)))
    return found


def _survey_xlsx(archive: zipfile.ZipFile, source: str) -> dict[str, SheetSurvey]:
    relations = _tags(archive, "xl/_rels/workbook.xml.rels", source)
    targets = {link["Id"]: link["Target"] for tag, link in relations if tag == "Relationship"}
    entries = [entry for tag, entry in _tags(archive, "xl/workbook.xml", source) if tag == "sheet"]
    if not entries:
        raise InputError(f"{source} is not an xlsx or ods workbook; save it as one, or unzip it.")
    limits.check_sheet_count(source, len(entries))
    digits = _digits_by_style(_tags(archive, "xl/styles.xml", source))
    sheets = {}
    for entry in entries:
        target = next(targets[value] for key, value in entry.items() if key.endswith(":id"))
        scan = _XlsxScan(source, digits)
        member = "xl/" + target.removeprefix("/").removeprefix("xl/")
        _scan(archive, member, source, scan.start, scan.end, scan.text)
        sheets[entry["name"]] = scan.sheet
    return sheets


def _digits_by_style(styles: list[tuple[str, Attributes]]) -> dict[str, int]:
    formats = {at["numFmtId"]: at["formatCode"] for tag, at in styles if tag == "numFmt"}
    start = next((index for index, (tag, _) in enumerate(styles) if tag == "cellXfs"), 0)
    used = [formats.get(at.get("numFmtId", ""), "") for tag, at in styles[start:] if tag == "xf"]
    return {str(style): count for style, code in enumerate(used) if (count := padded_digits(code))}


def _place_of(name: str) -> tuple[int, int]:
    """The row and column of a cell such as `AB12`."""
    letters, column = name.rstrip("0123456789"), -1
    for letter in letters.upper()[:8]:
        column = (column + 1) * 26 + ord(letter) - ord("A")
    return int(name[len(letters) :]) - 1, column


class _XlsxScan:
    def __init__(self, source: str, digits: dict[str, int]) -> None:
        self.sheet = SheetSurvey()
        self._source, self._digits = source, digits
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._inside = self._value = ""
        self._formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._inside = tag
        if tag == "c":
            self._cell, self._value, self._formula = attributes, "", False
            self._column += 1
            if "r" in attributes:
                self._row, self._column = _place_of(attributes["r"])
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.sheet.hidden.append(range(self._row, self._row + 1))
        elif tag == "mergeCell":
            corners = [_place_of(name) for name in attributes["ref"].split(":")]
            self.sheet.merged.append((corners[0][1], corners[0][0], corners[-1][0]))
        elif tag == "f":
            self._formula = True
        elif tag in ("v", "is"):
            self.sheet.fill(self._source, self._row, self._column)

    def text(self, text: str) -> None:
        if self._inside == "v" and len(self._value) < 20:
            self._value += text

    def end(self, tag: str) -> None:
        if tag != "c":
            return
        cell, kind = (self._row, self._column), self._cell.get("t", "n")
        if kind == "e":
            self.sheet.errors[cell] = self._value.strip()
        elif self._formula and kind == "n" and not self._value.strip():
            self.sheet.fill(self._source, *cell)
            self.sheet.errors[cell] = UNCALCULATED
        elif digits := self._digits.get(self._cell.get("s", "")):
            self.sheet.digits[cell] = digits


class _OdsScan:
    def __init__(self, source: str) -> None:
        self.sheets: dict[str, SheetSurvey] = {}
        self._source, self._sheet = source, SheetSurvey()
        self._row = self._column = self._spaces = 0
        self._rows = 1
        self._cell: Attributes = {}
        self._shown = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "table":
            self._sheet = self.sheets[attributes["table:name"]] = SheetSurvey()
            self._row = 0
        elif tag == "table-row":
            self._column, self._rows = 0, int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility") in ("collapse", "filter"):
                self._sheet.hidden.append(range(self._row, self._row + self._rows))
        elif tag in ("table-cell", "covered-table-cell"):
            self._cell, self._shown = attributes, ""
            if (rows := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                self._sheet.merged.append((self._column, self._row, self._row + rows - 1))
        elif tag == "s":  # A run of spaces, stored as its length.
            self._spaces += abs(int(attributes.get("text:c", 1)))
            limits.check_cell_count(self._source, self._spaces)

    def text(self, text: str) -> None:
        if len(self._shown) < 200:
            self._shown += text

    def end(self, tag: str) -> None:
        if tag == "table-row":
            self._row += self._rows
        elif tag in ("table-cell", "covered-table-cell"):
            columns = int(self._cell.get("table:number-columns-repeated", 1))
            if any(key.startswith("office:") or key == "table:formula" for key in self._cell):
                self._filled(columns)
            self._column += columns

    def _filled(self, columns: int) -> None:
        self._sheet.fill(self._source, self._row + self._rows - 1, self._column + columns - 1)
        shown = self._shown.strip()
        is_error = self._cell.get("calcext:value-type") == "error"
        if is_error or re.fullmatch(r"0\d+", shown):
            for row in range(self._row, self._row + self._rows):
                for column in range(self._column, self._column + columns):
                    if is_error:
                        self._sheet.errors[row, column] = shown if shown[:1] == "#" else "#VALUE!"
                    else:
                        self._sheet.digits[row, column] = len(shown)
