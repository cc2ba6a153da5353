"""The whole search: with hand-overs, and also without if they have to earn their keep."""

from collections.abc import Sequence
from dataclasses import replace

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import earns_handovers
from mdar_gui.model.plan import Routes
from mdar_gui.solver.common.best_plan import BestPlan
from mdar_gui.solver.common.budget import Budget
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.search.multi_start import MultiStart
from mdar_gui.solver.search.packing import pack, without_handovers

_STEPS_TO_FINISH = 20_000  # Per parcel. A small day ends here, however much time is left.
_DIRECT_SHARE, _HANDOVER_SHARE = 0.15, 0.8  # Of what is left. The last part goes to either.
_STILL_TO_GAIN = 0.03  # By how much more time may shorten the direct plan.


class WholeSearch:
    """Making one offers a first plan to `best`; `run` improves on it."""

    def __init__(self, best: BestPlan, options: SolveOptions, monitor: Monitor) -> None:
        self._best, self._options, self._monitor = best, options, monitor
        self._data = pack(best.problem, monitor)
        self._search = MultiStart(best.problem, self._data, best, options, monitor)

    def run(self, budget: Budget, earlier: Routes | None, others: Sequence[Routes]) -> None:
        """`earlier` is a plan to go on from; `others` are further plans worth a try."""
        best, handover = self._best, self._best.problem.handover
        budget.limit_iterations(_STEPS_TO_FINISH * len(best.problem.parcels))
        if not (handover.possible and handover.least_gain):
            self._search.run(budget, earlier, others)
            return
        problem = replace(best.problem, handover=replace(handover, max_per_parcel=0))
        data = without_handovers(self._data)
        direct = MultiStart(problem, data, best, self._options, self._monitor)
        with budget.limited_to(_DIRECT_SHARE):
            direct.run(budget, earlier, [])
        best.note_direct_search()
        if not best.is_within(handover.least_gain - 1, best.direct):
            with budget.limited_to(_HANDOVER_SHARE):
                self._search.run(budget, earlier, others)
        (self._search if self._handovers_surely_pay() else direct).go_on(budget)

    def _handovers_surely_pay(self) -> bool:
        plan, direct = self._best.plan, self._best.direct
        if plan is None or direct is None or not plan.handovers:
            return direct is None
        shortened = direct.rank._replace(makespan=round(direct.makespan * (1 - _STILL_TO_GAIN)))
        return earns_handovers(plan.rank, shortened, self._best.problem.handover.least_gain)
