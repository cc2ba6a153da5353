"""Travel times between some of a problem's places, and the quickest ways over several legs.

A matrix may break the triangle inequality, so a truck can be quicker by way of other stops than by
the direct leg. No bound may take a direct leg for the least time between two places.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Floats, Indices, row_chunks

CLOSURE_LIMIT = 450  # Places; Floyd and Warshall take some tens of milliseconds for as many.
COPY_LIMIT = 3000  # Places whose times are copied, in both directions, for quick reading.


class Legs(NamedTuple):
    """Node i is row `rows[i]` of `matrix` and of its transpose, `reverse`.

    `in_order` says that this is row i, and `closed` that no detour is quicker than a direct leg.
    """

    matrix: NDArray[np.integer]
    reverse: NDArray[np.integer]
    rows: Indices
    deadline: Deadline
    in_order: bool = False
    closed: bool = False

    def among(self, nodes: Indices) -> "Legs":
        """The legs between these nodes, numbered afresh."""
        rows = self.rows[nodes]
        return self._replace(rows=rows, in_order=np.array_equal(rows, np.arange(len(rows))))

    def backwards(self) -> "Legs":
        """Every leg reversed."""
        return self._replace(matrix=self.reverse, reverse=self.matrix)

    def pairs(self, tails: Indices, heads: Indices) -> Floats:
        """Direct legs element by element, with NumPy's broadcasting."""
        self.deadline.check()
        return np.where(tails == heads, 0.0, self.matrix[self.rows[tails], self.rows[heads]])

    def leaving(self, node: int) -> Floats:
        """The direct legs from one node to all."""
        row = self.matrix[self.rows[node]]
        times: Floats = row[slice(len(self.rows)) if self.in_order else self.rows].astype(float)
        times[node] = 0
        return times

    def nearest(self, tails: Indices, head_starts: Floats, heads: Indices) -> Floats:
        """For each of `heads`, the least head start plus one direct leg from any of `tails`."""
        least = np.full(len(heads), np.inf)
        for chunk in row_chunks(len(tails), len(heads)):
            times = self.pairs(tails[chunk, None], heads) + head_starts[chunk, None]
            np.minimum(least, times.min(axis=0), out=least)
        return least

    def quickest_from(self, nodes: Indices | int) -> Floats:
        """The least time to every node from any of `nodes`, over any number of legs."""
        labels = np.full(len(self.rows), np.inf)
        labels[nodes] = 0
        return self.propagate(labels)

    def propagate(self, labels: Floats) -> Floats:
        """For every node, the least label plus the least time from that label's node."""
        if self.closed:
            sources = np.flatnonzero(np.isfinite(labels))
            return self.nearest(sources, labels[sources], np.arange(len(labels)))
        return dijkstra(labels, self.leaving, self.deadline)


def legs_between(durations: NDArray[np.int32], places: Indices, deadline: Deadline) -> Legs:
    """The legs between `places`; where they are few, each replaced by the quickest way."""
    if len(places) > COPY_LIMIT:
        return Legs(durations, durations.T, places, deadline)
    table, reverse = np.empty((2, len(places), len(places)), dtype=np.uint32)  # So that sums fit.
    for chunk in row_chunks(len(places), len(durations)):
        deadline.check()
        table[chunk] = durations[places[chunk]].take(places, axis=1)
    if closed := len(places) <= CLOSURE_LIMIT:
        _close(table, deadline)
    for chunk in row_chunks(len(places), len(places)):
        deadline.check()
        reverse[:, chunk] = table[chunk].T
    return Legs(table, reverse, np.arange(len(places)), deadline, in_order=True, closed=closed)


def _close(table: NDArray[np.uint32], deadline: Deadline) -> None:
    np.fill_diagonal(table, 0)
    through = np.empty_like(table)
    for via in range(len(table)):
        deadline.check()
        np.add(table[:, via, None], table[via], out=through)
        np.minimum(table, through, out=table)


def dijkstra(labels: Floats, leaving: Callable[[int], Floats], deadline: Deadline) -> Floats:
    """Dijkstra's algorithm on a complete graph: lower labels until no leg undercuts one. O(n²)."""
    labels, waiting = labels.copy(), labels.copy()
    for _ in range(len(labels)):
        deadline.check()
        node = int(waiting.argmin())
        waiting[node] = np.inf
        arrivals = leaving(node) + labels[node]
        sooner = (arrivals < labels).nonzero()[0]
        labels[sooner] = waiting[sooner] = arrivals[sooner]
    return labels
