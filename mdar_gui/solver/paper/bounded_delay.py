"""Capacitated vehicle routing with bounded delay (section 3.1).

One truck takes loads from a hub to their places, and no load rides more than β times its distance.

1. Find a short tour C of the hub and the places.
2. Walk along C, and start afresh from the hub wherever a place would be reached too late
   (Khuller, Raghavachari and Young).
3. Split each segment into truckloads (Haimovich and Rinnooy Kan).

Guarantee: with equal sizes, 2.5 + 3/(β - 1) times the larger of the Steiner and flow bounds; where
`short_tour` is only within 2, 3 + 4/(β - 1). Unequal sizes add the flow bound once more, for each
unit. Time: that of the tour, and O(m) besides.
"""

from collections import deque
from collections.abc import Sequence
from itertools import pairwise
from operator import add, gt, sub
from typing import TypeAlias

from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.short_tour import tour_order

Amount: TypeAlias = tuple[int, ...]


def bounded_delay_trips(
    metric: Metric,
    hub: int,
    places: Sequence[int],
    amounts: Sequence[Amount],
    capacity: Amount,
    *,
    beta: float = 2,
) -> list[list[int]]:
    """The loads of each trip from the hub, as indices into `places`, in the order of delivery."""
    if len(places) <= 1:
        return [[0]] if places else []
    order = tour_order(metric, hub, places)
    stops = [places[load] for load in order]
    from_hub: list[float] = metric.pairs(hub, stops).tolist()
    legs: list[float] = metric.pairs([hub, *stops[:-1]], stops).tolist()
    # What it costs to go back to the hub just before each stop.
    detours = [a + b - leg for a, b, leg in zip([0, *from_hub], from_hub, legs, strict=False)]
    trips = []
    for first, end in pairwise([*_restarts(from_hub, legs, beta), len(order)]):
        segment = order[first:end]
        cuts = _cheapest_cuts([amounts[load] for load in segment], detours[first:end], capacity)
        trips += [segment[a:b] for a, b in pairwise(cuts)]
    return trips


def _restarts(from_hub: list[float], legs: list[float], beta: float) -> list[int]:
    """Step 2: the positions at which the truck comes straight from the hub."""
    starts, ridden = [0], from_hub[0]
    for at in range(1, len(legs)):
        ridden += legs[at]
        if ridden > beta * from_hub[at]:
            starts.append(at)
            ridden = from_hub[at]
    return starts


def _cheapest_cuts(amounts: list[Amount], detours: list[float], capacity: Amount) -> list[int]:
    """Step 3: the best split into consecutive truckloads, from 0 to the end.

    The paper tries k rotations. They are among the splits searched here, which also suit sizes
    that differ.
    """
    previous = [0]
    cost = 0.0  # Of the best split of the loads so far.
    starts: deque[tuple[float, int]] = deque()  # Where the last trip may begin, cheapest first.
    aboard, first = (0,) * len(capacity), 0
    for at, amount in enumerate(amounts):
        while starts and starts[-1][0] > cost + detours[at]:
            starts.pop()
        starts.append((cost + detours[at], at))
        aboard = tuple(map(add, aboard, amount))
        while any(map(gt, aboard, capacity)):
            aboard, first = tuple(map(sub, aboard, amounts[first])), first + 1
        while starts[0][1] < first:
            starts.popleft()
        cost, start = starts[0]
        previous.append(start)
    cuts = [len(amounts)]
    while cuts[-1]:
        cuts.append(previous[cuts[-1]])
    return cuts[::-1]
