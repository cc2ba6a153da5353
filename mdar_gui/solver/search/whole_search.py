"""The whole search: with hand-overs, and first without wherever that may be as good."""

from collections.abc import Sequence
from dataclasses import replace

from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective, earns_handovers
from mdar_gui.model.plan import Routes
from mdar_gui.model.problem import Problem
from mdar_gui.solver.common.best_plan import BestPlan
from mdar_gui.solver.common.budget import Budget
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.search.cheapest_search import CheapestSearch
from mdar_gui.solver.search.cost_annealer import may_be_full
from mdar_gui.solver.search.multi_start import MultiStart
from mdar_gui.solver.search.packing import pack, without_handovers
from mdar_gui.solver.search.runner import Runner, ranked
from mdar_gui.solver.search.starts import is_a_meeting, start_from_routes
from mdar_gui.solver.search.state.arrays import ProblemArrays

_STEPS_TO_FINISH = 20_000  # Per parcel. A small day ends here, however much time is left.
_DIRECT_SHARE, _HANDOVER_SHARE = 0.15, 0.8  # Of what is left. The last part goes to either.
_STRIPPED_FROM, _STRIPPED_SHARE = 0.65, 0.5
_STILL_TO_GAIN = 0.03  # By how much more time may better the direct plan.


class WholeSearch:
    """Making one offers a first plan to `best`; `run` improves on it."""

    def __init__(self, best: BestPlan, options: SolveOptions, monitor: Monitor) -> None:
        self._best, self._options, self._monitor = best, options, monitor
        self._data = pack(best.problem, monitor)
        self._search = self._search_for(best.problem, self._data)

    def run(self, budget: Budget, earlier: Routes | None, others: Sequence[Routes]) -> None:
        """`earlier` is a plan to go on from; `others` are further plans worth a try."""
        best, problem = self._best, self._best.problem
        budget.limit_iterations(_STEPS_TO_FINISH * len(problem.parcels))
        wants_cheapest = problem.objective is Objective.COST
        is_full = not best.delivers_all(best.leading) and may_be_full(self._data)
        is_compared = problem.least_gain or wants_cheapest or is_full
        if not (problem.handover.possible and is_compared):
            self._search.run(budget, earlier, others)
            return
        stricter = replace(problem, handover=replace(problem.handover, max_per_parcel=0))
        data = without_handovers(self._data)
        direct = self._search_for(stricter, data)
        with budget.limited_to(_DIRECT_SHARE):
            direct.run(budget, earlier, [])
        best.note_direct_search()
        if wants_cheapest or not best.is_within(problem.least_gain - 1, best.direct):
            with budget.limited_to(_HANDOVER_SHARE):
                self._search.run(budget, earlier, others, direct.leader)
        if self._handovers_lead():
            self._search.go_on(budget)
            return
        # A few hand-overs must not get the credit for the longer search that their plan has had.
        leader = self._search.leader
        routes = leader.outcome.routes(self._data) if leader else None
        if routes and direct.leader and not is_a_meeting(routes):
            stripped = start_from_routes(stricter, data, routes, _STRIPPED_FROM)
            found = direct.anneal(stripped, budget.take(_STRIPPED_SHARE))
            direct.leader = ranked([direct.leader, *found])[0]
        direct.go_on(budget)

    def _search_for(self, problem: Problem, data: ProblemArrays) -> MultiStart | CheapestSearch:
        runner = Runner(problem, data, self._best, self._options, self._monitor)
        return (CheapestSearch if problem.objective is Objective.COST else MultiStart)(runner)

    def _handovers_lead(self) -> bool:
        """Whether the rest of the time is better spent with them."""
        plan, direct, least = self._best.leading, self._best.direct, self._best.problem.least_gain
        if plan is None or direct is None or self._search.leader is None:
            return direct is None
        bettered = direct.rank._replace(goal=round(direct.rank.goal * (1 - _STILL_TO_GAIN)))
        return not least or earns_handovers(plan.rank, bettered, least)
