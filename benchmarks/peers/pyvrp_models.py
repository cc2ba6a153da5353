"""Ways to put a day to PyVRP. For the makespan, each truck is a vehicle type of its own."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
import pyvrp
from pyvrp import Activity, ActivityType

from benchmarks.peers.incumbent import Incumbent, finite_capacities, step_at, window_of
from benchmarks.peers.transit import (
    ends_after_setup,
    first_alike,
    leg_costs,
    transits,
    visits_by_place,
)
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, Routes, Step
from mdar_gui.model.problem import ParcelEnd, Problem, Truck

_PRIZE = 20_000  # For a parcel, on a day when some may not fit.
_KINDS = {Action.PICKUP: ActivityType.PICKUP, Action.DELIVERY: ActivityType.DELIVERY}


class Shipments:
    """Any day that it can state: a pickup and a delivery for each parcel."""

    def __init__(self, best: Incumbent) -> None:
        self._best = best

    def data(self, makespan: Seconds | None, overtime_cost: int) -> pyvrp.ProblemData:
        problem = self._best.problem
        shipments = _shipments(problem, _PRIZE if self._best.plan.left_out else 0)
        trucks = _trucks(self._best, makespan, overtime_cost, finite_capacities(problem).tolist())
        return _data(problem, trucks, clients=[], shipments=shipments)

    def warm_start(self) -> dict[int, list[Activity]]:
        return {truck: _activities(steps) for truck, steps in enumerate(self._best.routes) if steps}

    def routes(self, solution: pyvrp.Solution) -> Routes:
        problem = self._best.problem
        routes: list[list[Step]] = [[] for _ in problem.trucks]
        for route in solution.routes():
            routes[route.vehicle_type()] = _steps(problem, route)
        return routes


class Deliveries:
    """A day on which every parcel starts at a depot, as plain clients: what PyVRP is best at.

    A truck may reload, but only at its own depot. Each depot's goods are measured in units of
    their own, for which other trucks have no room.
    """

    def __init__(self, best: Incumbent) -> None:
        self._best = best

    @staticmethod
    def fits(best: Incumbent) -> bool:
        at_depots = {ParcelEnd(truck.start) for truck in best.problem.trucks}
        return not best.plan.left_out and all(p.pickup in at_depots for p in best.problem.parcels)

    def data(self, makespan: Seconds | None, overtime_cost: int) -> pyvrp.ProblemData:
        problem, depots = self._best.problem, np.array(_depots(self._best.problem))

        def at(depot: int, amounts: list[int]) -> list[int]:
            return np.outer(depots == depot, amounts).ravel().tolist()

        clients = [
            pyvrp.Client(
                parcel.delivery.place,
                delivery=at(parcel.pickup.place, amount or [1]),
                service_duration=parcel.delivery.service,
                tw_early=window_of(parcel.delivery).opens,
                tw_late=window_of(parcel.delivery).closes,
            )
            for parcel, amount in zip(problem.parcels, problem.amounts.tolist(), strict=True)
        ]
        capacities = [
            at(truck.start, room or [len(clients)])
            for truck, room in zip(problem.trucks, finite_capacities(problem).tolist(), strict=True)
        ]
        trucks = [
            truck.replace(reload_depots=[truck.start_depot])
            for truck in _trucks(self._best, makespan, overtime_cost, capacities)
        ]
        return _data(problem, trucks, clients=clients, shipments=[])

    def warm_start(self) -> dict[int, list[Activity]]:
        return {}  # In the insertion plan, trucks may load at other depots.

    def routes(self, solution: pyvrp.Solution) -> Routes:
        problem = self._best.problem
        routes: list[list[Step]] = [[] for _ in problem.trucks]
        for route in solution.routes():
            for _, trip in groupby(route, key=lambda stop: stop.trip):
                parcels = [stop.idx for stop in trip if stop.is_client()]
                routes[route.vehicle_type()] += [
                    step_at(problem, parcel, pickup=pickup)
                    for pickup in (True, False)
                    for parcel in parcels
                ]
        return routes


class PricedFleet:
    """Shipments for some of the trucks, at their costs. Equal trucks share a vehicle type.

    Without `fixed_costs` the trucks count as paid for. With a `prize`, parcels may be left out.
    """

    def __init__(
        self, best: Incumbent, fleet: Collection[int], *, fixed_costs: bool, prize: int = 0
    ) -> None:
        self._problem = problem = best.problem
        groups: dict[Truck, list[int]] = {}
        for at in fleet:
            groups.setdefault(replace(problem.trucks[at], name=""), []).append(at)
        self._groups, kinds = list(groups.values()), first_alike(problem)
        priced = sorted({kinds[at] for at in fleet})
        singles = _trucks(best, None, 0, finite_capacities(problem).tolist())
        types = [
            singles[group[0]].replace(
                num_available=len(group),
                fixed_cost=round(truck.costs.fixed) if fixed_costs else 0,
                profile=priced.index(kinds[group[0]]),
            )
            for truck, group in groups.items()
        ]
        self.data = _data(
            problem, types, clients=[], shipments=_shipments(problem, prize), priced=priced
        )

    def solution(self, routes: Routes) -> pyvrp.Solution:
        """The routes of other trucks are dropped."""
        own = [
            pyvrp.Route(self.data, _activities(routes[truck]), kind)
            for kind, group in enumerate(self._groups)
            for truck in group
            if routes[truck]
        ]
        return pyvrp.Solution(self.data, own)

    def routes(self, solution: pyvrp.Solution) -> Routes:
        idle = [iter(group) for group in self._groups]
        routes: list[list[Step]] = [[] for _ in self._problem.trucks]
        for route in solution.routes():
            routes[next(idle[route.vehicle_type()])] = _steps(self._problem, route)
        return routes


def _shipments(problem: Problem, prize: int) -> list[pyvrp.Shipment]:
    """Without a prize, each is required."""
    ends = ends_after_setup(problem)
    return [
        pyvrp.Shipment(
            pickup.place,
            delivery.place,
            *window_of(pickup),
            pickup.service,
            *window_of(delivery),
            delivery.service,
            amount=amount,
            prize=prize,
            required=not prize,
        )
        for pickup, delivery, amount in zip(
            ends[::2], ends[1::2], problem.amounts.tolist(), strict=True
        )
    ]


def _activities(steps: Iterable[Step]) -> list[Activity]:
    return [Activity(_KINDS[step.action], step.parcel) for step in steps]


def _steps(problem: Problem, route: pyvrp.Route) -> list[Step]:
    stops = (stop for stop in route if stop.is_shipment())
    return [step_at(problem, stop.idx, pickup=stop.is_pickup()) for stop in stops]


def _depots(problem: Problem) -> list[int]:
    return sorted({place for truck in problem.trucks for place in (truck.start, truck.end)})


def _trucks(
    best: Incumbent, makespan: Seconds | None, overtime_cost: int, capacities: list[list[int]]
) -> list[pyvrp.VehicleType]:
    depots = _depots(best.problem)
    return [
        pyvrp.VehicleType(
            capacity=capacity,
            start_depot=depots.index(truck.start),
            end_depot=depots.index(truck.end),
            tw_early=truck.shift.opens,
            start_late=truck.shift.opens,
            tw_late=truck.shift.closes,
            shift_duration=best.shift(truck, makespan).closes - truck.shift.opens,
            max_overtime=truck.shift.closes,
            unit_overtime_cost=overtime_cost,
        )
        for truck, capacity in zip(best.problem.trucks, capacities, strict=True)
    ]


def _data(
    problem: Problem,
    trucks: list[pyvrp.VehicleType],
    *,
    clients: list[pyvrp.Client],
    shipments: list[pyvrp.Shipment],
    priced: Sequence[int] = (),
) -> pyvrp.ProblemData:
    """Each truck in `priced` gives a profile, with its costs as the distances."""
    # Depots get locations of their own, since coming home takes no set-up.
    visits = [*visits_by_place(problem), *map(ParcelEnd, _depots(problem))]
    seconds = transits(problem, 0, visits)
    distances = [leg_costs(problem, truck, visits) for truck in priced] or [seconds]
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in visits],
        clients=clients,
        depots=[pyvrp.Depot(at) for at in range(problem.place_count, len(visits))],
        vehicle_types=trucks,
        distance_matrices=distances,
        duration_matrices=[seconds] * len(distances),
        shipments=shipments,
    )
