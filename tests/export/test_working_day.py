"""Breaks, drivers, priorities and open routes in each kind of file."""

import json
from xml.etree import ElementTree

import openpyxl
import pytest

from mdar_gui.export.common.checklist import truck_days
from mdar_gui.export.contents import export_plan
from mdar_gui.export.tables import trucks_table
from tests.export.days import position, working_day
from tests.export.reading import csv_rows, pdf_text

TEA = "15 min break 08:10–08:25, by the road after 10 min of driving."
LUNCH = "30 min break 11:30–12:00, here, before the parcels."


@pytest.fixture(scope="module")
def trucks():
    return {truck.name: truck for truck in truck_days(working_day(), miles=False)}


def test_driving_waiting_working_and_breaks_add_up_to_each_trucks_hours():
    columns, rows = trucks_table(working_day())
    parts = "driving_min", "waiting_min", "working_min", "break_min"
    totals = [dict(zip(columns, row, strict=True)) for row in rows]
    assert [[truck[part] for part in parts] for truck in totals] == [
        [34, 235, 6, 45],
        [6, 0, 6, 0],
        [14, 0, 6, 10],
    ]
    for truck in totals:
        assert 60 * sum(truck[part] for part in parts) == truck["finish"].time - truck["start"].time


def test_a_break_by_the_road_has_no_number_and_lies_on_the_way(working):
    rows = csv_rows(working / "trucks" / "Van.csv")
    assert [row["order"] for row in rows] == [str(order) for order in range(8)]
    tea, door, lunch = rows[3:6]
    cells = "action", "stop", "depot", "on_road", "km", "driver", "priority"
    assert [tea[cell] for cell in cells] == ["break", "", "", "1", "4", "Ada", ""]
    assert [door[cell] for cell in cells] == ["delivery", "1", "", "0", "1.2", "Ada", "100"]
    assert [lunch[cell] for cell in cells] == ["break", "2", "", "0", "1.6", "Ada", ""]
    lat, lon = position((10, 0))
    assert (float(tea["lat"]), float(tea["lon"])) == (lat, lon)
    features = json.loads((working / "stops.geojson").read_text(encoding="utf-8"))["features"]
    assert features[3]["geometry"]["coordinates"] == pytest.approx([lon, lat])


def test_new_columns_follow_the_released_ones_and_only_where_the_rule_is_used(working, relay):
    def last(path, count):
        return list(csv_rows(path)[0])[-count:]

    assert last(working / "stops.csv", 4) == ["depart_s", "driver", "priority", "on_road"]
    assert last(relay / "stops.csv", 3) == ["depart_s", "Phone", "Notes"]
    assert [row["priority"] for row in csv_rows(working / "left-out.csv")] == ["0", "100"]
    assert "priority" not in csv_rows(relay / "left-out.csv")[0]


def test_a_plan_without_roads_names_its_breaks(tmp_path):
    export_plan(working_day().plan, tmp_path)
    breaks = [row for row in csv_rows(tmp_path / "stops.csv") if row["action"] == "break"]
    assert [(row["truck"], row["break"], row["on_road"]) for row in breaks] == [
        ("Van", "1", "1"),
        ("Van", "2", "0"),
        ("Runner", "1", "0"),
    ]


def test_a_truck_that_is_off_is_in_no_file_and_the_others_keep_their_colours(working, trucks):
    assert {path.stem for path in (working / "trucks").iterdir()} == {"Van", "Bike", "Runner"}
    assert "Dan" not in pdf_text(working / "plan.pdf") + (working / "map.html").read_text("utf-8")
    assert trucks["Van"].colour == "#D55E00"


def test_a_wait_leaves_out_the_break_that_falls_into_it(trucks):
    assert trucks["Van"].entries[2].timing == (
        "Wait 3 h 55 min besides the break, until 13:00, for the time window. Drive on at 13:03."
    )
    assert trucks["Van"].facts[-3:] == ["3 h 55 min waiting", "45 min in 2 breaks", "1 urgent"]


def test_a_late_start_is_explained_and_an_open_route_ends_at_its_door(working):
    text = pdf_text(working / "trucks" / "Bike.pdf")
    assert "Start at 09:59, not 08:00: any earlier would only mean waiting." in text
    assert (
        "to the last stop" in text
        and "5 Mill Lane: last stop Deliver C URGENT · due by 11:00"
        in text.replace(" 2.0 km, 5 min", "")
    )
    assert "Yard" not in text


def test_a_break_may_come_before_the_first_parcel(trucks):
    first = trucks["Runner"].entries[0]
    assert first.breaks_first == ["10 min break 09:00–09:10, here, before the parcels."]
    assert first.timing == "Drive off at 09:13."


def test_the_printed_sheet_tells_the_day_in_order(working):
    text = pdf_text(working / "trucks" / "Van.pdf")
    parts = "Van · Ada", TEA, "Deliver A URGENT", LUNCH, "Deliver B"
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert "due by" not in text  # Its window closes before the deadline.


def test_gpx_tells_the_breaks_and_adds_no_point_for_them(working):
    root = ElementTree.parse(working / "trucks" / "Van.gpx")
    notes = [point.findtext("{*}desc") for point in root.iterfind("{*}rte/{*}rtept")]
    assert len(notes) == 4 and TEA in notes[0] and LUNCH in notes[2]


def test_the_dispatcher_reads_the_gain_and_the_priority_of_what_is_left_out(working):
    summary = [row[0] for row in openpyxl.load_workbook(working / "plan.xlsx")["Summary"].values]
    text = pdf_text(working / "plan.pdf")
    assert "No hand-over was worth it." in summary and "No hand-over was worth it." in text
    assert "Left out Medicine Priority: urgent · No time left" in text
