"""The chart of Early or cheap: a point for each plan, on one or both of two curves."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QLineF, QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from mdar_gui.model.clock import clock_text
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.trade_off import unbeaten
from mdar_gui.presentation.outcome import expense_text
from mdar_gui.presentation.wording import count_text
from mdar_gui.ui.common.axes import CLOCK
from mdar_gui.ui.common.expense_scale import ExpenseScale
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.plot import Plot, Point, paint_placeholder
from mdar_gui.ui.common.style import current_theme, pen
from mdar_gui.ui.what_if.answers import finish_heading

_REACH = 16  # Pixels within which a point answers the pointer.
_SWATCH = 30
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}


class CostChart(QWidget):
    """A click takes a point. So do the arrow keys with Enter. Signals give an index of the days."""

    chosen = Signal(int)
    taken = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._days: Sequence[PlannedDay] = ()
        self._present: PlannedDay | None = None
        self._chosen = -1
        self._hovered: PlannedDay | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Cost against finish time")
        self.setMinimumSize(240, 100)

    def show_days(
        self, days: Sequence[PlannedDay], present: PlannedDay | None, chosen: int
    ) -> None:
        """`present` is the planner's plan, which is marked whether or not it is among `days`."""
        self._days, self._present, self._chosen = days, present, chosen
        self.setAccessibleDescription(self._describe(days[chosen]) if chosen >= 0 else "")
        self.update()

    def pixels(self) -> dict[PlannedDay, QPointF]:
        """Where each plan is drawn."""
        return self._plot()[1] if self._days else {}

    def sizeHint(self) -> QSize:
        return QSize(400, 140)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            day = self._day_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(self._describe(day)) if day else "", self)
            return True
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self._day_at(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        day = self._day_at(event.position())
        if day in self._days and event.button() == Qt.MouseButton.LeftButton:
            self.chosen.emit(at := self._days.index(day))
            self.taken.emit(at)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _STEPS and self._days:
            self.chosen.emit(min(max(self._chosen + _STEPS[key], 0), len(self._days) - 1))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.taken.emit(self._chosen)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if not self._days:
                paint_placeholder(painter, self, "Plans appear here as they are found")
                return
            plot, pixels = self._plot()
            plot.paint_axes(painter)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            direct = [day for day in self._days if not day.plan.handovers]
            for days, hands_over in (self._days, True), (direct, False):
                painter.setPen(_line(hands_over))
                painter.drawPolyline([pixels[day] for day in unbeaten(days)])
            for day in self._days:
                _paint_dot(painter, pixels[day], bool(day.plan.handovers))
            self._paint_marks(painter, plot, pixels)
            _paint_legend(painter, plot)

    def _paint_marks(
        self, painter: QPainter, plot: Plot, pixels: dict[PlannedDay, QPointF]
    ) -> None:
        theme = current_theme()
        chosen = self._days[self._chosen] if self._chosen >= 0 else None
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for day, colour in (self._hovered, theme.muted), (chosen, theme.text):
            if day in pixels and day is not self._present:
                painter.setPen(pen(colour, 1.6))
                painter.drawEllipse(pixels[day], 7.5, 7.5)
        if self._present:
            at, left_out = pixels[self._present], self._more_left_out(self._present)
            words = f"Your plan, {left_out} more left out" if left_out > 0 else "Your plan"
            painter.setPen(pen(theme.good, 2))
            painter.drawEllipse(at, 7.5, 7.5)
            width = painter.fontMetrics().horizontalAdvance(words)
            fits = at.x() + 12 + width < plot.rect.right()
            # Above to the right or below to the left, where a falling curve does not run.
            painter.drawText(at + (QPointF(12, -4) if fits else QPointF(-12 - width, 12)), words)

    def _plot(self) -> tuple[Plot, dict[PlannedDay, QPointF]]:
        days = [*self._days, *filter(None, [self._present])]
        scale = ExpenseScale(days)
        title = "Cost" if scale.is_money else "Trucks, then driving: no costs are entered"
        y = replace(scale.axis, title=title)
        x = replace(CLOCK, title=finish_heading(days), margin=0.05)
        points = [Point(day.plan.finish, scale.height(day.plan)) for day in days]
        plot = Plot(self, x, y, points)
        return plot, dict(zip(days, map(plot.at, points), strict=True))

    def _day_at(self, pointer: QPointF) -> PlannedDay | None:
        gaps = {day: QLineF(at, pointer).length() for day, at in self.pixels().items()}
        return min((d for d in gaps if gaps[d] <= _REACH), key=gaps.__getitem__, default=None)

    def _hover(self, day: PlannedDay | None) -> None:
        self._hovered = day
        can_take = day in self._days and day is not self._present
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if can_take else Qt.CursorShape.ArrowCursor
        )
        self.update()

    def _more_left_out(self, day: PlannedDay) -> int:
        return len(day.plan.left_out) - len(self._days[0].plan.left_out)

    def _describe(self, day: PlannedDay) -> str:
        plan = day.plan
        lines = [
            "Your plan" * (day is self._present),
            f"{finish_heading([day])} {clock_text(plan.finish)}",
            expense_text(day),
            count_text(len(plan.routes), "truck") * day.scenario.has_rates,
            count_text(plan.handovers, "hand-over"),
            f"{count_text(len(plan.left_out), 'parcel')} left out" * bool(plan.left_out),
        ]
        return "\n".join(filter(None, lines))


def _line(hands_over: bool) -> QPen:
    theme = current_theme()
    return pen(theme.accent, 2) if hands_over else pen(theme.warning, 1.6, (3, 2))


def _paint_dot(painter: QPainter, at: QPointF, hands_over: bool) -> None:
    """Full or hollow, so that the two differ by more than their colour."""
    colour = _line(hands_over).color()
    painter.setPen(pen(colour, 1.6))
    painter.setBrush(colour if hands_over else QColor(current_theme().surface))
    painter.drawEllipse(at, 3.4, 3.4)


def _paint_legend(painter: QPainter, plot: Plot) -> None:
    """At the top right, which falling curves leave free."""
    metrics = painter.fontMetrics()
    left = plot.rect.right() - metrics.horizontalAdvance("Without hand-overs")
    for at, (words, hands_over) in enumerate((("Without", False), ("With", True))):
        middle = 2 + (at + 0.5) * metrics.height()
        painter.setPen(_line(hands_over))
        painter.drawLine(QPointF(left - _SWATCH, middle), QPointF(left - 6, middle))
        _paint_dot(painter, QPointF(left - 3 - _SWATCH / 2, middle), hands_over)
        painter.setPen(QColor(current_theme().muted))
        painter.drawText(QPointF(left, middle + metrics.capHeight() / 2), f"{words} hand-overs")
