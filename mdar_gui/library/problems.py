"""`solve_problem`: the solver alone, for a problem in VROOM's format."""

import json
import warnings
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.files.vroom.problem_json import parse_problem_file, read_problem_file
from mdar_gui.files.vroom.reading import ProblemFile, Routing
from mdar_gui.library.arguments import (
    FilePath,
    HandoverPlaces,
    MethodName,
    ObjectiveName,
    solve_options,
)
from mdar_gui.library.roads import Roads, checked_roads
from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.planning.road_problem import RoadProblem
from mdar_gui.planning.rules import Rules
from mdar_gui.solver.solve import solve


def solve_problem(
    problem: FilePath | Mapping[str, Any],
    *,
    roads: Roads | None = None,
    objective: ObjectiveName | None = None,
    finish_by: int | str | None = None,
    handovers: HandoverPlaces | None = None,
    handover_slack: float | None = None,
    handover_gain: float | None = None,
    method: MethodName = "auto",
    seconds: float = 10,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    monitor: Monitor | None = None,
) -> dict[str, Any]:
    """The content of `plan.json` for a `problem.json` file or its content.

    NumPy arrays may stand for lists. `roads` give the travel times of a problem that has
    only coordinates. `finish_by` is in the problem's seconds, or a clock time. The other options
    are those of `Day.with_rules` and `Day.plan`.
    """
    options = solve_options(method, seconds, iterations, seed, threads)
    rules = Rules(
        objective=objective,
        finish_by=finish_by,
        handovers=handovers,
        handover_slack=handover_slack,
        handover_gain=handover_gain,
    )
    if roads is None:
        read, start = _read(problem, None)
        return plan_to_json(solve(rules.on_problem(read), options, monitor=monitor, start=start))
    road_map = checked_roads(roads)._planner.road_map
    laid = RoadProblem(partial(_read, problem), road_map, rules, monitor or Monitor())
    for warning in laid.warnings:
        warnings.warn(warning, stacklevel=2)
    plan = solve(laid.problem, options, monitor=monitor, start=laid.start)
    return plan_to_json(laid.complete(plan))


def _read(problem: FilePath | Mapping[str, Any], routing: Routing | None) -> ProblemFile:
    if isinstance(problem, Mapping):
        return parse_problem_file(json.dumps(dict(problem), default=_plain).encode(), routing)
    return read_problem_file(Path(problem), routing)


def _plain(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise InputError(f"The problem holds a {type(value).__name__}, which JSON cannot.")
    return value.tolist()
