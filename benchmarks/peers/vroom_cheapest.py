"""VROOM for the lowest cost.

Left alone it stops at a local optimum, often with a truck too many. So its cold runs are only the
start: `vroom_search` then takes trucks out and polishes the routes in turn, until the time is up.
"""

from benchmarks.peers.incumbent import Incumbent
from benchmarks.peers.vroom_search import Search

_EFFORTS = (1, 2, 4, 6, 12, 20)  # Roughly, how much longer a run takes at each exploration level.
_COLD_SHARE = 0.6  # Of the time left, for the second cold run.
_PATIENCE = 60  # Probes in a row that place no more, after which a truck is given back.
_POLISH_SHARE = 0.04  # Of the time, at least, after each attempt to take a truck out.
_LAST_SHARE = 0.3  # Of the time, kept for polishing the best plan.


def improve(best: Incumbent) -> None:
    search = Search(best)
    _start_cold(best, search)
    search.fill(best.routes)
    routes = best.routes
    while (before := best.seconds_left) > _LAST_SHARE * best.seconds:
        fewer = search.without_a_truck(routes, _PATIENCE)
        if fewer and search.value(fewer) < search.value(routes):
            routes = fewer
            continue
        seconds = max(_POLISH_SHARE * best.seconds, (before - best.seconds_left) / 2)
        routes = min(routes, search.polish(fewer or routes, seconds), key=search.value)
    search.polish(best.routes, best.seconds_left)


def _start_cold(best: Incumbent, search: Search) -> None:
    """The quickest level, and then the highest that its time says will fit."""
    before = best.seconds_left
    search.cold(None, defer=False)
    affordable = _COLD_SHARE * best.seconds_left / (before - best.seconds_left)
    if best.plan.left_out and best.seconds_left > 0:
        search.cold(None)
    elif level := sum(effort <= affordable for effort in _EFFORTS[1:]):
        search.cold(None, level, defer=False)
