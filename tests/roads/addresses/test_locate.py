import json
from dataclasses import replace

import pytest

from mdar_gui.folders import data_folder
from mdar_gui.model.errors import Cancelled
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import Depot, EndEntry, ParcelEntry, Scenario, Site
from mdar_gui.roads.addresses import online
from mdar_gui.roads.addresses.corrections import remember
from mdar_gui.roads.addresses.locate import locate_scenario
from tests.roads.addresses.stand_in import StandIn
from tests.roads.addresses.villages import at, villages

LAKE = at(700, 300)


def located(*addresses, **options):
    orders = tuple(
        ParcelEntry(f"secret {n}", delivery=EndEntry(Site(address=a)))
        for n, a in enumerate(addresses)
    )
    day = locate_scenario(Scenario(orders=orders), villages(), **options)
    return [order.delivery.site for order in day.orders]


def test_depots_and_both_ends_are_located_and_given_positions_stay():
    given = Site(LAKE, "Hauptstraße 4")
    order = ParcelEntry("a", EndEntry(Site(address="Am Mühlbach 3")), EndEntry(given))
    day = Scenario((Depot("D", Site(address="Hauptstraße 4")),), orders=(order,))
    day = locate_scenario(day, villages())
    assert day.depots[0].site.position == at(0, 40)
    assert (day.orders[0].pickup.site.position, day.orders[0].delivery.site) == (at(600, 30), given)


def test_a_correction_holds_for_other_spellings_but_not_for_other_numbers():
    remember(villages(), {"Seestraße 3": LAKE})
    same, other = located("seestr. 3", "Seestraße 30")
    assert (same, other.position) == (Site(LAKE, "seestr. 3", 1.0), None)


def test_a_correction_in_another_city_neither_applies_nor_is_lost():
    far = replace(villages(), points=villages().points + 5)
    remember(villages(), {"Seeweg 3": LAKE})
    remember(far, {"Seeweg 3": LAKE._replace(lat=LAKE.lat + 5, lon=LAKE.lon + 5)})
    assert located("Seeweg 3")[0].position == LAKE


SAVED_KEYS = {
    "821 N. Broadway #1710, 21205-1234 Baltimore": " 821 nbroadway 1710  21205  1234 baltimore",
    "Obere Mühlstraße 2/1, Whg. 12": "oberemuhlst 2/1 whg 12 ",
    "R. São João nº 12½": "rsaojoaon 121  2 ",
    "100 N.E. Main St, Apt 4E, SW1A 1AA": " 100 nemainstapt 4e sw 1a  1 a",
}


@pytest.mark.parametrize(("address", "key"), SAVED_KEYS.items())
def test_corrections_that_earlier_releases_saved_are_found(address, key):
    data_folder("addresses.json").write_text(json.dumps({key: [LAKE]}))
    assert located(address) == [Site(LAKE, address, 1.0)]


def test_damaged_corrections_are_ignored():
    data_folder("addresses.json").write_text("{")
    assert located("Hauptstraße 4")[0].position == at(0, 40)


def test_nothing_is_sent_unless_online_lookup_is_turned_on(nominatim):
    assert (located("Seeweg 3")[0].position, nominatim.asked) == (None, [])


def test_only_open_addresses_are_sent_once_each_and_under_our_name(nominatim):
    nominatim.knows("Seeweg 3", LAKE, house_number="3")
    for _ in range(2):
        sites = located("Seeweg 3", "Hauptstraße 4", "Seeweg 3", "Nirgends 1", online=True)
        assert [site.position for site in sites] == [LAKE, at(0, 40), LAKE, None]
    assert (nominatim.asked, sites[0].doubt) == (["Seeweg 3", "Nirgends 1"], "")
    assert "secret" not in str(nominatim.queries)
    assert nominatim.agents[0].startswith("mDaR-Planner/")


def test_an_answer_without_the_house_is_doubtful_and_one_off_the_map_is_dropped(nominatim):
    nominatim.knows("Seeweg 3", LAKE)
    nominatim.knows("Seeweg 4", at(-90_000, 0), house_number="4")
    street, far = located("Seeweg 3", "Seeweg 4", online=True)
    assert street.position == LAKE and "Somewhere" in street.doubt
    assert far.position is None


def test_each_request_waits_out_the_pause_after_the_last(monkeypatch):
    monkeypatch.setattr(online, "PAUSE", 1000.0)
    monkeypatch.setattr(online, "_last_request", {})
    monitor, waits = Monitor(), []
    monitor.sleep = waits.append
    located("Seeweg 1", "Seeweg 2", "Seeweg 3", online=True, monitor=monitor)
    assert waits == pytest.approx([0, 1000, 1000], abs=400)


def test_the_public_server_is_not_used_in_bulk(nominatim, monkeypatch):
    monkeypatch.setattr(online, "PUBLIC_ALLOWANCE", 2)
    sites = located("Seeweg 1", "Seeweg 2", "Seeweg 3", online=True)
    assert len(nominatim.asked) == 2 and "a server of your own" in sites[2].doubt


@pytest.mark.parametrize(
    ("failure", "cause"),
    [
        ((429, ""), "refuses more requests"),
        ((504, ""), "error 504"),
        ((200, "<html>Oops"), "did not answer with a list of places"),
        ((200, '[{"lat": "50.0'), "did not answer with a list of places"),
    ],
)
def test_a_failure_stops_the_lookup_keeps_the_guesses_and_is_not_cached(nominatim, failure, cause):
    nominatim.failure = failure
    lost, guess = located("Seeweg 3", "5 Long Road", online=True)
    assert cause in lost.doubt and guess.position and len(nominatim.asked) == 1
    nominatim.failure = None
    nominatim.knows("Seeweg 3", LAKE, house_number="3")
    assert located("Seeweg 3", online=True)[0].position == LAKE


def test_a_chosen_server_that_never_answers_is_given_up(nominatim, monkeypatch):
    monkeypatch.setattr(online, "TIMEOUT", 0.05)
    with StandIn() as silent:
        online.choose_endpoint(silent.url)
        (site,) = located("Seeweg 3", online=True)
    assert f"{silent.url} cannot be reached" in site.doubt and not nominatim.asked


def test_the_search_can_be_cancelled(nominatim):
    monitor = Monitor(lambda activity, _: "online" in activity and monitor.cancel())
    with pytest.raises(Cancelled):
        located("Seeweg 3", online=True, monitor=monitor)
    assert not nominatim.asked
