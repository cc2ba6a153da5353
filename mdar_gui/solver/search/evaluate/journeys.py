"""Find a parcel's cheapest journey: direct, or over any chain of hand-overs.

This is a shortest path over the trips in their order. A trip's label is the cheapest way to have
the parcel aboard at its end: picked up on the way, kept from the truck's last trip, or loaded from
an earlier trip that ends where this one starts.
"""

import math
from typing import NamedTuple

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.costs import handling_price, opening_price
from mdar_gui.solver.search.evaluate.handovers import boarding_delay, handling
from mdar_gui.solver.search.evaluate.load import first_full_gap, may_carry
from mdar_gui.solver.search.evaluate.offers import (
    offer_both_ends,
    offer_one_end,
    passed_on,
    price_of,
)
from mdar_gui.solver.search.evaluate.soft_makespan import across_weight, growth, weight_through
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.trips import (
    first_place,
    has_slots,
    is_idle,
    last_place,
    used_trips,
)
from mdar_gui.solver.search.state.workspace import Workspace


class Way(NamedTuple):
    """A journey, read backward from the trip that delivers, through the labels."""

    price: float
    trip: int  # NONE if there is no way for less than the move has left to spend.
    source: int  # The trip that had the parcel before, or NONE if `trip` also picks it up.
    pickup_gap: int
    delivery_gap: int


class _Boarding(NamedTuple):
    """The cheapest way to have the parcel aboard when a trip sets out."""

    price: float
    source: int
    forward: float  # At the trip's end, with what the journey so far adds.
    delay: int
    handovers: int


@subkernel
def cheapest_way(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, max_handovers: int
) -> Way:
    """Search the candidate trips for the pickup and the delivery, and all between them."""
    stamp, ends = work.status[0].stamp, data.parcels[parcel]
    best, is_job = (
        Way(work.status[0].to_spend, NONE, NONE, NONE, NONE),
        ends.pickup == ends.delivery,
    )
    handled = growth(work, float(handling(data, 1)))
    served = growth(work, float(_service_to_add(data, solution, parcel))) - 1.0
    carrying = 0  # The trips that have a label, which are listed in the scratch space.
    for trip in used_trips(solution):
        record, label = solution.trips[trip], work.labels[trip]
        picks, delivers = label.for_pickup == stamp, label.for_delivery == stamp
        relays = carrying > 0 and record.before != NONE and record.after != NONE
        if not (picks or delivers or relays) or not may_carry(data, parcel, record.truck):
            continue
        if not has_slots(solution, trip, 2):
            continue
        least = 0.0 if work.times[trip].waiting else weight_through(work, trip) * served
        if is_idle(solution, trip):
            least += opening_price(data, solution, work, trip)
        if picks and (delivers or is_job) and least < best.price:
            offer = offer_both_ends(data, solution, work, parcel, trip, best.price)
            price = price_of(data, solution, work, trip, work.weights[trip].forward, offer)
            if price < best.price:
                best = Way(price, trip, NONE, offer.pickup_gap, offer.delivery_gap)
        label.price = math.inf
        if picks and record.after != NONE and not is_job:
            _label_pickup(data, solution, work, ends.pickup, trip)
        if carrying and record.before != NONE and (delivers or relays):
            boarding = _board(data, solution, work, trip, carrying, handled, max_handovers)
            if boarding.price < best.price and delivers:
                best = _deliver(data, solution, work, ends.delivery, trip, boarding, best)
            if boarding.price < min(best.price, label.price) and relays:
                _label_relay(data, solution, work, parcel, trip, boarding)
        if label.price < best.price:
            work.trip_scratch[carrying] = trip
            carrying += 1
    return best


@inlined
def _service_to_add(data: ProblemArrays, solution: Solution, parcel: int) -> int:
    """The least by which the parcel lengthens a trip that has both ends and never waits."""
    pickup, delivery = data.parcels[parcel].pickup, data.parcels[parcel].delivery
    service = data.stops[pickup].service * (solution.positions[pickup].trip == NONE)
    if delivery != pickup and solution.positions[delivery].trip == NONE:
        service += data.stops[delivery].service
    return int(service)


@inlined
def _label_pickup(
    data: ProblemArrays, solution: Solution, work: Workspace, stop: int, trip: int
) -> None:
    label, forward = work.labels[trip], work.weights[trip].forward
    offer = offer_one_end(data, solution, work, stop, trip, solution.trips[trip].stops, 0)
    label.price = price_of(data, solution, work, trip, forward, offer)
    label.forward, label.end = forward * offer.growth, work.times[trip].end + offer.push
    label.handovers, label.source, label.gap = 0, NONE, offer.pickup_gap


@inlined
def _label_relay(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, trip: int, way: _Boarding
) -> None:
    if first_full_gap(data, solution, parcel, trip, 0, 1) > solution.trips[trip].stops:
        label = work.labels[trip]
        label.price, label.forward = way.price, way.forward
        label.end = work.times[trip].end + passed_on(work, trip, way.delay)
        label.handovers, label.source = way.handovers, way.source


@inlined
def _deliver(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    stop: int,
    trip: int,
    boarding: _Boarding,
    best: Way,
) -> Way:
    offer = offer_one_end(data, solution, work, stop, trip, 0, boarding.delay)
    price = boarding.price + price_of(data, solution, work, trip, boarding.forward, offer)
    if price < best.price:
        return Way(price, trip, boarding.source, NONE, offer.delivery_gap)
    return best


@inlined
def _board(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    trip: int,
    carrying: int,
    handled: float,
    max_handovers: int,
) -> _Boarding:
    """`handled` is the growth of a path for loading, or unloading, one parcel."""
    params, weights, hub = work.params[0], work.weights[trip], first_place(solution, trip)
    best = _Boarding(math.inf, NONE, 0.0, 0, 0)
    for source in work.trip_scratch[:carrying]:
        label, theirs = work.labels[source], work.weights[source]
        if label.price >= best.price:
            continue
        if source == solution.trips[trip].before:
            price, handovers = label.price, label.handovers
            forward = weights.forward + (label.forward - theirs.forward) * weights.factor
        elif label.handovers < max_handovers and last_place(solution, source) == hub:
            added = label.forward * handled - (theirs.forward if params.all_wait else 0.0)
            across = added * across_weight(data, work) * weights.factor
            forward = (weights.forward + across) * handled
            unloading = label.forward * theirs.backward * (handled - 1.0)
            loading = forward - weights.forward - (across if params.all_wait else 0.0)
            price = label.price + unloading + loading * weights.backward + params.handover_price
            trucks = solution.trips[source].truck, solution.trips[trip].truck
            price += handling_price(data, work, trucks[0], trucks[1])
            handovers = label.handovers + 1
        else:
            continue
        if price < best.price and (
            handovers == label.handovers or _can_load(solution, work, source, trip)
        ):
            delay = boarding_delay(data, solution, work, source, trip, label.end)
            if delay < NEVER:
                best = _Boarding(price, source, forward, delay, handovers)
    return best


@inlined
def _can_load(solution: Solution, work: Workspace, source: int, trip: int) -> bool:
    """Whether there is space to note the load, and the parcel has not changed trucks here yet."""
    hub = first_place(solution, trip)
    while work.labels[source].handovers:
        earlier = work.labels[source].source
        if earlier != solution.trips[source].before and first_place(solution, source) == hub:
            return False
        source = earlier
    return bool(solution.trips[trip].loads < solution.handovers.shape[1])
