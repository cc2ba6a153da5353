"""Spend an allowance in short calls to a kernel."""

import math
import time
from collections.abc import Callable, Iterator

from mdar_gui.solver.budget import Allowance

_SLICE_SECONDS = 0.01  # Between looks at the clock and the Stop button.
_FEWEST_SLICES = 50  # Per run, so that the temperature falls smoothly.


def slices(
    allowance: Allowance, steps_per_second: float, must_stop: Callable[[], bool]
) -> Iterator[tuple[float, int]]:
    """The share of the allowance that is spent, and how many steps to take next.

    `steps_per_second` is a guess that never varies, so that without a clock the plan does not.
    """
    began, taken = time.monotonic(), 0
    length = min(_SLICE_SECONDS, allowance.seconds / _FEWEST_SLICES)
    steps = max(1, int(length * steps_per_second))
    while not must_stop():
        elapsed = time.monotonic() - began
        if taken >= allowance.iterations or elapsed >= allowance.seconds:
            return
        if taken and math.isfinite(allowance.seconds):
            steps = min(2 * steps, 1 + int(length * taken / max(elapsed, 1e-6)))
        steps = min(steps, 1 + allowance.iterations // _FEWEST_SLICES)
        yield max(taken / allowance.iterations, elapsed / allowance.seconds), steps
        taken += steps
