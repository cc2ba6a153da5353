"""Windows with dates and weekdays, and the day's own date."""

import datetime
from dataclasses import replace

import pytest

from mdar_gui.model.scenario import TruckEntry
from tests.files.tables.reading import DAY, hours, orders, questions, read, refusal, warnings

MONDAY, TUESDAY, SATURDAY = (datetime.date(2026, 3, day) for day in (2, 3, 7))
TWO_DAYS = (
    "id,address,Delivery date,From,To\n"
    "a,Weg 1,2026-03-02,9:00,12:00\nb,Weg 2,2026-03-02,,\nc,Weg 3,2026-03-03 00:00:00,10:00,11:00"
)


def windows(text, **options):
    return [parcel.delivery.windows for parcel in read(text, "parcels", **options).scenario.orders]


def ids(text, **options):
    return [parcel.id for parcel in read(text, "parcels", **options).scenario.orders]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("[09:00 - 12:00]", [(9, 12)]),
        ("[9:00, 12:00]", [(9, 12)]),
        ("[[09:00,12:00],[14:00,16:00]]", [(9, 12), (14, 16)]),
        ("Morning (9-12)", [(9, 12)]),
        ("09:00-12:00 (2026-03-02)", [(9, 12)]),
        ("02.03.2026 9:00-12:00, 14:00-16:00", [(9, 12), (14, 16)]),
        ("Mon 2 March 2026, 2pm - 4pm", [(14, 16)]),
        ("Mo 02.03. 9-12 Uhr", [(9, 12)]),
        ("2026-03-02T09:00:00-05:00/2026-03-02T12:00:00-05:00", [(9, 12)]),
        ("2026-03-01 15:00 - 2026-03-02 17:00", [(0, 17)]),
        ("2026-03-02 22:00 - 2026-03-03 00:00", [(22, 24)]),
        ("2026-03-02 14:00 - 2026-03-09 10:00", [(14, None)]),
        ("14:00-EOD", [(14, None)]),
        ("AM", [(0, 12)]),
        ("Mo-Fr 8-12, 14-18 / Sa 9-12", [(8, 12), (14, 18)]),
        ("Mo-Sa 8-18 / Mo 10-12", [(10, 12)]),
        ("24/7", []),
        ("ASAP", []),
    ],
)
def test_a_window_is_read_for_the_day(cell, expected):
    text = f"address;window\nWeg 1;{cell}"
    assert windows(text, date=MONDAY) == [tuple(hours(*window) for window in expected)]


@pytest.mark.parametrize("cell", ["2026-03-02 00:00:00", "2026-03-02", "EOD", "end of day", "ASAP"])
def test_a_deadline_without_an_hour_sets_no_limit(cell):
    text = f"address,Deliver by\nWeg 1,{cell}\nWeg 2,2026-03-02 11:00"
    assert windows(text) == [(), (hours(0, 11),)]


def test_asap_is_told_to_the_planner_and_to_the_driver():
    text = "address,Deliver by\nWeg 1,ASAP"
    assert "as soon as possible sets no time" in warnings(text)
    assert orders(text)[0].details == (("Deliver by", "ASAP"),)


def test_columns_that_limit_one_stop_hold_together_unless_they_are_numbered():
    text = "address,Opening hours,Window 1,Window 2\nWeg 1,8-15,7-9,14-17"
    assert windows(text) == [(hours(8, 9), hours(14, 15))]
    assert "both hold, so their overlap is used" in warnings(text)
    assert "no moment in common" in refusal("address,Opening hours,Window\nWeg 1,8-12,14-17")


def test_the_day_with_the_most_rows_is_planned_and_the_others_are_reported():
    imported = read(TWO_DAYS)
    assert (ids(TWO_DAYS), imported.dates) == (["a", "b"], {MONDAY: 2, TUESDAY: 1})
    assert imported.scenario.settings.date == MONDAY
    assert "row 4: this is for 2026-03-03, not 2026-03-02, and so not planned" in warnings(TWO_DAYS)
    assert questions(TWO_DAYS) == ["The rows name 2 days; 2026-03-02 is planned."]


def test_the_planners_date_chooses_the_rows_and_is_no_question():
    imported = read(TWO_DAYS, day=DAY.on_date(TUESDAY))
    assert ([parcel.id for parcel in imported.scenario.orders], imported.questions) == (["c"], ())
    cause = refusal(TWO_DAYS, day=DAY.on_date(SATURDAY))
    assert "no row is for the day's date, 2026-03-07; the table has 2026-03-02, 2026-03-03" in cause


