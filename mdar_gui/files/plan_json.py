"""plan.json: a plan for scripts, in whole seconds and places of the problem's matrix."""

import json
from typing import Any

from mdar_gui.model.cost_shares import cost_per_parcel, truck_costs
from mdar_gui.model.plan import Plan, Stop
from mdar_gui.model.scenario import CENTS, Scenario


def plan_to_json(plan: Plan, scenario: Scenario | None = None) -> dict[str, Any]:
    """The plan as plain lists and dicts. Its costs are money only if `scenario` has rates."""
    costs = truck_costs(plan)
    return {
        "makespan": int(plan.makespan),
        "lower_bound": int(plan.lower_bound),
        "method": str(plan.method),
        "objective": plan.objective.value,
        "day_start": int(plan.day_start),
        "driving": int(plan.driving),
        "cost": plan.cost,
        "cost_per_parcel": round(cost_per_parcel(plan), 2),
        **_money(scenario),
        "priority": plan.priority,
        "handovers": plan.handovers,
        **_without_handovers(plan),
        "bounds": {name: int(seconds) for name, seconds in plan.bounds.items()},
        "routes": [
            {
                "truck": route.truck,
                "driving": int(route.driving),
                "cost": costs[route.truck],
                "stops": [_stop(stop) for stop in route.stops],
            }
            for route in plan.routes
        ],
        "unassigned": [
            {"parcel": item.parcel, "reason": item.reason.value, "message": item.message}
            for item in plan.left_out
        ],
    }


def _money(scenario: Scenario | None) -> dict[str, Any]:
    """Costs stay in the problem's whole numbers, so that the plan can be checked against it."""
    if scenario is None or not scenario.has_rates:
        return {}
    return {"currency": scenario.settings.currency, "cost_scale": CENTS}


def _without_handovers(plan: Plan) -> dict[str, Any]:
    """The figures of the best plan that was found without any, and what they saved."""
    if plan.direct is None:
        return {}
    figures = {
        "makespan": plan.direct.makespan,
        "cost": plan.direct.cost,
        "priority": -plan.direct.lost_priority,
        "left_out": plan.direct.left_out,
    }
    found = {"without_handovers": {name: int(figure) for name, figure in figures.items()}}
    if plan.direct.unserved == plan.rank.unserved:  # Or the two would not compare.
        found["handovers_saved"] = {
            "makespan": int(plan.direct.makespan - plan.makespan),
            "cost": int(plan.direct.cost - plan.cost),
        }
    return found


def _stop(stop: Stop) -> dict[str, Any]:
    fields = {
        "action": stop.action.value,
        "parcel": stop.parcel,
        "break": stop.break_id,
        "place": None if stop.on_road else int(stop.place),
        "arrive": int(stop.arrive),
        "start": int(stop.start),
        "depart": int(stop.depart),
        "other_truck": stop.partner,
    }
    return {key: value for key, value in fields.items() if value is not None}


def plan_bytes(plan: Plan, scenario: Scenario | None = None) -> bytes:
    """The text of plan.json. It is ASCII, so that scripts read it rightly in any locale."""
    return (json.dumps(plan_to_json(plan, scenario), indent=1) + "\n").encode()
