"""Change the plan by hand, and see the new times at once or why it cannot be done."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from mdar_gui.model.clock import clock_text, duration_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.money import money_text
from mdar_gui.presentation.outcome import expense_text, finish_word
from mdar_gui.presentation.wording import count_text
from mdar_gui.ui.dialogs.waiting import attempt
from mdar_gui.ui.shell.day_page import DayPage
from mdar_gui.ui.state.context import Commands, Context

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner


class ByHand(Commands):
    def __init__(self, context: Context, day_page: DayPage) -> None:
        super().__init__(context)
        day_page.sidebar.routes.parcels_moved.connect(self.give)
        day_page.sidebar.routes.stops_moved.connect(self._reorder)
        day_page.tabs.timeline.lanes.parcel_dragged.connect(
            lambda parcel, truck: self.give([parcel], truck)
        )

    def give(self, parcels: Sequence[str], truck: str) -> None:
        def change(planner: Planner, day: PlannedDay, monitor: Monitor) -> PlannedDay:
            from mdar_gui.planning.manual import move_parcels

            return move_parcels(planner, day, parcels, truck, monitor=monitor)

        self._change("Give to another truck", f"{truck} now carries {_named(parcels)}.", change)

    def pin(self, parcels: Sequence[str], truck: str | None) -> None:
        def change(planner: Planner, day: PlannedDay, monitor: Monitor) -> PlannedDay:
            from mdar_gui.planning.manual import pin_parcels

            return pin_parcels(planner, day, parcels, truck, monitor=monitor)

        gesture = "Pin to a truck" if truck else "Unpin"
        done = f"Pinned {_named(parcels)} to {truck}." if truck else f"Unpinned {_named(parcels)}."
        if self.session.day and not self.session.out_of_date and not self.jobs.busy:
            self._change(gesture, done, change)
        else:
            self.session.edit(gesture, self.session.scenario.with_pins(set(parcels), truck))
            self.notices.tell(done)

    def _reorder(self, truck: str, stops: list[int], before: int) -> None:
        def change(planner: Planner, day: PlannedDay, monitor: Monitor) -> PlannedDay:
            from mdar_gui.planning.manual import move_stops

            return move_stops(planner, day, truck, stops, before, monitor=monitor)

        self._change("Move a stop", f"Moved a stop of {truck}.", change)

    def _change(
        self, gesture: str, done: str, change: Callable[[Planner, PlannedDay, Monitor], PlannedDay]
    ) -> None:
        day, planner = self.session.day, self.jobs.planner
        if self.jobs.busy or day is None:
            self.notices.refuse("Wait for the search, or stop it, before changing routes by hand.")
            return
        if self.session.out_of_date:
            self.notices.refuse("The plan is out of date. Update it before changing it by hand.")
            return

        def work(monitor: Monitor) -> PlannedDay:
            return change(planner(), day, monitor)

        if changed := attempt(self.window, "Working out the new times", work, self._refuse):
            self.session.adopt(gesture, changed)
            effect = _effect(day, changed)
            self.notices.tell(f"{done} {effect}", ("Undo", self.session.history.undo))

    def _refuse(self, reason: str) -> None:
        self.notices.refuse(f"That cannot be done. {reason}")


def _named(parcels: Sequence[str]) -> str:
    return parcels[0] if len(parcels) == 1 else count_text(len(parcels), "parcel")


def _effect(before: PlannedDay, after: PlannedDay) -> str:
    later = after.plan.finish - before.plan.finish
    finish = f"{finish_word(after.plan)} by {clock_text(after.plan.finish)}"
    change = f"{duration_text(abs(later))} {'later' if later > 0 else 'earlier'}"
    time = f"All trucks are {finish}, {change}." if later else f"All trucks are still {finish}."
    if not after.scenario.has_rates:
        return f"{time} {expense_text(after)}." if after.plan.objective is Objective.COST else time
    if not (more := after.plan.cost - before.plan.cost):
        return f"{time} The cost is the same."
    money = money_text(abs(more), after.scenario)
    return f"{time} The day costs {money} {'more' if more > 0 else 'less'}."
