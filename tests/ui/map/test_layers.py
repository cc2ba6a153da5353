from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from mdar_gui.model.scenario import EndEntry, RoadRules, Settings, Site
from mdar_gui.presentation.palette import truck_colour
from mdar_gui.presentation.visits import visits
from mdar_gui.roads.features import RoadClass
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.theme import DARK, LIGHT
from mdar_gui.ui.common.workers import stop_tasks
from mdar_gui.ui.map.canvas.renderer import render
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.look import HANDOVER, Look, fleet_dashes
from mdar_gui.ui.map.drawing.surface import Space, Surface
from mdar_gui.ui.map.layers import journey, street_names
from tests.ui.map.gestures import AWKWARD_NAMES, shows, tooltip_at
from tests.ui.map.town import START, STREETS, at, corner, town_day, town_scenario

BLUE, RED = truck_colour(0), truck_colour(1)
WARNING, LEFT_OUT = "#f79009", "#d92d20"
CORNER_SIGN = QPointF(12, -9)


def drawn(view, colour, east, north):
    return shows(view, colour, view.to_screen(corner(east, north)))


def record_stamps(monkeypatch):
    assert stop_tasks()  # The view's own frame would be recorded too.
    stamps = []
    monkeypatch.setattr(Surface, "stamp", lambda _, batch: stamps.extend(batch))
    return stamps


def stamps_of(view, monkeypatch):
    """Every small picture in a frame of the view."""
    stamps = record_stamps(monkeypatch)
    render(view.scene, view.viewport, None, lambda: None)
    return stamps


def with_first_delivery(site):
    scenario = town_scenario()
    first, *others = scenario.orders
    return replace(scenario, orders=(replace(first, delivery=EndEntry(site)), *others))


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_water_parks_and_road_classes_have_their_own_colours(view, settle, theme):
    view.set_theme(theme)
    settle()
    colours = Look(theme).basemap
    assert drawn(view, colours.water, 0.5, 5.5) and drawn(view, colours.park, 1.5, 5.5)
    assert drawn(view, colours.roads[RoadClass.PRIMARY].fill, 0.8, 3)
    assert drawn(view, colours.roads[RoadClass.RESIDENTIAL].fill, 0.5, 0)
    assert not drawn(view, colours.roads[RoadClass.PRIMARY].fill, 0.5, 0)


def test_a_dense_screen_gets_a_frame_of_its_own_pixels(view):
    scene = replace(view.scene, look=Look(ratio=2))
    image = render(scene, view.viewport, None, lambda: None).image
    assert (image.width(), image.height()) == (1800, 1400)
    lake = view.to_screen(corner(0.5, 5.5)) * 2
    assert image.pixelColor(lake.toPoint()).name() == scene.look.basemap.water


