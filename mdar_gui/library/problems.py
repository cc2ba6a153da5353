"""`solve_problem`: the solver alone, for those who bring their own travel times."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.files.vroom.problem_json import parse_problem, read_problem
from mdar_gui.library.arguments import FilePath, HandoverPlaces, MethodName, solve_options
from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.planning.rules import Rules
from mdar_gui.solver.solve import solve


def solve_problem(
    problem: FilePath | Mapping[str, Any],
    *,
    handovers: HandoverPlaces | None = None,
    method: MethodName = "auto",
    seconds: float = 10,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    monitor: Monitor | None = None,
) -> dict[str, Any]:
    """The content of `plan.json` for a `problem.json` file or its content.

    NumPy arrays may stand for lists. The options are those of `Day.plan`.
    """
    options = solve_options(method, seconds, iterations, seed, threads)
    rules = Rules(handovers=handovers)
    if isinstance(problem, Mapping):
        read = parse_problem(json.dumps(dict(problem), default=_plain).encode())
    else:
        read = read_problem(Path(problem))
    return plan_to_json(solve(rules.on_problem(read), options, monitor=monitor))


def _plain(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise InputError(f"The problem holds a {type(value).__name__}, which JSON cannot.")
    return value.tolist()
