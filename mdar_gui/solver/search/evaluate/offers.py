"""Price one trip's part in a parcel's journey, in seconds of the search's cost.

The clock-free gap search is tried first wherever no clock binds the trip. Its answer stands if it
leaves the trip in time, so a rule that binds nothing changes nothing.
"""

import math
from typing import NamedTuple

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import after
from mdar_gui.solver.search.evaluate.costs import (
    added_money,
    least_price_per_second,
    opening_price,
    task_price,
)
from mdar_gui.solver.search.evaluate.gaps import gap_for_stop, gaps_for_pair
from mdar_gui.solver.search.evaluate.limits import may_drive, may_serve
from mdar_gui.solver.search.evaluate.load import first_full_gap, gaps_for_job, has_job_loads
from mdar_gui.solver.search.evaluate.schedule import clock_free_seconds
from mdar_gui.solver.search.evaluate.soft_makespan import growth, weight_through
from mdar_gui.solver.search.evaluate.timed_gaps import (
    counted_seconds,
    most_driving,
    timed_gap_for_stop,
    timed_gaps_for_pair,
)
from mdar_gui.solver.search.evaluate.travel import call_of
from mdar_gui.solver.search.evaluate.windows import has_window
from mdar_gui.solver.search.state.arrays import DELIVERY, JOB, NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.rng import below
from mdar_gui.solver.search.state.trips import is_idle
from mdar_gui.solver.search.state.workspace import Workspace

_BLINK_EVERY = 60  # Overlooking a gap now and then keeps the insertion from repeating itself.


class Offer(NamedTuple):
    """What serving one or both ends would do to a trip. A gap is NONE for an end that stays."""

    driving: int  # NEVER if the trip cannot do it.
    growth: float  # How many times heavier the paths through the trip get.
    push: int  # How much later it ends.
    pickup_gap: int
    delivery_gap: int
    money: float  # 0 unless the search goes by it.


@inlined
def price_of(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    trip: int,
    forward: float,
    offer: Offer,
) -> float:
    """The offer's price, for a trip with this forward weight."""
    if offer.driving >= NEVER // 2:
        return math.inf
    params, weight = work.params[0], forward * work.weights[trip].backward
    price = params.driving_weight * offer.driving + params.money_weight * offer.money
    if is_idle(solution, trip):
        return float(weight * offer.growth + price + opening_price(data, solution, work, trip))
    return float(weight * (offer.growth - 1.0) + price)


@subkernel
def offer_one_end(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    stop: int,
    trip: int,
    first: int,
    delay: int,
) -> Offer:
    """Deliver in gap `first` or later, setting out `delay` late; or pick up in it or earlier."""
    record, position = data.stops[stop], solution.positions[stop]
    step = 1 if record.kind == DELIVERY else -1
    if record.kind == JOB and has_job_loads(data):
        last, first = gaps_for_job(data, solution, record.parcel, trip)
    else:
        last = first_full_gap(data, solution, record.parcel, trip, first, step) - step
    if position.trip != NONE:
        boards, alights = position.slot, position.slot - 1
        if record.kind == JOB:
            fits = last <= boards and alights <= first
        else:
            fits = first <= alights <= last if step > 0 else last <= boards <= first
        return _unchanged(work, trip, delay) if fits else _refusal()
    if (last - first) * step < 0 or not may_serve(data, solution, work, trip, stop, stop):
        return _refusal()
    truck, driving, gap, push = solution.trips[trip].truck, NEVER, NONE, NEVER
    call, spare = call_of(data, truck, stop), clock_free_seconds(data, solution, work, stop, trip)
    if spare >= 0:
        blink = _blink(solution, work, trip)
        driving, gap = gap_for_stop(data, truck, solution.slots[trip], call, first, last, blink)
        push = delay + driving + call.service
    if push > spare:
        if not (solution.trips[trip].windowed or has_window(data, stop)):
            return _refusal()
        gaps = first, last
        driving, gap, push = timed_gap_for_stop(data, solution, work, stop, trip, gaps, delay)
    if gap == NONE or not may_drive(data, solution, work, trip, (stop, stop), (gap, NONE)):
        return _refusal()
    own_push = push - _unchanged(work, trip, delay).push  # The delay has been priced already.
    seconds = counted_seconds(driving + call.service, own_push)
    heavier = growth(work, seconds + _new_breaks(solution, work, trip, push))
    money, times = 0.0, (driving, call.service, seconds)
    if work.params[0].money_weight:
        money = added_money(data, solution, trip, (stop, stop), (gap, NONE), times)
    if record.kind == DELIVERY:
        return Offer(driving, heavier, push, NONE, gap, money)
    return Offer(driving, heavier, push, gap, NONE, money)


