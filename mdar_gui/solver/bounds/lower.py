"""Work out as many lower bounds as time allows."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from mdar_gui.model.clock import Seconds
from mdar_gui.model.errors import Cancelled
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan
from mdar_gui.model.problem import Problem
from mdar_gui.solver.bounds import capacity, covering, one_parcel, workload
from mdar_gui.solver.bounds.held_karp import fleet_walk, walk_bounds
from mdar_gui.solver.bounds.network import Network
from mdar_gui.solver.bounds.sharing import whole_seconds
from mdar_gui.solver.paper.deadline import Deadline

_HELD_KARP_SHARE = 0.9  # Of the time that is left when its turn comes.


def lower_bounds(
    problem: Problem, *, deadline: float | None = None, monitor: Monitor | None = None
) -> dict[str, Seconds]:
    """Makespans that no plan for all of the problem's parcels can beat, by name.

    At the deadline (by `time.monotonic`) or on a stop, the bounds found so far are returned; those
    that need no travel times always are. Without either, the result is always the same.
    `names.BOUND_DESCRIPTIONS` explains each name.
    """
    bounds: dict[str, Seconds] = {}
    if not problem.parcels or not problem.trucks:
        return bounds
    with suppress(Cancelled):
        for name, value in _likeliest_first(problem, Deadline(deadline, monitor), bounds):
            bounds[name] = max(bounds.get(name, 0), whole_seconds(value))
    return bounds


def with_bounds(
    plan: Plan, problem: Problem, deadline: float | None, monitor: Monitor | None = None
) -> Plan:
    """The plan with the bounds for just the parcels that it delivers."""
    left_out = {item.parcel for item in plan.left_out}
    kept = problem.with_parcels(i for i, p in enumerate(problem.parcels) if p.name not in left_out)
    return replace(plan, bounds=lower_bounds(kept, deadline=deadline, monitor=monitor))


def _likeliest_first(
    problem: Problem, deadline: Deadline, so_far: dict[str, Seconds]
) -> Iterator[tuple[str, float]]:
    """The cheap bounds, then those likeliest to be the largest, since time may run out."""
    yield "service", workload.service_bound(problem)
    if problem.has_windows:
        yield "late_work", workload.late_work_bound(problem)
    yield from (("next_stop", value) for value in workload.next_stop_bounds(problem, deadline))
    network = Network(problem, deadline)
    forest = covering.least_forest(network)
    yield "forest", covering.forest_bound(network, forest)
    yield "round_trip", one_parcel.round_trip(network)
    if problem.capacity_can_bind:
        yield "out_and_back", capacity.out_and_back(network)
        yield from (("flow", value) for value in capacity.flow(network, max(so_far.values())))

    walk, idle = fleet_walk(network)
    now = time.monotonic()
    until = deadline.at and now + _HELD_KARP_SHARE * (deadline.at - now)
    for driving in walk_bounds(walk, forest, until):
        yield "held_karp", network.shifts.makespan_for(driving + network.work_at_stops, idle=idle)

    yield from (("service", value) for value in workload.subset_bounds(problem, deadline))
    yield "farthest_stop", one_parcel.farthest_stop(network)
    yield "longest_ride", one_parcel.longest_ride(network)
    yield "tree_cover", covering.refuted_guess(network, forest)
