"""The same parcels come out however the file was saved."""

import json
from dataclasses import replace

import geopandas
import pandas
import pytest
from shapely import Point

from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.files.tables.sources.opening import open_sheets, sheets_of_bytes
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Scenario, Site
from tests.files.tables.reading import TABLES, VADUZ, hours, order, orders, read, refusal, warnings

CLEAN = (TABLES / "clean.csv").read_text(encoding="utf-8")


def parcels(content):
    return [replace(parcel, row=None) for parcel in orders(content)]


def test_the_clean_file_gives_what_it_says():
    pickup, delivery = Site((47.1470217, 9.5115548)), Site((47.1633285, 9.5070682))
    assert orders(CLEAN)[2] == ParcelEntry(
        "0003", EndEntry(pickup, 120), EndEntry(delivery, 120), (3,), row=4
    )
    assert (len(orders(CLEAN)), warnings(CLEAN)) == (6, "")


@pytest.mark.parametrize(
    "name",
    [
        "position-in-one-cell.csv",
        "semicolons-cp1252.csv",
        "tabs-utf16.txt",
        "two-rows-linked.csv",
        "two-rows-signed.csv",
    ],
)
def test_each_example_gives_the_clean_parcels(name):
    assert parcels((TABLES / name).read_bytes()) == parcels(CLEAN)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "mac_roman", "cp850"]
)
def test_any_encoding_gives_the_clean_parcels(encoding):
    assert parcels(CLEAN.encode(encoding)) == parcels(CLEAN)


def test_a_guessed_code_page_is_told_with_a_word_to_check():
    assert 'Western (Windows); check that "Bäckerei"' in warnings(CLEAN.encode("cp1252"))


def test_a_chosen_code_page_overrides_the_guess():
    (sheet,) = sheets_of_bytes("address\nŁąka 1".encode("cp1250"), "a.csv", encoding="cp1250")
    assert (sheet.rows[1].cells, sheet.warnings) == (("Łąka 1",), ())


def by_line(change):
    return "\n".join(change(line.split(",")) for line in CLEAN.splitlines())


RESAVED = {
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "clipboard": CLEAN.replace(",", "\t").replace("\n", "\r\n"),
    "pipes": CLEAN.replace(",", " | "),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "quoted decimal commas": by_line(lambda c: ",".join(f'"{x.replace(".", ",")}"' for x in c)),
    "reversed columns": by_line(lambda cells: ",".join(reversed(cells))),
    "empty first column": by_line(lambda cells: ",".join(["", *cells])),
    "title and empty rows": "Monday, 2 March\n\n" + CLEAN.replace("\n", "\n\n"),
    "capital headings": CLEAN.upper().partition("\n")[0] + "\n" + CLEAN.partition("\n")[2],
    "headings on every page": CLEAN.replace("0003", CLEAN.partition("\n")[0] + "\n0003"),
    "zeros kept by a formula": CLEAN.replace("0003", '="0003"'),
    "zeros kept by an apostrophe": CLEAN.replace("0003", "'0003"),
    "sum and remark": CLEAN + "Total,,,,,12,12\nPrinted on Monday\n",
    "row of units": CLEAN.replace("service_min\n", "service\n,°,°,°,°,,min\n"),
    "two rows of headings": ",Pickup,,Delivery,,,\nid,lat,lon,lat,lon,size,service\n"
    + CLEAN.partition("\n")[2],
}


@pytest.mark.parametrize("name", RESAVED)
def test_a_resaved_file_gives_the_clean_parcels(name):
    assert parcels(RESAVED[name]) == parcels(CLEAN)


def test_rows_that_a_sort_has_moved_above_the_headings_are_named():
    text = "a,Weg 1,2\nb,Weg 2,1\nid,address,size\nk,Weg 3,1"
    assert "rows 1 and 2: above the headings" in warnings(text)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"id,address\n", "headings but no parcels"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0", "is not a table"),
        (b"<html><table>", "web page"),
        (b'id,address\n1,"Weg 1\n2,Weg 2\n', "row 2: a quotation mark is never closed"),
        (b"id,address,size\n1,Weg 1, Vaduz,2\n", "row 2: there are 4 cells under 3 headings"),
        (b"\xef\xbb\xbfaddress\n\xff", "row 2: the text is not valid UTF-8"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b'{"type": "FeatureCollection", "features": [}', "line 1, column 44"),
        (b'{"features": [], "crs": {"name": "EPSG:2056"}}', "save it in WGS 84"),
    ],
)
def test_a_file_that_is_no_table_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match="There is no file"):
        open_sheets(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="cannot be read"):
        open_sheets(tmp_path)


def geojson(*features):
    features = [
        {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": at}}
        for kind, at, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_geojson_points_are_stops_and_lines_run_from_pickup_to_delivery():
    point, line = orders(
        geojson(
            ("Point", [9.52, 47.14, 455], {"id": "0003", "weight": 1.234, "window": "9-12"}),
            ("LineString", [[9.53, 47.15], [9.6, 47.2], [9.52, 47.14]], {"id": 4, "weight": 2}),
        )
    )
    assert point == ParcelEntry(
        "0003", EndEntry(), EndEntry(Site(VADUZ), None, (hours(9, 12),)), (1.234,), row=1
    )
    assert line == ParcelEntry(
        "4", EndEntry(Site((47.15, 9.53))), EndEntry(Site(VADUZ)), (2,), row=2
    )


def test_geojson_may_repeat_its_geometry_in_columns():
    parcel = order(geojson(("Point", [9.52, 47.14], {"lat": 47.14, "lon": 9.52})))
    assert (parcel.delivery.site, parcel.details) == (Site(VADUZ), ())


def test_a_polygon_is_refused_by_its_row():
    assert "row 1: the geometry must be a point" in refusal(geojson(("Polygon", [], {})))


def test_nested_json_records_are_read_as_dotted_headings():
    parcel = order('[{"id": "a", "pickup": {"address": "Weg 1"}, "dropoff": {"address": "Weg 2"}}]')
    assert (parcel.pickup.site.address, parcel.delivery.site.address) == ("Weg 1", "Weg 2")


def test_data_frames_in_any_projection_give_the_same_day():
    depots = geopandas.GeoDataFrame(
        {"name": ["A"], "trucks": [2], "capacity": [None]}, geometry=[Point(9.52, 47.14)], crs=4326
    )
    frame = pandas.read_csv(TABLES / "clean.csv", dtype={"id": str})
    day, *_ = read_tables(Scenario(), depots=depots.to_crs(3857), parcels=frame)
    assert day.depots[0].site.position == pytest.approx(VADUZ)
    assert [truck.capacity for truck in day.vehicles] == [(), ()]
    assert [replace(parcel, row=None) for parcel in day.orders] == parcels(CLEAN)


@pytest.mark.parametrize("name", ["=1+2", "<b>", "{{7*7}}", "Unit {#4}", "${x}", "`a`", "../a"])
def test_text_stays_text(name):
    parcel = read(f"id,address,notes\n{name},Weg 1,{name}").scenario.orders[0]
    assert (parcel.id, parcel.details) == (name, (("notes", name),))
