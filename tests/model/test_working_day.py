"""Breaks and leaving late against brute force, and whole plans against two replays."""

import json
import runpy
from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np
import pytest

from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.files.vroom.problem_json import problem_lines
from mdar_gui.model.breaks import best_gaps, best_schedule
from mdar_gui.model.clock import Window
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.open_routes import OPEN, with_open_ends
from mdar_gui.model.plan import Action, Step
from mdar_gui.model.problem import Break, HandoverRules, Job, Parcel, ParcelEnd, Problem, Truck
from mdar_gui.model.profiles import Profile
from mdar_gui.model.route_schedule import RouteSchedule, direct_steps
from mdar_gui.model.timing import break_times_of, earliest_schedules, make_plan, routes_of
from tests.model.planted import planted
from tests.replay import replay
from tests.solver.random_days import WORKING_RULES

SEEDS = range(120)
LINE = (600 * abs(np.arange(4)[:, None] - np.arange(4))).astype(np.int32)
PARCEL = Parcel("A", ParcelEnd(1), ParcelEnd(3), (2,))
VAN = Truck("Van", 0, 0, (3,))


def one_van(*parcels, **truck):
    profiles = (Profile(LINE, 10 * LINE),)
    return with_open_ends(Problem(LINE, (replace(VAN, **truck),), parcels, profiles=profiles))


def in_turn(problem):
    steps = [step for at in range(len(problem.parcels)) for step in direct_steps(problem, at)]
    return make_plan(problem, [steps], method="")


def with_all_break_gaps(schedule, leaves=None, ready=None):
    """The schedule's steps with the breaks in every choice of gaps that keeps the rules."""
    gaps = range(len(schedule.places))
    for choice in combinations_with_replacement(gaps, len(schedule.truck.breaks)):
        other = RouteSchedule(schedule.problem, schedule.index, break_gaps=choice, leaves=leaves)
        for step, time in zip(schedule.steps, ready or schedule.ready, strict=True):
            other.append(step, time)
        if other.is_sound:
            yield other


def short_working_schedules():
    for problem, routes, plan in map(planted, SEEDS):
        schedules = earliest_schedules(problem, routes)
        working = [schedule for schedule in schedules if schedule.steps]
        for schedule, route in zip(working, plan.routes, strict=True):
            if len(schedule.steps) <= 7:
                yield schedule, route, schedules


def test_best_gaps_bring_the_truck_home_as_soon_as_any_gaps_do():
    verdicts = []
    for schedule, _, _ in short_working_schedules():
        for delay in (0, 1500) if schedule.truck.breaks else ():
            leaves = schedule.departures[0] + delay
            homes = [other.home.arrive for other in with_all_break_gaps(schedule, leaves)]
            gaps = best_gaps(schedule, {}, leaves)
            assert (gaps is not None) == bool(homes)
            verdicts.append(bool(homes))
            if homes:
                ready = dict(zip(schedule.steps, schedule.ready, strict=True))
                own = schedule.problem, schedule.index, schedule.steps, ready
                best = RouteSchedule(*own, break_gaps=gaps, leaves=leaves)
                assert best.is_sound
                assert best.home.arrive == min(homes)
    assert min(verdicts.count(True), verdicts.count(False)) >= 10


def test_a_truck_leaves_as_late_as_changes_no_finish_and_not_a_second_later():
    late_leavers = 0
    for schedule, route, schedules in short_working_schedules():
        assert route.finish == schedule.home.arrive
        loads = {
            step: times.start - schedule.problem.handover.slack
            for other in schedules
            for step, times in zip(other.steps, other.times, strict=True)
        }
        due = {
            at: loads[step._replace(action=Action.LOAD)]
            for at, step in enumerate(schedule.steps)
            if step.action is Action.UNLOAD
        }
        tasks = [stop for stop in route.stops if stop.parcel]
        assert all(tasks[at].depart <= time for at, time in due.items())
        for later in with_all_break_gaps(schedule, route.stops[0].depart + 1):
            delays_a_partner = any(later.times[at].depart > time for at, time in due.items())
            assert delays_a_partner or later.home.arrive > route.finish
        late_leavers += route.stops[0].depart > schedule.truck.shift.opens
    assert late_leavers >= 30


def documents(problem, plan):
    return json.loads(b"".join(problem_lines(problem))), json.loads(json.dumps(plan_to_json(plan)))


