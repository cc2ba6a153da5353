"""Round numbers for an axis."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mdar_gui.model.clock import DAY, clock_text

_TIME_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200)


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20... (or their tenths) that is at least `least`."""
    power = math.pow(10, math.floor(math.log10(least)))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def time_step(least: float) -> float:
    """The smallest span of at least `least` seconds that looks round on a clock."""
    return next((step for step in _TIME_STEPS if step >= least), DAY * math.ceil(least / DAY))


def ticks(low: float, high: float, step: float) -> list[float]:
    """The multiples of `step` from `low` to `high`."""
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [index * step for index in range(first, last + 1)]


@dataclass(frozen=True)
class Axis:
    """How values are written and ticked. Ticks are at least `finest` apart.

    It reaches past the values by `margin`, a share of their span, and at least by `least_margin`.
    """

    text: Callable[[float], str]
    step: Callable[[float], float] = round_step
    finest: float = 0
    margin: float = 0.1
    least_margin: float = 0
    title: str = ""

    def range_of(self, values: Sequence[float]) -> tuple[float, float]:
        room = max((max(values) - min(values)) * self.margin, self.least_margin)
        low, high = min(values) - room, max(values) + room
        return low, high if high > low else low + 1


CLOCK = Axis(lambda time: clock_text(round(time)), time_step, finest=60, least_margin=60)
