"""When to give up: at a deadline, or when the user says stop."""

import time
from dataclasses import dataclass

from mdar_gui.model.errors import Cancelled
from mdar_gui.model.monitor import Monitor


@dataclass(frozen=True, slots=True)
class Deadline:
    """`at` is on the clock of `time.monotonic`."""

    at: float | None = None
    monitor: Monitor | None = None

    def check(self, needing: float = 0) -> None:
        """Raise `Cancelled` if less than `needing` seconds are left, or after a stop."""
        if self.monitor:
            self.monitor.check()
        if self.at is not None and time.monotonic() + needing >= self.at:
            raise Cancelled("The time ran out before there was a plan.")


NO_DEADLINE = Deadline()
