"""Changes by hand. Each gives a newly timed day, or `InvalidPlanError` saying why it cannot be."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import replace

from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import LeftOut, Plan, Reason, Step
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.problem import Problem
from mdar_gui.model.scenario import Scenario
from mdar_gui.model.timing import break_times_of, earliest_schedules, make_plan, routes_of
from mdar_gui.planning.carry_over import carried_routes
from mdar_gui.planning.insertion import Insertion, inserted, insertions
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.preparation import Prepared
from mdar_gui.solver.bounds.lower import with_bounds

METHOD = "manual"

# An insertion is judged on one route, but a late hand-over can upset others, so several are timed.
_INSERTIONS_COMPARED = 4
_INSERTIONS_TRIED = 60
_BOUND_SECONDS = 0.3


def move_parcels(
    planner: Planner,
    day: PlannedDay,
    parcels: Sequence[str],
    truck: str,
    *,
    monitor: Monitor | None = None,
) -> PlannedDay:
    """Let `truck` carry each parcel all the way, at the best turns of its route.

    Parcels that were left out can be moved too.
    """
    return _move(planner, day, day.scenario, parcels, truck, monitor or Monitor())


def pin_parcels(
    planner: Planner,
    day: PlannedDay,
    parcels: Sequence[str],
    truck: str | None,
    *,
    monitor: Monitor | None = None,
) -> PlannedDay:
    """Pin parcels to `truck`, moving those that it does not carry alone; None frees them.

    The scenario of the new day has the pins.
    """
    scenario = day.scenario.with_pins(set(parcels), truck)
    if truck is None:
        # What was proven with the pins, or found best without hand-overs, need not hold now.
        problem = planner.prepare(scenario, monitor=monitor, start=day).problem
        plan = _with_quick_bounds(replace(day.plan, direct=None), problem)
        return replace(day, scenario=scenario, plan=plan)
    others = (route for route in day.plan.routes if route.truck != truck)
    elsewhere = {stop.parcel for route in others for stop in route.stops}
    elsewhere |= {item.parcel for item in day.plan.left_out}
    moving = [name for name in parcels if name in elsewhere]
    return _move(planner, day, scenario, moving, truck, monitor or Monitor())


def move_stops(
    planner: Planner,
    day: PlannedDay,
    truck: str,
    indices: Sequence[int],
    before: int,
    *,
    monitor: Monitor | None = None,
) -> PlannedDay:
    """Put some of a truck's stops in front of another. All numbers index `Route.stops`.

    If a break is among them, the truck's breaks stay where they then are. Otherwise they move to
    where they cost least.
    """
    prepared = planner.prepare(day.scenario, monitor=monitor, start=day)
    problem, driver = prepared.problem, _truck_index(prepared, truck)
    routes = _routes(day, prepared)
    stops = next((route.stops for route in day.plan.routes if route.truck == truck), ())
    inner, chosen = range(1, len(stops) - 1), sorted(set(indices))
    if not (all(at in inner for at in chosen) and 1 <= before <= len(inner) + 1):
        raise InvalidPlanError(f"The stops of {truck} must stay between its start and its end.")
    order = sorted(inner, key=lambda at: (before, 0) if at in chosen else (at, 1))
    steps = dict(zip((at for at in inner if stops[at].parcel), routes[driver], strict=True))
    routes[driver] = [steps[at] for at in order if at in steps]
    breaks = [at for at in order if at not in steps]
    if breaks != sorted(breaks):
        raise InvalidPlanError(f"The breaks of {truck} must keep their order.")
    gaps = [order.index(at) - earlier for earlier, at in enumerate(breaks)]
    plan = make_plan(
        problem,
        routes,
        method=METHOD,
        left_out=day.plan.left_out,
        break_times=break_times_of(problem, day.plan),
        fixed_breaks={driver: gaps} if set(breaks) & set(chosen) else None,
    )
    plan = replace(plan, bounds=day.plan.bounds)
    return planner.lay_on_map(day.scenario, prepared, plan, monitor=monitor)


def _move(
    planner: Planner,
    day: PlannedDay,
    scenario: Scenario,
    names: Iterable[str],
    truck: str,
    monitor: Monitor,
) -> PlannedDay:
    prepared = planner.prepare(scenario, monitor=monitor, start=day)
    problem, driver = prepared.problem, _truck_index(prepared, truck)
    parcels = [_parcel_index(prepared, name) for name in dict.fromkeys(names)]
    routes = _routes(day, prepared)
    routes = [[step for step in steps if step.parcel not in parcels] for steps in routes]
    waiting = [LeftOut(problem.parcels[parcel].name, Reason.NO_TIME, "") for parcel in parcels]
    left_out, break_times = [*day.plan.left_out, *waiting], break_times_of(problem, day.plan)
    plan = make_plan(problem, routes, method=METHOD, left_out=left_out, break_times=break_times)
    for done, parcel in enumerate(parcels):
        monitor.check()
        monitor.report("Moving parcels", done / len(parcels))
        plan = _best_insertion(problem, plan, parcel, driver)
    return planner.lay_on_map(
        scenario, prepared, _keeping_bounds(plan, day, problem), monitor=monitor
    )


def _best_insertion(problem: Problem, plan: Plan, parcel: int, truck: int) -> Plan:
    routes, break_times = routes_of(problem, plan), break_times_of(problem, plan)
    steps = routes[truck]
    left_out = [item for item in plan.left_out if item.parcel != problem.parcels[parcel].name]
    ways = insertions(earliest_schedules(problem, routes, break_times)[truck], parcel)
    sound = [way for way in ways[:_INSERTIONS_TRIED] if not way.excess]
    plans: list[Plan] = []
    refusals: list[InvalidPlanError] = []
    # With no good way, the nearest miss is timed for the sake of its explanation.
    for way in sound or ways[:1] or [Insertion(0, 0, 0, 0, 0)]:
        routes[truck] = inserted(problem, steps, parcel, way)
        try:
            plans.append(
                make_plan(
                    problem, routes, method=METHOD, left_out=left_out, break_times=break_times
                )
            )
        except InvalidPlanError as refusal:
            refusals.append(refusal)
        if len(plans) == _INSERTIONS_COMPARED or not problem.can_carry[parcel, truck]:
            break
    if not plans:
        raise refusals[0]
    return min(plans, key=lambda candidate: candidate.rank)


def _routes(day: PlannedDay, prepared: Prepared) -> list[list[Step]]:
    routes = carried_routes(day, prepared)
    stops = (stop for route in day.plan.routes for stop in route.stops)
    if sum(map(len, routes)) != sum(stop.parcel is not None for stop in stops):
        raise InvalidPlanError("This plan no longer fits the roads; plan the day again first.")
    return routes


def _keeping_bounds(plan: Plan, before: PlannedDay, problem: Problem) -> Plan:
    """Bounds are proven for one set of parcels, so they last as long as that set does."""
    if len(plan.left_out) != len(before.plan.left_out):
        return _with_quick_bounds(plan, problem)
    return replace(plan, bounds=before.plan.bounds)


def _with_quick_bounds(plan: Plan, problem: Problem) -> Plan:
    return with_bounds(plan, problem, time.monotonic() + _BOUND_SECONDS)


def _truck_index(prepared: Prepared, name: str) -> int:
    for at, truck in enumerate(prepared.problem.trucks):
        if truck.name == name:
            return at
    if any(truck.name == name for truck in prepared.scenario.vehicles):
        raise InvalidPlanError(f"{name} is off today.")
    raise InvalidPlanError(f'The plan has no truck named "{name}".')


def _parcel_index(prepared: Prepared, name: str) -> int:
    for at, parcel in enumerate(prepared.problem.parcels):
        if parcel.name == name:
            return at
    reasons = {item.parcel: item.message for item in prepared.left_out}
    raise InvalidPlanError(reasons.get(name, f'The plan has no parcel named "{name}".'))