def test_plans_keep_every_rule_when_replayed():
    def may_be_read_as_a_shipment(parcel):
        return parcel.job and any(parcel.job.brought) != any(parcel.job.taken)

    plans = [
        (problem, plan)
        for problem, _, plan in map(planted, SEEDS)
        if plan.routes and not any(map(may_be_read_as_a_shipment, problem.parcels))
    ]
    for problem, plan in plans:
        assert replay(*documents(problem, plan)).makespan == plan.makespan
    assert sum(plan.handovers > 0 for _, plan in plans) >= 20


def test_plans_pass_the_shared_checker(shared):
    check = runpy.run_path(str(shared / "tools" / "check_plan.py"))["check"]
    rules = frozenset(WORKING_RULES) - {"jobs"}  # It reads shipments only.
    for seed in range(60):
        problem, _, plan = planted(seed, rules)
        if plan.routes:
            figures = check(*documents(problem, plan))
            assert (figures["cost"], figures["priority"]) == (plan.cost, plan.priority)


def test_a_plan_is_no_worse_for_being_timed_again():
    for problem, routes, plan in map(planted, SEEDS):
        assert routes_of(problem, plan) == routes
        again = make_plan(problem, routes, method="", break_times=break_times_of(problem, plan))
        for new, old in zip(again.routes, plan.routes, strict=True):
            assert new.finish <= old.finish


def test_a_break_moves_into_a_later_wait_so_that_the_truck_can_leave_later():
    pickup, delivery = ParcelEnd(1, 0, (Window(5000, 5000),)), ParcelEnd(3, 0, (Window(9000),))
    lunch = Break(1, 1800, (Window(0, 8000),))
    early = replace(lunch, windows=(Window(0, 4000),))
    for rest, leaves in ((lunch, 4400), (early, 2600)):
        (route,) = in_turn(one_van(Parcel("A", pickup, delivery), breaks=(rest,))).routes
        assert (route.stops[0].depart, route.finish) == (leaves, 10_800)


@pytest.mark.parametrize(("latest", "finish"), [(3600, 3600), (3599, 4500)])
def test_a_truck_that_is_home_in_time_owes_no_break(latest, finish):
    problem = one_van(PARCEL, breaks=(Break(1, 900, (Window(3000, latest),)),))
    assert best_schedule(problem, 0, direct_steps(problem, 0)).home.arrive == finish


def test_setup_is_spent_once_a_visit_and_not_where_the_truck_starts():
    parcel = Parcel("A", ParcelEnd(0, 10, setup=100), ParcelEnd(1, 10, setup=100))
    problem = one_van(parcel, replace(parcel, name="B"))
    (a, drop_a), (b, drop_b) = direct_steps(problem, 0), direct_steps(problem, 1)
    assert make_plan(problem, [[a, b, drop_a, drop_b]], method="").makespan == 1200 + 40 + 100


JOB = Parcel("J", ParcelEnd(2), ParcelEnd(2), job=Job(brought=(2,)))


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (one_van(PARCEL, max_tasks=1), "make 2 pickups and deliveries; its limit is 1"),
        (one_van(PARCEL, max_driving=3000), "drive for 1 h 00 min; its limit is 50 min"),
        (one_van(PARCEL, max_metres=35_999), "drive 36 km; its limit is 35.999 km"),
        (one_van(PARCEL, places=frozenset({1})), "stop at place 3, outside its zone"),
        (one_van(PARCEL, JOB), "hold 4 after taking on A"),
        (one_van(JOB, replace(JOB, name="K")), "hold 4 on setting out"),
        (one_van(JOB, breaks=(Break(1, 0, (Window(0, 0),), (1,)),)), "hold 2 at its break"),
        (
            one_van(
                replace(PARCEL, pickup=ParcelEnd(0, 900, (Window(0, 0),))),
                breaks=(Break(1, 60, (Window(300, 600),)),),
            ),
            "after its window closes",
        ),
    ],
)
def test_a_broken_rule_is_named(problem, words):
    with pytest.raises(InvalidPlanError, match=words):
        in_turn(problem)


def test_the_open_end_of_a_route_is_no_place_for_a_hand_over():
    problem = replace(one_van(PARCEL, end=OPEN), handover=HandoverRules(anywhere=True))
    pickup, delivery = direct_steps(problem, 0)
    steps = [pickup, Step(Action.UNLOAD, 0, 5), Step(Action.LOAD, 0, 5), delivery]
    with pytest.raises(InvalidPlanError, match="may not be handed over"):
        make_plan(problem, [steps], method="")
