"""OR-Tools' routing solver, with a cost for coming home later than just short of the best makespan.

Each run goes on from the last. Adding its span cost, which only a move on the longest route
changes, gave longer days.
"""

from collections.abc import Callable
from itertools import cycle

import numpy as np
from ortools.constraint_solver import pywrapcp
from ortools.constraint_solver.routing_enums_pb2 import LocalSearchMetaheuristic
from ortools.util.optional_boolean_pb2 import BOOL_FALSE, BOOL_TRUE

from benchmarks.peers.incumbent import Incumbent, finite_capacities, step_at, window_of
from mdar_gui.model.clock import FOREVER, Seconds
from mdar_gui.model.plan import Action, Routes, Step
from mdar_gui.model.problem import ParcelEnd

_RUNS = 4
_CUT = 0.05  # Of the best makespan.
_OVERTIME_COST = 4  # Seconds of driving that a second of overtime is worth.
_PRIZE = 1_000_000  # For a stop, on a day when some may not fit.


def improve(best: Incumbent) -> None:
    routes, thorough = best.routes, cycle((False, True))
    while best.seconds_left > 0.05:
        routes = _Model(best, best.aim(_CUT)).solve(routes, thorough=next(thorough))


class _Model:
    """Parcel `p` has the nodes `2p` and `2p + 1`; the trucks' starts and ends come after them."""

    def __init__(self, best: Incumbent, makespan: Seconds | None) -> None:
        self._best, problem = best, best.problem
        trucks, stops = problem.trucks, 2 * len(problem.parcels)
        self._visits = [visit for p in problem.parcels for visit in (p.pickup, p.delivery)]
        self._visits += [ParcelEnd(place) for truck in trucks for place in (truck.start, truck.end)]
        nodes = list(range(len(self._visits)))
        self._nodes = pywrapcp.RoutingIndexManager(
            len(nodes), len(trucks), nodes[stops::2], nodes[stops + 1 :: 2]
        )
        self._routing = pywrapcp.RoutingModel(self._nodes)
        self._add_clock(makespan)
        self._add_parcels()
        if problem.capacity_can_bind:
            self._add_loads()

    def solve(self, start: Routes, *, thorough: bool) -> Routes:
        best, routing = self._best, self._routing
        settings = pywrapcp.DefaultRoutingSearchParameters()
        settings.local_search_metaheuristic = LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        moves = settings.local_search_operators
        moves.use_local_cheapest_insertion_close_nodes_lns = BOOL_TRUE
        moves.use_global_cheapest_insertion_close_nodes_lns = BOOL_TRUE
        if not thorough:
            moves.use_relocate_pair = BOOL_FALSE  # So slow that other moves never get a turn.
        seconds = max(0.05, min(best.seconds_left, best.seconds / _RUNS))
        settings.time_limit.FromMilliseconds(int(1000 * seconds))
        routing.AddAtSolutionCallback(self._offer)
        routing.CloseModelWithParameters(settings)
        first = routing.ReadAssignmentFromRoutes(
            [[self._index(step) for step in steps] for steps in start], True
        )
        found = first and routing.SolveFromAssignmentWithParameters(first, settings)
        return self._routes(found.Value) if found else start

    def _add_clock(self, makespan: Seconds | None) -> None:
        problem, routing = self._best.problem, self._routing
        places = [visit.place for visit in self._visits]
        service = np.array([visit.service for visit in self._visits])
        seconds = problem.durations[np.ix_(places, places)] + service[:, None]
        transit = routing.RegisterTransitMatrix(seconds.tolist())
        routing.SetArcCostEvaluatorOfAllVehicles(transit)
        routing.AddDimension(transit, FOREVER if problem.has_windows else 0, FOREVER, False, "time")
        self._clock = clock = routing.GetDimensionOrDie("time")
        for node, visit in enumerate(self._visits):
            if visit.windows:
                clock.CumulVar(self._nodes.NodeToIndex(node)).SetRange(*window_of(visit))
        for at, truck in enumerate(problem.trucks):
            clock.CumulVar(routing.Start(at)).SetValue(truck.shift.opens)
            clock.CumulVar(routing.End(at)).SetMax(truck.shift.closes)
            if makespan is not None:
                home_by = self._best.shift(truck, makespan).closes
                clock.SetCumulVarSoftUpperBound(routing.End(at), home_by, _OVERTIME_COST)

    def _add_parcels(self) -> None:
        routing, clock, solver = self._routing, self._clock, self._routing.solver()
        for parcel in range(len(self._best.problem.parcels)):
            pickup, delivery = (self._nodes.NodeToIndex(2 * parcel + end) for end in (0, 1))
            routing.AddPickupAndDelivery(pickup, delivery)
            solver.Add(routing.VehicleVar(pickup) == routing.VehicleVar(delivery))
            solver.Add(clock.CumulVar(pickup) <= clock.CumulVar(delivery))
            if self._best.plan.left_out:
                routing.AddDisjunction([pickup], _PRIZE)
                routing.AddDisjunction([delivery], _PRIZE)

    def _add_loads(self) -> None:
        problem, routing = self._best.problem, self._routing
        for unit, capacities in enumerate(finite_capacities(problem).T.tolist()):
            changes = np.outer(problem.amounts[:, unit], (1, -1)).ravel().tolist()
            load = routing.RegisterUnaryTransitVector(changes + [0, 0] * len(problem.trucks))
            routing.AddDimensionWithVehicleCapacity(load, 0, capacities, True, f"load {unit}")

    def _index(self, step: Step) -> int:
        return self._nodes.NodeToIndex(2 * step.parcel + (step.action is Action.DELIVERY))

    def _offer(self) -> None:
        routing, plan = self._routing, self._best.plan
        ends = (self._clock.CumulVar(routing.End(at)).Min() for at in range(routing.vehicles()))
        if plan.left_out or max(ends) < plan.finish:
            self._best.offer(self._routes(pywrapcp.IntVar.Value))

    def _routes(self, value: Callable[[pywrapcp.IntVar], int]) -> Routes:
        routing, routes = self._routing, []
        for truck in range(routing.vehicles()):
            steps, index = [], routing.Start(truck)
            while not routing.IsEnd(index := value(routing.NextVar(index))):
                parcel, end = divmod(self._nodes.IndexToNode(index), 2)
                steps.append(step_at(self._best.problem, parcel, pickup=end == 0))
            routes.append(steps)
        return routes
