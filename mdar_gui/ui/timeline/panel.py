"""The timeline with its playback controls, legend and zoom buttons."""

from functools import partial

from PySide6.QtWidgets import QWidget

from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.ui.common.widgets import column, row
from mdar_gui.ui.common.workers import run_task
from mdar_gui.ui.map.controls import icon_button
from mdar_gui.ui.map.drawing.day_shapes import shapes_of
from mdar_gui.ui.timeline.lanes import Lanes
from mdar_gui.ui.timeline.legend import Legend
from mdar_gui.ui.timeline.player import Player
from mdar_gui.ui.timeline.rows import TimelineRows

_SMALL_DAY = 1000  # Stops.


class TimelinePanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lanes, self.player, self.legend = Lanes(), Player(), Legend()
        self.lanes.scrubbed.connect(self.player.go_to)
        self.lanes.play_toggled.connect(self.player.toggle)
        self.player.time_changed.connect(self.lanes.set_time)
        self._day: PlannedDay | None = None
        self._working = False
        self._controls = self._make_controls()
        self._controls.hide()
        self._column = column(self._controls, self.lanes, spacing=0)
        self._column.setStretchFactor(self.lanes, 1)
        self.setLayout(self._column)
        self.setAccessibleName("Timeline")

    def set_day(self, day: PlannedDay | None) -> None:
        """A large day appears a moment later, once it has been worked out off the Qt thread."""
        if day is not self._day:
            self._day = day
            self._catch_up()

    def _catch_up(self) -> None:
        day = self._day
        if day is None or sum(len(route.stops) for route in day.plan.routes) <= _SMALL_DAY:
            self._show(TimelineRows(shapes_of(day)) if day else None)
        elif not self._working:
            self._working = True
            run_task(
                self, lambda _: TimelineRows.worked_out(shapes_of(day)), on_result=self._receive
            )

    def _receive(self, rows: TimelineRows) -> None:
        self._working = False
        if rows.shapes.day is self._day:
            self._show(rows)
        else:
            self._catch_up()

    def _show(self, rows: TimelineRows | None) -> None:
        self._controls.setVisible(rows is not None)
        self._column.activate()  # Or the bars would be painted at their old size first.
        self.lanes.set_rows(rows)
        self.legend.set_rows(rows)
        self.player.set_span(rows.span if rows else None)

    def _make_controls(self) -> QWidget:
        zoom = self.lanes.zoom
        wider = icon_button("magnify-minus-outline", "Zoom the timeline out", partial(zoom, 0.5))
        closer = icon_button("magnify-plus-outline", "Zoom the timeline in", partial(zoom, 2))
        bar = row(self.player, 12, self.legend, wider, closer, spacing=4)
        bar.setContentsMargins(6, 3, 6, 3)
        bar.setStretchFactor(self.player, 1)
        controls = QWidget()
        controls.setLayout(bar)
        return controls
