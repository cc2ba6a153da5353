"""A map's rectangle on the page: where things fall in it, and which parts are still free."""

import math
from collections.abc import Iterator

import numpy as np

from mdar_gui.export.common.backdrop import EARTH_RADIUS, Mask, Points

_PADDING = 22.0
_SMALLEST_SPAN = 500.0  # Metres, so that a lone stop is shown with its neighbourhood.
_CELL = 2.0


class MapFrame:
    """Points on the page count from the rectangle's bottom left corner."""

    def __init__(self, shown: Points, width: float, height: float) -> None:
        self.size = np.array([width, height])
        span = np.maximum(np.ptp(shown, axis=0), _SMALLEST_SPAN)
        self.scale = float(((self.size - 2 * _PADDING) / span).min())
        centre = (shown.min(axis=0) + shown.max(axis=0)) / 2
        self.low = centre - self.size / 2 / self.scale
        self.high = centre + self.size / 2 / self.scale
        self.metres_per_point = 1 / self.scale / math.cosh(centre[1] / EARTH_RADIUS)
        self._taken = np.zeros((self.size // _CELL).astype(int), dtype=np.bool_)

    def on_page(self, points: Points) -> Points:
        return np.asarray((points - self.low) * self.scale)

    def holds(self, centres: Points, radius: float = 0) -> Mask:
        return np.asarray(((centres >= radius) & (centres <= self.size - radius)).all(axis=1))

    def claim(self, centres: Points, radius: float, *, margin: float = 0) -> bool:
        """Take the squares around `centres`, and a margin, if they are inside and all free."""
        if not self.holds(centres, radius).all():
            return False
        if any(self._taken[square].any() for square in _squares(centres, radius)):
            return False
        self.reserve(centres, radius + margin)
        return True

    def claim_one_of(self, centres: Points, radius: float) -> Points | None:
        """Take the first of these squares that is inside and free, and return its centre."""
        centres = centres[self.holds(centres, radius)]
        for centre, square in zip(centres, _squares(centres, radius), strict=True):
            if not self._taken[square].any():
                self._taken[square] = True
                return np.asarray(centre)
        return None

    def reserve(self, centres: Points, radius: float) -> None:
        for square in _squares(centres, radius):
            self._taken[square] = True

    def reserve_dots(self, dots: Points) -> None:
        across, up = (dots[self.holds(dots, _CELL + 1)] // _CELL).astype(int).T
        self._taken[across, up] = True


def _squares(centres: Points, radius: float) -> Iterator[tuple[slice, slice]]:
    corners = np.hstack([centres - radius, centres + radius]).clip(0) / _CELL
    for left, bottom, right, top in corners.round().astype(int).tolist():
        yield slice(left, right), slice(bottom, top)
