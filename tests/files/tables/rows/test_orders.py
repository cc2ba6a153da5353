"""Several rows for one order, and the units of its sizes."""

from dataclasses import replace

import pytest

from mdar_gui.model.scenario import TruckEntry
from tests.files.tables.reading import (
    DAY,
    order,
    orders,
    questions,
    read,
    refusal,
    sentences,
    warnings,
)


@pytest.mark.parametrize(
    "rows",
    [
        "1,Weg 1,Tea,2\n1,Weg 1,Mug,4\n2,Weg 2,Jam,1",
        "1,Weg 1,Tea,2\n2,Weg 2,Jam,1\n1,,Mug,4",
        "1,Weg 1,Tea,2\n,,Mug,4\n2,Weg 2,Jam,1",
        "1,,Tea,2\n1,Weg 1,Mug,4\n2,Weg 2,Jam,1",
        "1,Weg 1,,6\n1,,Tea,2\n1,,Mug,4\n2,Weg 2,Jam,1",
    ],
)
def test_an_orders_items_make_one_parcel(rows):
    first, second = orders(f"Order,Address,Item,Qty\n{rows}")
    assert [(o.id, o.size) for o in (first, second)] == [("1", (6,)), ("2", (1,))]
    assert set(dict(first.details)["Item"].split("; ")) == {"Tea", "Mug"}


def test_an_order_number_outranks_the_id_of_its_lines():
    text = "ID,Order no,Address,Product\n1,A7,Weg 1,Tea\n2,A7,Weg 1,Mug"
    assert order(text).id == "A7"


@pytest.mark.parametrize(("heading", "weight", "how"), [("Total kg", 5, "once"), ("kg", 10, "up")])
def test_a_weight_that_every_item_repeats_is_a_question(heading, weight, how):
    text = f"Order,Address,Item,{heading}\n1,Weg 1,Tea,5\n1,Weg 1,Mug,5"
    assert order(text).size == (weight,) and questions(text)[0].endswith(f"{how}.")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,Weg 1,Tea,9-12\n1,Weg 2,Mug,9-12", 'the id "1" is a duplicate of row 2'),
        ("1,Weg 1,Tea,9-12\n1,Weg 1,Mug,14-16", "the time window differs from row 2"),
        ("1,Weg 1,Tea,9-12\n2,,Mug,9-12", "neither a position nor an address"),
    ],
)
def test_items_that_disagree_are_refused(rows, cause):
    assert cause in refusal(f"Order,Address,Item,Window\n{rows}")


def test_an_item_without_a_weight_is_pointed_out():
    text = "Order,Address,Item,kg\n1,Weg 1,Tea,\n1,Weg 1,Mug,2"
    assert 'row 2, column "kg": the empty cell adds nothing' in warnings(text)


def test_the_same_row_twice_is_a_duplicate_rather_than_an_item():
    assert "a duplicate of row 2" in refusal("Order,Address,Qty\n1,Weg 1,2\n1,Weg 1,2")


@pytest.mark.parametrize(
    "heading", ["Job Reference Number", "Booking", "Customer ref", "Auftrags-ID", "Pair"]
)
def test_any_reference_links_a_pickup_to_its_delivery_though_stops_have_ids(heading):
    rows = "1,B7,Collect,Weg 1\n2,B8,Collect,Weg 3\n3,B7,Deliver,Weg 2\n4,B8,Deliver,Weg 4"
    text = f"Stop ID,{heading},Leg,Address\n{rows}"
    assert sentences(text) == [
        "Collect at Weg 1, deliver at Weg 2",
        "Collect at Weg 3, deliver at Weg 4",
    ]
    assert questions(text) == []


def test_a_link_under_an_unknown_heading_is_a_question():
    text = "id,Kennwort,type,Address\n1,X1,P,Weg 1\n2,X1,D,Weg 2"
    assert order(text).id == "X1" and "links a pickup to its delivery" in questions(text)[0]


def test_a_delivery_may_name_its_pickups_id():
    text = "id,Pickup ID,type,Address\n1,,P,Weg 1\n2,1,D,Weg 2"
    assert sentences(text) == ["Collect at Weg 1, deliver at Weg 2"]


