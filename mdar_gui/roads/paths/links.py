"""`Links`: the one sparse table in which graphs, and the ends of trips, are passed around."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from mdar_gui.roads.arrays import Ints, first_of_runs, items_of, offsets_of, row_of_each

NEVER = 2**30 - 1  # Milliseconds. Two such times still add up within 32 bits.


class Links(NamedTuple):
    """Row `i` is linked to `state[offsets[i]:offsets[i + 1]]`, each at a cost in milliseconds."""

    offsets: NDArray[np.int64]
    state: NDArray[np.int32]
    ms: NDArray[Any]  # 32-bit integers, which alone a hierarchy takes, or floats.

    @property
    def rows(self) -> int:
        return len(self.offsets) - 1

    def take(self, rows: Ints) -> "Links":
        """These rows alone."""
        _, at = items_of(self.offsets, rows)
        sizes = self.offsets[rows + 1] - self.offsets[rows]
        return Links(offsets_of(sizes), self.state[at], self.ms[at])

    def reversed(self) -> "Links":
        """A graph with every edge turned round."""
        return links_of(self.rows, self.state, row_of_each(self.offsets), self.ms, self.ms.dtype)


def links_of(rows: int, row: Ints, state: Ints, ms: Ints, dtype: DTypeLike = np.int32) -> Links:
    """From triples in any order. Of several links between the same two, the cheapest stays."""
    pair = row.astype(np.int64) << 32 | state
    order = np.argsort(pair, kind="stable")
    starts = np.flatnonzero(first_of_runs(pair[order]))
    kept = order[starts]
    return Links(
        offsets_of(np.bincount(row[kept], minlength=rows)),
        state[kept].astype(np.int32),
        np.minimum.reduceat(ms[order], starts).astype(dtype),
    )