@subkernel
def offer_both_ends(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, trip: int, rival: float
) -> Offer:
    """Carry the parcel from end to end within this one trip. `rival` is the price to beat."""
    pickup, delivery = data.parcels[parcel].pickup, data.parcels[parcel].delivery
    boards, alights = solution.positions[pickup], solution.positions[delivery]
    if pickup != delivery and boards.trip != NONE:
        return offer_one_end(data, solution, work, delivery, trip, boards.slot, 0)
    if pickup == delivery or alights.trip != NONE:
        last = solution.trips[trip].stops if pickup == delivery else alights.slot - 1
        return offer_one_end(data, solution, work, pickup, trip, last, 0)
    if not may_serve(data, solution, work, trip, pickup, delivery):
        return _refusal()
    truck = solution.trips[trip].truck
    service = call_of(data, truck, pickup).service + call_of(data, truck, delivery).service
    driving, first, second, push = NEVER, NONE, NONE, NEVER
    spare = clock_free_seconds(data, solution, work, pickup, trip)
    spare = min(spare, clock_free_seconds(data, solution, work, delivery, trip))
    if spare >= 0:
        blink = _blink(solution, work, trip)
        driving, first, second = gaps_for_pair(data, solution, parcel, trip, blink)
        if first == NONE:
            return _refusal()
        push = driving + service
    if push > spare:
        has_windows = has_window(data, pickup) or has_window(data, delivery)
        if not (solution.trips[trip].windowed or has_windows):
            return _refusal()
        per_second = weight_through(work, trip) * work.status[0].sharpness
        rival -= task_price(data, work, truck, service)
        most = most_driving(rival, per_second, least_price_per_second(data, work, truck))
        driving, first, second, push = timed_gaps_for_pair(data, solution, work, parcel, trip, most)
    stops, gaps, money = (pickup, delivery), (first, second), 0.0
    if first == NONE or not may_drive(data, solution, work, trip, stops, gaps):
        return _refusal()
    seconds = counted_seconds(driving + service, push)
    heavier = growth(work, seconds + _new_breaks(solution, work, trip, push))
    if work.params[0].money_weight:
        money = added_money(data, solution, trip, stops, gaps, (driving, service, seconds))
    return Offer(driving, heavier, push, first, second, money)


@inlined
def passed_on(work: Workspace, trip: int, delay: int) -> int:
    """How much later the trip ends for setting out `delay` seconds late."""
    return int(max(0, delay - work.times[trip].waiting))


@inlined
def _new_breaks(solution: Solution, work: Workspace, trip: int, push: int) -> int:
    """The seconds of the breaks that the truck would no longer be home in time to do without."""
    record, end = solution.trips[trip], work.times[trip].end
    return (
        after(solution.rests[record.truck], end, push) - end - push if record.after == NONE else 0
    )


@inlined
def _unchanged(work: Workspace, trip: int, delay: int) -> Offer:
    return Offer(0, 1.0, passed_on(work, trip, delay), NONE, NONE, 0.0)


@inlined
def _refusal() -> Offer:
    return Offer(NEVER, 1.0, 0, NONE, NONE, 0.0)


@inlined
def _blink(solution: Solution, work: Workspace, trip: int) -> int:
    """The gap to overlook, which is often beyond the trip's last. A solution is built without."""
    if not work.params[0].temperature:
        return NONE
    return below(work.rng, _BLINK_EVERY + solution.trips[trip].stops)
