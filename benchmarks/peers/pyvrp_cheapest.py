"""PyVRP for the lowest cost.

Fixed costs alone seldom make it empty a route. So, as its own `minimise_fleet` does, trucks are
taken away one at a time while it finds a plan; here each run starts from the last plan. The rest of
the time goes to the trucks that are left.
"""

from collections.abc import Collection

import pyvrp
from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

from benchmarks.peers.incumbent import Incumbent
from benchmarks.peers.pyvrp_models import PricedFleet
from mdar_gui.model.plan import Routes

# Shares of the time: for the whole fleet, for a first plan with all parcels, and kept for the end.
_FIRST_SHARE, _FILLING_SHARE, _LAST_SHARE = 0.1, 0.6, 0.4
_PRIZE = 10  # For a parcel, in longest drives, if some do not fit.
# The defaults suit longer runs: penalties would stay near their high start.
_PARAMS = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(solutions_between_updates=50))


def improve(best: Incumbent) -> None:
    everyone = range(len(best.problem.trucks))
    whole = PricedFleet(best, everyone, fixed_costs=True)
    _run(best, whole, best.routes, _FIRST_SHARE * best.seconds)
    if best.plan.left_out:
        _fit(best, everyone, best.routes, _FILLING_SHARE * best.seconds)
    if best.plan.left_out:
        prize = _PRIZE * max(1, int(whole.data.distance_matrix(0).max()))
        optional = PricedFleet(best, everyone, fixed_costs=False, prize=prize)
        _run(best, optional, best.routes, best.seconds_left)
        return
    fewest = _fewest_trucks(best)
    if fewest != best.routes:  # Fewer trucks are dearer so far, but their routes are still rough.
        _polish(best, fewest, best.seconds_left / 2)
    _polish(best, best.routes, best.seconds_left)


def _fewest_trucks(best: Incumbent) -> Routes:
    routes = best.routes
    while (seconds := best.seconds_left - _LAST_SHARE * best.seconds) > 0:
        _, *others = _working(routes)
        if not (others and (fewer := _fit(best, others, routes, seconds))):
            break
        routes = fewer
    return routes


def _working(routes: Routes) -> list[int]:
    """The trucks that work, from the least busy."""
    return sorted((at for at, steps in enumerate(routes) if steps), key=lambda at: len(routes[at]))


def _fit(best: Incumbent, fleet: Collection[int], start: Routes, seconds: float) -> Routes | None:
    return _run(best, PricedFleet(best, fleet, fixed_costs=False), start, seconds, first=True)


def _polish(best: Incumbent, routes: Routes, seconds: float) -> None:
    """Idle trucks may join in where they cost nothing."""
    trucks = best.problem.trucks
    fleet = [at for at, truck in enumerate(trucks) if routes[at] or not truck.costs.fixed]
    _run(best, PricedFleet(best, fleet, fixed_costs=False), routes, seconds)


def _run(
    best: Incumbent, model: PricedFleet, start: Routes, seconds: float, *, first: bool = False
) -> Routes | None:
    """The best routes that keep the rules, or the `first`. They are offered, too."""
    stop = MaxRuntime(max(0, min(seconds, best.seconds_left)))
    result = pyvrp.solve(
        model.data,
        MultipleCriteria([FirstFeasible(), stop]) if first else stop,
        seed=best.seed,
        collect_stats=False,
        params=_PARAMS,
        initial_solution=model.solution(start),
    )
    if not result.is_feasible():
        return None
    best.offer(routes := model.routes(result.best))
    return routes
