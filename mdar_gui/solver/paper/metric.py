"""The symmetric distances that the paper's algorithms see."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mdar_gui.solver.paper.deadline import NO_DEADLINE, Deadline

Indices: TypeAlias = NDArray[np.intp]
Floats: TypeAlias = NDArray[np.float64]
Places: TypeAlias = Sequence[int] | Indices

_CELLS_AT_ONCE = 2**18  # A few milliseconds of work, so that a stop is noticed.


def row_chunks(rows: int, columns: int) -> Iterator[slice]:
    """Slices of a table's rows that are quick to work through and small in memory."""
    step = max(1, _CELLS_AT_ONCE // max(columns, 1))
    return (slice(first, first + step) for first in range(0, rows, step))


class Metric:
    """The slower direction between two places, so that no real leg takes longer than planned.

    This is a metric whenever the directed times obey the triangle inequality. If no direction is
    more than λ times slower than its reverse, a guarantee of c becomes λc on the directed times.
    The matrix is never copied, and every look-up checks `deadline`.
    """

    def __init__(self, durations: NDArray[np.int32], deadline: Deadline = NO_DEADLINE) -> None:
        self._durations = durations
        self.deadline = deadline

    def pairs(self, firsts: Places | int, seconds: Places | int) -> Floats:
        """Distances element by element, with NumPy's broadcasting."""
        self.deadline.check()
        a, b = np.asarray(firsts, dtype=np.intp), np.asarray(seconds, dtype=np.intp)
        slower = np.maximum(self._durations[a, b], self._durations[b, a])
        return np.where(a == b, 0.0, slower)

    def table(self, rows: Places, columns: Places) -> Floats:
        """Distances from each of `rows` to each of `columns`."""
        a, b = np.asarray(rows, dtype=np.intp), np.asarray(columns, dtype=np.intp)
        table = np.empty((len(a), len(b)))
        for chunk in row_chunks(len(a), len(b)):
            table[chunk] = self.pairs(a[chunk, None], b)
        return table

    def tour_length(self, places: Places) -> float:
        """The length of the closed tour through `places` in order."""
        return float(self.pairs(places, np.roll(places, -1)).sum())
