import io
import zipfile

import pytest

from mdar_gui.files.tables import limits
from mdar_gui.files.tables.sources.opening import open_sheets
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import MAX_PARCELS, MAX_TRUCKS
from tests.files.tables.reading import TABLES, read, refusal


def stops(count):
    return "lat,lon\n" + "47.14,9.52\n" * count


def test_the_largest_day_is_read_and_a_larger_one_refused():
    assert read(stops(MAX_PARCELS)).count == MAX_PARCELS == 10_000
    assert "up to 10,000 parcels, not 10,001" in refusal(stops(MAX_PARCELS + 1))
    fleet = read(f"address,trucks\nWeg 1,{MAX_TRUCKS}").scenario.vehicles
    assert len(fleet) == 500


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("parcels", stops(limits.MAX_ROWS), "more than 21,000 rows"),
        ("parcels", "address" + ",x" * 256, "more than 256 columns"),
        ("parcels", "address\n" + "x" * 200_000, "row 2: the row is too long"),
        ("parcels", "[" * 100_000, "nested more than 32 levels"),
        ("depots", "address,trucks\nWeg 1,999999999", "up to 500 trucks"),
        ("depots", stops(501), "up to 500 depots"),
    ],
    ids=["rows", "columns", "row length", "nesting", "trucks", "depots"],
)
def test_a_table_beyond_a_limit_is_refused(kind, text, cause):
    assert cause in refusal(text, kind)


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than 32 MB"):
        open_sheets(tmp_path / "huge.csv")


def edited(name, member, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(TABLES / name) as book, zipfile.ZipFile(file, "w", 8, True, 1) as copy:
        assert old in book.read(member)
        for part in book.namelist():
            data = book.read(part)
            copy.writestr(part, data.replace(old, new, 1) if part == member else data)
    return file.getvalue()


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    book = edited("faults.xlsx", "xl/sharedStrings.xml", b"address", b"x" * 2 * limits.MEGABYTE)
    assert len(book) < 50_000
    assert "unpacks to more than 1 MB" in refusal(book)


def test_a_stray_cell_in_the_far_corner_is_refused_before_the_sheet_is_loaded():
    book = edited("faults.xlsx", "xl/worksheets/sheet1.xml", b'r="A4"', b'r="XFD1048576"')
    assert "row 1,048,576, column 16,384, beyond the limit" in refusal(book)


def test_a_row_repeated_a_million_times_is_refused_before_the_sheet_is_loaded():
    row = b"<table:table-row "
    book = edited("faults.ods", "content.xml", row, row + b'table:number-rows-repeated="1048576" ')
    assert "beyond the limit" in refusal(book)
