"""Streets whose names differ in one word, such as North and South."""

from functools import cache

import pytest

from benchmarks.addresses_forms import namesakes, tally
from mdar_gui.roads.addresses.index import NOT_FOUND, index_of
from mdar_gui.roads.reading.sources import open_roads
from tests.roads.addresses.villages import at, made_up_map, metres

# Number 21 is on one street of each family only, and tempts the matcher away from the others.
HOUSES = {
    "North Broadway": [4, 40, 44],
    "South Broadway": [4, 21, 42, "50e"],
    "K Street Northwest": [4],
    "K Street Northeast": [4, 21],
    "Southeast Oak Road": [4],
    "Southwest Oak Road": [21],
    "W Elm St": [4],
    "E Elm St": [21],
    "E Street": [4],
    "East Street": [21],
    "F Street": [21],
    "East North Avenue": [4],
    "West North Avenue": [21],
    "South East Avenue": [4],
    "North East Avenue": [21],
    "Mill Road": [4, "6e"],
    "Mill Road North": [8, 21],
    "North Ash Lane": [4],
    "Nash Lane": [21],
    "Northwood Drive": [4],
    "Southwood Drive": [21],
    "South Wolfe Street": [21],
    "Maryland Avenue": [21],
    "2nd Street": [21],
    "Obere Neckarstraße": [4],
    "Untere Neckarstraße": [21],
    "Bergstraße": [4, 23],
    "Alte Bergstraße": [21],
    "Neue Bergstraße": [8, 25],
    "Ringstraße-Süd": [4],
    "Ringstraße-Nord": [21],
    "Hafenweg Ost": [4],
    "Hafenweg West": [21],
    "Avenida Libertad Este": [4],
    "Avenida Libertad Oeste": [21],
    "Rua das Fábricas (Sul)": [4],
    "Rua das Fábricas (Norte)": [21],
    "Rua Costa e Silva": [4],
    "West Lane Avenue": [21],
    "West Fifth Avenue": [4],
}
NORTH_OF = {name: 500 * row for row, name in enumerate(HOUSES)}


@cache
def town():
    return made_up_map([(name, NORTH_OF[name], 600, "Altdorf", HOUSES[name]) for name in HOUSES])


def match(text):
    return index_of(town()).match(text)


def street_of(site):
    return min(HOUSES, key=lambda name: abs(at(NORTH_OF[name], 0).lat - site.position.lat))


SPELLINGS = {
    "North Broadway": [
        "{} N Broadway",
        "{} N. Broadway",
        "{} north broadway",
        "{} No. Broadway",
        "{}N Broadway",
        "{} NBroadway",
        "{} Nroth Broadway",
        "{} Broadway N",
        "{} Broadway, North",
        "N Broadway {}",
        "Broadway N {}",
        "Broadway {} N",
        "{} N Broadway Apt S",
        "{} N Broadway, 2nd Floor",
        "{} N Broadway, Altdorf, Maryland",
    ],
    "K Street Northwest": ["{} K St NW", "{} K St., N.W.", "{} K Street North West", "{} NW K St"],
    "Southeast Oak Road": ["{} SE Oak Rd", "{} S.E. Oak Rd", "{} South-East Oak Road"],
    "W Elm St": ["{} West Elm Street", "{} Elm St W"],
    "E Street": ["{} E St", "E Street {}"],
    "East North Avenue": ["{} E North Ave", "{} E. North Avenue"],
    "South East Avenue": ["{} S East Ave"],
    "West Fifth Avenue": ["{} W 5th Ave"],
    "North Ash Lane": ["{} N Ash Ln"],
    "Northwood Drive": ["{} Northwood Dr", "{} North Wood Drive"],
    "Obere Neckarstraße": ["Obere Neckarstr. {}", "Ob. Neckarstr. {}"],
    "Bergstraße": ["Bergstr. {}"],
    "Ringstraße-Süd": ["Ringstr. Süd {}", "Ringstrasse Sued {}"],
    "Hafenweg Ost": ["Hafenweg-Ost {}"],
    "Avenida Libertad Este": ["Av. Libertad Este {}"],
    "Rua das Fábricas (Sul)": ["R. das Fabricas Sul, {}"],
}
each_spelling = pytest.mark.parametrize(
    ("text", "street"), [(text, street) for street, texts in SPELLINGS.items() for text in texts]
)


@each_spelling
def test_the_named_street_is_found(text, street):
    site = match(text.format(4))
    assert metres(site.position, at(NORTH_OF[street], 40)) < 1
    assert not site.doubt or "Maryland" in text


@each_spelling
def test_a_number_that_only_the_namesake_has_does_not_lead_there(text, street):
    site = match(text.format(21))
    assert (street_of(site), bool(site.doubt)) == (street, True)


@pytest.mark.parametrize(
    "text", ["21 N Wolfe St", "21N Wolfe St", "Wolfe St N 21", "Wolfe St 21 N", "21 Wolfe St, N"]
)
def test_the_opposite_street_is_only_a_guess_where_the_named_one_is_not_on_the_map(text):
    assert match(text).doubt == 'The nearest name on the map is "South Wolfe Street".'


@pytest.mark.parametrize("text", ["21 G Street", "21 Westwood Drive"])
def test_a_letter_or_direction_is_never_taken_for_a_typing_error(text):
    assert match(text).doubt == NOT_FOUND


@pytest.mark.parametrize(
    ("text", "street"),
    [
        ("21 Broadway", "South Broadway"),
        ("Broadway No. 21", "South Broadway"),
        ("Broadway Nº 21", "South Broadway"),
        ("21 Broadway Apt N", "South Broadway"),
        ("21 Broadway Altdorf NE", "South Broadway"),
        ("21 Broadway N1 9GU", "South Broadway"),
        ("21 Wolfe St", "South Wolfe Street"),
        ("21 East St", "East Street"),
        ("4 Mill Rd", "Mill Road"),
        ("Rua Costa e Silva 4", "Rua Costa e Silva"),
    ],
)
def test_without_a_direction_the_number_may_settle_it(text, street):
    assert (street_of(match(text)), match(text).doubt) == (street, "")


@pytest.mark.parametrize(
    "text", ["4 Broadway", "42 Broadway", "59 Broadway", "4 K St", "21 Mill Rd", "Neckarstraße 21"]
)
def test_without_a_direction_it_is_otherwise_doubtful(text):
    assert match(text).position and match(text).doubt


@pytest.mark.parametrize(
    ("text", "street", "east"),
    [
        ("50E S Broadway", "South Broadway", 500),
        ("S Broadway 50 E", "South Broadway", 500),
        ("6 E Mill Rd", "Mill Road", 60),
        ("Bergstraße 4 e", "Bergstraße", 40),
        ("Bergstraße 4-n", "Bergstraße", 40),
        ("Bergstraße 4 a", "Bergstraße", 40),
        ("Bergstraße 4 f", "Bergstraße", 40),
    ],
)
def test_a_letter_may_be_the_numbers_suffix(text, street, east):
    assert metres(match(text).position, at(NORTH_OF[street], east)) < 1 and not match(text).doubt


def test_baltimores_twin_streets_are_never_silently_exchanged(shared):
    baltimore = open_roads(shared / "roads" / "baltimore.osm.pbf")
    north, south = (index_of(baltimore).match(f"821 {side} Broadway") for side in "NS")
    assert north.position.lat > 39.2915 > south.position.lat
    assert (north.doubt.startswith("Number 821 is not on the map"), south.doubt) == (True, "")
    count = tally(baltimore, namesakes, seed=7)
    assert count["right"] > 0.9 * count["all"] and not count["silent"]
