"""OR-Tools' routing solver, with a cost for coming home later than just short of the best makespan.

Each run goes on from the last. Adding its span cost, which only a move on the longest route
changes, gave longer days.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import cycle, pairwise

import numpy as np
from ortools.constraint_solver import pywrapcp
from ortools.constraint_solver.routing_enums_pb2 import (
    FirstSolutionStrategy,
    LocalSearchMetaheuristic,
)
from ortools.util.optional_boolean_pb2 import BOOL_FALSE, BOOL_TRUE

from benchmarks.peers.incumbent import Incumbent, finite_capacities, step_at
from benchmarks.peers.transit import ends_after_setup, first_alike, transits
from mdar_gui.model.clock import FOREVER, Seconds
from mdar_gui.model.errors import InvalidPlanError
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
        self._visits = ends_after_setup(problem)
        self._visits += [ParcelEnd(place) for truck in trucks for place in (truck.start, truck.end)]
        nodes = list(range(len(self._visits)))
        self._nodes = pywrapcp.RoutingIndexManager(
            len(nodes), len(trucks), nodes[stops::2], nodes[stops + 1 :: 2]
        )
        self._routing = pywrapcp.RoutingModel(self._nodes)
        self._add_clock(makespan)
        self._add_parcels()
        self._add_breaks()
        if problem.capacity_can_bind:
            self._add_loads()

    def solve(self, start: Routes, *, thorough: bool) -> Routes:
        best, routing = self._best, self._routing
        settings = pywrapcp.DefaultRoutingSearchParameters()
        settings.local_search_metaheuristic = LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        settings.first_solution_strategy = FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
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
        if first:
            found = routing.SolveFromAssignmentWithParameters(first, settings)
        else:  # The start needs a part of a window that `ends_after_setup` gives up.
            found = routing.SolveWithParameters(settings)
        return self._routes(found.Value) if found else start

    def _add_clock(self, makespan: Seconds | None) -> None:
        problem, routing = self._best.problem, self._routing
        service = np.array([visit.service for visit in self._visits])[:, None]
        kinds = first_alike(problem)
        matrices = {
            kind: routing.RegisterTransitMatrix(
                (transits(problem, kind, self._visits) + service).tolist()
            )
            for kind in set(kinds)
        }
        for at, kind in enumerate(kinds):
            routing.SetArcCostEvaluatorOfVehicle(matrices[kind], at)
        waiting = FOREVER if problem.has_windows or problem.has_breaks else 0
        routing.AddDimensionWithVehicleTransits(
            [matrices[kind] for kind in kinds], waiting, FOREVER, False, "time"
        )
        self._clock = clock = routing.GetDimensionOrDie("time")
        for node, visit in enumerate(self._visits):
            if windows := sorted(visit.windows):
                start = clock.CumulVar(self._nodes.NodeToIndex(node))
                start.SetRange(windows[0].opens, windows[-1].closes)
                for earlier, later in pairwise(windows):
                    start.RemoveInterval(earlier.closes + 1, later.opens - 1)
        for at, truck in enumerate(problem.trucks):
            clock.CumulVar(routing.Start(at)).SetValue(truck.shift.opens)
            clock.CumulVar(routing.End(at)).SetMax(truck.shift.closes)
            if makespan is not None:
                home_by = self._best.shift(truck, makespan).closes
                clock.SetCumulVarSoftUpperBound(routing.End(at), home_by, _OVERTIME_COST)

    def _add_parcels(self) -> None:
        routing, clock, solver = self._routing, self._clock, self._routing.solver()
        problem = self._best.problem
        for parcel in range(len(problem.parcels)):
            pickup, delivery = (self._nodes.NodeToIndex(2 * parcel + end) for end in (0, 1))
            routing.AddPickupAndDelivery(pickup, delivery)
            solver.Add(routing.VehicleVar(pickup) == routing.VehicleVar(delivery))
            solver.Add(clock.CumulVar(pickup) <= clock.CumulVar(delivery))
            for unfit in np.flatnonzero(~problem.qualified[parcel]).tolist():
                routing.VehicleVar(pickup).RemoveValue(unfit)
            if self._best.plan.left_out:
                # One point of priority outweighs all parcels.
                prize = _PRIZE * (1 + problem.parcels[parcel].priority * len(problem.parcels))
                routing.AddDisjunction([pickup], prize)
                routing.AddDisjunction([delivery], prize)

    def _add_breaks(self) -> None:
        """As in our rule, a break may also fall after the truck is home."""
        routing, nodes = self._routing, self._nodes
        services = [self._visits[nodes.IndexToNode(at)].service for at in range(routing.Size())]
        for at, truck in enumerate(self._best.problem.trucks):
            breaks = [
                routing.solver().FixedDurationIntervalVar(*rest.windows[0], rest.service, False, "")
                for rest in truck.breaks
            ]
            if breaks:
                self._clock.SetBreakIntervalsOfVehicle(breaks, at, services)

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
        # With breaks, the ends that OR-Tools knows here are too rough to judge by.
        if plan.left_out or self._best.problem.has_breaks or max(ends) < plan.finish:
            # OR-Tools may put a break inside a set-up, and it may fit nowhere else.
            with suppress(*[InvalidPlanError] * self._best.problem.has_breaks):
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
