"""Loading roads and finding travel times, beside SciPy: `python -m benchmarks.roads [EXTRACT]`

It starts from an empty cache. SciPy gets the easier job: the graph of junctions, without turns or
restrictions, from the junction beside each place to all others.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from benchmarks.markdown import print_table
from benchmarks.measuring import peak_mb, timed
from benchmarks.shared import extract
from mdar_gui.folders import cache_folder
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.network.spots import Snap, Spots
from mdar_gui.roads.network.turn_graph import TurnGraph
from mdar_gui.roads.paths.dijkstra import Dijkstra
from mdar_gui.roads.paths.links import links_of
from mdar_gui.roads.reading.sources import open_roads

PLACES, MANY_PLACES, CHECKED = 2000, 10_000, 100
LOAD = """
import sys
from mdar_gui.model.scenario import RoadRules
from mdar_gui.roads.network.router import Router
from mdar_gui.roads.reading.sources import open_roads
Router(open_roads(sys.argv[1]), RoadRules())
"""


def scipy_among_junctions(graph: TurnGraph, snaps: Sequence[Snap]) -> list[np.ndarray]:
    arcs = np.flatnonzero(graph.inbound >= 0)
    ends = np.concatenate([graph.segments.tail[arcs], graph.segments.head[arcs]])
    junctions, numbers = np.unique(ends, return_inverse=True)
    tails, heads = numbers.reshape(2, -1)
    roads = links_of(len(junctions), tails, heads, graph.arcs.drive_ms[arcs])
    matrix = csr_array((roads.ms.astype(float), roads.state, roads.offsets.astype(np.int32)))
    places = np.searchsorted(junctions, graph.segments.tail[2 * Spots.of(snaps).segment])
    return [dijkstra(matrix, indices=some)[:, places] for some in np.array_split(places, 20)]


def differences_from_dijkstra(graph: TurnGraph, snaps: Sequence[Snap], seconds: np.ndarray) -> int:
    """Among the first rows, leaving out stops that share a stretch of road and need no search."""
    stops = Spots.of(snaps)
    starts = graph.departures(stops).take(np.arange(CHECKED))
    ms = np.vstack(list(Dijkstra(graph.turns).times(starts, graph.arrivals(stops))))
    apart = stops.segment[:CHECKED, None] != stops.segment
    return int(np.count_nonzero(apart & (np.abs(ms / 1000 - seconds[:CHECKED]) > 0.5001)))


def rows(path: Path) -> Iterator[tuple[str, str]]:
    for name in ("First load", "Later load"):
        _, took = timed(lambda: subprocess.run([sys.executable, "-c", LOAD, path], check=True))
        yield f"{name}, in a new process, until stops can be placed", f"{took:.1f} s"
    yield "Peak memory of loading", f"{peak_mb(of_children=True):.0f} MB"

    road_map = open_roads(path)
    router = Router(road_map, RoadRules())
    chance = np.random.default_rng(0)
    doors = chance.choice(road_map.points, MANY_PLACES) + chance.normal(0, 2e-4, (MANY_PLACES, 2))
    everywhere = router.snap(doors)
    snaps = everywhere[:PLACES]
    _, baseline = timed(lambda: scipy_among_junctions(router.graph, snaps))
    yield f"SciPy's Dijkstra from {PLACES:,} places", f"{baseline:.1f} s"

    def measure(name: str) -> tuple[str, str]:
        fresh = Router(road_map, RoadRules())
        _, took = timed(lambda: fresh.travel_times(snaps))
        return f"{PLACES:,} places, {name}", f"{took:.1f} s, {baseline / took:.1f} times as fast"

    first = measure("first ever: compiling, and building the hierarchy")
    if not cache_folder("hierarchies").is_dir():
        sys.exit(f"{path.name} is too small to need a hierarchy; name a larger extract.")
    yield first
    for stored in cache_folder("hierarchies").iterdir():
        stored.unlink()
    yield measure("new roads: building the hierarchy")
    yield measure("roads that were used before")

    seconds = router.travel_times(snaps)
    wrong = differences_from_dijkstra(router.graph, snaps, seconds)
    yield f"Times that differ from plain Dijkstra, of {CHECKED * PLACES:,}", f"{wrong}"
    before = router.searches
    _, took = timed(lambda: router.travel_times([everywhere[-1], *snaps[1:]]))
    yield "Moving one of these stops", f"{took:.2f} s, {router.searches - before} searches"
    _, took = timed(lambda: router.legs(list(pairwise(snaps))))
    yield f"Tracing {PLACES - 1:,} legs", f"{took:.1f} s"
    yield f"Peak memory with {PLACES:,} places", f"{peak_mb():.0f} MB"
    _, took = timed(lambda: router.travel_times(everywhere))
    yield f"{MANY_PLACES:,} places", f"{took:.1f} s, {peak_mb():.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", nargs="?", type=Path, default=extract("porto"))
    path = parser.parse_args().extract
    if not path.is_file():
        parser.error(f"{path} does not exist; name an OpenStreetMap extract")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["MDAR_CACHE_DIR"] = cache
        print_table("Roads and travel times", [path.name, "result"], rows(path))


if __name__ == "__main__":
    main()
