"""Quickest paths in a contraction hierarchy, where every path first climbs and then descends."""

import copy
import hashlib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.arrays import Floats, Ints, offsets_of
from mdar_gui.roads.cache import CacheEntry
from mdar_gui.roads.packing import pack, unpack
from mdar_gui.roads.paths import queries
from mdar_gui.roads.paths.contraction import contract
from mdar_gui.roads.paths.links import Links
from mdar_gui.roads.paths.search import IN, MS, OUT, EdgeLists, new_search

_LANES = 32  # Starts per sweep: enough to fill the processor's vector units.


class Hierarchy:
    """Gives the same answers as `Dijkstra`. Inside, a state goes by its rank of importance."""

    def __init__(self, order: Ints, sizes: Ints, edges: Ints) -> None:
        """Takes what `contract` returns."""
        self._order, self._rank = order, np.argsort(order).astype(np.int32)
        offsets = offsets_of(sizes)
        self._lists = EdgeLists(offsets[:-1], offsets[1:], edges.astype(np.int32).reshape(-1, 3))
        self._weights: NDArray[Any] = self._lists.edges[:, MS].copy()

    def measured(self, fractions: Floats) -> Self:
        """A twin whose `times` add the fraction of each state that a path leaves."""
        twin, sums = copy.copy(self), np.zeros(len(self._weights))
        queries.measure(self._lists, fractions[self._order], sums)
        twin._weights = self._weights + sums
        return twin

    def times(self, starts: Links, ends: Links, *, backward: bool = False) -> Iterator[Ints]:
        starts, ends = self._ranked(starts), self._ranked(ends)
        up, down = (IN, OUT) if backward else (OUT, IN)
        wanted = np.zeros(len(self._order), dtype=np.bool_)
        wanted[ends.state] = True
        queries.spread(self._lists, down, wanted)
        lists, weights = self._lists, self._weights
        ms = np.empty((len(wanted), min(_LANES, starts.rows)), dtype=weights.dtype)
        for first in range(0, starts.rows, _LANES):
            batch = starts.take(np.arange(first, min(first + _LANES, starts.rows)))
            block = np.empty((ends.rows, ms.shape[1]), dtype=weights.dtype)
            queries.sweep(lists, weights, up, batch, ends, wanted, np.zeros_like(wanted), ms, block)
            yield block.T[: batch.rows]

    def paths(self, starts: Links, ends: Links) -> Iterator[tuple[int, Ints]]:
        starts, ends, states = self._ranked(starts), self._ranked(ends), len(self._order)
        searches = [new_search(states, states + len(self._lists.edges)) for _ in (OUT, IN)]
        path, waiting = np.empty((2, 2 * states), dtype=np.int32)
        for row in range(starts.rows):
            queries.climb(self._lists, OUT, starts, row, searches[OUT])
            queries.climb(self._lists, IN, ends, row, searches[IN])
            ms, size = queries.join(self._lists, searches[OUT], searches[IN], waiting, path)
            yield ms, self._order[path[:size]]

    def _ranked(self, links: Links) -> Links:
        return links._replace(state=self._rank[links.state])


def hierarchy_of(graph: Links, monitor: Monitor) -> Hierarchy:
    """From the cache if these very roads were prepared before."""
    entry = CacheEntry("hierarchies", [hashlib.sha256(part.data).hexdigest() for part in graph])
    with suppress(ValueError, TypeError):
        return Hierarchy(**unpack(entry.read() or b"")[1])
    order, sizes, edges = contract(graph, monitor)
    entry.write(pack({}, {"order": order, "sizes": sizes, "edges": edges}, level=1))
    return Hierarchy(order, sizes, edges)
