"""Which number of an address is the house's, its suffix, a flat's or the postcode."""

from functools import cache

import pytest

from mdar_gui.roads.addresses.index import index_of
from tests.roads.addresses.villages import at, made_up_map, metres, villages

# Metres east. They lie far enough apart for a mix-up to be worth a doubt.
DOORS = {
    "57": 0,
    "57a": 150,
    "57 E": 300,
    "57/1": 450,
    "57/2": 600,
    "1": 750,
    "2/1": 900,
    "12": 1000,
    "12 bis": 1150,
    "12ter": 1300,
    "12-2": 1450,
    "12 1/2": 1600,
    "30-34": 1750,
    "821": 1900,
    "1710": 2050,
    "4": 2200,
    "400": 2350,
    "3": 2500,
}


@cache
def town():
    streets = [("Main Street", 0, 2500, "Altdorf", DOORS), ("Far Lane", 9000, 90, "Neudorf", [1])]
    return made_up_map(streets, {"Altdorf": "21205", "Neudorf": "21000"})


def assert_at(text, door):
    site = index_of(town()).match(text)
    assert (metres(site.position, at(0, DOORS[door])) < 1, site.doubt) == (True, "")


SUFFIXES = {
    "57": ["57"],
    "57a": ["57a", "57 a", "57 A", "57-a", "57/A", "57 - a"],
    "57 E": ["57e", "57 E", "57-e"],
    "57/1": ["57/1", "57 / 1", "57-1"],
    "2/1": ["2/1"],
    "12 bis": ["12 bis", "12bis", "12 BIS"],
    "12ter": ["12 ter"],
    "12-2": ["12-2", "12/2", "12 – 2"],
    "12 1/2": ["12 1/2", "12½", "12 ½", "12-1/2"],
    "30-34": ["30-34", "30", "32"],
}


@pytest.mark.parametrize("form", ["Main St {}", "{} Main St #4", "Main St {}, 21205 Altdorf"])
@pytest.mark.parametrize(
    ("number", "door"), [(number, door) for door, all in SUFFIXES.items() for number in all]
)
def test_a_suffix_leads_to_its_own_door(form, number, door):
    assert_at(form.format(number), door)


@pytest.mark.parametrize("number", ["821b", "821 bis", "821-4", "821/3/4", "821 1/2"])
def test_a_suffix_that_is_not_on_the_map_leads_to_the_plain_number(number):
    assert_at(f"Main St {number}", "821")


FLATS = (
    "#1710;# 1710;#21000;Apt 1710;Apt. #1710;Apt No. 1710;Suite 2100;Suite 21000;Unit 12;Ste. 400;"
    "Whg. 12;Top 4;Apt 4B;Apt 4E;Unit E;Apt B-1710;Floor 3;3rd Floor;3. OG;Bldg 4 Apt 1710"
)


@pytest.mark.parametrize("flat", FLATS.split(";"))
@pytest.mark.parametrize(
    "form",
    [
        "821 Main St {}",
        "Main St 821 {}",
        "821 Main St, {}",
        "{}, 821 Main St",
        "821 Main St, {}, 21205 Altdorf",
        "Main St, 821, {}, 21205",
    ],
)
def test_a_flat_is_neither_the_house_nor_the_postcode(form, flat):
    assert_at(form.format(flat), "821")


@pytest.mark.parametrize(
    "text",
    [
        "821 Main St, 1710, 21205 Altdorf",
        "821 Main St, 21000, 21205 Altdorf",
        "821 Main St, 1710, 21205",
        "821 Main St, 1710",
        "821 Main St, 4B, 21205 Altdorf",
        "821 Main St, E, 21205 Altdorf",
        "821 Main St, , 21205 Altdorf",
        "821 Main St, Rear door, 21205 Altdorf",
        "821 Main St, 21205-1710",
        "821 Main St, 212051710",
        "821 Main St, 21205-1710 Altdorf",
        "821 Main St, Altdorf, MD 21205-1710, United States of America",
        "821 Main St Altdorf NE 21205 USA",
        "821 Main St, FL 21205",
        "Main St 821 D-21205 Altdorf",
        "Main St 821 - 21205 Altdorf",
        "Main St #821, 21205 Altdorf",
        "#821 Main St",
        "821Main St",
        "Apt 4 821 Main St",
        "4/821 Main St",
        "1710-821 Main St",
    ],
)
def test_the_rest_of_an_address_does_not_disturb(text):
    assert_at(text, "821")


@pytest.mark.parametrize("rest", ["21000", "#1710, 21000", "1710, 21000-1234"])
def test_a_wrong_postcode_is_still_noticed(rest):
    assert "postcode 21000" in index_of(town()).match(f"821 Main St, {rest}").doubt


@pytest.mark.parametrize("flat", ["1000", "#1000", "Top 1000"])
def test_a_flat_that_looks_like_another_towns_postcode_is_passed_over(flat):
    site = index_of(villages()).match(f"Hauptstraße 2, {flat}, 2000 Neudorf")
    assert (site.position, site.doubt, site.confidence) == (at(11_000, 20), "", 1.0)
