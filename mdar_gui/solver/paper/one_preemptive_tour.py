"""One truck's tour that sets each load down at most once (sections 3.1 and 3.4.2).

1. Group the loads: by their nearest common ancestor in a random tree, or by their cluster in a
   separated cover (`separated_cover.ClusterGroups`).
2. Give each group a hub.
3. Visit the hubs along a short tour. At each, fetch its loads with one bounded-delay routing
   (β = 2) and deliver them with another.

Guarantee, with the tree: in expectation, a length of O(log² n) times the Steiner and flow bounds,
and rides of O(log n) times the loads' distances. With the cover, on a graph without some fixed
minor: O(log n) and O(1). Time: O(n² log Δ).

The paper routes in the tree's distances and makes one tour of hubs per level or colour. Real
distances are never longer, and one tour of all hubs can follow those tours, so the bounds stand.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import TypeAlias

import numpy as np

from mdar_gui.model.problem import HandoverRules
from mdar_gui.solver.paper.bounded_delay import Amount, bounded_delay_trips
from mdar_gui.solver.paper.loads import Load, LoadEvent, LoadTrip, Tour, ends_of
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.short_tour import short_tour, tour_order
from mdar_gui.solver.paper.tree_embedding import embed

Grouping: TypeAlias = Callable[[Sequence[Load]], Sequence[Hashable]]  # A group's name per load.

_HUB_CANDIDATES = 64


def tree_groups(metric: Metric, rng: np.random.Generator, loads: Sequence[Load]) -> list[int]:
    """Step 1 on any metric: each load's nearest common ancestor in a fresh random tree."""
    places, ends = np.unique(ends_of(loads), return_inverse=True)
    sources, targets = ends.reshape(-1, 2).T
    return [int(group) for group in embed(metric, places, rng).common_ancestor(sources, targets)]


def one_preemptive_tour(
    metric: Metric,
    loads: Sequence[Load],
    groups: Sequence[Hashable],
    capacity: Amount,
    rules: HandoverRules,
    *,
    loads_per_trip: int | None = None,
) -> Tour:
    """Steps 2 and 3. Without hand-overs, each truckload fetched is delivered at once instead."""
    limit = (*capacity, loads_per_trip or len(loads))
    at_hub = _loads_by_hub(metric, loads, groups, rules)
    tour = []
    for hub in short_tour(metric, list(at_hub)):
        serve = _through_hub if rules.possible else _without_handovers
        tour += serve(metric, hub, at_hub[hub], limit)
    return tour


def _loads_by_hub(
    metric: Metric, loads: Sequence[Load], groups: Sequence[Hashable], rules: HandoverRules
) -> dict[int, list[Load]]:
    members: dict[Hashable, list[Load]] = defaultdict(list)
    at_hub: dict[int, list[Load]] = defaultdict(list)
    for load, group in zip(loads, groups, strict=True):
        (at_hub[load.source] if load.source == load.target else members[group]).append(load)
    for together in members.values():
        at_hub[_hub(metric, together, rules)] += together
    return at_hub


def _hub(metric: Metric, loads: list[Load], rules: HandoverRules) -> int:
    """The place with the least detour: any of the group's own, or else an allowed point.

    If every place is within δ of an allowed point, that lengthens a ride by O(δ): the
    introduction's remark on nets. A place where every load begins or ends needs no permission.
    """
    ends = ends_of(loads)
    if rules.anywhere or not rules.possible:
        own = list(dict.fromkeys(ends))
        candidates = own[:: 1 + len(own) // _HUB_CANDIDATES]
    else:
        candidates = list(rules.points)
    shared = [end for end in ends[:2] if all(end in (load.source, load.target) for load in loads)]
    candidates = shared + candidates
    return candidates[int(metric.table(candidates, ends).sum(axis=1).argmin())]


def _truckloads(
    metric: Metric, hub: int, loads: list[Load], limit: Amount, *, inward: bool
) -> list[list[Load]]:
    places = [load.source if inward else load.target for load in loads]
    trips = bounded_delay_trips(metric, hub, places, [(*load.amount, 1) for load in loads], limit)
    return [[loads[at] for at in (trip[::-1] if inward else trip)] for trip in trips]


def _through_hub(metric: Metric, hub: int, loads: list[Load], limit: Amount) -> Tour:
    coming = [load for load in loads if load.source != hub]
    going = [load for load in loads if load.target != hub or load.source == hub]
    fetching = _truckloads(metric, hub, coming, limit, inward=True)
    delivering = _truckloads(metric, hub, going, limit, inward=False)
    rides = [[(load, load.source, hub) for load in trip] for trip in fetching]
    rides += [[(load, hub, load.target) for load in trip] for trip in delivering]
    return [
        [LoadEvent(load, True, on) for load, on, _ in trip]
        + [LoadEvent(load, False, off) for load, _, off in trip]
        for trip in rides
    ]


def _without_handovers(metric: Metric, hub: int, loads: list[Load], limit: Amount) -> Tour:
    """No guarantee: section 2 shows that a day without hand-overs can be Ω(√q) times longer."""
    inward = len({load.source for load in loads}) >= len({load.target for load in loads})
    truckloads = _truckloads(metric, hub, loads, limit, inward=inward)
    return [
        _on_tour(metric, hub, trip, boards=True)[::-1] + _on_tour(metric, hub, trip, boards=False)
        for trip in truckloads
    ]


def _on_tour(metric: Metric, hub: int, loads: list[Load], *, boards: bool) -> LoadTrip:
    places = [load.source if boards else load.target for load in loads]
    return [LoadEvent(loads[at], boards, places[at]) for at in tour_order(metric, hub, places)]
