"""The lower bounds, the paper's methods and its covers on real days: `python -m benchmarks.paper`

It reads the days and extracts of `../shared`. Nothing has a deadline, so all figures but the
seconds are the same on every run.
"""

import argparse
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from benchmarks.comparison.days import load_day
from benchmarks.markdown import print_table
from benchmarks.measuring import timed
from benchmarks.shared import SHARED, extract, simple_bounds
from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.model.errors import MethodError
from mdar_gui.model.problem import Problem
from mdar_gui.model.scenario import Scenario
from mdar_gui.model.timing import make_plan
from mdar_gui.planning.planner import Planner
from mdar_gui.roads.reading.sources import open_roads
from mdar_gui.solver.bounds.lower import lower_bounds
from mdar_gui.solver.common.options import Method
from mdar_gui.solver.paper.methods import run_method
from mdar_gui.solver.paper.metric import Metric
from mdar_gui.solver.paper.separated_cover import separated_cover
from mdar_gui.solver.paper.sparse_cover import sparse_cover

METHODS = [method for method in Method if method is not Method.AUTO]
BOUNDS = ("forest", "round_trip", "tree_cover", "flow", "held_karp")
GAMMAS = (60, 240, 960)  # Seconds.


def city_of(day: str) -> str:
    return day.rpartition("-")[0]


def on_roads(name: str) -> Problem:
    road_map = open_roads(extract(city_of(name)))
    folder = SHARED / "days" / name
    tables = {kind: folder / f"{kind}.csv" for kind in ("depots", "parcels")}
    scenario, *_ = read_tables(Scenario(), **tables, bounds=road_map.bounds)
    return Planner(road_map).prepare(scenario).problem


def bound_rows(simple: Mapping[str, int]) -> Iterator[Sequence[str]]:
    gains = []
    for name in simple:
        bounds, seconds = timed(lower_bounds, load_day(name))
        gains.append(max(bounds.values()) / simple[name] - 1)
        cells = [f"{bounds[bound]:,}" if bound in bounds else "–" for bound in BOUNDS]
        yield name, f"{simple[name]:,}", *cells, f"{gains[-1]:+.1%}", f"{seconds:.2f}"
    yield "mean", *[""] * (len(BOUNDS) + 1), f"{np.mean(gains):+.1%}", ""


def method_rows(problems: Mapping[str, Problem]) -> Iterator[Sequence[str]]:
    for name, problem in problems.items():
        bound, cells, slowest = max(lower_bounds(problem).values()), [], 0.0
        for method in METHODS:
            try:
                routes, seconds = timed(run_method, problem, method)
            except MethodError:
                cells.append("refuses")
            else:
                cells.append(f"{make_plan(problem, routes, method=method).makespan / bound:.2f}")
                slowest = max(slowest, seconds)
        yield name, f"{bound:,}", *cells, f"{slowest:.2f}"


def cover_rows(problems: Mapping[str, Problem]) -> Iterator[Sequence[str]]:
    busiest = {city_of(name): problem for name, problem in problems.items()}
    for city, problem in busiest.items():
        graph, places = problem.road_graph, np.arange(problem.place_count)
        assert graph, "a day on roads has their graph"
        times, nodes = Metric(problem.durations).table(places, places), graph.node_of_place
        for gamma in GAMMAS:
            separated = separated_cover(graph, gamma, np.column_stack([nodes, nodes]))
            cells = []
            for cover in (sparse_cover(graph, gamma, nodes), [c.members for c in separated]):
                diameter = max(times[np.ix_(members, members)].max() for members in cover)
                overlap = np.bincount(np.concatenate(cover)).max()
                cells += [f"{len(cover):,}", f"{diameter / gamma:.1f}", str(overlap)]
            yield city, f"{gamma} s", *cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", nargs="*", help="names of days; default: all")
    wanted = parser.parse_args().days
    if not SHARED.is_dir():
        parser.error(f"{SHARED} is missing")
    simple = simple_bounds()
    if unknown := set(wanted) - set(simple):
        parser.error(f"there is no day {min(unknown)}; choose from {', '.join(simple)}")
    simple = {name: simple[name] for name in wanted or simple}
    print_table(
        "Lower bounds in seconds, on each day's fixed travel times",
        ["day", "simple bound", *BOUNDS, "best over simple", "seconds"],
        bound_rows(simple),
    )
    problems = {name: on_roads(name) for name in simple}
    print_table(
        "Makespan over the bound, from each day's extract and tables",
        ["day", "bound", *METHODS, "slowest method, seconds"],
        method_rows(problems),
    )
    measures = ("clusters", "diameter / γ", "overlap")
    print_table(
        "Covers of each day's places",
        [
            "roads",
            "γ",
            *(f"{kind}: {what}" for kind in ("sparse", "separated") for what in measures),
        ],
        cover_rows(problems),
    )


if __name__ == "__main__":
    main()
