from dataclasses import replace

from mdar_gui.model.scenario import Depot, EndEntry, ParcelEntry, Scenario, TruckEntry
from mdar_gui.presentation.visits import stop_count, visits
from tests.export.days import at, planned, relay_day, round_day, site, working_day


def sentences(day, route=0):
    return [visit.sentence for visit in visits(day, day.plan.routes[route])]


def test_a_route_reads_as_one_sentence_per_place():
    assert sentences(relay_day()) == [
        "08:00 West: start, pick up A",
        "08:01 Street 0: pick up B",
        "08:07 Depot North: leave these 2 for Truck 2, take this one",
        "08:11 Street 2: deliver 007",
        "08:13 West: finish",
    ]


def test_the_start_and_the_end_have_letters_and_are_not_counted():
    day = round_day(3)
    found = visits(day, day.plan.routes[0])
    assert [visit.label for visit in found] == ["S", "1", "2", "3", "E"]
    assert stop_count(found) == 3


def test_an_address_names_the_stop_and_its_number_stands_apart_from_the_time():
    assert sentences(relay_day(), 1)[3] == "08:11 · 5 Mill Lane: deliver A"


def test_waiting_counts_both_hand_overs_and_windows():
    day = relay_day()
    # There at 08:01, C unloaded by 08:01:10, A ready at 08:07:10; at the door 08:11:30 for 09:00.
    assert [visit.waiting for visit in visits(day, day.plan.routes[1])] == [0, 360, 0, 2910, 0]


def test_a_truck_that_comes_back_for_a_parcel_leaves_it_for_later():
    orders = tuple(
        ParcelEntry(name, EndEntry(), EndEntry(site((2, 2))), depot="Yard") for name in "AB"
    )
    depots = Depot("Yard", site((0, 0))), Depot("Shed", site((1, 0)))
    steps = [("pickup", "A"), ("pickup", "B"), ("unload", "A", "Shed"), ("delivery", "B"),
             ("load", "A", "Shed"), ("delivery", "A")]  # fmt: skip
    day = planned(Scenario(depots, (TruckEntry("Van", "Yard"),), orders), {"Van": steps})
    assert sentences(day)[1] == "08:01 Shed: leave this one for later"


def test_a_break_by_the_road_is_part_of_the_drive_and_no_stop():
    day = working_day()
    start, far, *_ = found = visits(day, day.plan.routes[0])
    assert [visit.label for visit in found] == ["S", "1", "2", "E"]
    assert (start.depart, start.breaks) == (at(8), ())
    assert (far.arrive, far.driving, far.resting) == (at(8, 28), 13 * 60, 15 * 60)
    assert far.drives == [(at(8), at(8, 10)), (at(8, 25), at(8, 28))]
    assert far.share_driven(at(8, 20)) == 10 / 13
    assert day.plan.routes[0].stops[far.first].parcel == "A"


def test_a_break_is_taken_out_of_the_wait_and_the_door_keeps_its_name():
    day = working_day()
    late = visits(day, day.plan.routes[0])[2]
    assert late.sentence == "08:35 · 2 Late Road: deliver B"
    assert (late.waiting, late.resting, late.working) == (at(3, 55), 30 * 60, 180)


def test_the_doors_of_an_open_route_count_as_stops_and_a_home_has_its_address():
    day = working_day()
    bike, runner = (visits(day, route) for route in day.plan.routes[1:])
    assert [visit.name for visit in bike] == ["7 Home Close", "3 Shop Row", "5 Mill Lane"]
    assert [visit.name for visit in runner] == ["6 First Street", "7 Next Street", "Yard"]
    assert stop_count(bike) == stop_count(runner) == 2


def test_a_truck_with_roads_of_its_own_drives_those():
    day = round_day(1)
    longer = {ends: leg._replace(metres=900.0) for ends, leg in day.legs.items()}
    found = visits(replace(day, own_legs={"Van": longer}), day.plan.routes[0])
    assert [visit.metres for visit in found] == [0, 900, 900]
