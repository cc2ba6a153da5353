"""Plan the day in the background, showing each better plan as it is found."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.workers import BackgroundTask
from mdar_gui.ui.shell.day_page import DayPage
from mdar_gui.ui.state.context import Commands, Context

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner


class Planning(Commands):
    def __init__(self, context: Context, day_page: DayPage) -> None:
        super().__init__(context)
        self._sidebar, self._tabs = day_page.sidebar, day_page.tabs
        self._searching = False
        self.actions.handle(
            plan=partial(self._plan, afresh=True),
            plan_again=partial(self._plan, afresh=False),
            stop=self._stop,
        )
        self.jobs.busy_changed.connect(self._notice_the_end)

    def _plan(self, *, afresh: bool) -> None:
        scenario, start = self.session.scenario, None if afresh else self.session.day
        options = SolveOptions(seconds=self.preferences.planning_seconds)

        def work(planner: Planner, task: BackgroundTask) -> PlannedDay:
            show = partial(task.post_latest, self._preview)
            return planner.plan(scenario, options, monitor=task, on_plan=show, start=start)

        self.actions["select"].trigger()
        self.notices.hide()
        self._tabs.timeline.player.stop()
        self._sidebar.begin_search()
        self.jobs.start(
            self,
            work,
            on_result=self._take,
            on_error=self._refuse,
            on_progress=self._sidebar.progress.report,
        )
        self._searching = True

    def _refuse(self, reason: str) -> None:
        """A depot that the reason names is selected, so that it can be found."""
        depots = (depot.name for depot in self.session.scenario.depots)
        if named := frozenset(name for name in depots if f'"{name}"' in reason):
            self.session.select(Selection(depots=named))
        self.notices.refuse(reason)

    def _stop(self) -> None:
        self._sidebar.progress.report("Stopping")
        self.jobs.stop()

    def _preview(self, day: PlannedDay) -> None:
        self._sidebar.curve.add(day)
        self.session.preview(day)

    def _notice_the_end(self) -> None:
        """However the search ended. A result, if it has one, follows."""
        if self._searching and not self.jobs.busy:
            self._searching = False
            self.session.preview(None)
            self._sidebar.end_search(None)

    def _take(self, day: PlannedDay) -> None:
        old = self.session.day
        if old and old.scenario == day.scenario and old.plan.rank < day.plan.rank:
            self.notices.tell("This search found nothing better, so the plan stays as it was.")
            return
        self.session.set_plan("Plan", day)
        self._sidebar.end_search(day)
        if old is None:
            self._tabs.offer_tab(
                self._tabs.timeline_tab if day.plan.routes else self._tabs.left_out
            )