@pytest.mark.parametrize(("sizes", "expected"), [((5, 2, 3), (2, 3)), ((6, "", ""), (3, 3))])
def test_one_pickup_for_several_deliveries_is_a_parcel_for_each(sizes, expected):
    rows = "J,P,Weg 1,{},10\nJ,D,Weg 2,{},3\nJ,D,Weg 3,{},3".format(*sizes)
    parcels = orders(f"Job,type,Address,size,service\n{rows}")
    assert [(o.id, o.pickup.service, *o.size) for o in parcels] == [
        ("J-1", 600, expected[0]),
        ("J-2", 0, expected[1]),
    ]


def test_a_cancelled_order_is_reported_and_left_out_with_its_items():
    text = "Order,Status,Address,Item\n1,Cancelled,Weg 1,Tea\n1,,,Mug\n2,Open,Weg 2,Jam"
    assert order(text).id == "2"
    assert 'row 2: this is cancelled in column "Status", and so not planned' in warnings(text)


@pytest.mark.parametrize(
    ("headings", "cells", "amounts"),
    [
        ("Weight,Weight unit", "500,g", "500 g"),
        ("Weight value,UOM", "2,lb", "2 lb"),
        ("Quantity,Weight,Unit", "3,2,kg", "count 3, 2 kg"),
        ("Menge,Einheit", "3,kg", "3 kg"),
        ("Menge,Einheit", "3,Stk", "count 3"),
        ("Qty,Weight each (kg)", "3,2", "count 3, 6 kg"),
        ("Anzahl,Stückgewicht,Gewichtseinheit", "4,250,g", "count 4, 1000 g"),
        ("Pallets,kg per pallet", "2,300", "pallets 2, 600 kg"),
        ("Qty,Unit weight (kg),Total weight (kg)", "3,2,6", "count 3, 6 kg"),
        ("Item 1 quantity,Item 2 quantity", "3,2", "count 5"),
        ("Packages", "crate=2 envelope=3", "count 5"),
    ],
)
def test_a_size_takes_its_unit_and_its_quantity_from_the_row(headings, cells, amounts):
    assert sentences(f"address,{headings}\nWeg 1,{cells}") == [f"deliver at Weg 1; {amounts}"]


@pytest.mark.parametrize(
    ("unit", "cause"), [("stone", '"stone" is not a unit of weight'), ("", "the unit is missing")]
)
def test_a_weight_without_a_known_unit_is_refused(unit, cause):
    assert cause in refusal(f"address,Weight,Weight unit\nWeg 1,5,kg\nWeg 2,5,{unit}")


@pytest.mark.parametrize(
    ("headings", "cells", "seconds"),
    [
        ("Service time (mm:ss)", "02:30", 150),
        ("Service time (mm:ss)", "02:30:00", 150),
        ("Service time (mm:ss)", "00:02:30", 150),
        ("Service time (hh:mm)", "00:45", 2700),
        ("Duration,Unit", "90,sec", 90),
    ],
)
def test_a_time_at_stop_takes_its_form_from_the_heading_or_the_row(headings, cells, seconds):
    assert order(f"address,{headings}\nWeg 1,{cells}").delivery.service == seconds


WEIGHED = replace(DAY, vehicles=(TruckEntry("Van 1", "North", (100,)),)).with_settings(
    units=("kg",)
)


@pytest.mark.parametrize("heading", ["Quantity", "Menge", "Number of boxes", "Items"])
def test_a_count_never_meets_a_capacity_in_kilograms(heading):
    day = read(f"address,{heading}\nWeg 1,3", day=WEIGHED).scenario
    assert (day.settings.units, day.orders[0].size) == (("kg", "count"), (0, 3))


@pytest.mark.parametrize("parcels", ["address,Quantity\nWeg 1,3", "address\nWeg 1"])
def test_a_count_does_not_become_kilograms_when_the_trucks_come_later(parcels):
    day = read("name,depot,capacity_kg\nV,North,100", day=read(parcels).scenario).scenario
    assert (day.settings.units[1:], day.vehicles[0].capacity) == (("weight (kg)",), (None, 100))
