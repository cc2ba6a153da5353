"""The legend above the timeline."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from mdar_gui.model.clock import clock_text
from mdar_gui.ui.common.style import current_theme, pen
from mdar_gui.ui.map.drawing.look import HANDOVER, fleet_colour
from mdar_gui.ui.timeline.drawing import (
    break_colour,
    driving_colour,
    late_start_pen,
    load_colour,
    off_shift_colour,
    waiting_brush,
)
from mdar_gui.ui.timeline.rows import TimelineRows

_SWATCH, _GAP = 17, 12  # Pixels.


class _Entry(NamedTuple):
    """A box in `brush`, outlined by `line`; or without a brush, the line alone."""

    words: str
    brush: QBrush | QColor | None = None
    line: QPen | None = None
    upright: bool = False


class Legend(QWidget):
    """What the timeline's colours and lines mean. Entries that do not fit go on a further line."""

    def __init__(self) -> None:
        super().__init__()
        self._rows: TimelineRows | None = None
        self.setAccessibleName("Legend")
        policy = self.sizePolicy()
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def set_rows(self, rows: TimelineRows | None) -> None:
        self._rows = rows
        self.setAccessibleDescription(", ".join(entry.words for entry in self._entries()))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        width = sum(self._width(entry.words) for entry in self._entries())
        return QSize(width, self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        width = max(self._width(entry.words) for entry in self._entries())
        return QSize(width, self.fontMetrics().height())

    def heightForWidth(self, width: int) -> int:
        return (self._laid_out(width)[-1][1] + 1) * self.fontMetrics().height()

    def paintEvent(self, event: QPaintEvent) -> None:
        height = self.fontMetrics().height()
        top = (self.height() - self.heightForWidth(self.width())) / 2
        with QPainter(self) as painter:
            for x, row, (words, brush, line, upright) in self._laid_out(self.width()):
                middle = top + (row + 0.5) * height
                painter.setPen(line or QPen(Qt.PenStyle.NoPen))
                if brush is not None:
                    painter.setBrush(brush)
                    painter.drawRect(QRectF(x, middle - 5, _SWATCH - 5, 10))
                elif upright:
                    painter.drawLine(QPointF(x + 9, middle - 8), QPointF(x + 9, middle + 8))
                else:
                    painter.drawLine(QPointF(x, middle), QPointF(x + _SWATCH - 4, middle))
                painter.setPen(QColor(current_theme().muted))
                box = QRectF(x + _SWATCH, middle - height / 2, self.width(), height)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, words)

    def _laid_out(self, width: int) -> list[tuple[int, int, _Entry]]:
        """Each entry with its left edge and its line."""
        x, row, placed = 0, 0, []
        for entry in self._entries():
            if x and x + self._width(entry.words) - _GAP > width:
                x, row = 0, row + 1
            placed.append((x, row, entry))
            x += self._width(entry.words)
        return placed

    def _width(self, words: str) -> int:
        return _SWATCH + self.fontMetrics().horizontalAdvance(words) + _GAP

    def _entries(self) -> list[_Entry]:
        theme, rows = current_theme(), self._rows
        colour = fleet_colour(0, theme)
        entries = [
            _Entry("Driving", driving_colour(colour, theme)),
            _Entry("Stop", QColor(colour)),
            _Entry("Waiting", waiting_brush(theme)),
            _Entry("Hand-over", QColor(HANDOVER)),
        ]
        if rows and rows.has_breaks:
            entries.append(_Entry("Break", break_colour(theme), pen(theme.good)))
        if rows and rows.has_late_starts:
            entries.append(_Entry("Starts later", line=late_start_pen(theme)))
        if rows and rows.has_shifts:
            entries.append(_Entry("Off shift", off_shift_colour(theme)))
        entries.append(_Entry("Load", load_colour(theme)))
        if rows and rows.bound is not None:
            words = f"No finish before {clock_text(rows.bound)}"
            entries.append(_Entry(words, line=pen(theme.good, 2, (2, 1)), upright=True))
        return entries
