import re
from itertools import combinations

import pytest
from pypdf import PdfReader

from mdar_gui.export.pdf.truck_sheet import close_up, page_length
from mdar_gui.model.scenario import Depot, EndEntry, ParcelEntry, Scenario, TruckEntry
from mdar_gui.presentation.palette import truck_colour
from mdar_gui.presentation.visits import visits
from tests.export.days import HOSTILE, named_day, planned, relay_day, round_day, site
from tests.export.reading import count_colour, pdf_pages, pdf_picture, pdf_text, pdf_words

MARGIN = 36


def test_a_short_day_is_one_page_with_the_route_and_every_rule(night):
    sheet = night / "trucks/Truck 2.pdf"
    [page] = pdf_pages(sheet)
    for words in (
        "Truck 2 23:00–00:12 (+1 day)", "Skills: cold", "12.5 kg, pallets 1", "needs cold",
        "23:01 Depot North: leave this one for Truck 1, take these 2",
        "Wait 6 min, until 23:07, for parcels from Truck 1.", "23:10 Street 4 49.01440, 8.02750",
        "window 00:00 (+1 day)–02:00 (+1 day)", "Phone: +49 6221 1", "Notes: Ring twice",
        "00:12 (+1 day) West: finish", "Midtown", "© OpenStreetMap contributors",
    ):  # fmt: skip
        assert words in page
    assert count_colour(pdf_picture(sheet)[100:380], truck_colour(2)) > 500


def test_each_stop_links_to_a_navigation_app(relay):
    [page] = PdfReader(relay / "trucks/Truck 2.pdf").pages
    links = [link.get_object()["/A"]["/URI"] for link in page["/Annots"]]
    assert len(links) == 5
    assert "destination=49.018000%2C8.027500" in links[3]


def test_miles_replace_kilometres_everywhere(export):
    text = pdf_text(export(relay_day(), "pdf", miles=True) / "trucks/Truck 1.pdf")
    assert "3.0 mi" in text
    assert not re.search(r"\d k?m\b", text)


def test_a_long_day_lists_every_stop_once_under_a_map_that_shows_it(export):
    cover, *pages = pdf_pages(export(round_day(60), "pdf") / "trucks/Van.pdf")
    assert {str(stop) for stop in range(1, 61)} <= set(cover.split())
    listed = []
    for page in pages:
        chart, _, lines = page.partition("© OpenStreetMap contributors")
        stops = [int(number) for number in re.findall(r"Deliver P(\d+)", lines)]
        assert {str(stop) for stop in stops} <= set(chart.split())
        listed += stops
    assert listed == list(range(1, 61))


@pytest.mark.parametrize("count", range(2, 9))
def test_hand_overs_are_on_the_cover_and_get_no_page_of_their_own(export, monkeypatch, count):
    monkeypatch.setattr("mdar_gui.export.pdf.truck_sheet._MOST_STOPS_FOR_ONE_MAP", 0)
    name = "Long name " * count
    cover, *pages = pdf_pages(export(named_day([name, "B"]), "pdf") / "trucks/B.pdf")
    assert "leave this one" in cover
    assert len(pages) == 1


def test_a_note_longer_than_a_page_runs_on_and_loses_nothing(export):
    note = " ".join(f"w{number}" for number in range(2500))
    pages = pdf_pages(export(round_day(1, details=(("Notes", note),)), "pdf") / "trucks/Van.pdf")
    assert re.findall(r"\bw\d+", " ".join(pages)) == note.split()
    assert "continued" in pages[2]


def test_long_names_stay_inside_the_margins_and_off_each_other(export):
    folder = export(named_day(["Wholesale Market Hall " * 7, "W" * 150]), "pdf")
    for sheet in folder.rglob("*.pdf"):
        for page in pdf_words(sheet):
            assert min(word.left for word in page) > MARGIN
            assert max(word.right for word in page) < 595 - MARGIN
            for a, b in combinations([word for word in page if word.bottom - word.top < 30], 2):
                across = min(a.right, b.right) - max(a.left, b.left)
                down = min(a.bottom, b.bottom) - max(a.top, b.top)
                assert across < 1 or down < 3, (sheet.name, a, b)


def test_names_are_printed_as_typed(hostile):
    sheets = {PdfReader(path).metadata.title: path for path in (hostile / "trucks").glob("*.pdf")}
    assert set(sheets) == set(HOSTILE)
    for name, path in sheets.items():
        assert f"Pick up {name} " in pdf_text(path)


NEAR = [(0, 1), (1, 1), (1, 2), (0, 2)]
FAR = [(12, 12), (13, 12), (13, 13)]


def round_of(corners):
    orders = tuple(
        ParcelEntry(str(at), EndEntry(), EndEntry(site(at)), depot="Yard") for at in corners
    )
    steps = [(action, order.id) for action in ("pickup", "delivery") for order in orders]
    scenario = Scenario((Depot("Yard", site((0, 0))),), (TruckEntry("Van", "Yard"),), orders)
    day = planned(scenario, {"Van": steps})
    return visits(day, day.plan.routes[0])


def test_a_page_ends_before_the_drive_to_another_district():
    assert page_length(round_of(NEAR + FAR)) == 1 + len(NEAR)


def test_evenly_spread_stops_fill_the_page():
    route = round_of([(0, north) for north in range(1, 13)])
    assert page_length(route) == len(route)


def test_the_map_leaves_out_a_long_drive_from_the_depot_but_not_a_short_one():
    far, near = round_of(FAR), round_of([(0, 1), (0, 6)])
    assert close_up(far, far) == far[1:-1]
    assert close_up(near, near) == near