def test_street_names_appear_when_zoomed_in_and_never_overlap(view, monkeypatch):
    names, stamps, label = [], record_stamps(monkeypatch), street_names._label
    monkeypatch.setattr(street_names, "_label", lambda *a: names.append(a[0]) or label(*a))
    image = QImage(900, 700, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        for viewport in (replace(view.viewport, zoom=13), view.viewport):
            assert not names
            street_names.paint(
                Surface(painter, viewport, Look()),
                view.scene.basemap,
                Space(viewport),
                Space(viewport),
            )
    assert set(STREETS) <= set(names) and "Avenue 4" in names
    rects = [stamp.rect.adjusted(3, 3, -3, -3) for stamp in stamps]
    assert not any(first.intersects(second) for first, second in combinations(rects, 2))
    for name, rect in zip(names, rects, strict=True):
        assert (rect.height() > rect.width()) == ("Avenue" in name)


def test_the_town_is_named(view, monkeypatch):
    name = symbols.name("Gridton", Look().basemap.town_name, 13, False, view.scene.look)
    (stamp,) = [stamp for stamp in stamps_of(view, monkeypatch) if stamp.image == name]
    assert stamp.x == pytest.approx(view.to_screen(corner(6.5, 0.5)).x())


def test_routes_follow_their_legs_in_their_trucks_colours(planned, settle):
    settle()
    assert drawn(planned, BLUE, 2, 1.6) and drawn(planned, RED, 7, 4.3)
    assert shows(planned, HANDOVER, planned.to_screen(at("Hub")) + QPointF(22, -17))


def test_choosing_a_truck_dims_the_rest(planned, settle):
    planned.set_selection(Selection(trucks=frozenset({"Red"})))
    settle()
    assert drawn(planned, RED, 7, 4.3) and not drawn(planned, BLUE, 2, 1.6)


def test_choosing_a_parcel_shows_its_journey_across_trucks_and_nothing_else(planned, settle):
    planned.set_selection(Selection(parcels=frozenset("A")))
    settle()
    assert drawn(planned, BLUE, 2, 1.6) and drawn(planned, RED, 7, 4.3)
    assert not drawn(planned, BLUE, 1, 1.6) and not drawn(planned, RED, 8, 4.3)


def test_a_chosen_parcel_is_captioned_at_each_place_where_it_changes_hands(planned, monkeypatch):
    planned.set_selection(Selection(parcels=frozenset("A")))
    story = [
        ((BLUE, "08:05 Blue picks it up"),),
        ((BLUE, "08:23 Blue leaves it"), (RED, "08:23 Red takes it on")),
        ((RED, "08:31 Red delivers it"),),
    ]
    stamps = stamps_of(planned, monkeypatch)
    for place, lines in zip(("A from", "Hub", "A to"), story, strict=True):
        (stamp,) = [s for s in stamps if s.image == symbols.caption(lines, planned.scene.look)]
        assert stamp.rect.adjusted(-50, -50, 50, 50).contains(planned.to_screen(at(place)))
    planned.set_selection(Selection(parcels=frozenset("AB")))
    assert not journey.story(planned.scene)


def test_a_meeting_is_ringed_with_its_trucks_colours_unless_other_parcels_are_chosen(view, settle):
    view.set_day(town_day())
    hub, side = view.to_screen(at("Hub")), QPointF(15, 15)
    settle()
    assert shows(view, BLUE, hub + side, 1) and shows(view, RED, hub - side, 1)
    assert tooltip_at(view, hub - side).startswith("Hub: 1 parcel handed over")
    view.set_selection(Selection(parcels=frozenset("B")))
    settle()
    assert not shows(view, BLUE, hub + side, 1) and not shows(view, RED, hub - side, 1)


def test_a_meeting_counts_only_the_parcels_of_what_is_chosen(planned):
    (spot,) = planned.scene.shapes.handovers
    spot, nothing = spot._replace(parcels=frozenset("AZ")), frozenset()
    assert spot.only(nothing, frozenset({"Red"})).parcels == {"A"}
    assert spot.only(frozenset("AB"), nothing).trucks == ["Blue", "Red"]
    assert not spot.only(frozenset("B"), frozenset({"Spare 1"})).visits


def test_dense_streets_tint_the_land_from_afar(view, settle):
    view.move_to(replace(view.viewport, zoom=13.9))
    settle()
    image, colours = view.grab().toImage(), view.scene.look.basemap
    inside, outside = (view.to_screen(corner(4.5, north)).toPoint() for north in (1.5, -4))
    assert image.pixelColor(outside).name() == colours.land
    assert colours.built_up <= image.pixelColor(inside).name() < colours.land


def test_an_out_of_date_plan_is_faint(view, settle):
    view.set_day(town_day(), stale=True)
    settle()
    assert not drawn(view, BLUE, 2, 1.6)
    assert drawn(view, view.scene.look.faded(BLUE, 0.45), 2, 1.6)


def test_stop_numbers_are_those_of_the_drivers_sheets(planned, monkeypatch):
    day, stamps = planned.scene.shapes.day, stamps_of(planned, monkeypatch)
    for colour, route in zip((BLUE, RED), day.plan.routes, strict=True):
        for visit in visits(day, route)[1:-1]:
            hollow = visit.instruction.startswith("pick up")
            badge = symbols.stop(colour, 18, hollow, planned.scene.look, visit.label)
            (stamp,) = [stamp for stamp in stamps if stamp.image == badge]
            off = QPointF(stamp.x, stamp.y) - planned.to_screen(visit.position)
            assert off.manhattanLength() < (45 if visit.is_handover else 1)


def test_forty_trucks_all_look_different():
    assert len({(truck_colour(truck), fleet_dashes(truck)) for truck in range(40)}) == 40


def test_a_closed_street_is_striped_and_says_so(view, settle):
    rules = RoadRules(closures=(view.street_at(corner(1.5, 2)),))
    view.set_scenario(replace(town_scenario(), settings=Settings(roads=rules)))
    settle()
    assert drawn(view, LIGHT.danger, 7.5, 2) and not drawn(view, LIGHT.danger, 7.5, 1)
    assert tooltip_at(view, view.to_screen(corner(7.5, 2))) == "Cedar Road is closed for the day."


def test_a_left_out_parcel_is_crossed_out_with_its_reason(planned, settle):
    settle()
    assert drawn(planned, LEFT_OUT, 5, 6) and not drawn(planned, LEFT_OUT, 7, 5)
    assert "the largest truck takes 4" in tooltip_at(planned, planned.to_screen(corner(5, 6)))


def test_a_doubtful_address_is_flagged_with_its_doubt(view, settle):
    view.set_scenario(with_first_delivery(Site(at("A to"), "Fir Rd 9", 0.4, "No such number.")))
    settle()
    assert shows(view, WARNING, view.to_screen(at("A to")) + CORNER_SIGN)
    assert not shows(view, WARNING, view.to_screen(at("A from")) + CORNER_SIGN)
    assert "No such number." in tooltip_at(view, view.to_screen(at("A to")))


def test_a_stop_far_from_its_road_is_flagged_with_the_distance(view, settle):
    scenario = with_first_delivery(Site(corner(7, 4)))
    view.set_scenario(scenario)
    view.set_day(town_day(scenario))
    settle()
    door = view.to_screen(corner(7, 4))
    assert shows(view, WARNING, door + CORNER_SIGN)
    assert "220 m from the nearest road" in tooltip_at(view, door)
    view.set_miles(True)
    assert "0.1 mi from the nearest road" in tooltip_at(view, door)


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_appear_in_tooltips_as_typed(view, name):
    scenario = town_scenario(parcel=name, truck=name, depot=name)
    view.set_scenario(scenario)
    view.set_day(town_day(scenario))
    parcel = tooltip_at(view, view.to_screen(at("A from")))
    assert parcel.startswith(f"Pickup of {name}\n") and f"{name}, stop 1, at 08:05" in parcel
    assert tooltip_at(view, view.to_screen(at("West"))).startswith(f"{name}\n")
    handover = tooltip_at(view, view.to_screen(at("Hub")) + QPointF(26, -17))
    assert f"08:23 {name}: leave this one for Red" in handover


def test_markup_in_a_label_is_lettered_rather_than_obeyed(qapp):
    marked, plain = (symbols.name(text, "#000000", 12, False, Look()) for text in ("<b>x</b>", "x"))
    assert marked.width() > 3 * plain.width()


def test_playback_moves_trucks_along_their_streets_and_takes_parcels_with_them(planned, settle):
    planned.set_time(START + 250)  # Blue has turned off the main road.
    settle()
    assert drawn(planned, BLUE, 1, 1.5) and drawn(planned, BLUE, 1, 1)
    assert not drawn(planned, BLUE, 2, 2) and not drawn(planned, RED, 6, 2)
    planned.set_time(START + 760)
    assert drawn(planned, BLUE, 2, 4) and not drawn(planned, RED, 6, 2)  # Red left late.
    assert not drawn(planned, BLUE, 1, 1.5) and not drawn(planned, BLUE, 1, 1)
    planned.set_time(START + 1230)
    assert drawn(planned, RED, 6, 2)
    planned.set_time(None)
    settle()
    assert drawn(planned, BLUE, 2, 1.6)


def test_a_number_that_stands_beside_its_stop_answers_for_it(planned, settle):
    planned.set_selection(Selection(trucks=frozenset({"Blue"})))
    planned.move_to(replace(planned.viewport, zoom=13))
    settle()
    frame = planned.renderer.frame
    numbers = [badge.stamp.rect.center() for badge in frame.badges]
    assert max((at - b.stop).manhattanLength() for at, b in zip(numbers, frame.badges, strict=True))
    shown = [planned.viewport.to_pixel(frame.viewport.to_world(at)) for at in numbers]
    titles = [tooltip_at(planned, at).splitlines()[0] for at in shown]
    assert titles == ["Pickup of A", "Pickup of B", "Delivery of B", "Hub"]


def test_the_last_of_a_quick_succession_of_plans_is_the_one_drawn(planned, settle):
    day = town_day()
    for shown in town_day(), day, replace(day, plan=replace(day.plan, routes=()), legs={}):
        planned.set_day(shown)
    settle()
    assert not drawn(planned, BLUE, 2, 1.6)
    planned.set_day(town_day())
    settle()
    assert drawn(planned, BLUE, 2, 1.6)
