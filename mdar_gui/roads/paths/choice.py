"""Chooses between plain Dijkstra and the hierarchy. Both give exactly the same times."""

import threading
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

import numpy as np

from mdar_gui.model.monitor import Monitor
from mdar_gui.roads.arrays import Floats, Ints
from mdar_gui.roads.paths.dijkstra import Dijkstra
from mdar_gui.roads.paths.links import Links, links_of

if TYPE_CHECKING:
    from mdar_gui.roads.paths.hierarchy import Hierarchy

# A job's size is its searches times the graph's states.
SMALL_JOB = 3_000_000  # Dijkstra ends before compiled code could be loaded.
JOB_WORTH_COMPILING = 20_000_000
_SEARCHES_PER_HIERARCHY = 100  # Building one takes about as long as this many searches.


class PathFinder(Protocol):
    """See `Dijkstra` for the meaning of both methods."""

    def times(self, starts: Links, ends: Links, *, backward: bool = False) -> Iterator[Ints]: ...

    def paths(self, starts: Links, ends: Links) -> Iterator[tuple[int, Ints]]: ...


class PathFinders:
    """Builds the hierarchy for the first job that is worth it, and uses it from then on."""

    def __init__(self, graph: Links) -> None:
        self._graph = graph
        self._dijkstra = Dijkstra(graph)
        self._hierarchy: Hierarchy | None = None
        self._lock = threading.Lock()

    def for_times(self, searches: int, monitor: Monitor) -> PathFinder:
        with self._lock:
            if self._hierarchy is None and self._is_large(searches):
                from mdar_gui.roads.paths.hierarchy import hierarchy_of

                monitor.report("Finding the main roads")
                _load_kernels()
                self._hierarchy = hierarchy_of(self._graph, monitor)
        return self.for_paths()

    def for_paths(self) -> PathFinder:
        """A day has about as many legs as stops, so the choice for its times holds for them too."""
        return self._hierarchy or self._dijkstra

    def for_lengths(self, measured: Links, fractions: Floats) -> PathFinder:
        """For the `measured` graph, whose links also hold the fraction of the state they leave."""
        return self._hierarchy.measured(fractions) if self._hierarchy else Dijkstra(measured)

    def _is_large(self, searches: int) -> bool:
        job = searches * self._graph.rows
        if job < SMALL_JOB or searches < _SEARCHES_PER_HIERARCHY:
            return False
        return job >= JOB_WORTH_COMPILING or any(_kernel_folder().rglob("*.nbc"))


def _kernel_folder() -> Path:
    from mdar_gui.compiled import kernel_cache

    return kernel_cache(Path(__file__).parent)


def _load_kernels() -> None:
    from mdar_gui.compiled import load_kernels

    load_kernels(Path(__file__).parent, _compile_all)


def _compile_all() -> None:
    """Call every kernel once, on a ring of three states."""
    from mdar_gui.roads.paths.contraction import contract
    from mdar_gui.roads.paths.hierarchy import Hierarchy

    states = np.arange(3)
    ring = links_of(3, states, np.roll(states, 1), states + 1)
    hierarchy = Hierarchy(*contract(ring, Monitor()))
    next(hierarchy.times(ring, ring))
    next(hierarchy.paths(ring, ring))
    measured = ring._replace(ms=ring.ms + np.zeros(3))
    next(hierarchy.measured(np.zeros(3)).times(measured, measured))
