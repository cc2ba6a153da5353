from dataclasses import replace

import pytest

from mdar_gui.presentation.palette import truck_colour
from tests.export.browser import DESKTOP, PHONE, Browser
from tests.export.days import HOSTILE, named_day, relay_day, round_day
from tests.export.reading import count_colour, pixels
from tests.export.system import program

WATER = "#bcd9ea"


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    found = program("chromium", "chromium-browser", "google-chrome", package="chromium")
    started = Browser(found, tmp_path_factory.mktemp("profile"))
    yield started
    started.close()


@pytest.fixture
def browser(chromium):
    """Whatever a test does, the page must not fail or ask for anything but itself."""
    yield chromium
    assert chromium.errors() == []
    assert len(chromium.requests()) == 1


def links(browser, selector):
    return browser.read(f"[...document.querySelectorAll({selector!r})].map(link => link.href)")


def test_the_overview_draws_streets_water_and_every_route_with_the_network_off(browser, relay):
    browser.open(relay / "map.html")
    browser.settle()
    chart = pixels(browser.screenshot())[:, int(browser.box("main")["x"]) :]
    assert count_colour(chart, WATER) > 10_000
    without_controls = chart[90:-40]
    assert (without_controls.min(axis=2) > 250).sum() > 4000  # Streets are white.
    assert count_colour(chart, truck_colour(0)) > 500
    assert count_colour(chart, truck_colour(2)) > 500
    assert "OpenStreetMap contributors" in browser.texts(".leaflet-control-attribution")[0]


def test_the_overview_lists_left_out_parcels_and_leads_to_each_trucks_page(browser, relay):
    browser.open(relay / "map.html")
    assert browser.texts("#left-out .facts") == ["Piano weighs 300; the largest truck takes 100."]
    assert browser.texts("#handovers .facts") == ["08:01–08:07 · 3 parcels · 2 trucks"]
    pages = [(relay / f"trucks/Truck {n}.html").as_uri() for n in (1, 2)]
    assert links(browser, "a.open") == pages


def test_choosing_a_truck_numbers_its_stops_and_a_stop_tells_its_work(browser, relay):
    browser.open(relay / "map.html")
    browser.click("#trucks li:nth-child(2) .heading")
    assert browser.texts(".pin:is(.call, .home) .badge") == ["S", "2", "3", "E"]
    browser.click(".pin.call")
    assert browser.texts(".leaflet-popup-content") == [
        "Truck 2, stop 208:10 Street 4: deliver BNavigate"
    ]


def test_a_driver_reads_every_rule_of_the_day(browser, night):
    browser.open(night / "trucks/Truck 2.html", PHONE)
    page = " ".join(browser.read("document.body.innerText").split())
    for words in (
        "23:00–00:12 (+1 day)", "Skills: cold", "12.5 kg, pallets 1", "needs cold",
        "23:01 Depot North: leave this one for Truck 1, take these 2",
        "window 00:00 (+1 day)–02:00 (+1 day)", "Phone: +49 6221 1", "Notes: Ring twice",
    ):  # fmt: skip
        assert words in page


@pytest.mark.parametrize("size", [PHONE, PHONE[::-1], (320, 568), DESKTOP])
def test_the_map_and_the_list_share_any_screen_without_scrolling_sideways(browser, export, size):
    day = round_day(3, details=(("Link", "x" * 200),))
    browser.open(export(day, "html") / "trucks/Van.html", size)
    for part in ("main", "aside", "a.navigate"):
        assert browser.box(part)["right"] <= size[0]
        assert browser.box(part)["bottom"] <= size[1]
    assert min(browser.box(part)["height"] for part in ("main", "aside")) > size[1] / 3
    assert browser.read("(list => list.scrollWidth - list.clientWidth)(stops.parentNode)") == 0
    assert browser.box("a.navigate")["height"] >= 40


def test_tapping_a_stop_in_the_list_closes_in_on_it(browser, relay):
    browser.open(relay / "trucks/Truck 2.html", PHONE)
    before = browser.read("map.getZoom()")
    browser.click("#stops li:nth-child(4) .heading")
    assert browser.texts(".pin.chosen") == ["3"]
    assert browser.read("map.getZoom()") > before + 1
    chart, pin = browser.box("main"), browser.box(".pin.chosen")
    assert chart["top"] < pin["top"] < pin["bottom"] < chart["bottom"]


def test_each_stop_links_to_the_navigation_app_that_the_driver_chose(browser, relay):
    browser.open(relay / "trucks/Truck 2.html", PHONE)
    assert len(links(browser, "a.navigate")) == 5
    assert "destination=49.018000%2C8.027500" in links(browser, "a.navigate")[3]
    browser.type_into("#navigation-app", "W")
    browser.open(relay / "trucks/Truck 2.html", PHONE)
    assert links(browser, "a.navigate")[3].startswith("https://waze.com/ul?ll=49.018000%2C8.027500")
    browser.read("localStorage.clear()")


