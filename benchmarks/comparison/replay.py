"""Check a plan twice: by the product's own timing, and by the checker in `../shared/tools`."""

import importlib.util
import json

from benchmarks.comparison.days import problem_file
from benchmarks.shared import SHARED
from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.files.vroom.problem_json import problem_lines
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.plan import Plan
from mdar_gui.model.problem import Problem
from mdar_gui.model.timing import make_plan, routes_of


class Replay:
    """The outside checker reads a shared day from its own file, not through the product."""

    def __init__(self, day: str, problem: Problem) -> None:
        spec = importlib.util.spec_from_file_location("checker", SHARED / "tools" / "check_plan.py")
        assert spec and spec.loader
        self._checker = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(self._checker)
        self._problem, path = problem, problem_file(day)
        self._document = (
            self._checker.load(path) if path else json.loads(b"".join(problem_lines(problem)))
        )
        if not problem.handover.possible:
            self._document["handover"] = {"points": []}

    def fault(self, plan: Plan) -> str | None:
        problem = self._problem
        try:
            again = make_plan(problem, routes_of(problem, plan), method="", left_out=plan.left_out)
            figures = self._checker.check(self._document, plan_to_json(plan))
        except (InvalidPlanError, self._checker.Fault) as fault:
            return str(fault)
        outside = tuple(figures[key] for key in ("unassigned", "makespan", "driving", "handovers"))
        if not plan.rank == again.rank == outside:
            return f"claims {plan.rank}, but replays as {again.rank} and {outside}"
        return None
