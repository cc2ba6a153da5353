"""Questions that take several plans to answer.

Each function gives every search the whole of `options`, yields rows as they are ready, and raises
`Cancelled` when stopped: a search that was cut short would not compare fairly.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from itertools import count, cycle

import numpy as np

from mdar_gui.model.clock import Seconds
from mdar_gui.model.errors import MethodError
from mdar_gui.model.geo import Position
from mdar_gui.model.limits import MAX_TRUCKS
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action
from mdar_gui.model.planned_day import Place, PlannedDay
from mdar_gui.model.scenario import Depot, Handovers, Scenario, Site, TruckEntry
from mdar_gui.planning.consistency import check_scenario
from mdar_gui.planning.planner import Planner
from mdar_gui.solver.common.options import Method, SolveOptions

LEAST_SAVING: Seconds = 60
_JUNCTIONS_TRIED = 4

_RULES = {
    Handovers.NONE: "No hand-overs",
    Handovers.DEPOTS: "Hand-overs at depots and marked points",
    Handovers.ANYWHERE: "Hand-overs anywhere",
}
_PAPER = {
    Method.SPANNER: "Paper: spanner",
    Method.SPARSE_COVER: "Paper: sparse cover",
    Method.PARTIAL: "Paper: partial",
    Method.PARTIAL_MINOR_FREE: "Paper: partial, minor-free",
}


@dataclass(frozen=True)
class Comparison:
    """One way to plan the day, or why it cannot be used. `day.scenario` has that way's rules."""

    label: str
    day: PlannedDay | None
    why_not: str = ""


@dataclass(frozen=True)
class Suggestion:
    """A hand-over point that alone ends the day `saves` earlier. `day.scenario` includes it."""

    depot: Depot
    saves: Seconds
    day: PlannedDay


def compare_methods(
    planner: Planner, scenario: Scenario, options: SolveOptions, *, monitor: Monitor | None = None
) -> Iterator[Comparison]:
    """The day without hand-overs, with them, and by each of the paper's methods alone."""
    series = _Series(planner, options, monitor, len(_RULES) + len(_PAPER))
    stricter = None
    for handovers, label in _RULES.items():
        variant = scenario.with_settings(handovers=handovers)
        day = series.plan(label, variant)
        if stricter and stricter.plan.rank < day.plan.rank:
            # A plan under stricter rules is also a plan under these.
            day = series.plan(label, variant, start=stricter, extra=True)
        stricter = day
        yield Comparison(label, day)
    if scenario.settings.handovers == Handovers.NONE:
        scenario = scenario.with_settings(handovers=Handovers.DEPOTS)
    for method, label in _PAPER.items():
        try:
            row = Comparison(label, series.plan(label, scenario, method=method))
        except MethodError as refusal:
            row = Comparison(label, None, str(refusal))
        yield row


def suggest_handover_points(
    planner: Planner,
    scenario: Scenario,
    options: SolveOptions,
    *,
    monitor: Monitor | None = None,
) -> Iterator[Suggestion]:
    """Try promising junctions one at a time, and yield those that shorten the day.

    More search alone also shortens a day. So every trial goes on from one common plan, and so do
    two controls without a new point. A saving is measured from the better control, and counts only
    if the trial hands parcels over at the point and gains more than the controls differ.
    """
    scenario = scenario.with_settings(handovers=Handovers.DEPOTS)
    series = _Series(planner, options, monitor, _JUNCTIONS_TRIED + 4)
    common = series.plan("Planning with today's points", scenario)
    controls = [series.plan("Searching on", scenario, start=common, seed=n).plan for n in (1, 2)]
    best = min(controls, key=lambda plan: plan.rank)
    noise = abs(controls[0].makespan - controls[1].makespan)
    free = series.plan(
        "Looking for junctions", scenario.with_settings(handovers=Handovers.ANYWHERE)
    )
    for place in _promising_places(planner, free, monitor)[:_JUNCTIONS_TRIED]:
        variant = with_handover_point(scenario, place.position, place.street)
        point = variant.depots[-1]
        day = series.plan(f"Trying {point.name}", variant, start=common, seed=1)
        saves = best.makespan - day.plan.makespan
        if (
            day.plan.rank < best.rank
            and saves >= max(LEAST_SAVING, noise + 1)
            and any(used.depot == point.name for used in _handover_counts(day))
        ):
            yield Suggestion(point, saves, day)


def fleet_sizes(
    planner: Planner, scenario: Scenario, options: SolveOptions, *, monitor: Monitor | None = None
) -> Iterator[PlannedDay]:
    """The day with about seven fleets from half to one and a half times today's, smallest first.

    Each goes on from the plan of the one before, so a larger fleet never looks worse by chance.
    """
    check_scenario(scenario)
    today = len(scenario.working_trucks)
    step = max(1, round(today / 6))
    sizes = (max(1, today + step * away) for away in range(-3, 4))
    fleets = (with_fleet_size(scenario, size) for size in sizes)
    variants = {len(fleet.working_trucks): fleet for fleet in fleets}
    series = _Series(planner, options, monitor, len(variants))
    day = None
    for size, variant in variants.items():
        day = series.plan(f"Planning with {size} truck{'s' * (size > 1)}", variant, start=day)
        yield day


def _handover_counts(day: PlannedDay) -> Counter[Place]:
    stops = (stop for route in day.plan.routes for stop in route.stops)
    return Counter(day.places[stop.place] for stop in stops if stop.action is Action.UNLOAD)


