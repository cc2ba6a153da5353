"""The planner: a scenario and a road map in, a planned day out."""

import threading
from collections.abc import Callable, Sequence

from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan, Route, Routes
from mdar_gui.model.planned_day import Leg, PlannedDay, drives_of
from mdar_gui.model.scenario import RoadRules, Scenario
from mdar_gui.model.timing import make_plan
from mdar_gui.planning.carry_over import carried_routes, handover_positions
from mdar_gui.planning.consistency import check_scenario
from mdar_gui.planning.fleet import fleet_roads
from mdar_gui.planning.live_plans import LivePlans
from mdar_gui.planning.preparation import Prepared, Roads, prepare
from mdar_gui.roads.addresses.locate import locate_scenario
from mdar_gui.roads.network.router import Router, Snap
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.solver.common.options import Method, SolveOptions
from mdar_gui.solver.search.warm_up import start_compiling
from mdar_gui.solver.solve import solve

_MOST_LEGS_KEPT = 50_000


class Planner:
    """Plans days on one road map. Cheap to make, and safe to use from any thread.

    It keeps travel times and paths between calls, so planning again after an edit is quick.
    """

    def __init__(self, road_map: RoadMap) -> None:
        self.road_map = road_map
        self._lock = threading.RLock()
        self._routers: dict[RoadRules, Router] = {}
        self._prepared: Prepared | None = None
        self._legs: dict[tuple[Router, Snap, Snap], Leg] = {}

    def locate(
        self, scenario: Scenario, *, online: bool = False, monitor: Monitor | None = None
    ) -> Scenario:
        """The scenario with a position for every address that can be found."""
        return locate_scenario(scenario, self.road_map, online=online, monitor=monitor)

    def prepare(
        self,
        scenario: Scenario,
        *,
        monitor: Monitor | None = None,
        start: PlannedDay | None = None,
    ) -> Prepared:
        """The problem to solve, with a place for each hand-over of `start` that is still allowed.

        Raises `InputError` if the scenario cannot be planned at all.
        """
        monitor = monitor or Monitor()
        check_scenario(scenario)
        located = self.locate(scenario, monitor=monitor)
        meeting_at = handover_positions(start) if start else []
        with self._lock:
            if not (self._prepared and _serves(self._prepared, located, meeting_at)):
                routers = self._routers_for(scenario, monitor)
                self._prepared = prepare(located, routers, meeting_at=meeting_at, monitor=monitor)
            return self._prepared

    def plan(
        self,
        scenario: Scenario,
        options: SolveOptions | None = None,
        *,
        monitor: Monitor | None = None,
        on_plan: Callable[[PlannedDay], None] | None = None,
        start: PlannedDay | None = None,
    ) -> PlannedDay:
        """The best day found. If the monitor is cancelled, the best one so far.

        `on_plan` gets better days as they are found, from another thread. `start` is an earlier
        day to go on from, whose scenario may since have been edited.
        """
        options = options or SolveOptions()
        check_scenario(scenario)
        if options.method is Method.AUTO:
            start_compiling()
        prepared = self.prepare(scenario, monitor=monitor, start=start)
        routes = carried_routes(start, prepared) if start else None
        showing = Monitor()

        def show(plan: Plan) -> None:
            if on_plan:
                on_plan(self.lay_on_map(scenario, prepared, plan, monitor=showing))

        with LivePlans(show) as live:
            try:
                plan = _solve(prepared, options, monitor, live.offer if on_plan else None, routes)
            finally:
                showing.cancel()
        if monitor:
            monitor.report("Tracing the routes")
        # Without the monitor: after Stop, the plan that is kept still needs its paths.
        return self.lay_on_map(scenario, prepared, plan)

    def lay_on_map(
        self, scenario: Scenario, prepared: Prepared, plan: Plan, *, monitor: Monitor | None = None
    ) -> PlannedDay:
        """A plan for `prepared.problem` as a day, with each drive traced along the streets."""
        profiles = {truck.name: truck.profile for truck in prepared.problem.trucks}
        traced = [
            self._traced(roads, [r for r in plan.routes if profiles[r.truck] == at], monitor)
            for at, roads in enumerate(prepared.roads)
        ]
        own_legs = {
            route.truck: {ends: traced[profile][ends] for ends in drives_of(route)}
            for route in plan.routes
            if (profile := profiles[route.truck])
        }
        return PlannedDay(
            scenario,
            prepared.complete(plan),
            prepared.places,
            {ends: leg for legs in reversed(traced) for ends, leg in legs.items()},
            prepared.warnings,
            own_legs,
        )

    def _traced(
        self, roads: Roads, routes: list[Route], monitor: Monitor | None
    ) -> dict[tuple[int, int], Leg]:
        router, snaps = roads
        drives = {(a, b): (router, snaps[a], snaps[b]) for r in routes for a, b in drives_of(r)}
        with self._lock:
            if len(self._legs) > _MOST_LEGS_KEPT:
                self._legs.clear()
            if new := [key for key in drives.values() if key not in self._legs]:
                traced = router.legs([(a, b) for _, a, b in new], monitor=monitor)
                self._legs.update(zip(new, traced, strict=True))
            return {ends: self._legs[key] for ends, key in drives.items()}

    def _routers_for(self, scenario: Scenario, monitor: Monitor) -> list[Router]:
        self._routers = {
            rules: self._routers.get(rules) or Router(self.road_map, rules, monitor=monitor)
            for rules in fleet_roads(scenario)
        }
        routers = list(self._routers.values())
        self._legs = {key: leg for key, leg in self._legs.items() if key[0] in routers}
        return routers


def _serves(prepared: Prepared, scenario: Scenario, meeting_at: Sequence[Position]) -> bool:
    return prepared.scenario == scenario and (
        not prepared.problem.handover.anywhere
        or all(position in prepared.place_at for position in meeting_at)
    )


def _solve(
    prepared: Prepared,
    options: SolveOptions,
    monitor: Monitor | None,
    on_plan: Callable[[Plan], None] | None,
    start: Routes | None,
) -> Plan:
    problem = prepared.problem
    if not problem.parcels:
        return make_plan(problem, [[] for _ in problem.trucks], method="none")
    return solve(problem, options, monitor=monitor, on_plan=on_plan, start=start)
