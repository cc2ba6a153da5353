"""The solver's one entrance: a problem in, a checked plan with its lower bounds out."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from mdar_gui.model.errors import Cancelled, InputError, InvalidPlanError, MethodError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import LeftOut, Plan, Routes, renumbered
from mdar_gui.model.problem import Problem
from mdar_gui.solver.bounds.lower import lower_bounds, with_bounds
from mdar_gui.solver.common.best_plan import BestPlan
from mdar_gui.solver.common.budget import Budget
from mdar_gui.solver.common.options import Method, SolveOptions
from mdar_gui.solver.common.reasons import Reasons
from mdar_gui.solver.greedy_insertion import insert_all
from mdar_gui.solver.paper.methods import applicable, run_method
from mdar_gui.solver.search import warm_up

_PAPER_SHARE = 0.04  # Of the budget, for each of the paper's methods within `auto`.
_BOUNDS_SHARE = 0.12
_BOUNDS_SHARE_FOR_COST = 0.02  # They are on the makespan, and so say little there.
_PATIENCE = 0.5  # Seconds to wait for compiled kernels to load before planning without them.


def solve(
    problem: Problem,
    options: SolveOptions | None = None,
    *,
    monitor: Monitor | None = None,
    on_plan: Callable[[Plan], None] | None = None,
    start: Routes | None = None,
) -> Plan:
    """The best plan found. A parcel that cannot be delivered is left out, with the reason.

    `on_plan` gets each better plan, in the caller's thread. `start` is an earlier plan to go on
    from, which may be incomplete or break rules. After `monitor.cancel()` the best plan so far is
    returned, or `Cancelled` raised if there is none. Waiting for the kernels to compile, as the
    first run must, does not count against `options.seconds`.
    """
    options, monitor = options or SolveOptions(), monitor or Monitor()
    if not problem.trucks:
        raise InputError("There is no truck to plan for; add at least one.")
    budget = Budget(options)
    possible, impossible = _screen(problem, monitor)
    best = BestPlan(problem.with_parcels(possible), impossible, on_plan)
    try:
        if not possible:
            best.offer([[] for _ in problem.trucks], "none")
        elif options.method is Method.AUTO:
            _auto(best, options, budget, monitor, start and renumbered(start, possible))
        else:
            _one_method(best, options, budget, monitor)
    except Cancelled:
        if best.plan is None:
            raise
    assert best.plan is not None
    if best.plan.bounds:
        return best.plan
    return with_bounds(
        best.plan, best.problem, Budget(options).deadline(_bounds_share(problem)), monitor
    )


def _screen(problem: Problem, monitor: Monitor) -> tuple[list[int], list[LeftOut]]:
    possible, impossible, reasons = [], [], Reasons(problem)
    for parcel in range(len(problem.parcels)):
        monitor.check()
        if reason := reasons.why_impossible(parcel):
            impossible.append(reason)
        else:
            possible.append(parcel)
    return possible, impossible


def _one_method(best: BestPlan, options: SolveOptions, budget: Budget, monitor: Monitor) -> None:
    problem, method, seed = best.problem, options.method, options.seed
    monitor.report(f"Planning by {method}")
    deadline = budget.deadline(1 - _BOUNDS_SHARE)
    try:
        routes = run_method(problem, method, seed=seed, deadline=deadline, monitor=monitor)
    except Cancelled:
        monitor.check()
        routes = run_method(problem, method, seed=seed, monitor=monitor)  # Late beats never.
    best.offer(routes, method)


def _auto(
    best: BestPlan, options: SolveOptions, budget: Budget, monitor: Monitor, start: Routes | None
) -> None:
    problem = best.problem
    monitor.report("Making a first plan", 0.0)
    if start:
        with suppress(InvalidPlanError):
            best.offer(start, "earlier plan")
    compiled = _await_kernels(_PATIENCE, budget, monitor)
    # With iterations, the plan must not depend on whether the kernels were ready.
    search = None
    if compiled and budget.has_clock:
        search = _first_search_plan(best, options, monitor)
    if search is None or problem.has_break_loads:
        best.offer(insert_all(problem, monitor), "insertion")
    paper_plans = _paper_plans(best, options, budget, monitor)
    if best.delivers_all(best.leading) or not budget.has_clock:
        monitor.report("Proving a bound", budget.used)
        deadline = budget.deadline(_bounds_share(problem))
        best.note_bounds(lower_bounds(problem, deadline=deadline, monitor=monitor))
    else:
        budget.extend(-_bounds_share(problem) * options.seconds)
    if search is None:
        if not compiled:
            monitor.report("Preparing the fast search, which only the first run needs")
            _await_kernels(None, budget, monitor)
        search = _first_search_plan(best, options, monitor)
    search(budget, start, paper_plans)


def _bounds_share(problem: Problem) -> float:
    return _BOUNDS_SHARE if problem.objective is Objective.MAKESPAN else _BOUNDS_SHARE_FOR_COST


def _await_kernels(seconds: float | None, budget: Budget, monitor: Monitor) -> bool:
    """`warm_up.wait`, off the budget's clock."""
    began = time.monotonic()
    ready = warm_up.wait(seconds, monitor)
    budget.extend(time.monotonic() - began)
    return ready


def _first_search_plan(
    best: BestPlan, options: SolveOptions, monitor: Monitor
) -> Callable[[Budget, Routes | None, Sequence[Routes]], None]:
    """Offer the search's own insertion plan, and return the rest of the search."""
    from mdar_gui.solver.search.whole_search import WholeSearch  # Numba takes long to import.

    return WholeSearch(best, options, monitor).run


def _paper_plans(
    best: BestPlan, options: SolveOptions, budget: Budget, monitor: Monitor
) -> list[Routes]:
    plans = []
    for method in applicable(best.problem) if best.problem.objective is Objective.MAKESPAN else ():
        monitor.report(f"Planning by {method}", budget.used)
        deadline = budget.deadline(_PAPER_SHARE)
        with suppress(MethodError, Cancelled):
            routes = run_method(
                best.problem, method, seed=options.seed, deadline=deadline, monitor=monitor
            )
            best.offer(routes, method)
            plans.append(routes)
        monitor.check()
    return plans
