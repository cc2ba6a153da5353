"""Finish time against fleet size."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mdar_gui.model.clock import duration_text
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan
from mdar_gui.model.scenario import Scenario
from mdar_gui.presentation.wording import count_text
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.ui.common.line_chart import LineChart
from mdar_gui.ui.state.context import Context
from mdar_gui.ui.what_if.question import FIGURES, Answer, Question, figures

if TYPE_CHECKING:
    from mdar_gui.planning.planner import Planner


class FleetPanel(Question):
    ACTION, TITLE, TAKE = "fleet", "How many trucks do you need?", "Use this fleet"
    START = "Try smaller and larger fleets"
    ADVICE = "Plans the day with fewer trucks and with more, and plots when the last one is home."
    HEADINGS = ("Fleet", *FIGURES)
    SEARCHES = 7

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._plotted: list[int] = []  # The row of each point.
        self.chart = LineChart(
            "Finish time by number of trucks",
            "Fleets that deliver the most parcels are plotted here",
            x_title="Trucks",
            y_title="All back by",
            x_whole=True,
        )
        self.chart.point_clicked.connect(lambda at: self.table.selectRow(self._plotted[at]))
        self.body.insertWidget(0, self.chart, 4)
        self.body.setStretch(1, 5)

    @staticmethod
    def work_out(
        planner: Planner, scenario: Scenario, options: SolveOptions, monitor: Monitor
    ) -> Iterator[Answer]:
        from mdar_gui.planning.what_if import fleet_sizes

        for day in fleet_sizes(planner, scenario, options, monitor=monitor):
            trucks = len(day.scenario.working_trucks)
            today = " (today)" * (trucks == len(scenario.working_trucks))
            yield Answer([count_text(trucks, "truck") + today, *figures(day.plan)], day)

    def conclusion(self) -> str:
        assert self.scenario
        plans, today = self._plans(), len(self.scenario.working_trucks)
        neighbours = (
            [size for size in plans if size < today][-1:],
            [s for s in plans if s > today][:1],
        )
        sizes = [size for side in neighbours for size in side]
        return " ".join(
            f"With {count_text(size, 'truck')}: {_difference(plans[today], plans[size])}."
            for size in sizes
        )

    def first_choice(self) -> int:
        assert self.scenario
        return list(self._plans()).index(len(self.scenario.working_trucks))

    def refresh(self) -> None:
        super().refresh()
        # A fleet that leaves parcels out is home early for the wrong reason.
        plans = list(self._plans().items())
        fewest = min((len(plan.left_out) for _, plan in plans), default=0)
        self._plotted = [at for at, (_, plan) in enumerate(plans) if len(plan.left_out) == fewest]
        self.chart.set_series((plans[at][0], plans[at][1].finish) for at in self._plotted)
        row = self.table.chosen_row
        self.chart.set_current(self._plotted.index(row) if row in self._plotted else None)

    def _plans(self) -> dict[int, Plan]:
        return {len(a.day.scenario.working_trucks): a.day.plan for a in self.answers if a.day}


def _difference(today: Plan, other: Plan) -> str:
    if more := len(today.left_out) - len(other.left_out):
        return f"{count_text(abs(more), 'parcel')} {'more' if more > 0 else 'fewer'} delivered"
    later = other.finish - today.finish
    if abs(later) < 60:
        return "home at the same time"
    return f"home {duration_text(abs(later))} {'later' if later > 0 else 'earlier'}"
