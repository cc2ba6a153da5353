"""Run one of the paper's four algorithms on a real day."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from mdar_gui.model.errors import Cancelled, InvalidPlanError, MethodError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan, Routes
from mdar_gui.model.problem import HandoverRules, Problem
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper import capacitated, depot_demands, spanner
from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.one_preemptive_tour import tree_groups
from mdar_gui.solver.paper.schedule import Schedule, to_routes
from mdar_gui.solver.paper.separated_cover import ClusterGroups
from mdar_gui.solver.paper.sparse_cover import cover_exchange
from mdar_gui.solver.paper.subproblems import Subproblem, splits

_UNCAPACITATED = (Method.SPANNER, Method.SPARSE_COVER)
_CAPACITATED = (Method.PARTIAL, Method.PARTIAL_MINOR_FREE)
_NEED_ROADS = (Method.SPARSE_COVER, Method.PARTIAL_MINOR_FREE)
_SECONDS_TO_TIME_A_STEP = 1e-5


def applicable(problem: Problem) -> list[Method]:
    """The methods whose theorem fits this day, the quicker one first."""
    methods = _CAPACITATED if problem.capacity_can_bind else _UNCAPACITATED
    return [method for method in methods if problem.road_graph or method not in _NEED_ROADS]


def run_method(
    problem: Problem,
    method: Method,
    *,
    seed: int = 0,
    deadline: float | None = None,
    monitor: Monitor | None = None,
) -> Routes:
    """The best routes that the method finds for every parcel; they pass `make_plan`.

    At the deadline (by `time.monotonic`) or on a stop, the best so far is returned, or `Cancelled`
    raised if there is none. Without either, the result depends only on the seed. Raises
    `MethodError` if all of the method's plans break one of the day's rules.
    """
    if method in _NEED_ROADS and problem.road_graph is None:
        lack = "and this problem has only a matrix of travel times"
        if problem.has_open_ends:
            lack = "which has no place for the open end of a route"
        raise MethodError(
            f"{method} cuts up the road graph, {lack}; "
            f"use {Method.SPANNER if method in _UNCAPACITATED else Method.PARTIAL} instead."
        )
    if not problem.parcels:
        return [[] for _ in problem.trucks]
    durations = problem.durations if problem.road_graph else problem.least_durations
    metric, simpler = Metric(durations, Deadline(deadline, monitor)), _for_the_paper(problem)
    best: tuple[Plan, Routes] | None = None
    fault: InvalidPlanError | None = None
    try:
        for schedule in _candidates(simpler, method, metric, np.random.default_rng(seed)):
            routes = to_routes(problem, schedule, metric.deadline)
            # Timing a plan cannot be interrupted, so it must fit in the time that is left.
            metric.deadline.check(needing=_SECONDS_TO_TIME_A_STEP * sum(map(len, routes)))
            try:
                plan = make_plan(problem, routes, method=method)
            except InvalidPlanError as error:
                fault = fault or error
                continue
            if best is None or plan.rank < best[0].rank:
                best = plan, routes
    except Cancelled:
        if best is None:
            raise
    if best is None:
        raise MethodError(
            f"{method} does not plan around {_ignored_rules(problem, method)}; use {Method.AUTO} "
            f"instead. In its plan, {fault}"
        )
    return best[1]


def _for_the_paper(problem: Problem) -> Problem:
    """The day with a real start for every truck, and no hand-overs if one may be outside a zone."""
    real = problem.real_place_count
    if not problem.may_stop[:, problem.hubs].all():
        problem = replace(problem, handover=HandoverRules())
    if problem.has_open_ends:
        first_stop = problem.parcels[0].pickup.place
        trucks = tuple(
            replace(truck, start=next(p for p in (truck.start, truck.end, first_stop) if p < real))
            for truck in problem.trucks
        )
        problem = replace(problem, trucks=trucks)
    return problem


def _candidates(
    problem: Problem, method: Method, metric: Metric, rng: np.random.Generator
) -> Iterator[Schedule]:
    """Schedules of the whole day: each joins one schedule of every subproblem."""
    for split in splits(problem):
        streams = [_schedules(problem, method, metric, part, rng) for part in split]
        latest: list[Schedule] = [[] for _ in streams]
        while any(following := [next(stream, None) for stream in streams]):
            latest = [new or old for new, old in zip(following, latest, strict=True)]
            yield [event for schedule in latest for event in schedule]


def _schedules(
    problem: Problem, method: Method, metric: Metric, part: Subproblem, rng: np.random.Generator
) -> Iterator[Schedule]:
    graph = problem.road_graph
    if method == Method.SPANNER:
        return depot_demands.schedules(problem, metric, part, spanner.exchanges(metric))
    if method == Method.SPARSE_COVER and graph:
        exchange = partial(cover_exchange, metric, graph)
        return depot_demands.schedules(problem, metric, part, [exchange])
    if method == Method.PARTIAL:
        return capacitated.schedules(problem, metric, part, partial(tree_groups, metric, rng))
    if method == Method.PARTIAL_MINOR_FREE and graph:
        return capacitated.schedules(problem, metric, part, ClusterGroups(metric, graph))
    raise ValueError(f"{method} is not one of the paper's methods.")


def _ignored_rules(problem: Problem, method: Method) -> str:
    """The rules of this day that the method can only hope to meet."""
    rules = {
        "capacity": method in _UNCAPACITATED and problem.capacity_can_bind,
        "the goods of jobs": problem.has_job_loads and problem.capacity_can_bind,
        "time windows": problem.has_windows,
        "the finish time" if problem.finish_by else "the ends of shifts": problem.has_shift_ends,
        "breaks": problem.has_breaks,
        "limits on stops, driving and distance": any(truck.has_limits for truck in problem.trucks),
    }
    return " or ".join(rule for rule, present in rules.items() if present) or "this day's rules"
