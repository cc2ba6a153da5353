from mdar_gui.model.scenario import Depot, EndEntry, ParcelEntry, Scenario, TruckEntry
from mdar_gui.presentation.visits import stop_count, visits
from tests.export.days import planned, relay_day, round_day, site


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
