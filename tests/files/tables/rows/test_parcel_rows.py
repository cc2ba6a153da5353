"""The rules of the day as columns of a parcels table, and its faults."""

import pytest

from mdar_gui.files.tables.columns.faults import TableError
from mdar_gui.model.scenario import EndEntry, ParcelEntry, Site
from tests.files.tables.reading import (
    SCHAAN,
    TABLES,
    VADUZ,
    hours,
    order,
    orders,
    read,
    refusal,
    warnings,
)

A, B = Site(address="Weg 1"), Site(address="Weg 2")


def test_every_rule_of_a_parcel_has_a_column():
    day = read(
        "id,pickup_address,delivery_address,pickup_window,delivery_window,pickup_service_s,"
        "delivery_service_min,weight_kg,volume_l,size_crates,skills,depot,truck\n"
        "a,Weg 1,Weg 2,8-9,10-12; 14-16,30,4,2.5,40,3,Cooling,south,van 1"
    ).scenario
    assert day.settings.units == ("weight (kg)", "volume (l)", "crates")
    pickup, delivery = (
        EndEntry(A, 30, (hours(8, 9),)),
        EndEntry(B, 240, (hours(10, 12), hours(14, 16))),
    )
    assert day.orders == (
        ParcelEntry(
            "a", pickup, delivery, (2.5, 40, 3), "South", frozenset({"cooling"}), "Van 1", row=2
        ),
    )


def test_a_missing_end_is_the_depot_and_takes_no_time_at_stop():
    out, back = orders(
        "pickup_address,delivery_address,service_min,depot\n,Weg 1,2,North\nWeg 2,,2,"
    )
    assert (out.pickup, out.delivery, out.depot) == (EndEntry(), EndEntry(A, 120), "North")
    assert (back.pickup, back.delivery, back.depot) == (EndEntry(B, 120), EndEntry(), None)


def test_a_depots_name_stands_in_for_an_address_but_a_town_of_that_name_does_not():
    assert order("From,To\nnorth,Weg 1").pickup.site.position == SCHAAN
    assert order("Name,Street,City\nJo,,North").delivery.site.position is None


@pytest.mark.parametrize(
    "text",
    [
        "id,type,address,size\na,Drop-off,Weg 2,2\na,Pick-up,Weg 1,2",
        "id,address,size\na,Weg 2,2-\na,Weg 1,2",
        "id,related order id,type,address,size\na,,P,Weg 1,2\nb,a,D,Weg 2,",
        "id,pickup,address,size\na,TRUE,Weg 1,2\na,FALSE,Weg 2,2",
        "id,Type of stop,address,size\na,Abholung,Weg 1,2\na,Lieferung,Weg 2,2",
    ],
)
def test_two_rows_make_one_parcel(text):
    assert order(text) == ParcelEntry("a", EndEntry(A), EndEntry(B), (2,), row=2)


def test_notes_of_two_rows_say_which_stop_they_are_for():
    parcel = order("id,type,address,phone,notes\na,P,Weg 1,1,Glass\na,D,Weg 2,2,Glass")
    assert parcel.details == (
        ("notes", "Glass"),
        ("phone (pickup)", "1"),
        ("phone (delivery)", "2"),
    )


def test_a_yes_or_no_column_names_a_skill():
    chilled, plain = orders("address,Refrigerated\nWeg 1,x\nWeg 2,no")
    assert (chilled.skills, plain.skills) == ({"refrigerated"}, set())


@pytest.mark.parametrize(
    ("text", "units", "sizes"),
    [
        ("address;Weight (kg)\nWeg 1;500 g\nWeg 2;1,5 t", "weight (kg)", [0.5, 1500]),
        ("address;Size\nWeg 1;2 m³\nWeg 2;500 l", "volume (m³)", [2, 0.5]),
        ("address;Weight\nWeg 1;1.250\nWeg 2;2,5", "weight", [1250, 2.5]),
        ("address;Weight\nWeg 1;1.250\nWeg 2;2.5", "weight", [1.25, 2.5]),
        ("address;Quantity\nWeg 1;3 pcs\nWeg 2;", "count", [3, 1]),
    ],
)
def test_sizes_take_their_unit_from_the_heading_or_the_cell(text, units, sizes):
    day = read(text).scenario
    assert (day.settings.units, [parcel.size[0] for parcel in day.orders]) == ((units,), sizes)


