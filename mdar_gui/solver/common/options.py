"""How hard, and by which method, to solve."""

import math
import os
from dataclasses import dataclass
from enum import StrEnum

from mdar_gui.model.errors import InputError


class Method(StrEnum):
    """`AUTO` runs all that applies and the search; the others are the paper's, unpolished."""

    AUTO = "auto"
    SPANNER = "spanner"
    SPARSE_COVER = "sparse-cover"
    PARTIAL = "partial"
    PARTIAL_MINOR_FREE = "partial-minor-free"


@dataclass(frozen=True, kw_only=True)
class SolveOptions:
    """`iterations` replaces `seconds`; the same `seed` and `threads` then give the same plan.

    `threads` defaults to every core.
    """

    method: Method = Method.AUTO
    seconds: float = 10.0
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None

    def __post_init__(self) -> None:
        if self.method not in list(Method):
            raise InputError(f"There is no method {self.method!r}; choose {', '.join(Method)}.")
        object.__setattr__(self, "method", Method(self.method))
        if not math.isfinite(self.seconds) or self.seconds < 0:
            raise InputError(f"The time to plan must be 0 seconds or more, not {self.seconds:g}.")
        if self.iterations is not None and self.iterations < 0:
            raise InputError(f"The number of iterations must be 0 or more, not {self.iterations}.")
        if self.seed < 0:
            raise InputError(f"The seed must be 0 or more, not {self.seed}.")
        if self.threads is not None and not 1 <= self.threads <= 256:
            raise InputError(f"The number of threads must be 1 to 256, not {self.threads}.")

    @property
    def thread_count(self) -> int:
        """The number of threads that will search."""
        affinity = getattr(os, "sched_getaffinity", None)
        return self.threads or (len(affinity(0)) if affinity else os.cpu_count() or 1)
