import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from mdar_gui.model.scenario import EndEntry, ParcelEntry, Scenario, Site
from mdar_gui.roads.addresses.corrections import Corrections
from mdar_gui.roads.addresses.locate import locate_scenario, needs_a_look
from mdar_gui.ui.common.workers import tasks_running
from mdar_gui.ui.importing.addresses import AddressDialog
from mdar_gui.ui.importing.online_consent import OnlineConsent
from tests.roads.addresses.villages import at, metres, villages
from tests.ui.importing.hands import click, click_row

SURE, TWICE, LOST = "Hauptstr. 4", "Hauptstraße 2", "<b>Seeweg</b> 3, Altdorf"
ADDRESSES = (SURE, TWICE, LOST, LOST)
DAY = Scenario(
    orders=tuple(
        ParcelEntry(f"p{n}", delivery=EndEntry(Site(address=a))) for n, a in enumerate(ADDRESSES)
    )
)


@pytest.fixture
def settle(qtbot):
    return lambda: qtbot.waitUntil(lambda: not tasks_running(), timeout=60_000)


@pytest.fixture
def shown(qtbot, settle):
    def show(day):
        dialog = AddressDialog(None, day, villages())
        qtbot.addWidget(dialog)
        with qtbot.waitExposed(dialog):
            dialog.show()
        settle()
        return dialog

    return show


@pytest.fixture
def dialog(shown):
    return shown(locate_scenario(DAY, villages()))


def entries(dialog):
    return [dialog.addresses.index(row).data() for row in range(dialog.addresses.rowCount())]


def sites(dialog):
    return [order.delivery.site for order in dialog.corrected().orders]


def click_map(dialog, position):
    point = dialog.map.to_screen(position).toPoint()
    assert dialog.map.rect().contains(point)
    QTest.mouseClick(dialog.map, Qt.MouseButton.LeftButton, pos=point)


def test_open_addresses_are_listed_once_each_with_the_least_sure_first(dialog):
    assert entries(dialog) == [f"{LOST}\nNot found", f"{TWICE}\nDoubtful, confidence 60%"]
    assert dialog.doubt.text() == "No street on the map has this name. Used by p2, p3."
    click(dialog.sure_too)
    assert entries(dialog)[2] == f"{SURE}\nSettled, confidence 100%"


def test_addresses_that_were_never_looked_for_are_matched_on_opening(shown):
    assert sites(shown(DAY))[0].position == at(0, 40)


@pytest.mark.parametrize("answer", ["finish", "cancel"])
def test_a_click_places_every_stop_of_the_address_and_done_remembers_it(dialog, answer):
    click_map(dialog, at(1700, 400))
    assert all(metres(site.position, at(1700, 400)) < 15 for site in sites(dialog)[2:])
    assert dialog.title.text() == "1 address to check"
    click(getattr(dialog, answer))
    kept = sites(dialog)[2].position if answer == "finish" else None
    assert Corrections(villages()).find(LOST) == kept


def test_the_other_place_of_that_name_is_offered_on_the_map(dialog, settle):
    click_row(dialog.list, 1)
    settle()
    dialog.map.repaint()
    click_map(dialog, at(11_000, 20))
    assert sites(dialog)[1] == Site(at(11_000, 20), TWICE, 1.0)


def test_enter_confirms_a_guess_and_moves_to_the_next_open_address(dialog):
    click_row(dialog.list, 1)
    QTest.keyClick(dialog.list, Qt.Key.Key_Return)
    assert (sites(dialog)[1], dialog.chosen.text()) == (Site(at(0, 20), TWICE, 1.0), LOST)


def still_open():
    day = locate_scenario(DAY, villages())
    return {site.address for _, site in day.sites() if needs_a_look(site)}


@pytest.mark.parametrize(("answer", "asked_again"), [("finish", {LOST}), ("cancel", {TWICE, LOST})])
@pytest.mark.parametrize("way", ["confirm", "accept_all"])
def test_an_accepted_guess_is_not_asked_again_after_done(dialog, way, answer, asked_again):
    click_row(dialog.list, 1)
    click(getattr(dialog, way))
    click(getattr(dialog, answer))
    assert [bool(site.doubt) for site in sites(dialog)] == [False, False, True, True]
    assert still_open() == asked_again


def test_done_alone_accepts_no_guess(dialog):
    click(dialog.finish)
    assert still_open() == {TWICE, LOST}


def test_an_accepted_guess_can_be_moved_on_another_day(dialog, shown, settle):
    click(dialog.accept_all)
    click(dialog.finish)
    later = shown(locate_scenario(DAY, villages()))
    click(later.sure_too)
    click_row(later.list, later.addresses.listed.index(TWICE))
    settle()
    later.map.repaint()
    click_map(later, at(11_000, 20))
    click(later.finish)
    assert Corrections(villages()).find(TWICE) == at(11_000, 20)


@pytest.mark.parametrize(("house", "kept"), [({"house_number": "3"}, at(700, 300)), ({}, None)])
def test_a_house_found_online_is_remembered_but_a_mere_street_is_not(
    dialog, when_shown, nominatim, house, kept
):
    nominatim.knows(LOST, at(700, 300), **house)
    when_shown(OnlineConsent, lambda consent: click(consent.send))
    click(dialog.online)
    click(dialog.finish)
    assert Corrections(villages()).find(LOST) == kept


def test_open_addresses_go_online_only_after_consent(dialog, when_shown, nominatim):
    nominatim.knows(LOST, at(700, 300), house_number="3")
    when_shown(OnlineConsent, lambda consent: click(consent.cancel))
    click(dialog.online)
    assert nominatim.asked == []
    when_shown(OnlineConsent, lambda consent: click(consent.send))
    click(dialog.online)
    assert (nominatim.asked, dialog.notice.text()) == ([LOST, TWICE], "1 of 2 found online.")
    assert sites(dialog)[2].position == at(700, 300)


def test_the_server_can_be_changed_and_its_failure_is_told(dialog, when_shown, nominatim):
    def retype(consent):
        consent.endpoint.selectAll()
        QTest.keyClick(consent.endpoint, Qt.Key.Key_Delete)
        assert not consent.send.isEnabled()
        QTest.keyClicks(consent.endpoint, f"{nominatim.url}/ours")
        click(consent.send)

    nominatim.failure = 504, ""
    when_shown(OnlineConsent, retype)
    click(dialog.online)
    assert f"{nominatim.url}/ours answered with error 504" in dialog.notice.text()
