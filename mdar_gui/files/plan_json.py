"""plan.json: a plan for scripts, in whole seconds and places of the problem's matrix."""

import json
from typing import Any

from mdar_gui.model.plan import Plan, Stop


def plan_to_json(plan: Plan) -> dict[str, Any]:
    """The plan as plain lists and dicts."""
    return {
        "makespan": int(plan.makespan),
        "lower_bound": int(plan.lower_bound),
        "method": str(plan.method),
        "day_start": int(plan.day_start),
        "driving": int(plan.driving),
        "cost": plan.cost,
        "priority": plan.priority,
        "handovers": plan.handovers,
        **_without_handovers(plan),
        "bounds": {name: int(seconds) for name, seconds in plan.bounds.items()},
        "routes": [
            {
                "truck": route.truck,
                "driving": int(route.driving),
                "stops": [_stop(stop) for stop in route.stops],
            }
            for route in plan.routes
        ],
        "unassigned": [
            {"parcel": item.parcel, "reason": item.reason.value, "message": item.message}
            for item in plan.left_out
        ],
    }


def _without_handovers(plan: Plan) -> dict[str, Any]:
    """The figures of the best plan that was found without any, which show what they gained."""
    if plan.direct is None:
        return {}
    figures = {
        "makespan": plan.direct.makespan,
        "cost": plan.direct.cost,
        "priority": -plan.direct.lost_priority,
        "left_out": plan.direct.left_out,
    }
    return {"without_handovers": {name: int(figure) for name, figure in figures.items()}}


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


def plan_bytes(plan: Plan) -> bytes:
    """The text of plan.json. It is ASCII, so that scripts read it rightly in any locale."""
    return (json.dumps(plan_to_json(plan), indent=1) + "\n").encode()
