"""Two ways to put a day to PyVRP. Each truck is a vehicle type of its own."""

from itertools import groupby

import numpy as np
import pyvrp
from pyvrp import Activity, ActivityType

from benchmarks.peers.incumbent import Incumbent, finite_capacities, step_at, window_of
from benchmarks.peers.transit import ends_after_setup, transits, visits_by_place
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Action, Routes, Step
from mdar_gui.model.problem import ParcelEnd, Problem

_PRIZE = 20_000  # For a parcel, on a day when some may not fit.
_KINDS = {Action.PICKUP: ActivityType.PICKUP, Action.DELIVERY: ActivityType.DELIVERY}


class Shipments:
    """Any day that it can state: a pickup and a delivery for each parcel."""

    def __init__(self, best: Incumbent) -> None:
        self._best = best

    def data(self, makespan: Seconds | None, overtime_cost: int) -> pyvrp.ProblemData:
        problem, optional = self._best.problem, bool(self._best.plan.left_out)
        ends = ends_after_setup(problem)
        shipments = [
            pyvrp.Shipment(
                pickup.place,
                delivery.place,
                *window_of(pickup),
                pickup.service,
                *window_of(delivery),
                delivery.service,
                amount=amount,
                prize=_PRIZE if optional else 0,
                required=not optional,
            )
            for pickup, delivery, amount in zip(
                ends[::2], ends[1::2], problem.amounts.tolist(), strict=True
            )
        ]
        trucks = _trucks(self._best, makespan, overtime_cost, finite_capacities(problem).tolist())
        return _data(problem, trucks, clients=[], shipments=shipments)

    def warm_start(self) -> dict[int, list[Activity]]:
        return {
            truck: [Activity(_KINDS[step.action], step.parcel) for step in steps]
            for truck, steps in enumerate(self._best.routes)
            if steps
        }

    def routes(self, solution: pyvrp.Solution) -> Routes:
        problem = self._best.problem
        routes: list[list[Step]] = [[] for _ in problem.trucks]
        for route in solution.routes():
            routes[route.vehicle_type()] = [
                step_at(problem, stop.idx, pickup=stop.is_pickup())
                for stop in route
                if stop.is_shipment()
            ]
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
) -> pyvrp.ProblemData:
    # Depots get locations of their own, since coming home takes no set-up.
    visits = [*visits_by_place(problem), *map(ParcelEnd, _depots(problem))]
    seconds = transits(problem, 0, visits)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in visits],
        clients=clients,
        depots=[pyvrp.Depot(at) for at in range(problem.place_count, len(visits))],
        vehicle_types=trucks,
        distance_matrices=[seconds],
        duration_matrices=[seconds],
        shipments=shipments,
    )
