"""Open every visit of one parcel's relay at once.

Half a relay is worth nothing, so a parcel that no single truck can carry in time would never be
reached by opening one visit after another.
"""

import math

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.load import may_carry
from mdar_gui.solver.search.evaluate.travel import travel, travel_to
from mdar_gui.solver.search.moves.hub_visits import gap_for_place, reorder
from mdar_gui.solver.search.moves.links import take_parcel
from mdar_gui.solver.search.moves.trips import cut_trip, sort_trips
from mdar_gui.solver.search.state.arrays import NEVER, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.journal import forget_times
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.workspace import Workspace

_SAME_TRUCK = 0.1  # How often a truck may set the parcel down for itself, to make room.


@subkernel
def open_relay(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> bool:
    """Line up a chain of trucks and hubs between the parcel's ends, for recreating to use."""
    take_parcel(data, solution, work, parcel)
    ends, last_truck, most = data.parcels[parcel], NONE, work.params[0].max_handovers
    handovers = max(1, min(ends.least_handovers, most))
    place, goal = data.stops[ends.pickup].place, data.stops[ends.delivery].place
    while handovers < most and uniform(work.rng) < 0.35:
        handovers += 1
    rides = work.scratch[: handovers + 1]
    for ride in range(len(rides)):
        ahead = _next_hub(data, work, place, goal, len(rides) - ride)
        trip = _trip_for_ride(data, solution, work, parcel, (place, ahead), last_truck)
        if trip == NONE:
            return False
        last_truck = NONE if uniform(work.rng) < _SAME_TRUCK else solution.trips[trip].truck
        gap = gap_for_place(data, solution, work, trip, place, 0)[1]
        if ride:
            trip, gap = cut_trip(data, solution, work, trip, gap, place), 0
        if trip == NONE:
            return False
        rides[ride], work.labels[trip].ruined = trip, True
        if ride < handovers:
            gap = gap_for_place(data, solution, work, trip, ahead, gap)[1]
            cut_trip(data, solution, work, trip, gap, ahead)
        place = ahead
    if not reorder(data, solution, work):
        return False
    for ride in range(1, len(rides)):  # Each will wait for the one before, so must come after it.
        times = work.times[rides[ride]]
        times.end = max(times.end, work.times[rides[ride - 1]].key + 1)
        forget_times(work, rides[ride])
        sort_trips(solution, work, 0.0)
    return True


@inlined
def _next_hub(data: ProblemArrays, work: Workspace, place: int, goal: int, rides: int) -> int:
    """A hub on the way to `goal`, about as far along as the first of `rides` should go."""
    least, best = math.inf, goal
    for _ in range(1 + below(work.rng, min(2 * len(data.hubs), 32)) if rides > 1 else 0):
        hub = data.hubs[below(work.rng, len(data.hubs))]
        longest = max(
            float(travel(data, 0, place, hub)), travel_to(data, 0, goal, hub) / (rides - 1)
        )
        if longest < least:
            least, best = longest, hub
    return best


@inlined
def _trip_for_ride(
    data: ProblemArrays,
    solution: Solution,
    work: Workspace,
    parcel: int,
    ride: tuple[int, int],
    other_than: int,
) -> int:
    """Of a few trips, the one that passes closest to both places of the ride."""
    least, best = NEVER, NONE
    for _ in range(1 + below(work.rng, min(2 * solution.totals[0].trips, 16))):
        trip = solution.order[below(work.rng, solution.totals[0].trips)]
        truck = solution.trips[trip].truck
        if truck != other_than and may_carry(data, parcel, truck):
            extra, gap = gap_for_place(data, solution, work, trip, ride[0], 0)
            extra += gap_for_place(data, solution, work, trip, ride[1], gap)[0]
            if extra < least:
                least, best = extra, trip
    return best
