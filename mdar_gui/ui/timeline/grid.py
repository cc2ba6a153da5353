"""Where times and rows lie on screen."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF

AXIS_HEIGHT = 22
_INSET = 8  # Pixels before the start of the day.


@dataclass(frozen=True, slots=True)
class TimelineGrid:
    """Names stand left of `left`, the time axis above `AXIS_HEIGHT`, and the bars in the rest."""

    width: int
    height: int
    left: int
    row_height: int
    row_count: int
    start: int
    pixels_per_second: float
    scroll_x: int
    scroll_y: int

    @property
    def bars(self) -> QRectF:
        return QRectF(self.left, AXIS_HEIGHT, self.width - self.left, self.height - AXIS_HEIGHT)

    @property
    def visible_rows(self) -> range:
        last = (self.scroll_y + self.height - AXIS_HEIGHT) // self.row_height
        return range(self.scroll_y // self.row_height, min(last + 1, self.row_count))

    def x(self, time: float) -> float:
        return self.left + _INSET + (time - self.start) * self.pixels_per_second - self.scroll_x

    def time(self, x: float) -> float:
        return self.start + (x - self.x(self.start)) / self.pixels_per_second

    def row_rect(self, row: int) -> QRectF:
        top = AXIS_HEIGHT + row * self.row_height - self.scroll_y
        return QRectF(0, top, self.width, self.row_height)

    def row_at(self, y: float) -> int | None:
        row = int((y - AXIS_HEIGHT + self.scroll_y) // self.row_height)
        return row if AXIS_HEIGHT <= y < self.height and row < self.row_count else None

    def block(self, row: int, begin: float, end: float, least: float = 0) -> QRectF:
        """A stretch of the row's bar, at least `least` pixels long."""
        return self.blocks(row, np.array([(begin, end)]), least)[0]

    def blocks(
        self, row: int, spans: NDArray[np.float64], least: float = 0, inset: float = 0
    ) -> list[QRectF]:
        """`block` for each row of `spans`, lower by `inset` pixels at the top and the bottom."""
        begin, end = (self.x(0) + spans * self.pixels_per_second).T
        length = np.maximum(end - begin, least)
        top, height = self.bar_band(row)
        rows = zip(((begin + end - length) / 2).tolist(), length.tolist(), strict=True)
        return [QRectF(left, top + inset, width, height - 2 * inset) for left, width in rows]

    def bar_band(self, row: int) -> tuple[float, float]:
        """The top and the height of the row's bar."""
        return self.row_rect(row).top() + 3, round((self.row_height - 5) * 0.52)

    def load_band(self, row: int) -> tuple[float, float]:
        """The heights of an empty and of a full truck, under the bar."""
        return self.row_rect(row).bottom() - 1, sum(self.bar_band(row)) + 1
