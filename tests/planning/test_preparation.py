from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import Depot, Site, TruckEntry
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.preparation import whole_capacity, whole_size, whole_units
from mdar_gui.roads.reading.sources import open_roads
from tests.planning.town import HOUR, at, call, day, local_day, order, osm_text, with_depot


def depots_of(prepared, parcel):
    found = next(item for item in prepared.problem.parcels if item.name == parcel)
    return tuple(prepared.places[visit.place].depot for visit in (found.pickup, found.delivery))


def test_a_missing_end_is_the_named_depot_or_else_the_nearest_that_has_trucks(planner):
    scenario = day(
        order("out", None, (5, 0)),
        order("back", (3, 0), None),
        order("named", None, (7, 0), depot="West"),
        order("from point", None, (7, 0), depot="Middle"),
    )
    prepared = planner.prepare(with_depot(scenario, "Middle", (4, 1)))
    assert [depots_of(prepared, parcel.id) for parcel in scenario.orders] == [
        ("East", ""),
        ("", "West"),
        ("West", ""),
        ("Middle", ""),
    ]


def test_a_bare_address_is_a_delivery_from_the_nearest_depot(planner):
    prepared = planner.prepare(day(order("a", None, "12 middle st")))
    place = prepared.places[prepared.problem.parcels[0].delivery.place]
    assert depots_of(prepared, "a") == ("East", "")
    assert place.position == pytest.approx(at(6.5, 1), abs=1e-5)


def test_stops_at_one_spot_share_a_place(planner):
    prepared = planner.prepare(day(order("a", (0, 1), (2.5, 1)), order("b", (2.5, 1), (8, 1))))
    assert prepared.problem.place_count == 3


def test_stops_that_face_each_other_across_a_main_road_are_two_places(tmp_path):
    (tmp_path / "town.osm").write_text(osm_text().replace("residential", "primary"))
    planner = Planner(open_roads(tmp_path / "town.osm"))
    problem = planner.prepare(day(order("a", (2.5, 1.03), (2.5, 0.97)))).problem
    parcel = problem.parcels[0]
    assert problem.durations[parcel.pickup.place, parcel.delivery.place] > 0


@pytest.mark.parametrize(
    ("corner", "words"),
    [((1.5, -1), "is 556 m from South Street"), ((4, 2.2), "cannot use; they stop 111 m away")],
)
def test_a_stop_within_a_walk_of_an_open_road_is_served_and_flagged(planner, corner, words):
    prepared = planner.prepare(day(order("a", (1, 1), corner, row=5)))
    (warning,) = prepared.warnings
    assert not prepared.left_out
    assert warning.startswith("Parcel a (row 5): its delivery")
    assert words in warning


@pytest.mark.parametrize(
    ("corner", "reason", "words"),
    [
        ((4, 2.9), "unreachable", "from one that they can"),
        ((0.5, -4), "unreachable", "2.2 km"),
        ((8, 5), "off_road", "1.7 km from the nearest road"),
        ((0.5, -14), "off_road", "from the nearest road"),
    ],
)
def test_a_stop_beyond_a_walk_is_left_out_with_its_distance(planner, corner, reason, words):
    (item,) = planner.prepare(day(order("a", (1, 1), corner))).left_out
    assert item.reason == reason
    assert words in item.message


def test_a_depot_on_private_ground_is_served_from_its_gate(planner):
    scenario = day(order("a", (1, 1), (2, 1)), trucks=[TruckEntry("Y", "Yard")])
    prepared = planner.prepare(with_depot(scenario, "Yard", (4, 2.9)))
    assert prepared.places[prepared.problem.trucks[0].start].position == pytest.approx(at(4, 2))
    assert "Yard" in prepared.warnings[0]


def test_a_hand_over_point_off_the_roads_is_skipped_with_a_warning(planner):
    prepared = planner.prepare(with_depot(local_day(), "Field", (4, 9)))
    assert len(prepared.problem.handover.points) == 2
    assert '"Field" is not used' in prepared.warnings[0]


_ONE = order("a", (1, 1), (2, 1))


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (replace(local_day(), vehicles=()), "no truck"),
        (day(), "no parcel"),
        (day(_ONE, _ONE), '2 parcels are named "a"'),
        (day(_ONE, trucks=[TruckEntry("T", "North")]), 'T starts at "North"'),
        (day(_ONE, trucks=[TruckEntry("T", "West", end_depot="North")]), 'T ends at "North"'),
        (day(_ONE, trucks=[TruckEntry("T", "West", shift_end=7 * HOUR)]), "ends at 07:00, before"),
        (day(replace(_ONE, pinned_truck="X")), 'pinned to "X"'),
        (day(order("a", None, (1, 1), depot="X")), 'belongs to "X"'),
        (day(replace(_ONE, size=(-1,))), "size of parcel a must be 0 or more"),
        (day(replace(_ONE, size=(float("nan"),))), "size of parcel a"),
        (day(order("a", None, call((1, 1), windows=(Window(9, 1),)))), "before it starts"),
        (day(*[_ONE] * 10_001), "the limit is 10,000"),
        (
            replace(
                day(_ONE, trucks=[TruckEntry("T", "Far")]), depots=(Depot("Far", Site(at(4, 9))),)
            ),
            'depot "Far" is 3.9 km from the nearest road',
        ),
    ],
)
def test_a_day_that_cannot_be_planned_is_refused_with_the_cause(planner, scenario, words):
    with pytest.raises(InputError, match=words):
        planner.prepare(scenario)


def _fits(sizes, capacity):
    orders = [replace(_ONE, size=(size,)) for size in sizes]
    units = whole_units(day(*orders, trucks=[TruckEntry("T", "West", (capacity,))]))
    load = sum(whole_size(parcel.size, units)[0] for parcel in orders)
    return load <= whole_capacity((capacity,), units)[0]


def test_decimal_sizes_add_up_as_on_paper():
    assert _fits([0.1, 0.1, 0.1], 0.3)
    assert _fits([0.1 + 0.2], 0.3)
    assert not _fits([0.1, 0.1, 0.100001], 0.3)


@given(st.lists(st.integers(0, 10**9), min_size=1, max_size=4), st.integers(-3, 3))
def test_rounding_never_overloads_a_truck(billionths, spare):
    limit = max(0, sum(billionths) + spare * 400)
    if _fits([size / 10**9 for size in billionths], limit / 10**9):
        assert sum(billionths) <= limit