def _promising_places(planner: Planner, free: PlannedDay, monitor: Monitor | None) -> list[Place]:
    """Where trucks chose to meet when free to, then the junctions that parcels pass closest."""
    prepared = planner.prepare(free.scenario, monitor=monitor, start=free)
    durations, parcels = prepared.problem.durations, prepared.problem.parcels
    junctions = np.array(prepared.junctions, dtype=np.intp)
    pickups = np.array([parcel.pickup.place for parcel in parcels], dtype=np.intp)
    deliveries = np.array([parcel.delivery.place for parcel in parcels], dtype=np.intp)
    via = durations[np.ix_(pickups, junctions)].sum(axis=0)
    via += durations[np.ix_(junctions, deliveries)].sum(axis=1)
    chosen = [place for place, _ in _handover_counts(free).most_common() if not place.depot]
    central = [prepared.places[at] for at in junctions[np.argsort(via, kind="stable")]]
    ranked = dict.fromkeys([*chosen[:2], *central, *chosen[2:]])
    return [place for place in ranked if not place.depot]


class _Series:
    """Runs searches one after the other, under one progress bar and one Stop."""

    def __init__(
        self, planner: Planner, options: SolveOptions, monitor: Monitor | None, total: int
    ) -> None:
        self._planner = planner
        self._options = options
        self._monitor = monitor or Monitor()
        self._total = total
        self._begun = 0
        self._done = 0.0

    def plan(
        self,
        activity: str,
        scenario: Scenario,
        *,
        start: PlannedDay | None = None,
        method: Method = Method.AUTO,
        seed: int = 0,
        extra: bool = False,
    ) -> PlannedDay:
        self._monitor.check()
        self._begun += not extra

        def report(_: str, done: float | None) -> None:
            self._done = max(self._done, (self._begun - 1 + (done or 0)) / self._total)
            self._monitor.report(activity, self._done)

        options = replace(self._options, method=method, seed=self._options.seed + seed)
        part = _PartMonitor(self._monitor, report)
        day = self._planner.plan(scenario, options, monitor=part, start=start)
        self._monitor.check()
        return day


class _PartMonitor(Monitor):
    """Reports in its own way, and stops when the whole does."""

    def __init__(self, whole: Monitor, on_progress: Callable[[str, float | None], None]) -> None:
        super().__init__(on_progress)
        self._cancelled = whole._cancelled


def with_handover_point(scenario: Scenario, position: Position, street: str) -> Scenario:
    """The same day with one more hand-over point, as its last depot."""
    taken = {depot.name for depot in scenario.depots}
    name = street if street and street not in taken else _numbered(street or "Hand-over", taken)
    return replace(scenario, depots=(*scenario.depots, Depot(name, Site(position))))


def with_fleet_size(scenario: Scenario, size: int) -> Scenario:
    """The same day with as near to `size` trucks at work as can be. The others are off.

    Each fleet contains every smaller one. Trucks that are off come back first. Further ones are
    copies without their drivers, dealt to the depots in turn.
    """
    fleet = list(scenario.working_trucks)
    while len(fleet) > size and (spare := _most_spare(fleet, scenario)):
        fleet.remove(spare)
    fleet += [truck for truck in scenario.vehicles if truck.off][: max(0, size - len(fleet))]
    working = {truck.name for truck in fleet}
    trucks = [replace(truck, off=truck.name not in working) for truck in scenario.vehicles]
    models = cycle(_dealt(scenario.vehicles))
    for _ in range(min(size - len(fleet), MAX_TRUCKS - len(trucks))):
        name = _numbered("Extra truck", {truck.name for truck in trucks})
        copy = replace(next(models), name=name, off=False)
        trucks.append(replace(copy, driver="", start_site=None, end_site=None))
    return replace(scenario, vehicles=tuple(trucks))


def _dealt(fleet: Collection[TruckEntry]) -> list[TruckEntry]:
    """The trucks in an order of which every beginning keeps the depots' proportions."""
    total = Counter(truck.depot for truck in fleet)
    seen: Counter[str] = Counter()

    def turn(truck: TruckEntry) -> float:
        seen[truck.depot] += 1
        return (seen[truck.depot] - 0.5) / total[truck.depot]

    return sorted(fleet, key=turn)


def _most_spare(fleet: list[TruckEntry], scenario: Scenario) -> TruckEntry | None:
    """The least missed: a truck whose skills and zones others have, from the fullest depot."""
    pinned = {parcel.pinned_truck for parcel in scenario.orders}
    # A parcel that starts at the nearest depot would move if that depot lost its last truck.
    depots_matter = any(
        parcel.depot is None and not (parcel.pickup.site and parcel.delivery.site)
        for parcel in scenario.orders
    )
    at_depot = Counter(truck.depot for truck in fleet)
    skilled = Counter(skill for truck in fleet for skill in truck.skills)
    spare = [
        truck
        for truck in reversed(fleet)
        if truck.name not in pinned and (at_depot[truck.depot] > 1 or not depots_matter)
    ]

    def plenty(truck: TruckEntry) -> tuple[bool, int, int]:
        replaceable = all(skilled[skill] > 1 for skill in truck.skills)
        others = [other.zones for other in fleet if other is not truck]
        if others and all(others):
            replaceable &= bool(truck.zones) and truck.zones <= frozenset().union(*others)
        return replaceable, at_depot[truck.depot], -len(truck.skills)

    return max(spare, key=plenty, default=None)


def _numbered(stem: str, taken: Collection[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)
