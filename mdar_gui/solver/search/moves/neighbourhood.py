"""Choose a move and make it. Each returns whether the solution is whole again and worth pricing."""

import math

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.moves.breaks import move_break
from mdar_gui.solver.search.moves.exchange import exchange_stretches, swap_trucks
from mdar_gui.solver.search.moves.hub_visits import close_visit, move_meeting, open_visit
from mdar_gui.solver.search.moves.links import take_parcel
from mdar_gui.solver.search.moves.recreate import recreate
from mdar_gui.solver.search.moves.relay import open_relay
from mdar_gui.solver.search.moves.ruin import random_stop, retry_left_out, ruin_near, take_call
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.rng import below, uniform
from mdar_gui.solver.search.state.trips import used_trips
from mdar_gui.solver.search.state.workspace import Workspace

_WAIVED = 0.03  # How often a move may try another truck, whatever that costs.
_WHOLE_CALLS = 0.05
# Where each kind of move on hubs ends in the range from 0 to 1. The rest open a visit.
_MOVE_MEETING, _CLOSE, _RELAY = 0.04, 0.19, 0.38


@subkernel
def random_move(data: ProblemArrays, solution: Solution, work: Workspace) -> bool:
    params, unplanned = work.params[0], solution.totals[0].unplanned
    _begin(solution, work)
    if params.money_weight:
        work.status[0].waives_fixed = uniform(work.rng) < _WAIVED
    left_out, seed = retry_left_out(solution, work), random_stop(data, solution, work)
    if left_out != NONE and below(work.rng, 2):
        ends = data.parcels[left_out]
        seed = ends.delivery if below(work.rng, 2) else ends.pickup
    typical_drive = max(work.status[0].driving / (2 * len(data.parcels)), 1.0)
    tolerance = -typical_drive * math.log(1.0 - uniform(work.rng))
    parcel, strings = data.stops[seed].parcel, 0
    choice = uniform(work.rng) / params.hub_move_share if params.max_handovers else 1.0
    needs_relay = data.parcels[parcel].least_handovers and not solution.journeys[parcel].linked
    if needs_relay and params.max_handovers and below(work.rng, 2):
        choice = _CLOSE
    elif params.keep_visits and choice >= _MOVE_MEETING:
        choice = 1.0
    if params.break_move_share and uniform(work.rng) < params.break_move_share:
        moved, strings = move_break(data, solution, work, seed), below(work.rng, 2)
    elif params.swap_share and uniform(work.rng) < params.swap_share:
        moved, strings = swap_trucks(data, solution, work), below(work.rng, 2)
    elif choice < _MOVE_MEETING:
        moved = move_meeting(data, solution, work)
    elif choice < _CLOSE:
        moved = close_visit(data, solution, work)
    elif choice < _RELAY:
        moved, strings = open_relay(data, solution, work, parcel), below(work.rng, 3)
    elif choice < 1:
        moved = open_visit(data, solution, work, tolerance)
    elif uniform(work.rng) < params.exchange_share:
        moved = exchange_stretches(data, solution, work, 2 * tolerance)
    else:
        moved, strings = True, 1 + below(work.rng, params.most_strings)
        partner = data.stops[seed].partner
        has_call = data.stops[partner].crowded and solution.positions[partner].trip != NONE
        if has_call and uniform(work.rng) < _WHOLE_CALLS:
            take_call(data, solution, work, partner)
    if moved and strings:
        ruin_near(data, solution, work, seed, strings)
    return moved and recreate(data, solution, work, unplanned + params.most_dropped)


@subkernel
def spare_a_handover(data: ProblemArrays, solution: Solution, work: Workspace, parcel: int) -> bool:
    """Plan one parcel anew with fewer hand-overs than it has."""
    params, handovers = work.params[0], solution.journeys[parcel].handovers
    if not handovers:
        return False
    unplanned = solution.totals[0].unplanned
    allowed, params.max_handovers = params.max_handovers, handovers - 1
    _begin(solution, work)
    for stop in (data.parcels[parcel].pickup, data.parcels[parcel].delivery):
        work.labels[solution.positions[stop].trip].ruined = True
    take_parcel(data, solution, work, parcel)
    moved = recreate(data, solution, work, unplanned)
    params.max_handovers = allowed
    return moved


@inlined
def _begin(solution: Solution, work: Workspace) -> None:
    work.status[0].to_spend, work.status[0].waives_fixed = math.inf, False
    for trip in used_trips(solution):
        work.labels[trip].ruined = False
