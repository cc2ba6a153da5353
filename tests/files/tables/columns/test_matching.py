"""A column's role comes from its heading, its values and its neighbours together."""

import pytest

from mdar_gui.files.tables.columns.assignment import assign
from tests.files.tables.reading import order, questions, read, refusal, sentences, warnings

BOTH = "Collect at Weg 1, deliver at Weg 2"


def test_the_assignment_gives_up_one_columns_best_role_for_the_best_whole():
    matches = assign({("a", "x"): 0.9, ("a", "y"): 0.8, ("b", "x"): 0.85, ("c", "z"): 0.3})
    assert {column: match.slot for column, match in matches.items()} == {"a": "y", "b": "x"}
    assert matches["b"].margin == pytest.approx(0.35, abs=1e-5)


@pytest.mark.parametrize(
    "headings",
    [
        "Collect from,Ready at,Deliver to,Delivery window",
        "Pickup,Goods available from,Drop-off,Time slot",
        "Abholadresse,Ware fertig um,Lieferadresse,Anlieferzeitfenster",
        "Enlèvement,Prêt à partir de,Livraison,Créneau",
        "Adresse de collecte,Prêt à,Adresse de livraison,Créneau de livraison",
        "Abholen bei,Fertig ab,Liefern an,Zustellzeitfenster",
        "Origin,Can be collected from,Destination,Slot",
        "Kitchen,Ready,Customer address,Opening hours",
    ],
)
def test_a_ready_time_is_the_pickups_and_leaves_the_window_whole(headings):
    text = f"{headings}\nWeg 1,09:00,Weg 2,14:00-17:00"
    assert sentences(text) == [
        "Collect at Weg 1 from 09:00, deliver at Weg 2 between 14:00 and 17:00"
    ]
    assert questions(text) == []


def test_ready_and_due_are_one_stops_window_as_in_the_routing_literature():
    text = "address,Ready time,Due time\nWeg 1,9:00,12:00"
    assert sentences(text) == ["deliver at Weg 1 between 09:00 and 12:00"]


@pytest.mark.parametrize(
    "headings",
    [
        "Store address,Address",
        "Restaurant,Customer",
        "vendor_address,customer_address",
        "Adresse Apotheke,Adresse Patient",
        "Warehouse address,Store address",
        "Ship from,Ship to",
        "Source,Destination",
        "Absenderstraße,Warenempfängerstraße",
    ],
)
def test_a_pickup_may_be_named_by_what_it_is(headings):
    text = f"{headings}\nWeg 1,Weg 2"
    assert (sentences(text), questions(text)) == ([BOTH], [])


def test_a_shop_that_is_the_only_place_receives_the_parcel_in_its_hours():
    text = "Store address,Store opening hours\nWeg 1,8-12"
    assert sentences(text) == ["deliver at Weg 1 between 08:00 and 12:00"]


def test_repeated_headings_are_told_apart_by_their_neighbours():
    text = (
        "Sender,Street,From,To,Recipient,Street,From,To\nAl,Weg 1,9:00,10:00,Bo,Weg 2,14:00,15:00"
    )
    assert sentences(text) == [
        "Collect at Weg 1 between 09:00 and 10:00, deliver at Weg 2 between 14:00 and 15:00"
    ]
    assert "both hold the address" in refusal("Street,City,Street,City\nWeg 1,A,Weg 2,B")


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("Source", "web"),
        ("Source", "shopify_draft_order"),
        ("Origin", "Instagram"),
        ("Store", "Kitchen 2"),
        ("Sales channel", "Market 5"),
        ("Customer address", "Weg 9"),
        ("Buyer Address 1", "Weg 9"),
        ("Rechnungsanschrift", "Weg 9"),
        ("Bill-to street", "Weg 9"),
        ("Billing city", "Vaduz"),
        ("Order Total Amount", "35"),
        ("Total", "35"),
        ("COD amount", "35"),
        ("Gesamtbetrag", "35"),
        ("Amount", "12.50"),
        ("Shipping", "5"),
        ("Order time", "08:12"),
        ("Created at", "2026-03-02 07:00"),
        ("Delivery time", "2-3 days"),
        ("Nombre", "Jo"),
        ("Unit", "4B"),
    ],
)
def test_what_is_something_else_changes_nothing_and_raises_no_question(heading, value):
    text = f"id,{heading},Delivery address\na,{value},Weg 2"
    assert (sentences(text), questions(text)) == (["deliver at Weg 2"], [])
    assert order(text).details == ((heading, value),)


