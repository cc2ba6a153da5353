"""VROOM on a working day, for a short makespan.

With windows, a single run on shorter shifts fails too often. So routes that leave parcels out are
kept, and `vroom_search` works on them.
"""

from benchmarks.peers.incumbent import Incumbent
from benchmarks.peers.vroom_search import Search
from mdar_gui.model.clock import Seconds
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import serve

# A cut is a share of the way from the best makespan down to what the last window allows.
_COLD_CUT, _FIRST_CUT, _LEAST_CUT = 0.7, 0.4, 0.02
_WIDEST_CUT = 0.4  # Of the makespan, where the windows allow far less.
_TOO_FULL = 0.15  # If insertion leaves out this share, the first run has the whole shifts.


def improve(best: Incumbent) -> None:
    search, floor = Search(best), _last_window(best.problem)

    def aim(cut: float) -> Seconds:
        makespan = best.plan.makespan
        return makespan - max(1, int(cut * min(makespan - floor, _WIDEST_CUT * makespan)))

    if len(best.plan.left_out) > _TOO_FULL * len(best.problem.parcels):
        routes = search.cold(None)
    else:
        routes = search.loosen(aim(_COLD_CUT))
    routes = search.fill(routes)
    cut = _FIRST_CUT
    while best.seconds_left > 0:
        routes = search.reach(routes, makespan := aim(cut))
        if best.plan.makespan > makespan:
            cut = cut / 2 if cut > _LEAST_CUT else _FIRST_CUT


def _last_window(problem: Problem) -> Seconds:
    """About the shortest makespan that the windows allow."""
    depots = [truck.end for truck in problem.trucks]
    homes = []
    for parcel in problem.parcels:
        pickup, delivery = parcel.pickup, parcel.delivery
        collected = serve(pickup, problem.day_start).depart
        arrive = collected + problem.durations.item(pickup.place, delivery.place)
        way_home = int(problem.durations[delivery.place, depots].min())
        homes.append(serve(delivery, arrive).depart + way_home)
    return max([problem.day_start, *homes]) - problem.day_start
