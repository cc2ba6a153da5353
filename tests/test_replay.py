"""The replay accepts a day that can be checked by eye, and refuses it with any one rule broken."""

import json
from dataclasses import replace

import pytest

from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.files.vroom.problem_json import parse_problem
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper.methods import run_method
from tests.plans import replayed
from tests.replay import BrokenRule, replay

GONE = object()
WEST, EAST = "plan/routes/0/stops", "plan/routes/1/stops"
BOX, SECOND = "problem/shipments/0", "problem/vehicles/1"


def stop(action, parcel, place, arrive, start=None, service=0):
    start = arrive if start is None else start
    times = {"arrive": arrive, "start": start, "depart": start + service}
    return {"action": action, "place": place, **times} | ({"parcel": parcel} if parcel else {})


def end(number, place, **more):
    return {"id": number, "location_index": place, **more}


def vehicle(number, place, **more):
    return {"id": number, "start_index": place, "end_index": place, **more}


def relay():
    """Three places on a road. West takes Box to the middle, and truck 2 takes it on."""
    problem = {
        "vehicles": [
            vehicle(1, 0, name="West", capacity=[4, 1], skills=[7], time_window=[100, 1340]),
            vehicle(2, 2, skills=[7, 8], time_window=[200, 2000]),
        ],
        "shipments": [
            {
                "name": "Box",
                "amount": [4, 1],
                "skills": [7],
                "pickup": end(1, 0, service=30),
                "delivery": end(2, 2, service=20, time_windows=[[0, 50], [1500, 1600]]),
            },
            {"amount": [1, 1], "skills": [9], "pickup": end(3, 0), "delivery": end(4, 1)},
        ],
        "handover": {"points": [1], "service": 10, "max_per_parcel": 1},
        "matrices": {"car": {"durations": [[0, 600, 1200], [600, 0, 650], [1200, 500, 0]]}},
    }
    west = [
        stop("start", None, 0, 100),
        stop("pickup", "Box", 0, 100, service=30),
        stop("unload", "Box", 1, 730, service=10),
        stop("end", None, 0, 1340),
    ]
    east = [
        stop("start", None, 2, 200),
        stop("load", "Box", 1, 700, 740, service=10),
        stop("delivery", "Box", 2, 1400, 1500, service=20),
        stop("end", None, 2, 1520),
    ]
    plan = {
        "makespan": 1420,
        "lower_bound": 1420,
        "routes": [{"truck": "West", "stops": west}, {"truck": "2", "stops": east}],
        "unassigned": [{"parcel": "3", "reason": "skills", "message": ""}],
    }
    return {"problem": problem, "plan": plan}


def replay_with(changes):
    """Each key is a path into the relay's two documents."""
    day = relay()
    for path, value in changes.items():
        *parents, last = (int(key) if key.isdigit() else key for key in path.split("/"))
        target = day
        for key in parents:
            target = target[key]
        if value is GONE:
            del target[last]
        else:
            target[last] = value
    return replay(day["problem"], day["plan"])


def replay_in_one_yard(*routes):
    """Each route is like "pickup A, unload A". Nothing takes time, so only the order counts."""
    steps = [[step.split() for step in route.split(", ")] for route in routes]
    names = {parcel for route in steps for _, parcel in route}
    problem = {
        "vehicles": [vehicle(number, 0) for number in range(len(routes))],
        "shipments": [{"name": n, "pickup": end(1, 0), "delivery": end(2, 0)} for n in names],
        "matrices": {"car": {"durations": [[0]]}},
    }
    plan = {"makespan": 0, "lower_bound": 0, "unassigned": [], "routes": []}
    for number, route in enumerate(steps):
        stops = [stop(*step, 0, 0) for step in [("start", None), *route, ("end", None)]]
        plan["routes"].append({"truck": str(number), "stops": stops})
    return replay(problem, plan)


def left_out(*entries):
    return {"plan/unassigned": [{"parcel": p, "reason": reason} for p, reason in entries]}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"problem/handover/points": "anywhere"},
        {f"{BOX}/delivery/time_windows": [[1500, 1500]]},
        {"problem/vehicles/0/speed_factor": 1, f"{BOX}/pickup/setup": 0},
        {"plan/driving": 2350, "plan/handovers": 1, "plan/day_start": 100},
    ],
)
def test_a_valid_plan_gives_its_figures(changes):
    assert replay_with(changes) == (1, 1420, 2350, 1)


