"""Keep the best plan of all that the methods offer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import BreakTimes, LeftOut, Plan, Routes
from mdar_gui.model.problem import Problem
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.common.reasons import Reasons


class BestPlan:
    """Checks each offer, and tells `on_plan` of each that is the best so far.

    `problem` holds the parcels that may be possible, and `impossible` accounts for the others.
    """

    def __init__(
        self,
        problem: Problem,
        impossible: Sequence[LeftOut],
        on_plan: Callable[[Plan], None] | None,
    ) -> None:
        self.problem = problem
        self.plan: Plan | None = None
        self.on_plan = on_plan
        self._bounds: Mapping[str, Seconds] = {}  # For delivering all of the problem's parcels.
        self._impossible = impossible
        self._why_unplanned = cache(Reasons(problem).why_unplanned)

    @property
    def delivers_all(self) -> bool:
        return self.plan is not None and len(self.plan.left_out) == len(self._impossible)

    @property
    def meets_bound(self) -> bool:
        """Whether no plan can deliver more or end sooner."""
        plan = self.plan
        return plan is not None and self.delivers_all and plan.makespan <= plan.lower_bound

    def offer(self, routes: Routes, method: str, break_times: BreakTimes | None = None) -> None:
        """Raises `InvalidPlanError` if the routes break a rule."""
        planned = {step.parcel for steps in routes for step in steps}
        unplanned = (p for p in range(len(self.problem.parcels)) if p not in planned)
        left_out = [*self._impossible, *map(self._why_unplanned, unplanned)]
        plan = make_plan(
            self.problem, routes, method=method, left_out=left_out, break_times=break_times
        )
        if self.plan is None or plan.rank < self.plan.rank:
            self._keep(plan)

    def note_bounds(self, bounds: Mapping[str, Seconds]) -> None:
        self._bounds = bounds
        if self.plan:
            self._keep(self.plan)

    def _keep(self, plan: Plan) -> None:
        self.plan = plan
        if self.delivers_all:
            self.plan = replace(plan, bounds=self._bounds)
        if self.on_plan:
            self.on_plan(self.plan)