def test_a_bike_is_sent_along_ways_for_bikes(browser, export):
    day = relay_day()
    trucks = (
        replace(t, profile="bike") if t.name == "Truck 2" else t for t in day.scenario.vehicles
    )
    day = replace(day, scenario=replace(day.scenario, vehicles=tuple(trucks)))
    folder = export(day, "html", "pdf")
    for truck, mode in ("Truck 1", "driving"), ("Truck 2", "bicycling"):
        assert f"travelmode={mode}".encode() in (folder / f"trucks/{truck}.pdf").read_bytes()
        browser.open(folder / f"trucks/{truck}.html", PHONE, scripts=False)
        plain = links(browser, "a.navigate")
        browser.open(folder / f"trucks/{truck}.html", PHONE)
        popup = browser.read("stopPopup(data.trucks[0], data.trucks[0].stops[1]).lastChild.href")
        assert {url.split("=")[-1] for url in [*plain, *links(browser, "a.navigate"), popup]} == {
            mode
        }


def test_ticks_outlive_a_reload_but_not_a_new_plan_or_a_new_day(browser, export):
    def ticks(page):
        browser.open(page, PHONE)
        return browser.read("[...document.querySelectorAll('input')].map(box => box.checked)")

    page = export(round_day(1), "html") / "trucks/Van.html"
    assert ticks(page) == [False, False]
    browser.click("#stops input")
    assert ticks(page) == [True, False]
    assert not any(ticks(export(round_day(2), "html") / "trucks/Van.html"))
    browser.read("""for (const [key, kept] of Object.entries(localStorage))
        localStorage[key] = JSON.stringify({...JSON.parse(kept), saved: Date.now() - 15 * 3600e3})
    """)
    assert ticks(page) == [False, False]


def test_the_list_and_its_links_work_in_a_preview_without_scripts(browser, export):
    browser.open(export(relay_day(), "html") / "trucks/Truck 1.html", PHONE, scripts=False)
    assert browser.texts(".pin") == []
    assert browser.box("#stops")["top"] < 150
    assert "destination=49.000000%2C8.005500" in links(browser, "a.navigate")[1]


def test_names_appear_as_typed_and_do_nothing(browser, hostile):
    browser.open(hostile / "map.html")
    assert browser.texts("#trucks bdi") == HOSTILE
    assert set(browser.texts("#handovers .heading")) == set(HOSTILE)
    assert browser.texts("#left-out .facts") == [" and ".join(HOSTILE)]
    streets = browser.read("backdrop.streets.flat().map(line => line.name)")
    assert {"{{7*7}} Way", "</script> Way", "Unit {#4} Way"} <= set(streets)
    popups = browser.read("""data.trucks.map(truck => stopPopup(truck, truck.stops[0]))
        .map(popup => popup.querySelector("bdi").textContent)""")
    assert popups == HOSTILE
    pages = {path.as_uri() for path in (hostile / "trucks").glob("*.html")}
    assert set(links(browser, "a.open")) == pages
    assert browser.read("window.ran") is None


@pytest.mark.parametrize("name", [name for name in HOSTILE if "ran=" in name or "{#" in name])
def test_a_trucks_page_shows_its_name_as_typed(browser, export, name):
    folder = export(named_day([name, "Other"]), "html")
    [page] = (path for path in (folder / "trucks").iterdir() if path.stem != "Other")
    browser.open(page)
    assert browser.read("document.title") == name
    assert browser.texts(".tasks bdi")[0] == name
    assert name in browser.read("document.querySelector('.pin').title")
    assert browser.read("window.ran") is None


def test_a_phone_number_after_a_hebrew_heading_keeps_its_order(browser, export):
    day = round_day(1, details=(("טלפון", "03 555 1234"),))
    browser.open(export(day, "html") / "trucks/Van.html")
    lefts = browser.read("""["03", "555", "1234"].map(digits => {
        const text = document.querySelector("li.call .notes .phrase").firstChild;
        const range = new Range(), at = text.data.indexOf(digits);
        range.setStart(text, at);
        range.setEnd(text, at + 1);
        return range.getBoundingClientRect().left;
    })""")
    assert lefts[0] < lefts[1] < lefts[2]


def test_a_drivers_page_shows_the_driver_breaks_and_what_is_urgent(browser, working):
    browser.open(working / "trucks" / "Van.html", PHONE)
    assert browser.texts("h1 bdi") == ["Van · Ada"]
    assert browser.texts("#stops .badge") == ["S", "1", "2", "E"]
    assert browser.texts("#stops li:nth-child(1) .break") == [
        "15 min break 08:10–08:25, by the road after 10 min of driving."
    ]
    assert browser.texts("#stops li:nth-child(3) .break:has(+ label)") == [
        "30 min break 11:30–12:00, here, before the parcels."
    ]
    assert browser.texts(".urgent b") == ["A", "A"]


def test_the_overview_shows_zones_homes_and_the_most_pressing_parcel_first(browser, working):
    browser.open(working / "map.html")
    assert browser.texts("#zones .heading") == browser.texts(".zone-name") == ["<b>Centre"]
    assert browser.texts("#zones .facts") == ["Bike"]
    outlines = "Object.values(map._layers).filter(layer => layer instanceof L.Polygon)"
    assert browser.read(f"{outlines}.map(zone => zone.getBounds().getNorth())") == [49.0216]
    assert sorted(browser.texts(".pin .depot")) == ["D", "H"]  # None at an open route's door.
    assert browser.texts("#left-out .heading")[0] == "Medicine Priority: urgent · No time left"
    assert "No hand-over was worth it." in browser.texts("header p")


def test_ticks_keep_the_key_that_the_first_release_gave_them(browser, relay):
    browser.open(relay / "trucks" / "Truck 2.html")
    assert browser.read("data.sheet") == "e1e49ca5dcfa7da3"