@pytest.mark.parametrize(
    ("text", "sentence", "question"),
    [
        ("Address,Delivery address\nWeg 1,Weg 2", BOTH, '"Address" is read as the pickup address'),
        ("Billing address\nWeg 2", "deliver at Weg 2", '"Billing address" is read as the address'),
        (
            "address,Wann\nWeg 2,14:00-17:00",
            "between 14:00 and 17:00",
            '"Wann" is read as the time',
        ),
        ("address,Delivery time\nWeg 2,14:00", "by 14:00", "is read as the delivery latest time"),
        ("address,Amount\nWeg 2,3", "size 3", '"Amount" is read as the size'),
        ("Order,address,Amount\na,Weg 2,35", "Weg 2", '"Amount" may be the size, but is passed on'),
        ("Origin,address\nFair,Weg 2", "deliver at Weg 2", '"Origin" may be the pickup address'),
        ("address,Street\nWeg 2,Pfad 3", "deliver at Weg 2", '"Street" may be the address'),
        (
            "address,Items total,Tax\nWeg 2,42,2",
            "deliver at Weg 2",
            '"Items total" may be the count',
        ),
        ("address,Estimated arrival\nWeg 2,13:42", "deliver at Weg 2", "may be the latest time"),
        ("address,Size\nWeg 2,XL", "deliver at Weg 2", '"Size" may be the size'),
        ("address,Qty,Item weight (kg)\nWeg 2,3,2", "6 kg", "is read as the weight per piece"),
        (
            "address,Net kg,Gross kg\nWeg 2,1,2",
            "2 kg",
            '"Net kg" may be the weight, but "Gross kg"',
        ),
        (
            "address,Requested slot,Confirmed slot\nWeg 2,9-11,10-12",
            "between 10:00 and 12:00",
            '"Requested slot" may be the time window',
        ),
        (
            "Pickup,Window,Delivery\nWeg 1,9-10,Weg 2",
            "Weg 1 between 09:00 and 10:00, deliver at Weg 2",
            '"Window" is read as the pickup time window',
        ),
    ],
)
def test_a_guess_that_changes_the_plan_and_is_not_sure_is_a_question(text, sentence, question):
    ((said,), (asked,)) = sentences(text), questions(text)
    assert said.endswith(sentence) and question in asked


def test_a_customers_address_that_some_rows_alone_have_is_a_question():
    text = "Pickup,Customer address,Delivery address\nWeg 1,Weg 9,Weg 2\nWeg 1,Weg 9,"
    assert '"Customer address" may be the delivery address' in questions(text)[0]


@pytest.mark.parametrize(
    "heading", ["service_min", "Service (min)", "Minutes at stop", "Stop time"]
)
def test_minutes_are_no_minimum_beside_any_other_columns(heading):
    text = f"Reference,Customer,address,window,{heading}\nx1,Al,Weg 1,9-12,3"
    assert sentences(text) == ["deliver at Weg 1 between 09:00 and 12:00 (3 min)"]


@pytest.mark.parametrize(
    ("headings", "cells", "address"),
    [
        ("Straße;Hausnummer;Hausnummernzusatz", "Plöck;57;a", "Plöck 57a"),
        ("Street;Number;Addition", "Plöck;57;2", "Plöck 57-2"),
        ("Rue;N°;Indice de répétition", "Plöck;57;bis", "Plöck 57 bis"),
        ("Ship street;Ship house number;Ship house number extension", "Plöck;57;", "Plöck 57"),
        ("Street;Address 1;Address 2", "Weg 1, Flat 2;Weg 1;Flat 2", "Weg 1, Flat 2"),
    ],
)
def test_a_house_number_takes_its_suffix_and_no_line_is_said_twice(headings, cells, address):
    assert order(f"{headings}\n{cells}").delivery.site.address == address


@pytest.mark.parametrize(
    ("heading", "name"),
    [("Kundenauftragsnummer", "K-7"), ("Invoice no", "K-7"), ("Customer ID", "1"), ("SKU", "1")],
)
def test_a_code_in_the_first_column_is_the_id_unless_it_is_a_customers(heading, name):
    assert order(f"{heading},address\nK-7,Weg 1").id == name


@pytest.mark.parametrize("mark", [",", ", ", ";", "|"])
def test_two_headings_are_not_taken_for_one_compound(mark):
    assert order(f"Customer{mark}Address\nAl{mark}Weg 1").delivery.site.address == "Weg 1"


def test_a_depots_name_makes_a_column_of_words_the_pickup():
    parcel = order("Source,Delivery address\nNorth,Weg 2")
    assert parcel.pickup.site.address == "Bahnweg 2"


def test_a_note_that_names_a_time_is_pointed_out():
    assert "the note names a time" in warnings("address,Notes\nWeg 1,Only after 14:00 please")


@pytest.mark.parametrize("text", ["id,delivery\na,Weg 1", "From,To,Weight (kg)\nWeg 1,Weg 2,3"])
def test_places_under_bare_headings_are_parcels_rather_than_trucks(text):
    assert len(read(text).scenario.orders) == 1
