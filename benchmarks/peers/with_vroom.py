"""VROOM minimises driving, so the shifts are cut from outside until parcels no longer fit.

Most runs go on from the last one, with the routes trimmed to the shorter shifts. When that stalls,
a run starts from VROOM's own heuristics. `vroom_working_day` steers days with more rules, and
`vroom_cheapest` those whose objective is cost.
"""

import time
from random import Random

from benchmarks.peers import vroom_cheapest, vroom_working_day
from benchmarks.peers.incumbent import Incumbent
from benchmarks.peers.obstacles import has_working_rules
from benchmarks.peers.vroom_model import VroomModel
from benchmarks.peers.vroom_starts import parcels_near, trimmed
from mdar_gui.model.clock import Seconds
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import Routes

_FIRST_CUT, _LEAST_CUT = 0.12, 0.004  # Of the best makespan.
_RUN_SHARE = 0.15  # Of the time, at most, for one run.
_WARM_LEVEL, _COLD_LEVEL = 5, 0  # A warm run is one search, whatever its exploration level.


def improve(best: Incumbent) -> None:
    if best.problem.objective is Objective.COST:
        vroom_cheapest.improve(best)
        return
    if has_working_rules(best.problem):
        vroom_working_day.improve(best)
        return
    model, chance = VroomModel(best), Random(best.seed)
    cut, cold, cold_seconds = _FIRST_CUT, False, 0.0
    while best.seconds_left > 0:
        makespan = best.aim(cut)
        start = None if cold else _shaken(best, makespan, chance)
        began, level = time.monotonic(), _COLD_LEVEL if cold else _WARM_LEVEL
        routes = model.solve(makespan, start, level, _RUN_SHARE * best.seconds)
        if cold:
            cold_seconds = time.monotonic() - began
        cold = False
        if not best.offer(routes):
            cut /= 2
            if cut < _LEAST_CUT:
                cut = chance.uniform(0.01, 0.05)
                cold = best.seconds_left > 2 * cold_seconds


def _shaken(best: Incumbent, makespan: Seconds | None, chance: Random) -> Routes:
    """The best routes less the parcels near a random stop, and less those that no longer fit."""
    near = parcels_near(best.problem, chance.choice(best.problem.parcels).delivery.place)
    return trimmed(best, best.routes, set(near[: chance.randint(3, 25)]), makespan)
