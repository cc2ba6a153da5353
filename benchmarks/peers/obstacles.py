"""The rules that keep a peer from a day. No rule is ever dropped to let one run."""

from benchmarks.peers.transit import ends_of
from mdar_gui.model.objective import Objective
from mdar_gui.model.problem import Problem


def obstacle(peer: str, problem: Problem) -> str | None:
    """What keeps the peer from this day, as the end of "It is not run where ..."."""
    if peer == "pyvrp" and problem.has_breaks:
        return "trucks have breaks, which it cannot state"
    if peer == "ortools" and problem.objective is Objective.COST:
        return "the objective is cost, which it is not set up for"
    rules = _beyond_all(problem) | (_beyond_pyvrp(problem) if peer == "pyvrp" else {})
    found = [rule for rule, applies in rules.items() if applies]
    return f"the day has {' and '.join(found)}, which it is not set up for" if found else None


def has_working_rules(problem: Problem) -> bool:
    """Whether the day has more than loads, shifts and one window at a stop."""
    has_setups = any(end.setup for end in ends_of(problem))
    return problem.has_breaks or has_setups or any(_beyond_pyvrp(problem).values())


def _beyond_all(problem: Problem) -> dict[str, bool]:
    ends = ends_of(problem)
    setups = {(end.place, end.setup) for end in ends}
    return {
        "jobs": any(parcel.job for parcel in problem.parcels),
        "pins": any(parcel.pinned is not None for parcel in problem.parcels),
        "limits and zones": problem.has_limits,
        "open routes": problem.has_open_ends,
        "times by type": any(end.by_type for end in ends),
        "unequal set-ups at one place": len(setups) > len(dict(setups)),
        "breaks with a load limit or without exactly one window": any(
            rest.max_load or len(rest.windows) != 1
            for truck in problem.trucks
            for rest in truck.breaks
        ),
        "several breaks": any(len(truck.breaks) > 1 for truck in problem.trucks),
    }


def _beyond_pyvrp(problem: Problem) -> dict[str, bool]:
    return {
        "several windows at a stop": any(len(end.windows) > 1 for end in ends_of(problem)),
        "skills": not problem.qualified.all(),
        "priorities": any(parcel.priority for parcel in problem.parcels),
        "unequal speeds": len({(truck.profile, truck.speed) for truck in problem.trucks}) > 1,
    }
