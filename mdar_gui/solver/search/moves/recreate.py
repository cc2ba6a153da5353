"""Recreate: put the pending parcels back, each by its cheapest journey."""

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.costs import note_fixed_costs
from mdar_gui.solver.search.evaluate.journeys import Way, cheapest_way
from mdar_gui.solver.search.evaluate.load import size_of
from mdar_gui.solver.search.evaluate.objective import cost_of
from mdar_gui.solver.search.evaluate.schedule import update_slack, update_slack_for
from mdar_gui.solver.search.evaluate.soft_makespan import (
    reweigh_journey,
    reweigh_truck,
    weigh_trips,
)
from mdar_gui.solver.search.evaluate.travel import travel
from mdar_gui.solver.search.evaluate.windows import earliest_start, latest_start
from mdar_gui.solver.search.moves.links import link, take_parcel
from mdar_gui.solver.search.moves.slots import sort_in
from mdar_gui.solver.search.moves.trips import add_stop
from mdar_gui.solver.search.state.arrays import DELIVERY, NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.trips import is_direct, used_trips
from mdar_gui.solver.search.state.workspace import Workspace

_BY_PRIORITY = 0.7  # How often the parcels with the highest priorities choose first.
_ONLY_WHERE_CHANGED = 0.9
_BY_ABSENCE = 0.5
_FEW_TRIPS = 8  # Up to here, looking at every trip is cheaper than choosing some.


@subkernel
def recreate(data: ProblemArrays, solution: Solution, work: Workspace, most_left_out: int) -> bool:
    """Insert all pending parcels. Gives up once the solution is late or leaves too many out."""
    status = work.status[0]
    if not update_slack(data, solution, work):
        return False
    weigh_trips(data, solution, work)
    is_exact = is_direct(data, solution) and not work.params[0].makespan_weight
    if is_exact and not most_left_out:  # Insertions only add cost, so a hopeless move ends early.
        status.to_spend = status.threshold - cost_of(data, solution, work)
    _sort_pending(data, work)
    for i in range(status.pending):
        if not solution.journeys[work.pending[i]].linked:
            insert(data, solution, work, work.pending[i])
        if solution.totals[0].unplanned - (status.pending - 1 - i) > most_left_out:
            return False
    return True


