"""What the solver may spend: seconds of wall time, or iterations when plans must repeat."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from mdar_gui.solver.common.options import SolveOptions

_GRACE = 0.05  # Seconds, for the last small jobs.
_SLICE_SECONDS = 0.01  # Between looks at the clock and the Stop button.
_FEWEST_SLICES = 50  # Per run, so that the temperature falls smoothly.


class Allowance(NamedTuple):
    """What one thread may spend on one job, which ends when either runs out."""

    seconds: float
    iterations: int

    def part(self, share: float) -> "Allowance":
        return Allowance(self.seconds * share, int(self.iterations * share))

    def slices(
        self, steps_per_second: float, must_stop: Callable[[], bool]
    ) -> Iterator[tuple[float, int]]:
        """Spend it in short calls to a kernel: the share that is spent, and the steps to take next.

        `steps_per_second` is a guess that never varies, so that without a clock the plan does not.
        """
        began, taken = time.monotonic(), 0
        length = min(_SLICE_SECONDS, self.seconds / _FEWEST_SLICES)
        steps = max(1, int(length * steps_per_second))
        while not must_stop():
            elapsed = time.monotonic() - began
            if taken >= self.iterations or elapsed >= self.seconds:
                return
            if taken and math.isfinite(self.seconds):
                steps = min(2 * steps, 1 + int(length * taken / max(elapsed, 1e-6)))
            steps = min(steps, 1 + self.iterations // _FEWEST_SLICES)
            yield max(taken / self.iterations, elapsed / self.seconds), steps
            taken += steps


class Spending:
    """An allowance that one thread spends on several jobs in a row. Its clock starts now."""

    def __init__(self, allowance: Allowance, whole: "Spending | None" = None) -> None:
        self._ends, self._iterations = time.monotonic() + allowance.seconds, allowance.iterations
        self._whole = whole

    @property
    def left(self) -> Allowance:
        return Allowance(max(0.0, self._ends - time.monotonic()), max(0, self._iterations))

    @property
    def is_spent(self) -> bool:
        return not all(self.left)

    def part(self, share: float) -> "Spending":
        """What the part does not spend is left for the whole."""
        return Spending(self.left.part(share), self)

    def slices(
        self, steps_per_second: float, must_stop: Callable[[], bool]
    ) -> Iterator[tuple[float, int]]:
        for done, steps in self.left.slices(steps_per_second, must_stop):
            self._count(steps)
            yield done, steps

    def _count(self, steps: int) -> None:
        self._iterations -= steps
        if self._whole:
            self._whole._count(steps)


class Budget:
    """The whole of one solve. Its clock starts when it is made."""

    def __init__(self, options: SolveOptions) -> None:
        self.has_clock = options.iterations is None
        self._seconds = options.seconds if self.has_clock else math.inf
        self._ends = time.monotonic() + self._seconds
        self._iterations = sys.maxsize if options.iterations is None else options.iterations
        self._iterations_left = self._iterations
        self._kept = Allowance(0.0, 0)

    @property
    def left(self) -> Allowance:
        seconds = max(0.0, self._ends - self._kept.seconds - time.monotonic())
        return Allowance(seconds, max(0, self._iterations_left - self._kept.iterations))

    @property
    def used(self) -> float:
        """The share that is spent, from 0 to 1."""
        if self.has_clock:
            return min(1.0, max(0.0, 1 - (self._ends - time.monotonic()) / (self._seconds or 1)))
        return 1 - self._iterations_left / (self._iterations or 1)

    @property
    def is_overdue(self) -> bool:
        return time.monotonic() > self._ends + _GRACE

    def deadline(self, share: float) -> float | None:
        """When a job that begins now and may have this share of the whole must end."""
        return min(self._ends, time.monotonic() + share * self._seconds) if self.has_clock else None

    def take(self, share: float) -> Allowance:
        """This share of what is left."""
        allowance = self.left.part(share)
        self._iterations_left -= allowance.iterations
        return allowance

    @contextmanager
    def limited_to(self, share: float) -> Iterator[None]:
        """For a while, only this share of what is left now can be spent."""
        kept = self.left.part(1 - share)
        self._kept = kept if self.has_clock else kept._replace(seconds=0.0)
        try:
            yield
        finally:
            self._kept = Allowance(0.0, 0)

    def limit_iterations(self, most: int) -> None:
        self._iterations = self._iterations_left = min(self._iterations_left, most)

    def extend(self, seconds: float) -> None:
        """Move the end; with a negative number, keep time back for what comes last."""
        self._ends += seconds
