"""A plan in a few sentences and figures."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from mdar_gui.model.clock import duration_text
from mdar_gui.model.objective import Objective
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.outcome import cost_figures, gain_text, headline_parts
from mdar_gui.presentation.priorities import left_out_by_priority, left_out_text
from mdar_gui.presentation.wording import count_text, distance_text
from mdar_gui.ui.common.plain_text import label, tooltip
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import STRETCH, button, column, frame, row
from mdar_gui.ui.dialogs.reading import explain_plan, show_warnings

_LEFT_OUT_NAMED = 12


class Summary(QWidget):
    left_out_requested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._day: PlannedDay | None = None
        self._miles = False
        self.result, self.detail = label("", "title", wrap=True), label("", "muted")
        self.gain = label("", "muted", wrap=True)
        self._why = button("Why?", self.explain, role="link")
        self._why.setAccessibleName("How good is this plan?")
        self._why.setToolTip("How good is this plan?")
        self.left_out = button("", self.left_out_requested.emit, role="link")
        self._warnings = button("", self._show_warnings, role="link")
        for link in self.left_out, self._warnings:
            link.setIcon(icon("alert", "warning"))
        self.figures = {
            name: label("", "figure") for name in ("parcels", "hand-overs", "driving", "distance")
        }
        self.costs = {name: label("", "figure") for name in ("in all", "per truck", "per parcel")}
        self._cost_tiles = frame(_tiles(self.costs))
        tiles = column(_tiles(self.figures), self._cost_tiles, spacing=4)
        detail = row(self.detail, self._why, STRETCH, spacing=2)
        links = row(self.left_out, self._warnings, STRETCH)
        words = column(self.result, detail, self.gain, spacing=0)
        self.setLayout(column(words, tiles, links, spacing=6))

    def show_day(self, day: PlannedDay, *, miles: bool) -> None:
        if day is self._day and miles == self._miles:
            return
        self._day, self._miles, plan = day, miles, day.plan
        result, detail = headline_parts(day)
        self.result.setText(result)
        self.detail.setText(detail or " ")
        self._why.setVisible(bool(detail) and plan.objective is Objective.MAKESPAN)
        self.gain.setText(gain_text(day))
        self.gain.setVisible(bool(self.gain.text()))
        self.figures["parcels"].setText(f"{len(day.scenario.orders) - len(plan.left_out):,}")
        self.figures["hand-overs"].setText(f"{plan.handovers:,}")
        self.figures["driving"].setText(duration_text(plan.driving))
        self.figures["distance"].setText(distance_text(day.metres, miles) if day.legs else "–")
        costs = cost_figures(day)
        self._cost_tiles.setVisible(bool(costs))
        for name, figure in costs.items():
            self.costs[name].setText(figure)
        self.left_out.setText(left_out_text(day))
        first = left_out_by_priority(day)[:_LEFT_OUT_NAMED]
        self.left_out.setToolTip(tooltip("\n".join(f"{left.parcel}: {why}" for left, why in first)))
        self.left_out.setVisible(bool(plan.left_out))
        self._warnings.setText(f"{count_text(len(day.warnings), 'thing')} to check")
        self._warnings.setVisible(bool(day.warnings))

    def explain(self) -> None:
        assert self._day
        explain_plan(self, self._day.plan)

    def _show_warnings(self) -> None:
        assert self._day
        show_warnings(self, self._day.warnings)


def _tiles(figures: dict[str, QLabel]) -> QHBoxLayout:
    return row(*(_tile(name, figure) for name, figure in figures.items()), spacing=4)


def _tile(name: str, figure: QLabel) -> QWidget:
    meaning = label(name, "muted")
    for text in figure, meaning:
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return frame(column(figure, meaning, spacing=0, margin=5), "tile")
