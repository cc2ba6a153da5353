"""Check a plan by the product's timing, by `tests/replay.py` and by `../shared/tools`."""

import importlib.util
import json

from benchmarks.comparison.days import problem_file
from benchmarks.comparison.results import Point
from benchmarks.shared import SHARED
from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.files.vroom.problem_json import problem_lines
from mdar_gui.model.errors import InvalidPlanError
from mdar_gui.model.plan import Plan
from mdar_gui.model.problem import Problem
from mdar_gui.model.timing import break_times_of, make_plan, routes_of
from tests.replay import BrokenRule, replay


class ReplayError(Exception):
    """The plan breaks a rule, or is not what it claims."""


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

    def point(self, plan: Plan, seconds: float) -> Point:
        """The figures that the outside checker finds. Raises `ReplayError` if any check fails."""
        problem, written = self._problem, plan_to_json(plan)
        try:
            again = make_plan(
                problem,
                routes_of(problem, plan),
                method="",
                left_out=plan.left_out,
                break_times=break_times_of(problem, plan),
            )
            figures = self._checker.check(self._document, written)
            replay(self._document, written)
        except (InvalidPlanError, self._checker.Fault, BrokenRule) as fault:
            raise ReplayError(str(fault)) from fault
        keys = ("unassigned", "makespan", "cost", "handovers", "priority", "trucks", "driving")
        point = Point(seconds, *(figures[key] for key in keys), problem.objective)
        outside = point.rank
        # Costs are summed in floating point, and timing a plan again may find it better breaks.
        agrees = (
            plan.rank == point._replace(cost=plan.cost).rank and abs(plan.cost - point.cost) <= 1
        )
        repeats = again.rank[:3] <= plan.rank[:3] if problem.has_breaks else again.rank == plan.rank
        if not (agrees and repeats):
            raise ReplayError(f"claims {plan.rank}, but replays as {again.rank} and {outside}")
        return point
