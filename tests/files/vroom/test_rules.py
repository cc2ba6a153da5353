"""How the rules of a working day, jobs and steps are read from a problem, and written to one."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from mdar_gui.files.vroom.problem_json import parse_problem, parse_problem_file, problem_lines
from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InputError
from mdar_gui.model.problem import Break, HandoverRules, Job, Parcel, ParcelEnd, Truck
from mdar_gui.model.profiles import Costs
from mdar_gui.model.timing import make_plan
from tests.files.damage import damaged_json
from tests.files.vroom.random_files import random_file

MATRIX = [[0, 300, 600], [310, 0, 300], [620, 310, 0]]
HOME = {"start_index": 0, "end_index": 0}
MORNING = 1_700_000_000


def read(*vehicles, **parts):
    fleet = [{"id": n, **own} for n, own in enumerate(vehicles or [HOME], 1)]
    document = {"vehicles": fleet, "matrices": {"car": {"durations": MATRIX}}, **parts}
    return parse_problem_file(json.dumps(document).encode())


def job(place=1, number=9, **more):
    return {"id": number, "location_index": place, **more}


def written(problem):
    return json.loads(b"".join(problem_lines(problem)))


def test_the_rules_of_a_vehicle_are_read():
    vehicle = {
        "breaks": [{"id": 3, "service": 60, "time_windows": [[5, 9]], "max_load": [2]}],
        "profile": "bike",
        "speed_factor": 0.5,
        "type": "small",
        "max_tasks": 0,
        "max_travel_time": 11,
        "max_distance": 12,
        "places": [1],
        "costs": {"fixed": 1, "per_hour": 2, "per_task_hour": 3, "per_km": 4, "per_duty_hour": 5},
    }
    bike = {"durations": [[0, 7], [8, 0]], "distances": [[0, 1], [2, 0]], "costs": [[0, 3], [4, 0]]}
    rules = {"setup": 1, "slack": 2, "least_gain": 3}
    matrices = {"car": {"durations": MATRIX}, "bike": bike}
    problem = read(HOME, HOME | vehicle, matrices=matrices, handover=rules).problem
    assert problem.trucks[1] == Truck(
        "2",
        0,
        0,
        breaks=(Break(3, 60, (Window(5, 9),), (2,)),),
        profile=1,
        speed=0.5,
        type="small",
        max_tasks=0,
        max_driving=11,
        max_metres=12,
        places=frozenset({1}),
        costs=Costs(1, 2, 3, 4, 5),
    )
    assert problem.handover == HandoverRules((0,), setup=1, slack=2, least_gain=3)
    assert written(problem)["matrices"] == {
        "car": {"durations": [[0, 300], [310, 0]]},
        "bike": bike,
    }
    again = parse_problem(b"".join(problem_lines(problem)))
    assert (again.handover, again.trucks[1].places) == (problem.handover, {1})


def test_a_type_without_its_own_time_has_the_usual_one():
    times = {"setup": 1, "service": 2, "setup_per_type": {"a": 3}, "service_per_type": {"b": 4}}
    [parcel] = read(jobs=[job(**times)]).problem.parcels
    assert parcel.pickup == ParcelEnd(1, 2, (), 1, (("a", 3, 2), ("b", 1, 4)))


def test_breaks_that_cannot_come_as_listed_are_sorted():
    late, early = {"id": 1, "time_windows": [[200, 300]]}, {"id": 2, "time_windows": [[0, 100]]}
    problem = read(HOME | {"breaks": [late, early]}, HOME | {"breaks": [late, {"id": 2}]}).problem
    assert [[rest.id for rest in truck.breaks] for truck in problem.trucks] == [[2, 1], [1, 2]]


def test_vehicles_may_share_an_id():
    problem = read(*[HOME | {"id": 7}] * 3).problem
    assert [truck.name for truck in problem.trucks] == ["7", "7 (2)", "7 (3)"]


def test_open_ends_are_no_hand_over_points_and_are_written_as_missing():
    problem = read({"start_index": 1}, {"end_index": 2}).problem
    assert (problem.place_count, problem.handover.points) == (5, (1, 2))
    document = written(problem)
    assert [set(HOME) & set(v) for v in document["vehicles"]] == [{"start_index"}, {"end_index"}]
    assert document["matrices"] == {"car": {"durations": MATRIX}}


def test_a_diagonal_that_no_truck_can_drive_is_ignored():
    matrices = {"car": {"durations": [[9999, 5], [6, 9999]]}}
    assert read(jobs=[job()], matrices=matrices).problem.durations.tolist() == [[0, 5], [6, 0]]


@pytest.mark.parametrize(
    ("goods", "parcel"),
    [
        ({"delivery": [1]}, Parcel("9", ParcelEnd(0), ParcelEnd(1, 30), (1,))),
        ({"amount": [1]}, Parcel("9", ParcelEnd(0), ParcelEnd(1, 30), (1,))),
        ({"amount": [5], "delivery": [1]}, Parcel("9", ParcelEnd(0), ParcelEnd(1, 30), (1,))),
        ({"pickup": [1]}, Parcel("9", ParcelEnd(1, 30), ParcelEnd(2), (1,))),
        ({"amount": [5], "pickup": [1]}, Parcel("9", ParcelEnd(1, 30), ParcelEnd(2), (1,))),
        ({"delivery": [0]}, Parcel("9", ParcelEnd(1, 30), ParcelEnd(1), job=Job())),
        (
            {"delivery": [1], "pickup": [2]},
            Parcel("9", ParcelEnd(1, 30), ParcelEnd(1), job=Job((1,), (2,))),
        ),
    ],
)
def test_a_job_with_goods_one_way_is_a_shipment_from_or_to_the_one_depot(goods, parcel):
    problem = read(HOME | {"end_index": 2}, jobs=[job(service=30, **goods)]).problem
    assert problem.parcels == (parcel,)


@pytest.mark.parametrize(
    ("vehicles", "others"),
    [
        ([HOME, HOME | {"start_index": 2}], []),
        ([{"end_index": 0}], []),
        ([HOME, HOME | {"max_tasks": 3}], []),
        ([HOME | {"places": [1]}], []),
        ([HOME], [job(0, 8, setup_per_type={"a": 5})]),
    ],
)
def test_a_job_stays_one_visit_where_a_stop_at_the_depot_would_change_a_rule(vehicles, others):
    problem = read(*vehicles, jobs=[job(delivery=[1]), *others]).problem
    assert problem.parcels[0] == Parcel("9", ParcelEnd(1), ParcelEnd(1), job=Job((1,)))


def test_steps_are_a_route_to_start_from():
    tasks = [("pickup", 1), ("job", 2), ("break", 1), ("job", 3), ("job", 1), ("delivery", 7)]
    steps = [{"type": kind, "id": number, "service_at": 5} for kind, number in tasks]
    problem, start = read(
        HOME,
        HOME | {"steps": [{"type": "start"}, *steps, {"type": "end"}]},
        shipments=[{"pickup": job(1, 1), "delivery": job(2, 7)}],
        jobs=[job(2, 1, delivery=[1]), job(1, 2, pickup=[1]), job(2, 3)],
    )
    [route] = make_plan(problem, start, method="").routes
    assert route.truck == "2"
    assert ", ".join(f"{stop.action} {stop.parcel}" for stop in route.stops[1:-1]) == (
        "pickup job 1, pickup 1, pickup 2, pickup 3, delivery 3, delivery job 1, delivery 1, "
        "delivery 2"
    )


def slot(opens=0):
    return {"time_windows": [[MORNING + opens, MORNING + opens + 60]]}


@pytest.mark.parametrize(
    ("vehicles", "parts", "start"),
    [
        ([HOME], {"jobs": [job(**slot()), job(2, 8)]}, MORNING - 300),
        ([HOME | {"speed_factor": 0.5}], {"jobs": [job(**slot())]}, MORNING - 600),
        ([{"end_index": 0}], {"jobs": [job(**slot())]}, MORNING),
        (
            [HOME],
            {"shipments": [{"pickup": job(2, service=50), "delivery": job(1, **slot())}]},
            MORNING - 600 - 50 - 310,
        ),
        ([HOME, HOME | {"time_window": [MORNING, MORNING + 9]}], {"jobs": [job()]}, MORNING),
        ([HOME | {"breaks": [{"id": 1, **slot()}]}], {"jobs": [job(**slot(900))]}, MORNING),
        ([HOME], {"jobs": [job(time_windows=[[50_000, 60_000]])]}, 0),
        ([HOME | {"time_window": [0, 2 * MORNING]}], {"jobs": [job(**slot())]}, 0),
    ],
)
def test_in_unix_time_a_truck_without_a_shift_starts_just_in_time(vehicles, parts, start):
    problem = read(*vehicles, **parts).problem
    assert problem.trucks[0].shift.opens == start
    assert written(problem)["vehicles"][0].get("time_window", [0])[0] == start


@pytest.mark.parametrize(("lunch", "closes"), [(Window(900, 950), 950), (Window(2000, 3000), 1000)])
def test_a_break_that_the_shift_has_no_room_for_is_written_as_being_home_before(lunch, closes):
    breaks = Break(1, 10, (Window(0, 50),)), Break(2, 200, (lunch,))
    problem = replace(
        read().problem, trucks=(Truck("a", 0, 0, (), Window(0, 1000), breaks=breaks),)
    )
    [vehicle] = written(problem)["vehicles"]
    assert (vehicle["time_window"], len(vehicle["breaks"])) == ([0, closes], 1)


@pytest.mark.parametrize("seed", range(60))
def test_a_written_problem_reads_back_the_same(seed):
    problem = parse_problem(json.dumps(random_file(seed)).encode())
    again = parse_problem(b"".join(problem_lines(problem)))
    assert (again.trucks, again.handover) == (problem.trucks, problem.handover)
    assert set(again.parcels) == set(problem.parcels)
    for one, other in zip(again.all_profiles, problem.all_profiles, strict=True):
        assert all(np.array_equal(own, getattr(other, key)) for key, own in vars(one).items())


@given(damaged_json(random_file(7)))
def test_any_damage_gives_a_problem_or_our_own_error(text):
    try:
        problem = parse_problem(text)
    except InputError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert len(parse_problem(b"".join(problem_lines(problem))).parcels) == len(problem.parcels)
