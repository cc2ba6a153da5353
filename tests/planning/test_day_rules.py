"""Each rule of a scenario reaches the problem."""

from dataclasses import replace
from itertools import permutations

import pytest

from mdar_gui.files.tables.values import parse_breaks
from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.plan import LeftOut, Plan, Reason
from mdar_gui.model.route_schedule import direct_steps
from mdar_gui.model.scenario import HIGH, LOW, URGENT, VEHICLE_PROFILES, RoadRules, Site, TruckEntry
from mdar_gui.model.timing import make_plan
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.sample import sample_document, working_day_document
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.reading.sources import open_roads
from tests.planning.town import HOUR, QUICK, at, call, day, order, osm_text, with_depot, zone

ERRAND = order("a", (1, 1), (2, 1))


def van(name="W", depot="West", **rules):
    return TruckEntry(name, depot, **rules)


def hours(opens, closes):
    return Window(round(opens * HOUR), round(closes * HOUR))


@pytest.mark.parametrize(
    ("rules", "starts"),
    [
        ({}, [hours(11.5, 13.5)]),
        ({"breaks": ()}, []),
        ({"shift_start": 14 * HOUR}, []),
        ({"shift_end": 11 * HOUR}, []),
        ({"breaks": "30 min after 6 h; 9:00-9:15"}, [hours(9, 9), hours(12, 14)]),
        ({"breaks": "10 min after 1 h"}, [hours(8, 9)]),
        (
            {"breaks": "30 min 1-2", "shift_start": 22 * HOUR, "shift_end": 30 * HOUR},
            [hours(25, 26)],
        ),
    ],
)
def test_the_breaks_that_a_truck_owes(planner, rules, starts):
    own = rules | ({"breaks": parse_breaks(rules["breaks"])} if rules.get("breaks") else {})
    scenario = day(ERRAND, trucks=[van(**own)], breaks=parse_breaks("30 min 11:30-13:30"))
    (truck,) = planner.prepare(scenario).problem.trucks
    assert [(rest.id, *rest.windows) for rest in truck.breaks] == list(enumerate(starts, 1))


def test_default_times_hold_at_doors_and_hand_overs(planner):
    times = {"handover_setup": 60, "handover_slack": 90, "handover_gain": 300}
    parcels = order("a", None, (1, 1)), order("b", None, call((2, 1), service=0))
    problem = planner.prepare(day(*parcels, setup=120, service=30, **times)).problem
    ends = [end for parcel in problem.parcels for end in (parcel.pickup, parcel.delivery)]
    assert [(end.setup, end.service) for end in ends] == [(0, 0), (120, 30), (0, 0), (120, 0)]
    rules = problem.handover
    assert (rules.setup, rules.slack, rules.least_gain) == (60, 90, 300)


def test_a_low_priority_is_worth_less_than_none(planner):
    parcels = (replace(ERRAND, id=str(p), priority=p) for p in (LOW, 0, HIGH, URGENT))
    problem = planner.prepare(day(*parcels)).problem
    assert [parcel.priority for parcel in problem.parcels] == [0, 1, 11, 100]


def test_the_deadline_for_urgent_parcels_holds_where_it_can_be_met(planner):
    late = (hours(13, 15),)
    scenario = day(
        order("due", (1, 1), call((2, 1), windows=(hours(9, 12),)), priority=URGENT),
        order("high", (1, 1), (2, 1), priority=HIGH),
        order("opens", (1, 1), call((2, 1), windows=late), priority=URGENT, row=4),
        order("ready", call((1, 1), windows=late), (2, 1), priority=URGENT),
        urgent_by=10 * HOUR,
    )
    prepared = planner.prepare(scenario)
    assert [p.delivery.windows for p in prepared.problem.parcels] == [(hours(9, 10),), (), late, ()]
    opens, ready = prepared.warnings
    assert "Parcel opens (row 4)" in opens and "opens only at 13:00" in opens
    assert "Parcel ready" in ready and "nothing else to do" in ready
    plan = Plan((), 0, "search", (LeftOut("due", Reason.NO_TIME, "No time is left."),))
    assert "urgent, it is due by 10:00" in prepared.complete(plan).left_out[0].message


def test_a_bike_is_slower_unless_it_has_a_speed_of_its_own(planner):
    trucks = van("A"), van("B", speed=0.4), van("C", profile="van")
    roads = RoadRules(VEHICLE_PROFILES["bike"])
    problem = planner.prepare(day(ERRAND, trucks=trucks, roads=roads)).problem
    assert [(t.speed, t.profile) for t in problem.trucks] == [(0.6, 0), (0.4, 0), (1, 0)]


def test_metres_are_measured_only_for_a_limit(planner):
    assert planner.prepare(day(ERRAND)).problem.profile_of(0).distances is None
    problem = planner.prepare(day(ERRAND, trucks=[van(max_metres=9000, max_tasks=4)])).problem
    assert problem.trucks[0].limits == (4, None, 9000)
    assert problem.profile_of(0).distances[0, 1] == pytest.approx(8 * 572, abs=10)


