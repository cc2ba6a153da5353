"""Check the product's plans with the independent replay."""

import json

from mdar_gui.files.plan_json import plan_bytes
from mdar_gui.files.vroom.problem_json import problem_lines
from mdar_gui.model.plan import Plan
from mdar_gui.model.problem import Problem
from tests.replay import Figures, replay


def replayed(problem: Problem, plan: Plan) -> Figures:
    """Parcels left out, makespan, driving and hand-overs, from the files as they are written."""
    return replay(json.loads(b"".join(problem_lines(problem))), json.loads(plan_bytes(plan)))


def figures_of(plan: Plan) -> Figures:
    """The same figures, as the product has them."""
    return Figures(len(plan.left_out), plan.makespan, plan.driving, plan.handovers)
