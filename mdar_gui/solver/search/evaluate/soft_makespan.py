"""The soft makespan, which is what the search minimises.

The makespan is the longest path through the trips, along each truck's day and across hand-overs.
It says nothing of the other paths, so the search minimises

    log(sum over all paths of exp(sharpness * length)) / sharpness

instead. The sum factors into a `forward` weight up to each trip and a `backward` weight after it,
so one pass each way tells what a second more on any trip, or a hand-over between any two, would
cost. A path begins with a truck's shift, or where a window opens.
"""

import math

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.breaks import resting
from mdar_gui.solver.search.evaluate.costs import note_fixed_costs
from mdar_gui.solver.search.evaluate.handovers import duration, slack
from mdar_gui.solver.search.evaluate.windows import shift_start
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.rng import below
from mdar_gui.solver.search.state.trips import first_place, is_idle, last_place, used_trips
from mdar_gui.solver.search.state.workspace import STALE, Workspace

_LARGEST_EXPONENT = 600.0  # exp() overflows a little above 709.


@inlined
def growth(work: Workspace, seconds: float) -> float:
    """How many times heavier a path gets when it is `seconds` longer."""
    exponent = work.status[0].sharpness * seconds
    return math.exp(min(exponent, _LARGEST_EXPONENT)) if exponent else 1.0


@inlined
def across_weight(data: ProblemArrays, work: Workspace) -> float:
    """How much a path counts for each hand-over on it, with the slack that it waits there."""
    weight = float(work.params[0].handover_weight)
    return weight * growth(work, float(slack(data))) if slack(data) else weight


@inlined
def weight_through(work: Workspace, trip: int) -> float:
    """Of all paths through the trip, in seconds of soft makespan."""
    return float(work.weights[trip].forward * work.weights[trip].backward)


@subkernel
def soft_makespan(data: ProblemArrays, solution: Solution, work: Workspace) -> float:
    """Also works out each trip's forward weight, and the solution's totals."""
    params, status = work.params[0], work.status[0]
    _note_totals(data, solution, work)
    if not params.makespan_weight:
        return 0.0
    path_sum, across = 0.0, across_weight(data, work)
    _empty_hubs(solution, work)
    for trip in used_trips(solution):
        record, inflow = solution.trips[trip], 0.0
        if not params.all_wait:
            for i in range(record.loads):
                inflow += work.weights[solution.handovers[trip, i].giver].forward
        elif record.before != NONE:
            inflow = work.hub_weights[first_place(solution, trip)]
        work.weights[trip].inflow = inflow * across
        _weigh_forward(data, solution, work, trip)
        if params.all_wait and record.after != NONE:
            work.hub_weights[last_place(solution, trip)] += work.weights[trip].forward
        if record.after == NONE and not is_idle(solution, trip):
            path_sum += work.weights[trip].forward
    status.path_sum = path_sum
    return float(status.midday + math.log(path_sum) / status.sharpness) if path_sum else 0.0


@subkernel
def weigh_trips(data: ProblemArrays, solution: Solution, work: Workspace) -> None:
    """Work out each trip's two weights, and note the lightest trip."""
    params = work.params[0]
    soft_makespan(data, solution, work)
    for trip in used_trips(solution):
        work.weights[trip].outflow = work.weights[trip].backward = 0.0
    if not params.makespan_weight:
        work.status[0].lightest = solution.order[below(work.rng, solution.totals[0].trips)]
        return
    _empty_hubs(solution, work)
    least, across = math.inf, across_weight(data, work)
    for trip in used_trips(solution)[::-1]:
        record, weights = solution.trips[trip], work.weights[trip]
        if params.all_wait and record.after != NONE:
            weights.outflow = work.hub_weights[last_place(solution, trip)]
        _weigh_backward(solution, work, trip)
        passed = weights.backward * weights.factor * across
        if not params.all_wait:
            for i in range(record.loads):
                work.weights[solution.handovers[trip, i].giver].outflow += passed
        elif record.before != NONE:
            work.hub_weights[first_place(solution, trip)] += passed
        if weight_through(work, trip) < least:
            least, work.status[0].lightest = weight_through(work, trip), trip


@subkernel
def reweigh_truck(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    """Update the trips of this trip's truck after a change, taking the others as they were."""
    if not work.params[0].makespan_weight:
        return
    trip = last = solution.trips[trip].truck
    while trip != NONE:
        _weigh_forward(data, solution, work, trip)
        last, trip = trip, solution.trips[trip].after
    while last != NONE:
        _weigh_backward(solution, work, last)
        last = solution.trips[last].before


@inlined
def reweigh_journey(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> None:
    """Update the trucks that carry a parcel which was just inserted."""
    journey, params = solution.journeys[parcel], work.params[0]
    if not params.makespan_weight:
        return
    weight = 0.0 if params.all_wait else across_weight(data, work)  # The hubs hold these paths.
    reweigh_truck(data, solution, work, solution.positions[data.parcels[parcel].pickup].trip)
    for i in range(journey.handovers):
        giver, taker = work.weights[journey.givers[i]], work.weights[journey.takers[i]]
        taker.inflow += giver.forward * weight
        reweigh_truck(data, solution, work, int(journey.takers[i]))
        passed = taker.backward * taker.factor * weight
        giver.outflow += passed
        giver.backward += passed


@inlined
def _note_totals(data: ProblemArrays, solution: Solution, work: Workspace) -> None:
    driving = handovers = 0
    for trip in used_trips(solution):
        if not is_idle(solution, trip):
            driving += solution.trips[trip].driving
            handovers += solution.trips[trip].loads
    work.status[0].driving, work.status[0].handovers = driving, handovers
    if work.params[0].money_weight:
        note_fixed_costs(data, solution, work)


@inlined
def _empty_hubs(solution: Solution, work: Workspace) -> None:
    if work.params[0].all_wait:
        for trip in used_trips(solution):
            work.hub_weights[last_place(solution, trip)] = 0.0


@inlined
def _weigh_forward(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    record, weights, times = solution.trips[trip], work.weights[trip], work.times[trip]
    midday = work.status[0].midday  # Weights are 1 here, which keeps them in range all day.
    if record.before == NONE:
        own = growth(work, shift_start(data, record.truck) - midday)
    else:
        own = work.weights[record.before].forward
    seconds, weights.pause = duration(data, solution, trip), 1.0
    is_timed, rests = record.windowed and times.timed_from != STALE, solution.rests[record.truck]
    if is_timed and len(rests):
        seconds += resting(rests, times.start, times.end)
        if record.before != NONE:
            pause = resting(rests, work.times[record.before].end, times.start)
            weights.pause = growth(work, float(pause)) if pause else 1.0
    weights.factor = growth(work, float(seconds))
    weights.forward = (own * weights.pause + weights.inflow) * weights.factor
    if is_timed and times.release != NONE:
        weights.forward += growth(work, times.release - midday)


@inlined
def _weigh_backward(solution: Solution, work: Workspace, trip: int) -> None:
    after, status = solution.trips[trip].after, work.status[0]
    if after == NONE:
        own = work.params[0].makespan_weight / (status.sharpness * status.reference)
    else:
        own = work.weights[after].backward * work.weights[after].factor * work.weights[after].pause
    work.weights[trip].backward = own + work.weights[trip].outflow
