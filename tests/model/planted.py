"""Valid plans with hand-overs for seeded working days, made without the search."""

import random
from contextlib import suppress
from functools import cache

from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Action, Step
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.greedy_insertion import insert_all
from tests.solver.random_days import working_day


@cache
def planted(seed, rules=None):
    """A problem with just the parcels that its routes deliver, the routes, and their plan."""
    day = working_day(seed, rules=rules, most_parcels=10, most_trucks=4)
    routes = insert_all(day, Monitor())
    served = sorted({step.parcel for steps in routes for step in steps})
    problem = day.with_parcels(served)
    routes = [[s._replace(parcel=served.index(s.parcel)) for s in steps] for steps in routes]
    plan, chance = make_plan(problem, routes, method=""), random.Random(seed)
    for _ in range(12 if served and problem.handover.possible else 0):
        relayed = _with_a_handover(problem, routes, chance)
        with suppress(InvalidPlanError):
            plan, routes = make_plan(problem, relayed, method=""), relayed
    return problem, routes, plan


def _with_a_handover(problem, routes, chance):
    parcel, hub = chance.randrange(len(problem.parcels)), int(chance.choice(problem.hubs))
    delivery = Step(Action.DELIVERY, parcel, problem.parcels[parcel].delivery.place)
    unload, load = Step(Action.UNLOAD, parcel, hub), Step(Action.LOAD, parcel, hub)
    routes = [[unload if step == delivery else step for step in steps] for steps in routes]
    taker = chance.choice(routes)
    at = chance.randint(0, len(taker))
    taker.insert(chance.randint(at, len(taker)), delivery)
    taker.insert(at, load)
    return routes