def test_a_parcel_off_the_map_may_be_unassigned_without_being_in_the_problem():
    assert replay_with(left_out(("3", "skills"), ("Lost", "off_road"))).unassigned == 2


@pytest.mark.parametrize(
    ("fault", "changes"),
    [
        ("no truck 1", {"plan/routes/0/truck": "1"}),
        ("West has two routes", {"plan/routes/1/truck": "West"}),
        ("no work", {f"{WEST}/2": GONE, f"{WEST}/1": GONE}),
        ("does not start at its depot", {f"{WEST}/0/place": 1}),
        ("does not end at its depot", {f"{WEST}/3/place": 1}),
        ("does not end at its depot", {f"{EAST}/3": GONE}),
        ("before its shift", {f"{EAST}/0": stop("start", None, 2, 199), f"{EAST}/1/arrive": 699}),
        ("after its shift", {"problem/vehicles/0/time_window/1": 1339}),
        ("start in its middle", {f"{WEST}/1/action": "start"}),
        ("no parcel 1", {f"{WEST}/1/parcel": "1"}),
        ("pickup of parcel Box is at the wrong place", {f"{WEST}/1/place": 1}),
        ("delivery of parcel Box is at the wrong place", {f"{EAST}/2/place": 1}),
        ("misses its windows", {f"{EAST}/2": stop("delivery", "Box", 2, 1400, 1499, 20)}),
        ("misses its windows", {f"{EAST}/2": stop("delivery", "Box", 2, 1400, 1601, 20)}),
        ("pickup of parcel Box misses", {f"{BOX}/pickup/time_windows": [[0, 99]]}),
        ("pickup of parcel Box must take 30 s", {f"{WEST}/1/start": 101}),
        ("unload of parcel Box must take 10 s", {f"{WEST}/2/start": 731}),
        ("the load of parcel Box must take 10 s", {f"{EAST}/1/start": 741}),
        ("no hand-over point", {"problem/handover/points": [0, 2]}),
        ("no hand-over point", {"problem/handover/points": GONE}),
        ("too often", {"problem/handover/max_per_parcel": 0}),
        ("West is over its capacity", {f"{BOX}/amount": [5, 1]}),
        ("West is over its capacity", {f"{BOX}/amount": [4, 2]}),
        ("2 is over its capacity", {"problem/vehicles/1/capacity": [3, 1]}),
        ("West lacks a skill", {f"{BOX}/skills": [7, 8]}),
        ("2 lacks a skill", {"problem/vehicles/1/skills": [8]}),
        ("run backwards", {f"{EAST}/2/arrive": 1501}),
        ("needs 500 s", {f"{EAST}/1/arrive": 699}),
        ("needs 650 s", {f"{EAST}/2/arrive": 1250}),
        (
            "loaded before it is unloaded",
            {f"{EAST}/1": stop("load", "Box", 1, 700, 739, 10), f"{EAST}/2/arrive": 1399},
        ),
        (
            "wait for ever",
            {
                "problem/handover/points": "anywhere",
                f"{EAST}/1": stop("load", "Box", 2, 200, 1390, 10),
            },
        ),
        ("stay at a hand-over point", {"plan/routes/1": GONE}),
        ("neither routed nor unassigned", left_out()),
        ("both routed and unassigned", left_out(("3", "skills"), ("Box", "no_time"))),
        ("unassigned twice", left_out(("3", "skills"), ("3", "skills"))),
        ("no parcel 4", left_out(("3", "skills"), ("4", "skills"))),
        ("no reason", left_out(("3", "rain"))),
        ("makespan is 1420", {"plan/makespan": 1520}),
        ("lower bound", {"plan/lower_bound": 1421}),
        ("`driving` is 2350", {"plan/driving": 2349}),
        ("`handovers` is 1", {"plan/handovers": 0}),
        ("`day_start` is 100", {"plan/day_start": 0}),
    ],
)
def test_a_broken_rule_is_refused(fault, changes):
    with pytest.raises(BrokenRule, match=fault):
        replay_with(changes)


def test_two_trucks_may_swap_parcels():
    swap = "pickup A, unload A, load B, delivery B", "pickup B, unload B, load A, delivery A"
    assert replay_in_one_yard(*swap).handovers == 2


