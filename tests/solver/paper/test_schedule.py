import networkx as nx

from mdar_gui.solver.paper.deadline import NO_DEADLINE
from mdar_gui.solver.paper.schedule import ParcelEvent, to_routes
from tests.solver.paper.instances import day, space_of

ROAD = space_of(nx.path_graph(6))


def ride(truck, parcel, source, target):
    return [ParcelEvent(truck, parcel, True, source), ParcelEvent(truck, parcel, False, target)]


def described(problem, schedule):
    routes = to_routes(problem, schedule, NO_DEADLINE)
    return [", ".join(f"{s.action} {s.parcel} at {s.place}" for s in steps) for steps in routes]


def test_a_parcel_is_not_carried_in_a_circle():
    schedule = ride(0, 0, 1, 2) + ride(1, 0, 2, 0) + ride(1, 0, 0, 2) + ride(2, 0, 2, 5)
    assert described(day(ROAD, [0, 0, 0], [(1, 5)]), schedule) == [
        "pickup 0 at 1, unload 0 at 2",
        "",
        "load 0 at 2, delivery 0 at 5",
    ]


def test_a_truck_keeps_a_parcel_that_it_would_load_again_only_if_it_has_room():
    schedule = ride(0, 0, 1, 2) + ride(0, 1, 3, 4) + ride(0, 0, 2, 5)
    roomy, full = (day(ROAD, [0], [(1, 5), (3, 4)], capacity) for capacity in (2, 1))
    assert described(roomy, schedule) == [
        "pickup 0 at 1, pickup 1 at 3, delivery 1 at 4, delivery 0 at 5"
    ]
    assert (
        "unload 0 at 2, pickup 1 at 3, delivery 1 at 4, load 0 at 2" in described(full, schedule)[0]
    )


def test_a_parcel_that_goes_nowhere_is_picked_up_and_delivered():
    assert described(day(ROAD, [0], [(3, 3)]), ride(0, 0, 3, 3)) == [
        "pickup 0 at 3, delivery 0 at 3"
    ]