def test_a_date_from_yesterdays_table_yields_to_todays_but_holds_for_added_rows():
    yesterday = read(TWO_DAYS).scenario
    today = "id,address,Delivery date\nx,Weg 1,2026-03-03\ny,Weg 2,2026-03-03\nz,Weg 3,2026-03-02"
    assert ids(today, day=yesterday) == ["x", "y"]
    assert ids(today, day=yesterday, add=True) == ["a", "b", "z"]
    assert read("Weg 1", day=yesterday).scenario.settings.date is None


def test_one_stale_row_does_not_move_the_day_and_free_every_other_deadline():
    text = "address,latest\nWeg 1,2026-02-27 9:00\nWeg 2,2026-03-02 9:00\nWeg 3,2026-03-02 10:00"
    assert windows(text) == [(hours(0, 9),), (hours(0, 10),)]


def test_a_day_to_deliver_by_leaves_no_parcel_behind():
    text = (
        "address,Due date\nWeg 1,2026-03-01\nWeg 2,2026-03-02\nWeg 3,2026-03-02\nWeg 4,2026-03-09"
    )
    assert windows(text) == [()] * 4
    assert "due before 2026-03-02" in warnings(text) and "due after 2026-03-02" in warnings(text)


def test_a_window_that_opened_yesterday_is_planned_on_the_day_that_it_closes():
    text = "From,Ready,To,Due\nWeg 1,2026-03-01 16:00,Weg 2,2026-03-02 10:00"
    assert (orders(text)[0].pickup.windows, windows(text)) == ((), [(hours(0, 10),)])


@pytest.mark.parametrize(("shift_end", "planned"), [(30, ["a", "b"]), (23, ["a"])])
def test_the_small_hours_belong_to_the_day_if_a_shift_reaches_them(shift_end, planned):
    day = replace(DAY, vehicles=(TruckEntry("Van 1", "North", shift_end=shift_end * 3600),))
    text = "id,address,window\na,Weg 1,2026-03-02 21:00-22:00\nb,Weg 2,2026-03-03 1:00-2:00"
    assert ids(text, day=day, date=MONDAY) == planned


def test_a_pair_is_left_out_whole_if_one_of_its_stops_is_on_another_day():
    rows = "a,P,Weg 1,1.3.2026\na,D,Weg 2,2.3.2026\nb,P,Weg 1,2.3.2026\nb,D,Weg 2,2.3.2026"
    assert ids(f"id,type,address,Stop date\n{rows}") == ["b"]


@pytest.mark.parametrize(
    ("cells", "wanted", "date", "is_guess"),
    [
        (["03/02/2026", "03/02/2026", "03/13/2026"], None, MONDAY, False),
        (["03/02/2026"], MONDAY, MONDAY, False),
        (["03/02/2026", "03/03/2026", "03/04/2026"], None, MONDAY, True),
        (["02/03/2026"], None, MONDAY, True),
    ],
)
def test_the_order_of_day_and_month_comes_from_the_table_or_is_told(cells, wanted, date, is_guess):
    imported = read("address,Delivery date\n" + "\n".join(f"Weg 1,{c}" for c in cells), date=wanted)
    assert imported.scenario.settings.date == date
    assert any("are read with the" in warning for warning in imported.warnings) == is_guess


def test_opening_hours_follow_the_days_weekday_and_ask_for_it_if_it_matters():
    text = "id,address,Opening hours\na,Weg 1,Mo-Fr 8-18; Sa 9-12\nb,Weg 2,Mo-Fr 8-12"
    assert windows(text, date=SATURDAY) == [(hours(9, 12),)]
    assert "closed on Saturdays" in read(text, date=SATURDAY).warnings[0]
    assert questions(text) == ["The day has no date, so the hours are taken for a Monday."]
    assert questions("address,Opening hours\nWeg 2,Mo-Fr 8-12") == []


def test_a_date_that_lost_its_format_is_still_a_date():
    assert ids("id,address,Delivery date\na,Weg 1,46083\nb,Weg 2,46084", date=TUESDAY) == ["b"]
    assert windows("address,latest\nWeg 1,46083.625", date=MONDAY) == [(hours(0, 15),)]


def test_the_dates_of_sale_choose_no_rows():
    text = "Order date,Date,address,Price\n1.3.2026,1.3.2026,Weg 1,5\n2.2.2026,2.2.2026,Weg 2,5"
    assert len(orders(text)) == 2 and read(text).scenario.settings.date is None


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("window", "9-12\nWeg 2,2026-09-12", "is a date, not a time"),
        ("window", "2026-03-02T09:00Z - 2026-03-02T10:00Z", "universal time"),
        ("earliest,latest", "2026-03-03 9:00,2026-03-02 12:00", "ends on 2026-03-02, before"),
        ("Delivery date", "2026-03-02\nWeg 2,2026-02-30", '"2026-02-30" is not a date'),
    ],
)
def test_a_date_that_cannot_be_meant_is_refused(headings, cells, cause):
    assert cause in refusal(f"address,{headings}\nWeg 1,{cells}")
