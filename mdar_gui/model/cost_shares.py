"""A plan's cost by truck and by parcel, in whole numbers that add up to it."""

from collections import Counter
from itertools import accumulate, pairwise

from mdar_gui.model.plan import Action, Plan


def truck_costs(plan: Plan) -> dict[str, int]:
    """By name. The running total is what is rounded, so no unit is lost."""
    exact = (route.driving if route.cost is None else route.cost for route in plan.routes)
    totals = [0, *map(round, accumulate(exact))][:-1]
    steps = pairwise([*totals, plan.cost])
    return {route.truck: b - a for route, (a, b) in zip(plan.routes, steps, strict=True)}


def parcel_costs(plan: Plan) -> dict[str, int]:
    """Each truck's cost, split evenly among the parcels that it carries."""
    shares: Counter[str] = Counter()
    for route, cost in zip(plan.routes, truck_costs(plan).values(), strict=True):
        carried = dict.fromkeys(stop.parcel for stop in route.stops if stop.parcel is not None)
        each, rest = divmod(cost, len(carried))
        shares.update({parcel: each + (at < rest) for at, parcel in enumerate(carried)})
    return dict(shares)


def delivered_count(plan: Plan) -> int:
    return sum(stop.action is Action.DELIVERY for route in plan.routes for stop in route.stops)


def cost_per_parcel(plan: Plan) -> float:
    """The mean over those that are delivered, and 0 without any."""
    return plan.cost / max(delivered_count(plan), 1)
