import io

import openpyxl
import pytest

from mdar_gui.files.tables.columns.faults import TableError
from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Scenario, Site, TruckEntry
from tests.files.tables.reading import TABLES, hours, read, refusal

each_format = pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])


@each_format
def test_one_workbook_gives_the_whole_day(suffix):
    path = TABLES / f"day.{suffix}"
    day, warnings, *_ = read_tables(Scenario(), depots=path, parcels=path, trucks=path)
    shop = Site(address="Städtle 1, Vaduz")
    assert day.settings.units == ("weight (t)",)
    assert [depot.name for depot in day.depots] == ["Vaduz", "Schaan"]
    assert day.vehicles == (
        TruckEntry("Van 1", "Schaan", (1.5,), None, 27_000, 57_600, frozenset({"cooling"})),
        TruckEntry("Van 2", "Vaduz", (0.8,)),
    )
    doors = (
        Site((47.1133691, 9.553593)),
        Site((47.1491097, 9.5213459)),
        Site((47.1633285, 9.5070682)),
    )
    calls = map(
        EndEntry, doors, (300, 600, 150), [(hours(9, 12.5),), (hours(22, 26),), (hours(9.5, 11),)]
    )
    assert day.orders == (
        ParcelEntry(
            "0003",
            EndEntry(shop, 300),
            next(calls),
            (0.001234,),
            details=(("Phone", "0423 1"),),
            row=4,
        ),
        ParcelEntry("Käse 4", EndEntry(shop, 600), next(calls), (1.2,), row=5),
        ParcelEntry("12", EndEntry(), next(calls), (0.0005,), row=6),
    )
    assert (
        f'day.{suffix}, sheet "Orders", row 6: hidden or filtered out, but read as well.'
        in warnings
    )
    assert any("row 7: this looks like a sum" in warning for warning in warnings)


@each_format
def test_error_cells_and_windows_that_became_dates_are_named(suffix):
    with pytest.raises(TableError) as caught:
        read((TABLES / f"faults.{suffix}").read_bytes())
    faults = caught.value.faults
    assert [(fault.row, fault.columns) for fault in faults] == [(2, (2,)), (3, (2,)), (4, (3,))]
    for fault, cause in zip(faults, ["#DIV/0!", "#N/A", "is a date"], strict=True):
        assert cause in fault.cause


@each_format
def test_a_workbook_that_is_cut_short_is_called_damaged(suffix):
    assert "damaged" in refusal((TABLES / f"day.{suffix}").read_bytes()[:3000])


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_a_formula_without_a_result_is_not_taken_for_an_empty_cell():
    message = refusal(workbook(Orders=[["address", "size"], ["Weg 1", "=2*3"]]))
    assert 'row 2, column "size": the formula has no result' in message


def test_another_sheet_of_parcels_is_named_as_not_read(tmp_path):
    path, rows = tmp_path / "week.xlsx", [["id", "address", "size"], ["a", "Weg 1", 1]]
    path.write_bytes(workbook(Mon=rows, Tue=rows))
    _, warnings, *_ = read_tables(Scenario(), depots=TABLES / "day.xlsx", parcels=path)
    assert warnings == ('The parcels come from week.xlsx, sheet "Mon"; not read: "Tue".',)
