"""Any input gives a day or our own error, and a day that is written out is read back the same."""

import contextlib
import csv
import io
import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdar_gui.files.scenario_values import check_values
from mdar_gui.files.tables import values
from mdar_gui.files.tables.columns.header import find_table
from mdar_gui.files.tables.columns.layout import Layout
from mdar_gui.files.tables.columns.roles import Kind, roles_for
from mdar_gui.files.tables.rows.merging import import_table
from mdar_gui.files.tables.sources.opening import sheets_of_text
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Site
from tests.files.damage import damaged_bytes, damaged_json
from tests.files.tables.reading import DAY, TABLES, hours, orders, read

HEADINGS = """id related_id type lat lon lat2 lon2 pickup_lat pickup_lon position address street nr
    zip city From To pickup delivery_address size weight_kg capacity trucks service window earliest
    latest tw_end_min skills cooling depot end_depot truck shift name notes priority
    urgent setup breaks break_start off available profile speed max_stops max_distance end zones"""
CELLS = """a b P D yes 0 1 -1 2,5 1.234 47.14 9.52 47.14;9.52 200 1e9 9:00 9-12 25:00 540 3kg 2l
    #N/A n/a North Total Weg_1 2026-03-02T9:00 47°8'N ² ٣ 9999-99-99T1 ∞ 30min 50% bike anywhere"""

cells = st.sampled_from(["", "", *CELLS.split()]) | st.text(max_size=6)
kinds = st.sampled_from(Kind)


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


@st.composite
def tables(draw):
    headings = draw(st.lists(st.sampled_from(HEADINGS.split()), max_size=5, unique=True))
    row = st.lists(cells, min_size=len(headings), max_size=len(headings))
    rows = draw(st.lists(row, min_size=1, max_size=4))
    return as_csv([["Adresse", *headings], *(["Weg 1", *row] for row in rows)])


def check(day):
    check_values(day)
    depots, units = {depot.name for depot in day.depots}, len(day.settings.units)
    assert len(depots) == len(day.depots)
    assert len({truck.name for truck in day.vehicles}) == len(day.vehicles)
    assert len({parcel.id for parcel in day.orders} - {""}) == len(day.orders)
    for truck in day.vehicles:
        assert {truck.depot, truck.end_depot or truck.depot} <= depots
        assert all(limit is None or limit >= 0 for limit in truck.capacity)
    for parcel in day.orders:
        assert parcel.pickup.site or parcel.delivery.site
        assert len(parcel.size) == units and all(0 <= size < math.inf for size in parcel.size)
        for call in parcel.pickup, parcel.delivery:
            assert min(call.service or 0, call.setup or 0) >= 0
            assert all(0 <= opens <= closes for opens, closes in call.windows)
            lat, lon = (call.site and call.site.position) or (0, 0)
            assert abs(lat) <= 90 and abs(lon) <= 180


def read_or_refuse(content, kind=None):
    with contextlib.suppress(InputError):
        check(read(content, kind).scenario)


@given(st.binary(max_size=200) | st.text(max_size=200), st.none() | kinds)
def test_any_bytes_or_text(content, kind):
    read_or_refuse(content, kind)


@settings(max_examples=200)
@given(tables(), kinds)
def test_any_cells_under_any_headings(text, kind):
    read_or_refuse(text, kind)


@settings(max_examples=100)
@given(tables(), kinds, st.data())
def test_any_roles_that_a_planner_can_choose(text, kind, data):
    with contextlib.suppress(InputError):
        table = find_table(sheets_of_text(text)[0])
        roles = tuple(data.draw(st.sampled_from(roles_for(kind))) for _ in table.headings)
        check(import_table(DAY, table, Layout(kind, roles, data.draw(st.booleans()))).scenario)


@pytest.mark.parametrize(
    "name", ["two-rows-linked.csv", "tabs-utf16.txt", "day.xlsx", "day.xls", "day.ods"]
)
@given(data=st.data())
def test_any_damage_to_a_good_file(name, data):
    read_or_refuse(data.draw(damaged_bytes((TABLES / name).read_bytes())))


FEATURES = json.loads(
    '{"type": "FeatureCollection", "features": [{"id": 1, "properties": {"size": 2, "a": {"b": 1}},'
    ' "geometry": {"type": "LineString", "coordinates": [[9.52, 47.14], [9.5, 47.1]]}}]}'
)


@given(damaged_json(FEATURES))
def test_any_damage_to_geojson(content):
    read_or_refuse(content)


@settings(max_examples=200)
@given(st.lists(st.sampled_from([*"0129:.,-+ °'hNE(/", "pm", "min", "e9"]) | cells, max_size=8))
def test_any_text_in_a_cell(parts):
    for name in values.__all__:
        with contextlib.suppress(InputError):
            getattr(values, name)("".join(parts))


@given(
    st.lists(
        st.tuples(
            st.from_regex(r"[0-9A-Zäé][0-9a-zñ ,;\"-]{0,6}[0-9]", fullmatch=True),
            st.integers(0, 9_999).map(lambda n: round(47.1 + n / 1e5, 5)),
            st.integers(0, 99_999).map(lambda n: n / 100),
            st.integers(0, 20),
        ),
        min_size=1,
        max_size=4,
        unique_by=lambda row: "".join(row[0].split()),
    ),
    st.sampled_from(",;\t|"),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.permutations(range(5)),
)
def test_a_day_is_read_back_as_it_was_written(parcels, separator, mark, encoding, columns):
    rows = [["id", "lat", "lon", "weight", "window"]]
    for name, lat, weight, hour in parcels:
        numbers = (str(number).replace(".", mark) for number in (lat, 9.5, weight))
        rows.append([name, *numbers, f"{hour}:00-{hour + 2}:30"])
    content = as_csv([[row[at] for at in columns] for row in rows], separator).encode(encoding)
    assert orders(content) == tuple(
        ParcelEntry(
            " ".join(name.split()),
            delivery=EndEntry(Site((lat, 9.5)), None, (hours(hour, hour + 2.5),)),
            size=(weight,),
            row=row,
        )
        for row, (name, lat, weight, hour) in enumerate(parcels, 2)
    )