@pytest.mark.parametrize(
    ("fault", "routes"),
    [
        (
            "wait for ever",
            ["pickup A, load B, unload A, delivery B", "pickup B, load A, unload B, delivery A"],
        ),
        ("wait for ever", ["pickup A, unload A", "load A, delivery A", "load A, delivery A"]),
        ("picked up twice", ["pickup A, delivery A", "pickup A, delivery A"]),
        ("takes on parcel A twice", ["pickup A, pickup A, delivery A"]),
        ("does not hold", ["delivery A, pickup A"]),
        ("comes home with", ["pickup A"]),
    ],
)
def test_an_impossible_order_is_refused_even_if_it_takes_no_time(fault, routes):
    with pytest.raises(BrokenRule, match=fault):
        replay_in_one_yard(*routes)


@pytest.mark.parametrize("path", ["problem/grace", f"{BOX}/aboard"])
def test_a_rule_that_is_not_replayed_is_not_ignored(path):
    with pytest.raises(NotImplementedError, match=path.rpartition("/")[2]):
        replay_with({path: 5})


def lunch(*windows, **more):
    return [{"id": 4, "service": 60, "time_windows": list(windows), **more}]


def rest(arrive, start=None, service=60, place=None):
    taken = stop("break", None, place, arrive, start, service) | {"break": 4}
    return {key: value for key, value in taken.items() if value is not None}


def east_with(taken, windows=((900, 1000),), arrive=1460, **more):
    """Truck 2 has a break on its way from the hand-over, which it leaves at 750, to the door."""
    stops = relay()["plan"]["routes"][1]["stops"]
    stops[2]["arrive"] = arrive
    return {EAST: [*stops[:2], taken, *stops[2:]], f"{SECOND}/breaks": lunch(*windows, **more)}


METRES = {"problem/matrices/car/distances": [[0, 5, 9], [5, 0, 3000], [9, 4000, 0]]}
PRICES = {"fixed": 7, "per_hour": 7200, "per_task_hour": 3600, "per_km": 2, "per_duty_hour": 360}
OPEN_START = {
    f"{SECOND}/start_index": GONE,
    f"{EAST}/0": stop("start", None, 1, 700),
}


@pytest.mark.parametrize(
    "changes",
    [
        east_with(rest(900)),
        east_with(rest(750, place=1), [(0, 750)], max_load=[4, 1]),
        east_with(rest(1400, 1420, place=2), [(1420, 1420)], arrive=1480),
        {f"{SECOND}/breaks": lunch((1000, 1520))},
        {f"{BOX}/pickup/setup": 99},
        {f"{BOX}/delivery/setup": 15, f"{BOX}/delivery/service": 5},
        {f"{BOX}/delivery/service_per_type": {"bike": 1}, "problem/vehicles/0/type": "bike"},
        {"problem/handover/setup": 10, "problem/handover/service": 0},
        {f"{SECOND}/max_tasks": 1, f"{SECOND}/max_travel_time": 1150, f"{SECOND}/places": [1, 2]},
        {**METRES, f"{SECOND}/max_distance": 7000},
        {**METRES, f"{SECOND}/costs": PRICES, "plan/cost": 1200 + 7 + 2300 + 30 + 14 + 132},
        {f"{SECOND}/end_index": GONE},
        OPEN_START,
        {f"{BOX}/priority": 9, "problem/shipments/1/priority": 5, "plan/priority": 9},
    ],
)
def test_a_plan_that_keeps_the_rules_of_a_working_day_is_accepted(changes):
    assert replay_with(changes).makespan == 1420


