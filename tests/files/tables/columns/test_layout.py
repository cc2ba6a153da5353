"""Headings as other tools and other languages write them, and tables with none."""

import pytest

from mdar_gui.model.scenario import EndEntry, Site
from tests.files.tables.reading import SCHAAN, VADUZ, hours, order, orders, read, refusal, warnings


@pytest.mark.parametrize(
    "headings",
    [
        "Order ID;Address Line 1;Zip;City;Earliest Time;Latest Time;Time at stop;Load",
        "id;Address;Postal Code;Town;Time window from;Time window to;Duration;Quantity",
        "name;dropoff.address;dropoff.zip;dropoff.city;dropoff.start;dropoff.end;dropoff.duration;load",
        "taskId;Address_Line1;Postal_Code;City/Town;completeAfter;completeBefore;ServiceTime;Qty",
        "Reference;Adress;Postcode;City;From;To;Service (min);Number of boxes",
        "Auftragsnr.;Lieferadresse;PLZ;Ort;Lieferzeit von;Lieferzeit bis;Standzeit;Anzahl Colli",
        "N° commande;Adresse de livraison;CP;Ville;Heure de début;Heure de fin;Durée;Nb colis",
        "Nº pedido;Dirección;Código postal;Ciudad;Hora desde;Hora hasta;Duración;Nº de bultos",
        "Pedido;Endereço de entrega;CEP;Cidade;Janela início;Janela fim;Duração;Qtde",
    ],
)
def test_headings_of_other_tools_and_languages_give_one_parcel(headings):
    text = f"{headings}\n007;Weg 1;09490;Vaduz;9:00;12:00;5;3"
    parcel = order(text)
    assert (parcel.id, parcel.pickup, parcel.size) == ("007", EndEntry(), (3,))
    assert parcel.delivery == EndEntry(Site(address="Weg 1, 09490 Vaduz"), 300, (hours(9, 12),))
    assert warnings(text) == ""


@pytest.mark.parametrize(
    "headings",
    [
        "Pickup Latitude,Pickup Longitude,Drop-off Latitude,Drop-off Longitude",
        "pickup.location.lat,pickup.location.lng,dropoff.location.lat,dropoff.location.lng",
        "fromLat,fromLng,toLat,toLng",
        "src_lat,src_lng,dst_lat,dst_lng",
        "o_lat,o_lon,d_lat,d_lon",
        "lat1,lon1,lat2,lon2",
        "pickup_lattitude,pickup_longtitude,delivry_lat,delivry_lon",
        "Abholung Breitengrad,Abholung Längengrad,Ziel Breitengrad,Ziel Längengrad",
        "latitud origen,longitud origen,latitud destino,longitud destino",
    ],
)
def test_both_ends_are_told_apart(headings):
    (parcel,) = read(f"id,{headings}\na,47.14,9.52,47.165,9.51").scenario.orders
    assert (parcel.pickup.site, parcel.delivery.site) == (Site(VADUZ), Site(SCHAAN))


def test_from_and_to_are_places_or_times_by_their_values():
    parcel = order("From,To,From,To\nWeg 1,Weg 2,9.30,2pm")
    assert parcel.pickup == EndEntry(Site(address="Weg 1"))
    assert parcel.delivery == EndEntry(Site(address="Weg 2"), None, (hours(9.5, 14),))


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("Amount", "49.90"),
        ("Shipping", "4.99"),
        ("Service", "Express"),
        ("Order date", "2026-03-02"),
        ("Location", "Bakery"),
        ("Order", "first"),
        ("Height", "12"),
        ("Länge", "120"),
        ("Billing address", "Weg 9"),
        ("Pallet no", "17"),
    ],
)
def test_a_column_that_only_sounds_like_ours_goes_to_the_driver_and_says_so(heading, value):
    text = f"address,{heading}\nWeg 1,{value}"
    parcel = order(text)
    assert (parcel.id, parcel.size, parcel.delivery) == ("1", (1,), EndEntry(Site(address="Weg 1")))
    assert parcel.details == ((heading, value),)
    assert f'not used for planning and passed on to the drivers: "{heading}"' in warnings(text)


def test_phone_and_notes_travel_with_the_parcel_without_a_warning():
    text = "id,address,Phone,Notes\na,Weg 1,+423 0012,Ring twice"
    assert order(text).details == (("Phone", "+423 0012"), ("Notes", "Ring twice"))
    assert warnings(text) == ""


@pytest.mark.parametrize(
    "text",
    [
        "Straße;Nr.;PLZ;Ort\nWeg;5;9490;Vaduz",
        "street,house number,zip,city\nWeg,5.0,9490.0,Vaduz",
        "Address;Zip;City\nWeg 5;9.490;Vaduz",
        "Shipping Street,Shipping Address1,Shipping Zip,Shipping City\nWeg 5,Weg 5,'9490,Vaduz",
        'Address\n"Weg 5\n9490 Vaduz"',
        "Address\nWeg 5, 9490 Vaduz",
        "Weg 5\t9490\tVaduz",
        "Weg 5, 9490 Vaduz",
    ],
)
def test_the_parts_of_an_address_are_joined(text):
    assert order(text).delivery.site == Site(address="Weg 5, 9490 Vaduz")


@pytest.mark.parametrize("mark", ["", "- ", "• ", "{}. ", "{}) "])
def test_a_plain_list_of_addresses_is_a_day_of_deliveries(mark):
    addresses = ["Landstrasse 5, Vaduz", "Calle Larga 7, Local 3", "12 Main Street, Depot 2"]
    day = read("\n".join(mark.format(n) + line for n, line in enumerate(addresses, 1))).scenario
    assert [(o.id, o.pickup, o.delivery.site.address) for o in day.orders] == [
        (str(n), EndEntry(), address) for n, address in enumerate(addresses, 1)
    ]


def test_a_plain_list_may_mix_addresses_and_positions():
    sites = [parcel.delivery.site for parcel in orders("Weg 1, Vaduz\n47.14, 9.52\nWeg 2, Vaduz")]
    assert sites == [Site(address="Weg 1, Vaduz"), Site(VADUZ), Site(address="Weg 2, Vaduz")]


def test_pasted_rows_without_headings_say_what_was_read():
    text = "Frick\tLandstrasse 5, Vaduz\t2\nBeck\tIm Rietle 13\t1"
    assert orders(text)[1].delivery.site.address == "Im Rietle 13"
    assert "column B as the address; the rest is not used for planning" in warnings(text)


@pytest.mark.parametrize(
    "text", ["a,47.141,9.521,47.151,9.531", "Weg 1\tPfad 2", "Nimi;Osoite\nA;Tie 1\nB;Katu 2"]
)
def test_columns_that_cannot_be_told_without_headings_are_not_guessed(text):
    assert "no row of known headings" in refusal(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,lat,size\na,47.14,1", 'column "lat": there is no longitude column'),
        ("id,address,size,size\na,Weg 1,1,2", 'columns "size" and "size": both hold the size'),
        ("id,size\na,1", "no column holds a position or address"),
    ],
)
def test_missing_and_doubled_columns_are_named(text, cause):
    assert cause in refusal(text)