def test_metres_are_those_of_the_drives_that_are_shown():
    sample = sample_document()
    router = Router(sample.road_map, RoadRules())
    snaps = router.snap([site.position for _, site in sample.scenario.sites()][:9])
    router.travel_metres(snaps[:7])
    metres, pairs = router.travel_metres(snaps), list(permutations(range(len(snaps)), 2))
    legs = router.legs([(snaps[a], snaps[b]) for a, b in pairs])
    assert [metres[pair] for pair in pairs] == pytest.approx([leg.metres for leg in legs], abs=2)


def laid(planner, scenario):
    """Each truck carries the parcel of its own number."""
    prepared = planner.prepare(scenario)
    routes = [direct_steps(prepared.problem, at) for at in range(len(prepared.problem.trucks))]
    return planner.lay_on_map(scenario, prepared, make_plan(prepared.problem, routes, method="x"))


def test_a_route_from_the_drivers_home_to_the_last_door(planner):
    truck = van(start_site=Site(address="12 Middle Street"), open_end=True)
    planned = laid(planner, day(ERRAND, trucks=[truck]))
    first, *_, last = (planned.places[stop.place] for stop in planned.plan.routes[0].stops)
    assert first.position == pytest.approx(at(6.5, 1), abs=1e-5)
    assert last.position == pytest.approx(at(2, 1), abs=1e-5)


def test_a_truck_that_is_off_is_not_planned_nor_are_its_parcels(planner):
    trucks = van(off=True), van("E", "East")
    parcels = replace(ERRAND, pinned_truck="W"), order("b", None, (1, 1), pinned_truck="E")
    prepared = planner.prepare(day(*parcels, trucks=trucks))
    (truck,), (parcel,) = prepared.problem.trucks, prepared.problem.parcels
    assert (truck.name, parcel.pinned, parcel.pickup.place) == ("E", 0, truck.start)
    assert "pinned to W, which is off today" in prepared.left_out[0].message


@pytest.mark.parametrize(
    ("truck", "cause"),
    [
        (van(off=True), "Every truck is off today"),
        (van(zones=frozenset({"Port"})), 'W keeps to the zone "Port", but no zone'),
        (van(end_site=Site(address="7 Nowhere")), 'The end of W has the address "7 Nowhere"'),
        (van(breaks=parse_breaks("6:00-6:30")), "before its shift starts at 08:00"),
    ],
)
def test_an_impossible_rule_is_refused_with_its_cause(planner, truck, cause):
    with pytest.raises(InputError, match=cause):
        planner.prepare(day(ERRAND, trucks=[truck]))


def test_a_heavy_truck_among_vans_keeps_to_its_own_roads(tmp_path):
    middle = '<tag k="name" v="Middle Street"/>'
    (tmp_path / "town.osm").write_text(
        osm_text().replace(middle, f'{middle}<tag k="maxweight" v="5"/>')
    )
    planner = Planner(open_roads(tmp_path / "town.osm"))
    across = order("a", (0, 1), (8, 1))
    scenario = day(across, replace(across, id="b"), trucks=[van(), van("L", profile="truck")])
    planned = laid(planner, scenario)
    light, heavy = planned.plan.routes
    assert heavy.driving > 1.15 * light.driving
    assert planned.legs_of(heavy)[0].metres > planned.legs_of(light)[0].metres + 1000

    prepared = planner.prepare(replace(scenario, orders=(order("c", None, (2.5, 1)),)))
    assert [truck.places for truck in prepared.problem.trucks] == [None, {0, 1}]
    assert "L cannot reach 1 stop, as at Middle Street" in prepared.warnings[0]


def zoned_day(*parcels):
    trucks = van(zones=frozenset({"left"})), van("E", "East", zones=frozenset({"Right"}))
    scenario = day(*parcels, trucks=trucks)
    return replace(scenario, zones=(zone("Left", -1, 3.9), zone("Right", 3.9, 9)))


def reach(prepared):
    """For each truck, the avenues at which it may stop."""
    east = [round((place.position.lon - 8) / 0.008) for place in prepared.places]
    return [sorted(east[place] for place in truck.places) for truck in prepared.problem.trucks]


def test_a_hand_over_point_near_the_border_serves_both_zones_but_a_door_does_not(planner):
    scenario = with_depot(zoned_day(order("a", (1, 1), (4, 0))), "Border", (4, 1))
    prepared = planner.prepare(scenario)
    assert reach(prepared) == [[0, 1, 4], [4, 4, 8]]
    assert not prepared.warnings


def test_zones_without_a_common_point_share_their_depots_if_a_parcel_needs_it(planner):
    assert reach(planner.prepare(zoned_day(ERRAND))) == [[0, 1, 2], [8]]
    prepared = planner.prepare(zoned_day(order("a", (1, 1), (7, 1))))
    assert reach(prepared) == [[0, 1, 8], [0, 7, 8]]
    assert "share no hand-over point" in prepared.warnings[0]


def test_trucks_follow_a_zone_that_is_renamed_or_removed():
    scenario = zoned_day().with_zone_renamed("Left", "Old town").without_zone("Right")
    assert [zone.name for zone in scenario.zones] == ["Old town"]
    assert [truck.zones for truck in scenario.vehicles] == [{"Old town"}, set()]


def test_the_sample_of_a_working_day_is_planned_whole():
    sample = working_day_document()
    planned = Planner(sample.road_map).plan(sample.scenario, replace(QUICK, iterations=3000))
    assert not planned.plan.left_out and not planned.warnings
    assert any(stop.break_id for route in planned.plan.routes for stop in route.stops)
