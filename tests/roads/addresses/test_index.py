from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.addresses import measure
from mdar_gui.roads.addresses.index import NOT_FOUND, index_of
from mdar_gui.roads.reading.sources import open_roads
from tests.roads.addresses.villages import at, metres, villages


def match(text):
    return index_of(villages()).match(text)


SPELLINGS = {
    at(0, 40): [
        "Hauptstraße 4, 1000 Altdorf",
        "HAUPTSTRASSE 4",
        "4 Haupt-Str., Altdorf",
        "Altdorf 1000 Hauptstr.4",
        "Bakery Rossi, Hauptstr. Nr. 4, 2. OG, Altdorf",
        "Huaptstrasse 4, Altdrof",
        "Hauptsrt 4",
        "Hauptstrasse, 4, Altdorf",
        "1000 Altdorf Hauptstrasse 4 FL",
    ],
    at(0, 120): ["Hauptstr 12a", "Hauptstr 12 A"],
    at(600, 30): ["am muehlbach 3", "Muhlbach 3", "Am Mühl Bach 3"],
    at(1800, 100): ["10 S. Wolfe St, Apt 3", "10 Wolfe", "10 S WolfeSt", "10 S Wo1fe Street"],
    at(2400, 70): ["R. Sao Joao, nº 7"],
    at(11_000, 20): ["Hauptstraße 2, Neudorf", "Hauptstraße 2, 2000"],
}


@pytest.mark.parametrize(
    ("text", "door"), [(text, door) for door, texts in SPELLINGS.items() for text in texts]
)
def test_a_house_is_found_however_it_is_typed(text, door):
    site = match(text)
    assert (site.address, site.doubt) == (text, "")
    assert metres(site.position, door) < 1


def test_a_missing_number_between_close_neighbours_is_placed_between_them():
    site = match("Hauptstraße 6")
    assert metres(site.position, at(0, 60)) < 1 and not site.doubt


def test_a_short_street_needs_no_house_numbers():
    site = match("5 Short Lane")
    assert metres(site.position, at(3000, 40)) < 15 and not site.doubt


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Hauptstraße 2", "It could also be Hauptstraße 2, Neudorf, 11.0 km away"),
        ("Hauptstraße 30, Altdorf", "placed between 12 and 60"),
        ("5 Long Road", "placed along the street, up to 4"),
        ("Am Mühlbach 3, Neudorf", "It is in Altdorf, not Neudorf"),
        ("Am Mühlbach 3, Berlin", '"Berlin" is not a town on this map'),
        ("Am Mühlbach 3, 5555", "Its postcode on the map is 1000"),
        ("10 N Wolfe St", 'nearest name on the map is "South Wolfe Street"'),
        ("10 South Wolfe Avenue", 'nearest name on the map is "South Wolfe Street"'),
        ("10 South Vulfe Street", 'nearest name on the map is "South Wolfe Street"'),
        ("Im Feld 5", 'nearest name on the map is "Feldstrasse"'),
        ("Gartensteig 90", "placed at another house of that street"),
    ],
)
def test_a_guess_says_why_it_is_doubtful(text, doubt):
    site = match(text)
    assert doubt in site.doubt
    assert site.position and site.confidence <= 0.6


@pytest.mark.parametrize("text", ["Seeweg 3, Altdorf", "Altdorf", "12", "", "90 Vulfe Street"])
def test_what_is_not_on_the_map_gets_no_position(text):
    assert (match(text).position, match(text).doubt) == (None, NOT_FOUND)


def test_confidence_falls_with_each_step_from_the_exact_house():
    texts = ["Hauptstraße 4", "Huaptstraße 4", "Hauptstraße 6", "5 Short Lane", "5 Long Road"]
    confidences = [match(text).confidence for text in texts]
    assert confidences[0] == 1 and confidences == sorted(set(confidences), reverse=True)


def test_half_typed_text_suggests_each_street_of_that_name_and_else_the_town():
    def labels(text):
        return [label for label, _ in index_of(villages()).suggest(text)]

    assert labels("haup") == ["Hauptstraße, Altdorf", "Hauptstraße, Neudorf"]
    assert labels("Seeweg 3, Neudorf") == ["Neudorf"]


WORDS = (
    "Hauptstr Wolfe Altdorf N St 2 12a 1000 1/2 5th , # Apt fl im ² ٣ 99999999999999 E 4e - / ½ bis"
)


@given(st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=4), max_size=7))
def test_any_text_gets_a_position_or_a_reason(words):
    site = match(" ".join(words))
    assert (site.position or site.doubt) and 0 <= site.confidence <= 1
    assert len(index_of(villages()).suggest(site.address, 3)) <= 3


@pytest.mark.parametrize("text", ["᧚ Wolfe", "4/᧚ Wolfe", "12e 2/1 Wolfe", "2/1 Wolfe 2/1"])
def test_odd_numbers_are_no_obstacle(text):
    assert match(text).position


def test_retyped_addresses_of_a_real_city_are_found_and_never_silently_misplaced(shared):
    path = shared / "roads" / "liechtenstein.osm.pbf"
    other = Path(__file__).parents[2] / "data" / "roads" / "helsinki.osm.pbf"
    counts = measure(open_roads(path), open_roads(other), seed=7, show_misses=False)
    assert counts["known"]["near"] > 0.95 * counts["known"]["all"]
    assert len(counts) == 4
    for count in counts.values():
        assert count["silent"] < 0.01 * count["all"]