def test_times_with_a_unit_count_from_midnight_and_dates_reach_into_the_next_day():
    assert order("address,tw_start (s),tw_end (min)\nWeg 1,32400,720").delivery.windows == (
        hours(9, 12),
    )
    night = order("address,earliest,latest\nWeg 1,2026-03-02 22:00,2026-03-03 02:00")
    assert night.delivery.windows == (hours(22, 26),)


@pytest.mark.parametrize(
    ("column", "cell", "warning"),
    [
        ("weight", "1.200", "the mark in the number is read as a decimal mark"),
        ("weight", "", "the empty cell counts as 0"),
        ("earliest", "540", "a figure such as 930 is read as 9:30"),
        ("service", "300", "the stop takes an hour or more"),
        ("id", "1.23457E+11", "a spreadsheet has rounded this id"),
    ],
)
def test_a_reading_that_may_be_wrong_gets_a_warning(column, cell, warning):
    assert f'row 2, column "{column}": {warning}' in warnings(f"address,{column}\nWeg 1,{cell}")


def test_one_swapped_row_gets_a_warning():
    text = "lat,lon\n47.14,9.52\n9.52,47.14\n47.1,9.5"
    assert 'row 3, column "lat": latitude and longitude look swapped' in warnings(text)


@pytest.mark.parametrize(
    ("rows", "column", "cause"),
    [
        ("a,47.14,9.52,1,,", "id", 'the id "a" is a duplicate of row 2'),
        ("b,47.14,9.52,-2,,", "size", "the size -2 is negative"),
        ("a,47.14,9.52,-2,,", "size", "the size is 2 here but 1 in row 2"),
        ("b,47.14,9.52,XL,,", "size", '"XL" is not a number'),
        ("b,47.14,9.52,#N/A,,", "size", "the spreadsheet shows #N/A"),
        ("b,47.14,9.52,1,12-9,", "window", "the window ends at 09:00, before it starts at 12:00"),
        ("b,47.14,9.52,1,9:00,", "window", '"9:00" is not a time window'),
        ("b,47.14,,1,,", "lon", "half of the position is missing"),
        ("b,,,1,,", "lat", "the parcel has neither a position nor an address"),
        ("b,4714,9.52,1,,", "lat", '"4714" is not a latitude; it has lost its decimal mark'),
        ("b,47.14,9.52,1,,East", "depot", 'there is no depot "East"; the day has "North", "South"'),
    ],
)
def test_a_fault_names_its_row_column_and_cause(rows, column, cause):
    message = refusal(f"id,lat,lon,size,window,depot\na,47.14,9.52,1,,\n\n{rows}")
    assert message.startswith(f'day.csv, row 4, column "{column}": {cause}')


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("address;weight\nWeg 1;1,250", '"1,250" could mean 1250 or a little over 1'),
        ("address,weight (kg)\nWeg 1,3 l", "is a volume, but the column holds the weight"),
        ("address,earliest\nWeg 1,32400", "put (min) or (s) in the heading"),
        ("id,related id,address\na,b,Weg 1", 'there is no other row with the id "b"'),
        ("address,type\nWeg 1,delivery\nWeg 2,task", '"task" is neither a pickup nor a delivery'),
    ],
)
def test_what_could_be_misread_is_refused(text, cause):
    assert cause in refusal(text)


def test_every_faulty_row_is_found_in_one_reading():
    with pytest.raises(TableError, match="2 more rows have faults") as caught:
        read("address,size\nWeg 1,x\nWeg 2,1\nWeg 3,y\nWeg 4,z")
    assert [fault.row for fault in caught.value.faults] == [2, 4, 5]


def test_a_swapped_table_is_named_as_such():
    assert "latitude and longitude are swapped" in refusal((TABLES / "swapped.csv").read_bytes())


def test_hemispheres_and_headings_settle_the_order_of_the_angles():
    assert order("lat,lon\n9.52 E,47.14 N").delivery.site == Site(VADUZ)
    assert order('id,lon/lat\na,"9.52, 47.14"').delivery.site == Site(VADUZ)


def test_a_far_parcel_is_kept_with_its_row_for_the_plan_to_report():
    lost = orders((TABLES / "one-far-away.csv").read_bytes())[-1]
    assert (lost.id, lost.row, lost.delivery.site) == ("Lost 7", 8, Site((0, 0)))


def test_added_parcels_get_fresh_ids_and_may_not_take_old_ones():
    day = read("Weg 1\nWeg 2").scenario
    assert [o.id for o in read("Weg 3", day=day, add=True).scenario.orders] == ["1", "2", "3"]
    assert "a parcel that the day has" in refusal("id,address\n2,Weg 3", day=day, add=True)
