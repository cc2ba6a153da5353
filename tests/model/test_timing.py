from dataclasses import replace

import numpy as np
import pytest

from mdar_gui.model.clock import Window, clock_text, duration_text
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.plan import Action, LeftOut, Reason, Step
from mdar_gui.model.problem import HandoverRules, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.route_schedule import serve
from mdar_gui.model.timing import make_plan, routes_of

# West, a hand-over point and East, 600 s and 100 s apart. Parcel A goes east and B goes west.
ROAD = np.array([[0, 600, 700], [600, 0, 100], [700, 100, 0]], np.int32)
WEST, EAST = Truck("West", 0, 0, (2,)), Truck("East", 2, 2, (2,))
A, B = (
    Parcel("A", ParcelEnd(0, 30), ParcelEnd(2, 30), (2,)),
    Parcel("B", ParcelEnd(2), ParcelEnd(0), (1,)),
)
DAY = Problem(ROAD, (WEST, EAST), (A, B), HandoverRules((1,), service=10))

PICK_A, DELIVER_A = Step(Action.PICKUP, 0, 0), Step(Action.DELIVERY, 0, 2)
PICK_B, DELIVER_B = Step(Action.PICKUP, 1, 2), Step(Action.DELIVERY, 1, 0)
LEAVE_A, TAKE_A = Step(Action.UNLOAD, 0, 1), Step(Action.LOAD, 0, 1)
LEAVE_B, TAKE_B = Step(Action.UNLOAD, 1, 1), Step(Action.LOAD, 1, 1)
SWAP = [[PICK_A, LEAVE_A, TAKE_B, DELIVER_B], [PICK_B, LEAVE_B, TAKE_A, DELIVER_A]]


def test_a_truck_waits_only_for_the_parcel_that_it_loads():
    plan = make_plan(DAY, SWAP, method="by hand")
    west, east = plan.routes
    assert [stop.start for stop in west.stops] == [0, 0, 630, 640, 1250, 1250]
    assert east.stops[0].depart == 530
    assert east.stops[3][3:9] == (640, 640, 650, (2.0,), 1, "West")
    assert plan.rank == (0, 0, 1250, 1250, 1400, 2)
    assert routes_of(DAY, plan) == SWAP


def test_the_makespan_runs_from_the_earliest_shift_even_if_that_truck_stays_home():
    day = replace(DAY, trucks=(replace(WEST, shift=Window(1000)), replace(EAST, shift=Window(400))))
    plan = make_plan(day, [[PICK_A, DELIVER_A, PICK_B, DELIVER_B], []], method="")
    assert (len(plan.routes), plan.finish, plan.makespan) == (1, 2460, 2060)


def test_service_starts_in_the_first_window_that_is_still_open():
    end = ParcelEnd(0, 0, (Window(900, 950), Window(100, 200)))
    times = [serve(end, arrive) for arrive in (0, 200, 201, 951)]
    assert [(each.start, each.late) for each in times] == [(100, 0), (200, 0), (900, 0), (951, 1)]


@pytest.mark.parametrize(
    ("changes", "routes", "words"),
    [
        ({}, [[PICK_A, DELIVER_A], []], "B is neither planned nor left out"),
        ({}, [[PICK_A], SWAP[1]], "come home with A"),
        ({}, [[DELIVER_A, PICK_A], []], "drop A before it has it"),
        ({}, [[PICK_A, LEAVE_A], [PICK_B, DELIVER_B]], "do not lead from its pickup"),
        ({}, [[PICK_A, Step(Action.END, 0, 2)], [PICK_B, DELIVER_B]], "do not lead from"),
        ({}, [[PICK_A, PICK_B, DELIVER_A, DELIVER_B], []], "would hold 3"),
        ({}, [[PICK_A, DELIVER_A._replace(place=1)], [PICK_B, DELIVER_B]], "wrong place"),
        (
            {"trucks": (Truck("West", 0, 0), Truck("East", 2, 2))},
            [[PICK_A, TAKE_B, LEAVE_A, DELIVER_B], [PICK_B, TAKE_A, LEAVE_B, DELIVER_A]],
            "wait for parcels that can never arrive",
        ),
        ({"handover": HandoverRules((0,))}, SWAP, "may not be handed over at place 1"),
        ({"handover": HandoverRules((1,), max_per_parcel=0)}, SWAP, "limit of 0"),
        ({"parcels": (replace(A, skills=frozenset({"cold"})), B)}, SWAP, "cold, which West lacks"),
        ({"parcels": (replace(A, pinned=0), B)}, SWAP, "pinned to another truck than East"),
        (
            {"parcels": (replace(A, delivery=ParcelEnd(2, 0, (Window(0, 749),))), B)},
            SWAP,
            "after its window closes",
        ),
        ({"trucks": (replace(WEST, shift=Window(0, 1249)), EAST)}, SWAP, "after its shift ends"),
    ],
)
def test_a_broken_rule_is_named(changes, routes, words):
    with pytest.raises(InvalidPlanError, match=words):
        make_plan(replace(DAY, **changes), routes, method="")


def test_a_parcel_cannot_be_both_planned_and_left_out():
    with pytest.raises(InvalidPlanError, match="both planned and left out"):
        make_plan(DAY, SWAP, method="", left_out=[LeftOut("A", Reason.NO_TIME, "")])


def test_times_past_midnight_show_as_such():
    assert [clock_text(t) for t in (32_700, 90_000)] == ["09:05", "01:00 (+1 day)"]
    assert [duration_text(t) for t in (45, 720, 7500)] == ["45 s", "12 min", "2 h 05 min"]
