"""Keep the best plan of all that the methods offer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from mdar_gui.model.clock import Seconds
from mdar_gui.model.objective import earns_handovers
from mdar_gui.model.plan import BreakTimes, LeftOut, Plan, Routes
from mdar_gui.model.problem import Problem
from mdar_gui.model.timing import make_plan
from mdar_gui.solver.common.reasons import Reasons


class BestPlan:
    """Checks each offer, and tells `on_plan` of each that is the best so far.

    `problem` holds the parcels that may be possible, and `impossible` accounts for the others.
    `plan` is the `leading` one if its hand-overs gain enough over the `direct` one, which has none.
    """

    def __init__(
        self,
        problem: Problem,
        impossible: Sequence[LeftOut],
        on_plan: Callable[[Plan], None] | None,
    ) -> None:
        self.problem = problem
        self.plan: Plan | None = None
        self.leading: Plan | None = None
        self.direct: Plan | None = None
        self.on_plan = on_plan
        self._bounds: Mapping[str, Seconds] = {}  # For delivering all of the problem's parcels.
        self._impossible = impossible
        self._why_unplanned = cache(Reasons(problem).why_unplanned)
        self._has_searched_direct = False

    def delivers_all(self, plan: Plan | None) -> bool:
        return plan is not None and len(plan.left_out) == len(self._impossible)

    def is_within(self, seconds: Seconds, plan: Plan | None) -> bool:
        """Whether it is proven that no plan delivers more, or ends over `seconds` sooner."""
        bound = max(self._bounds.values(), default=0)
        return plan is not None and self.delivers_all(plan) and plan.makespan <= bound + seconds

    def offer(self, routes: Routes, method: str, break_times: BreakTimes | None = None) -> None:
        """Raises `InvalidPlanError` if the routes break a rule."""
        planned = {step.parcel for steps in routes for step in steps}
        unplanned = (p for p in range(len(self.problem.parcels)) if p not in planned)
        left_out = [*self._impossible, *map(self._why_unplanned, unplanned)]
        plan = make_plan(
            self.problem, routes, method=method, left_out=left_out, break_times=break_times
        )
        if self.leading is None or plan.rank < self.leading.rank:
            self.leading = plan
        if not plan.handovers and (self.direct is None or plan.rank < self.direct.rank):
            self.direct = plan
        if plan is self.leading or plan is self.direct:
            self._choose()

    def note_bounds(self, bounds: Mapping[str, Seconds]) -> None:
        self._bounds = bounds
        self._choose()

    def note_direct_search(self) -> None:
        """From now on, the direct plan is good enough to say what hand-overs gain."""
        self._has_searched_direct = True
        self._choose()

    def _choose(self) -> None:
        plan, direct = self.leading, self.direct
        if plan is None:
            return
        if direct and not earns_handovers(plan.rank, direct.rank, self.problem.least_gain):
            plan = direct
        if self.delivers_all(plan):
            plan = replace(plan, bounds=self._bounds)
        if direct and self._has_searched_direct:
            plan = replace(plan, direct=direct.rank)
        is_news, self.plan = plan != self.plan, plan
        if is_news and self.on_plan:
            self.on_plan(plan)