@subkernel
def insert(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> None:
    """Plan one parcel if it fits, keeping an end that is still in place if that can be done."""
    ends, max_handovers = data.parcels[parcel], work.params[0].max_handovers
    everywhere = solution.totals[0].trips <= _FEW_TRIPS or not work.params[0].neighbours
    # A parcel that did not fit before this move can only have gained where the move has been.
    is_retry = work.marks[parcel].is_retry and is_direct(data, solution)
    is_retry = is_retry and uniform(work.rng) < _ONLY_WHERE_CHANGED
    while True:
        trips = solution.positions[ends.pickup].trip, solution.positions[ends.delivery].trip
        placed = max(trips) != NONE
        if is_retry:
            _choose_touched(work)
        else:
            _choose_candidates(data, solution, work, parcel, everywhere)
        way = cheapest_way(data, solution, work, parcel, max_handovers)
        if way.trip != NONE:
            _follow(data, solution, work, parcel, way)
            # One end's delay can reach the other by way of a third truck, which labels miss.
            if update_slack_for(data, solution, work, parcel):
                reweigh_journey(data, solution, work, parcel)
                work.status[0].to_spend -= way.price
                if work.params[0].money_weight:
                    note_fixed_costs(data, solution, work)
                return
            last_try = not (placed or solution.journeys[parcel].handovers)
            max_handovers = 0
        else:
            last_try = (everywhere or is_retry) and not placed
            everywhere = everywhere or not placed
        if placed or way.trip != NONE:
            _withdraw(data, solution, work, parcel)
        if last_try:
            return


@subkernel
def relink(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> bool:
    """Join two ends that are both in place, if the trips allow it. Times are not checked."""
    _choose_candidates(data, solution, work, parcel, False)
    way = cheapest_way(data, solution, work, parcel, work.params[0].max_handovers)
    if way.trip != NONE:
        _follow(data, solution, work, parcel, way)
    return way.trip != NONE


@subkernel
def _follow(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, way: Way
) -> None:
    """Add the stops and book the rides of a way that was just found."""
    journey, ends = solution.journeys[parcel], data.parcels[parcel]
    if way.delivery_gap != NONE:
        add_stop(data, solution, work, ends.delivery, way.trip, way.delivery_gap)
    trip, source, gap, count = way.trip, way.source, way.pickup_gap, 0
    if source != NONE:
        count = work.labels[source].handovers + (source != solution.trips[trip].before)
    journey.handovers = count
    while source != NONE:
        if source != solution.trips[trip].before:
            count -= 1
            journey.givers[count], journey.takers[count] = source, trip
        trip, source, gap = source, work.labels[source].source, work.labels[source].gap
    if gap != NONE:
        add_stop(data, solution, work, ends.pickup, trip, gap)
    link(data, solution, work, parcel)


@subkernel
def _withdraw(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> None:
    ends = data.parcels[parcel]
    trips = solution.positions[ends.pickup].trip, solution.positions[ends.delivery].trip
    take_parcel(data, solution, work, parcel)
    update_slack(data, solution, work)
    for trip in trips:
        if trip != NONE:
            reweigh_truck(data, solution, work, trip)


@subkernel
def _choose_candidates(
    data: ProblemArrays, solution: Solution, work: Workspace, parcel: int, everywhere: bool
) -> None:
    """The trips to try for each end: those near it, the ruined, the lightest, and one at random."""
    status, positions, ends = work.status[0], solution.positions, data.parcels[parcel]
    status.stamp += 1
    at_random = solution.order[below(work.rng, solution.totals[0].trips)]
    for stop in range(ends.pickup, ends.delivery + 1):
        delivers = data.stops[stop].kind == DELIVERY
        if positions[stop].trip != NONE:
            _mark(work, positions[stop].trip, delivers)
        elif everywhere or data.stops[stop].crowded:
            for trip in used_trips(solution):
                record = solution.trips[trip]
                is_first, is_last = record.before == NONE, record.after == NONE
                wrong_half = is_first != is_last and is_first == delivers
                _mark(work, NONE if wrong_half and work.params[0].collect_first else trip, delivers)
        else:
            for neighbour in data.neighbours[stop, : work.params[0].neighbours]:
                _mark(work, positions[neighbour].trip, delivers)
            for trip in used_trips(solution):
                _mark(work, trip if work.labels[trip].ruined else NONE, delivers)
            for trip in (positions[data.stops[stop].partner].trip, status.lightest, at_random):
                _mark(work, trip, delivers)


@inlined
def _choose_touched(work: Workspace) -> None:
    status = work.status[0]
    status.stamp += 1
    for trip in work.touched_trips[: status.touched_trips]:
        work.labels[trip].for_pickup = work.labels[trip].for_delivery = status.stamp


@inlined
def _mark(work: Workspace, trip: int, delivers: bool) -> None:
    if trip != NONE and delivers:
        work.labels[trip].for_delivery = work.status[0].stamp
    elif trip != NONE:
        work.labels[trip].for_pickup = work.status[0].stamp


@inlined
def _sort_pending(data: ProblemArrays, work: Workspace) -> None:
    """At random, or the awkward parcels first: the long, the outlying, the big or the hurried."""
    rule, truck = uniform(work.rng), below(work.rng, len(data.trucks))
    depot = data.trucks[truck].start
    by_priority = data.rules[0].priority > 0 and uniform(work.rng) < _BY_PRIORITY
    by_absence = work.params[0].absence_step > 0 and uniform(work.rng) < _BY_ABSENCE
    for i in range(work.status[0].pending):
        ends, ease = data.parcels[work.pending[i]], 0
        source, target = data.stops[ends.pickup].place, data.stops[ends.delivery].place
        if by_absence:
            ease = -int(
                1024 * (1 + work.absences[work.pending[i]]) * (1 + rule * uniform(work.rng))
            )
        elif by_priority:
            ease = -int(1024 * ends.priority * (1 + rule * uniform(work.rng)))
        elif rule < 0.15:
            ease = -ends.ride
        elif rule < 0.3:
            ease = -max(travel(data, truck, depot, source), travel(data, truck, depot, target))
        elif rule < 0.45:
            ease = -size_of(data, work.pending[i])
        elif rule < 0.6:
            ease = latest_start(data, ends.delivery) - earliest_start(data, ends.pickup)
        sort_in(work.pending, work.keys, i, 1024 * ease + below(work.rng, 1024))
