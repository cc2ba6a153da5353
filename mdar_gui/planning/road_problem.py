"""A problem file with coordinates and no matrices, laid on roads."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from mdar_gui.files.vroom.reading import ProblemFile, Routing
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import OFF_ROAD_METRES
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan, Route, renumbered
from mdar_gui.model.planned_day import Leg, Place, PlannedDay, drives_of
from mdar_gui.model.problem import Problem, Truck
from mdar_gui.model.profiles import Profile
from mdar_gui.model.scenario import RoadRules, Settings, TruckEntry
from mdar_gui.planning.fleet import roads_of, speed_of
from mdar_gui.planning.places import place_stops
from mdar_gui.planning.preparation import Roads
from mdar_gui.planning.problem_scenario import depot_names, scenario_of
from mdar_gui.planning.rules import Rules
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.road_map import RoadMap

# Profiles as VROOM's routing servers name them. `car` is the kind that the rules give.
_KINDS = {
    **dict.fromkeys(("car", "auto", "driving", "driving-car")),
    "van": "van",
    **dict.fromkeys(("truck", "hgv", "driving-hgv"), "truck"),
    **dict.fromkeys(("bike", "bicycle", "cycling", "cycling-regular", "cycling-electric"), "bike"),
}


class RoadProblem:
    """`problem` lacks the parcels that the roads rule out, and `start` is from the file's steps."""

    def __init__(
        self,
        read: Callable[[Routing], ProblemFile],
        road_map: RoadMap,
        rules: Rules,
        monitor: Monitor,
    ) -> None:
        self._road_map, self._monitor = road_map, monitor
        self._settings = Settings(roads=rules.on_roads(RoadRules(), road_map.streets))
        self._routers: dict[RoadRules, Router] = {}
        self._roads: list[Roads] = []  # By profile.
        self._positions: Sequence[Position] = ()
        whole, start = read(self._profile)
        self._scenario = scenario_of(whole, self._positions)
        lightest = min(self._roads, key=lambda roads: roads.router.rules.profile.heavy)
        found = place_stops(self._scenario, lightest.router)
        self._left_out, self.warnings = tuple(found.left_out), tuple(found.warnings)
        depots = depot_names(whole)
        self._places = tuple(
            Place(snap.position, snap.street, depots.get(at, ""))
            for at, snap in enumerate(lightest.snaps)
        )
        kept = [at for at, parcel in enumerate(whole.parcels) if parcel.name in found.ends]
        trucks = tuple(self._kept_to_its_roads(truck, whole, lightest) for truck in whole.trucks)
        self.problem = rules.on_problem(replace(whole.with_parcels(kept), trucks=trucks))
        self.start = start and renumbered(start, kept)

    def complete(self, plan: Plan) -> Plan:
        """A plan for `problem` as a plan for the whole file."""
        return plan.leaving_out([*self._left_out, *plan.left_out])

    def planned_day(self, plan: Plan) -> PlannedDay:
        """The same with each drive traced along the streets."""
        profiles = {truck.name: truck.profile for truck in self.problem.trucks}
        own = {r.truck: _traced(r, self._roads[profiles[r.truck]]) for r in plan.routes}
        legs = {ends: leg for drives in own.values() for ends, leg in drives.items()}
        return PlannedDay(
            self._scenario, self.complete(plan), self._places, legs, self.warnings, own
        )

    def _profile(self, name: str, positions: Sequence[Position], with_metres: bool) -> Profile:
        if name not in _KINDS:
            raise InputError(
                f'The roads give no times for the `profile` "{name}"; use car, truck or bike.'
            )
        kind = TruckEntry(name, "", profile=_KINDS[name])
        rules, monitor = roads_of(kind, self._settings), self._monitor
        if rules not in self._routers:
            self._routers[rules] = Router(self._road_map, rules, monitor=monitor)
        router = self._routers[rules]
        snaps = router.snap(positions)
        self._positions = positions
        self._roads.append(Roads(router, snaps))
        seconds = router.travel_times(snaps, monitor=monitor)
        if (speed := speed_of(kind, self._settings)) != 1:
            seconds = np.ceil(seconds / speed).astype(np.int32)
        metres = router.travel_metres(snaps, monitor=monitor) if with_metres else None
        return Profile(seconds, metres, name=name)

    def _kept_to_its_roads(self, truck: Truck, problem: Problem, lightest: Roads) -> Truck:
        """A heavy truck among vans leaves them the stops that it cannot reach."""
        router, snaps = self._roads[truck.profile]
        if router is lightest.router:
            return truck
        far = {at for at, snap in enumerate(snaps) if snap.metres_away > OFF_ROAD_METRES}
        if far & (ends := {truck.start, truck.end}):
            raise InputError(f"Vehicle {truck.name} starts or ends far from any road it may use.")
        barred = far.union(at for at, snap in enumerate(snaps) if snap.cut_off) - ends
        if not barred:
            return truck
        return replace(truck, places=frozenset(range(problem.real_place_count)) - barred)


def _traced(route: Route, roads: Roads) -> dict[tuple[int, int], Leg]:
    drives = drives_of(route)
    legs = roads.router.legs([(roads.snaps[a], roads.snaps[b]) for a, b in drives])
    return dict(zip(drives, legs, strict=True))