@pytest.mark.parametrize(
    ("fault", "changes"),
    [
        ("break 4 misses its windows", east_with(rest(899))),
        ("break 4 must take 60 s", east_with(rest(900, service=59), arrive=1459)),
        ("break 4 is not at place 1", east_with(rest(900, place=1))),
        ("needs 650 s", east_with(rest(900), arrive=1400)),
        ("too much aboard", east_with(rest(900), max_load=[3, 1])),
        ("out of order", east_with(rest(900), id=5)),
        ("skips break 4", {f"{SECOND}/breaks": lunch((1000, 1519))}),
        ("must take 35 s", {f"{BOX}/delivery/setup": 15}),
        ("must take 1 s", {f"{BOX}/delivery/service_per_type": {"a": 1}, f"{SECOND}/type": "a"}),
        ("must take 21 s", {f"{BOX}/delivery/setup_per_type": {"a": 1}, f"{SECOND}/type": "a"}),
        ("must take 11 s", {"problem/handover/setup": 1}),
        ("must take 31 s", {"problem/vehicles/0/start_index": GONE, f"{BOX}/pickup/setup": 1}),
        ("without its slack", {"problem/handover/slack": 1}),
        ("needs 1000 s", {f"{SECOND}/speed_factor": 0.5}),
        ("max_tasks", {f"{SECOND}/max_tasks": 0}),
        ("max_travel_time", {f"{SECOND}/max_travel_time": 1149}),
        ("max_distance", {**METRES, f"{SECOND}/max_distance": 6999}),
        ("outside its zone", {f"{SECOND}/places": [2]}),
        ("does not start at its first stop", {f"{SECOND}/start_index": GONE}),
        ("does not end at its last stop", {"problem/vehicles/0/end_index": GONE}),
        ("`cost` is 2350", {"plan/cost": 2351}),
        ("`priority` is 0", {"plan/priority": 1}),
    ],
)
def test_a_broken_rule_of_a_working_day_is_refused(fault, changes):
    with pytest.raises(BrokenRule, match=fault):
        replay_with(changes)


@pytest.fixture
def jobs():
    """A day with each kind of job, one of which has a shipment's number, and a plan for it."""
    document = {
        "vehicles": [vehicle(1, 0, end_index=3, capacity=[9])],
        "shipments": [{"amount": [1], "pickup": end(1, 1), "delivery": end(2, 2)}],
        "jobs": [
            end(1, 1, delivery=[2], service=5),
            end(2, 2, pickup=[3], service=6),
            end(3, 2, service=7),
        ],
        "matrices": {"car": {"durations": [[abs(a - b) for a in range(4)] for b in range(4)]}},
    }
    problem = parse_problem(json.dumps(document).encode())
    return document, problem, make_plan(problem, run_method(problem, Method.SPANNER), method="")


def test_jobs_replay_as_given_and_as_the_shipments_that_are_written_for_them(jobs):
    document, problem, plan = jobs
    figures = 0, plan.makespan, plan.driving, plan.handovers
    assert replay(document, plan_to_json(plan)) == replayed(problem, plan) == figures


@pytest.mark.parametrize(
    ("job", "change", "fault"),
    [
        (0, {"delivery": [10]}, "over its capacity"),
        (0, {"service": 4}, "delivery of parcel job 1 must take 4 s"),
        (1, {"pickup": [10]}, "over its capacity"),
        (1, {"skills": [1]}, "lacks a skill"),
        (2, {"time_windows": [[0, 1]]}, "misses its windows"),
    ],
)
def test_the_rules_of_a_job_are_checked(jobs, job, change, fault):
    document, _, plan = jobs
    document["jobs"][job] |= change
    with pytest.raises(BrokenRule, match=fault):
        replay(document, plan_to_json(plan))


def test_a_plan_for_other_travel_times_is_refused(jobs):
    _, problem, plan = jobs
    with pytest.raises(BrokenRule, match="to drive"):
        replayed(replace(problem, durations=2 * problem.durations), plan)


def replay_visits(*stops, capacity=5):
    """Job 1 leaves 3 and takes 1; job 2 leaves 1 and takes 4. All is at one place."""
    problem = {
        "vehicles": [vehicle(1, 0, capacity=[capacity])],
        "jobs": [end(1, 0, delivery=[3], pickup=[1]), end(2, 0, delivery=[1], pickup=[4])],
        "matrix": [[0]],
    }
    steps = [("start", None), *map(str.split, stops), ("end", None)]
    route = {"truck": "1", "stops": [stop(*step, 0, 0) for step in steps]}
    return replay(problem, {"makespan": 0, "lower_bound": 0, "unassigned": [], "routes": [route]})


def test_a_job_is_one_visit_whose_goods_ride_from_the_start_and_to_the_end():
    assert replay_visits("pickup 1", "delivery 1", "pickup 2", "delivery 2").unassigned == 0
    with pytest.raises(BrokenRule, match="over its capacity"):
        replay_visits("pickup 2", "delivery 2", "pickup 1", "delivery 1", capacity=6)
    with pytest.raises(BrokenRule, match="is not one visit"):
        replay_visits("pickup 1", "pickup 2", "delivery 1", "delivery 2", capacity=9)
