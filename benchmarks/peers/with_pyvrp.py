"""PyVRP has no makespan objective, but it can charge for overtime.

Each run goes on from the last, with overtime beginning just short of the best makespan. Unlike a
hard end to the shifts, that keeps every solution of the search a usable plan.
`pyvrp_cheapest` steers days whose objective is cost.
"""

import warnings
from itertools import cycle

import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxRuntime

from benchmarks.peers import pyvrp_cheapest
from benchmarks.peers.incumbent import Incumbent
from benchmarks.peers.pyvrp_models import Deliveries, Shipments
from mdar_gui.model.objective import Objective

_RUNS = 12
# How far short of the best makespan overtime begins, and its cost in seconds of driving. Cheap
# overtime lets routes change shape; dear overtime then evens them out.
_PRESSURES = ((0.08, 1), (0.06, 1), (0.04, 2), (0.025, 6))
_HISTORY = 50  # Late acceptance; the default suits longer runs.


def improve(best: Incumbent) -> None:
    warnings.simplefilter("ignore", PenaltyBoundWarning)
    if best.problem.objective is Objective.COST:
        pyvrp_cheapest.improve(best)
        return
    if Deliveries.fits(best):
        _descend(best, Deliveries(best), until_left=best.seconds / 2)
    _descend(best, Shipments(best), until_left=0)


def _descend(best: Incumbent, model: Deliveries | Shipments, *, until_left: float) -> None:
    search = pyvrp.IteratedLocalSearchParams(
        history_length=_HISTORY, callbacks=_Watcher(best, model)
    )
    latest = model.warm_start()
    for seed, (cut, overtime_cost) in enumerate(cycle(_PRESSURES), 1000 * best.seed):
        if best.seconds_left <= until_left:
            return
        data = model.data(best.aim(cut), overtime_cost)
        routes = [pyvrp.Route(data, stops, truck) for truck, stops in latest.items()]
        result = pyvrp.solve(
            data,
            MaxRuntime(max(0, min(best.seconds_left - until_left, best.seconds / _RUNS))),
            seed=seed,
            collect_stats=False,
            params=pyvrp.SolveParams(ils=search),
            initial_solution=pyvrp.Solution(data, routes) if routes else None,
        )
        if result.best.is_feasible():
            latest = {route.vehicle_type(): list(route)[1:-1] for route in result.best.routes()}


class _Watcher(pyvrp.IteratedLocalSearchCallbacks):
    """Offers each solution with a shorter day, which need not be the cheapest to PyVRP."""

    def __init__(self, best: Incumbent, model: Deliveries | Shipments) -> None:
        self._best, self._model = best, model

    def on_iteration(self, current: pyvrp.Solution, candidate: pyvrp.Solution, *_: object) -> None:
        if not candidate.is_feasible():
            return
        best = self._best
        finish = max((route.end_time() for route in candidate.routes()), default=0)
        left_out = len(best.problem.parcels) - candidate.num_shipments() - candidate.num_clients()
        if (left_out, finish) < (len(best.plan.left_out), best.plan.finish):
            best.offer(self._model.routes(candidate))
