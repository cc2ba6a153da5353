"""The visible sheets of an xlsx, ods or xls workbook."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from mdar_gui.files.tables import limits
from mdar_gui.files.tables.columns.faults import rows_text
from mdar_gui.files.tables.sheet import Exact, Sheet, rows_of
from mdar_gui.files.tables.sources.survey import SheetSurvey, padded_digits, survey_workbook
from mdar_gui.model.errors import InputError

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # Holds an xls workbook, or a newer one that is encrypted.
_ODS_TIME = re.compile(r"PT(\d{1,4})H(\d\d)M(\d\d(?:\.\d+)?)S")
_FIRST_DATE = 60  # Spreadsheets count days; fewer than this are a time or a duration.

Lines = list[list[object]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes, source: str) -> tuple[Sheet, ...]:
    """Every visible sheet, in the workbook's order."""
    try:
        load = _zipped_sheets if data.startswith(_ZIP) else _xls_sheets
        loaded = list(load(data, source))
        return tuple(
            _sheet(f'{source}, sheet "{name}"' if len(loaded) > 1 else source, name, lines, survey)
            for name, lines, survey in loaded
        )
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine's Rust is not an Exception.
        raise InputError(
            f"{source} is damaged or has a password; save a fresh copy as xlsx or CSV."
        ) from error


def _sheet(label: str, name: str, lines: Lines, survey: SheetSurvey) -> Sheet:
    _fill_merged(label, lines, survey)
    rows, warnings = rows_of(label, lines), []
    limits.check_cell_count(label, sum(len(span[: len(lines)]) for span in survey.hidden))
    out_of_sight = {row + 1 for span in survey.hidden for row in span[: len(lines)]}
    if hidden := [row.number for row in rows if row.number in out_of_sight]:
        warnings.append(f"{label}, {rows_text(hidden)}: hidden or filtered out, but read as well.")
    return Sheet(label, rows, name, warnings=tuple(warnings))


def _fill_merged(label: str, lines: Lines, survey: SheetSurvey) -> None:
    """A cell that is merged down several rows holds for each of them that has anything else."""
    heights = (min(max(last - top, 0), len(lines)) for _, top, last in survey.merged)
    limits.check_cell_count(label, sum(heights))
    for column, top, last in survey.merged:
        for line in lines[top + 1 : last + 1]:
            if column < len(lines[top]) and any(value != "" for value in line):
                line += [""] * (column + 1 - len(line))
                line[column] = lines[top][column]


def _zipped_sheets(data: bytes, source: str) -> Iterator[tuple[str, Lines, SheetSurvey]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        surveys = survey_workbook(archive, source)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def lines(name: str, survey: SheetSurvey) -> Lines:
        values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        rows: list[list[object]] = [[*map(_long_time, row)] for row in values]
        for (row, column), error in survey.errors.items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = error
        for (row, column), digits in survey.digits.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = _padded(rows[row][column], digits)
        return rows

    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet:
            yield sheet.name, lines(sheet.name, surveys[sheet.name]), surveys[sheet.name]


def _xls_sheets(data: bytes, source: str) -> Iterator[tuple[str, Lines, SheetSurvey]]:
    """xlrd, unlike calamine, gives this format's error cells and number formats."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        logfile=io.StringIO(),
    )
    limits.check_sheet_count(source, book.nsheets)

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            if cell.value < _FIRST_DATE:
                return datetime.timedelta(days=cell.value)
            return moment.date() if cell.value.is_integer() else moment
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _padded(cell.value, padded_digits(style.format_str) if style else 0)
        return cell.value

    cells = 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        cells += sum(map(sheet.row_len, range(sheet.nrows)))
        limits.check_cell_count(source, cells)
        if not sheet.visibility:
            survey = SheetSurvey(
                merged=[(left, top, below - 1) for top, below, left, _ in sheet.merged_cells],
                hidden=[range(at, at + 1) for at, row in sheet.rowinfo_map.items() if row.hidden],
            )
            yield sheet.name, [[*map(value, row)] for row in sheet.get_rows()], survey


def _long_time(value: object) -> object:
    """calamine leaves an ods time of 24 hours or more as the file spells it."""
    if isinstance(value, str) and (parts := _ODS_TIME.fullmatch(value)):
        hours, minutes, seconds = map(float, parts.groups())
        return datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return value


def _padded(value: object, digits: int) -> object:
    if digits and isinstance(value, int | float) and value >= 0 and float(value).is_integer():
        return Exact(str(int(value)).zfill(digits))
    return value
