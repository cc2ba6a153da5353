"""Changes by hand. Each gives a newly timed day, or `InvalidPlanError` saying why it cannot be."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import replace

from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action, LeftOut, Plan, Reason, Routes, Step
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule
from mdar_gui.model.scenario import Scenario
from mdar_gui.model.timing import make_plan, routes_of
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
        # Bounds that were proven with the pins need not hold without them.
        problem = planner.prepare(scenario, monitor=monitor, start=day).problem
        return replace(day, scenario=scenario, plan=_with_quick_bounds(day.plan, problem))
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
    """Put some of a truck's stops in front of another. All numbers index `Route.stops`."""
    driver = _truck_index(day.scenario, truck)
    prepared = planner.prepare(day.scenario, monitor=monitor, start=day)
    routes = _routes(day, prepared)
    steps = dict(enumerate(routes[driver], 1))
    if not (set(indices) <= steps.keys() and 1 <= before <= len(steps) + 1):
        raise InvalidPlanError(f"The stops of {truck} must stay between its start and its end.")
    moved = [steps.pop(at) for at in sorted(set(indices))]
    ahead = [step for at, step in steps.items() if at < before]
    routes[driver] = [*ahead, *moved, *list(steps.values())[len(ahead) :]]
    plan = make_plan(prepared.problem, routes, method=METHOD, left_out=day.plan.left_out)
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
    driver = _truck_index(scenario, truck)
    prepared = planner.prepare(scenario, monitor=monitor, start=day)
    problem = prepared.problem
    parcels = [_parcel_index(prepared, name) for name in dict.fromkeys(names)]
    routes = _routes(day, prepared)
    routes = [[step for step in steps if step.parcel not in parcels] for steps in routes]
    waiting = [LeftOut(problem.parcels[parcel].name, Reason.NO_TIME, "") for parcel in parcels]
    plan = make_plan(problem, routes, method=METHOD, left_out=[*day.plan.left_out, *waiting])
    for done, parcel in enumerate(parcels):
        monitor.check()
        monitor.report("Moving parcels", done / len(parcels))
        plan = _best_insertion(problem, plan, parcel, driver)
    return planner.lay_on_map(
        scenario, prepared, _keeping_bounds(plan, day, problem), monitor=monitor
    )


def _best_insertion(problem: Problem, plan: Plan, parcel: int, truck: int) -> Plan:
    routes = routes_of(problem, plan)
    steps = routes[truck]
    left_out = [item for item in plan.left_out if item.parcel != problem.parcels[parcel].name]
    ways = insertions(RouteSchedule(problem, truck, steps, _ready_times(plan, routes)), parcel)
    on_time = [way for way in ways[:_INSERTIONS_TRIED] if not way.lateness]
    plans: list[Plan] = []
    refusals: list[InvalidPlanError] = []
    # With no good way, the nearest miss is timed for the sake of its explanation.
    for way in on_time or ways[:1] or [Insertion(0, 0, 0, 0, 0)]:
        routes[truck] = inserted(problem, steps, parcel, way)
        try:
            plans.append(make_plan(problem, routes, method=METHOD, left_out=left_out))
        except InvalidPlanError as refusal:
            refusals.append(refusal)
        if len(plans) == _INSERTIONS_COMPARED or not problem.can_carry[parcel, truck]:
            break
    if not plans:
        raise refusals[0]
    return min(plans, key=lambda candidate: candidate.rank)


def _ready_times(plan: Plan, routes: Routes) -> dict[Step, int]:
    """When each load of the plan begins."""
    working = (steps for steps in routes if steps)
    return {
        step: stop.start
        for steps, route in zip(working, plan.routes, strict=True)
        for step, stop in zip(steps, route.stops[1:-1], strict=True)
        if step.action is Action.LOAD
    }


def _routes(day: PlannedDay, prepared: Prepared) -> list[list[Step]]:
    routes = carried_routes(day, prepared)
    if sum(map(len, routes)) != sum(len(route.stops) - 2 for route in day.plan.routes):
        raise InvalidPlanError("This plan no longer fits the roads; plan the day again first.")
    return routes


def _keeping_bounds(plan: Plan, before: PlannedDay, problem: Problem) -> Plan:
    """Bounds are proven for one set of parcels, so they last as long as that set does."""
    if len(plan.left_out) != len(before.plan.left_out):
        return _with_quick_bounds(plan, problem)
    return replace(plan, bounds=before.plan.bounds)


def _with_quick_bounds(plan: Plan, problem: Problem) -> Plan:
    return with_bounds(plan, problem, time.monotonic() + _BOUND_SECONDS)


def _truck_index(scenario: Scenario, name: str) -> int:
    for at, truck in enumerate(scenario.vehicles):
        if truck.name == name:
            return at
    raise InvalidPlanError(f'The plan has no truck named "{name}".')


def _parcel_index(prepared: Prepared, name: str) -> int:
    for at, parcel in enumerate(prepared.problem.parcels):
        if parcel.name == name:
            return at
    reasons = {item.parcel: item.message for item in prepared.left_out}
    raise InvalidPlanError(reasons.get(name, f'The plan has no parcel named "{name}".'))
