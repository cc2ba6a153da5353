"""Find junctions at which one more hand-over point would better the day."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from mdar_gui.model.clock import Seconds
from mdar_gui.model.geo import Position
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective, Rank
from mdar_gui.model.plan import Action
from mdar_gui.model.planned_day import Place, PlannedDay
from mdar_gui.model.scenario import Depot, Handovers, Scenario, Site
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.what_if.series import Series
from mdar_gui.solver.common.options import SolveOptions

_LEAST_TIME_SAVED: Seconds = 60
_LEAST_SHARE_SAVED = 0.002  # Of the cost: about as much as a minute is of a working day.
_JUNCTIONS_TRIED = 4


@dataclass(frozen=True)
class Suggestion:
    """A hand-over point, the day that includes it, and the rank of the best plan `without` it."""

    depot: Depot
    without: Rank
    day: PlannedDay

    @property
    def saves(self) -> int:
        """In the day's goal: seconds, or cost."""
        return self.without.goal - self.day.plan.rank.goal


def suggest_handover_points(
    planner: Planner,
    scenario: Scenario,
    options: SolveOptions,
    *,
    monitor: Monitor | None = None,
) -> Iterator[Suggestion]:
    """Try promising junctions one at a time, and yield those that better the day's goal.

    More search alone also betters a plan. So every trial goes on from one common plan, and so do
    two controls without a new point. A saving is measured from the better control, and counts only
    if the trial hands parcels over at the point and gains more than the controls differ.
    """
    scenario = scenario.with_settings(handovers=Handovers.DEPOTS)
    series = Series(planner, options, monitor, _JUNCTIONS_TRIED + 4)
    common = series.plan("Planning with today's points", scenario)
    controls = [series.plan("Searching on", scenario, start=common, seed=n) for n in (1, 2)]
    best, other = sorted(control.plan.rank for control in controls)
    least = max(_least_saving(scenario, best), abs(best.goal - other.goal) + 1)
    free = series.plan(
        "Looking for junctions", scenario.with_settings(handovers=Handovers.ANYWHERE)
    )
    for place in _promising_places(planner, free, monitor)[:_JUNCTIONS_TRIED]:
        variant = with_handover_point(scenario, place.position, place.street)
        point = variant.depots[-1]
        day = series.plan(f"Trying {point.name}", variant, start=common, seed=1)
        found = Suggestion(point, best, day)
        if (
            day.plan.rank < best
            and found.saves >= least
            and any(used.depot == point.name for used in _handover_counts(day))
        ):
            yield found


def with_handover_point(scenario: Scenario, position: Position, street: str) -> Scenario:
    """The same day with one more hand-over point, as its last depot."""
    taken = {depot.name for depot in scenario.depots}
    name = street if street and street not in taken else _numbered(street or "Hand-over", taken)
    return replace(scenario, depots=(*scenario.depots, Depot(name, Site(position))))


def _least_saving(scenario: Scenario, best: Rank) -> float:
    """Without rates, a cost is in seconds of driving."""
    is_money = scenario.settings.objective is Objective.COST and scenario.has_rates
    return _LEAST_SHARE_SAVED * best.cost if is_money else _LEAST_TIME_SAVED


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


def _numbered(stem: str, taken: Collection[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)
