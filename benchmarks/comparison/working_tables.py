"""The tables of the working days."""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean

from benchmarks.comparison.results import Point
from benchmarks.comparison.solvers import DIRECT, OURS, PEERS, TITLES
from benchmarks.comparison.tables import cell
from benchmarks.comparison.trials import Trials, budget_of, pair, print_claim, solvers_in
from benchmarks.markdown import print_table
from mdar_gui.model.objective import Objective

_FIGURES = {Objective.MAKESPAN: "Makespan in seconds", Objective.COST: "Cost / trucks"}
_RATIOS = {
    "ours / best peer": (OURS, PEERS),
    "ours / VROOM": (OURS, ("vroom",)),
    "no hand-overs / VROOM": (DIRECT, ("vroom",)),
    "no hand-overs / best peer": (DIRECT, PEERS),
}


def print_working_tables(trials: Trials, objective: Objective) -> None:
    solvers = solvers_in(trials)
    print_table(
        f"{_FIGURES[objective]} {budget_of(trials)}, with the parcels left out and the sum "
        "of the priorities served",
        ["day", *(TITLES[solver] for solver in solvers), *_RATIOS],
        _rows(trials, solvers),
    )
    print(f"\nRatios are of {objective}s, on the days that both serve whole.")
    print_claim("Never worse than VROOM", trials, OURS, ("vroom",), ties=True)
    print_claim(
        "Without hand-overs, never worse than the best peer", trials, DIRECT, PEERS, ties=True
    )


def _rows(trials: Trials, solvers: Sequence[str]) -> Iterator[list[str]]:
    columns: list[list[float]] = [[] for _ in _RATIOS]
    for name, row in trials.items():
        cells = [cell(row.get(solver)) for solver in solvers]
        for ratios, (ours, peers) in zip(columns, _RATIOS.values(), strict=True):
            plans = pair(row, ours, peers)
            if plans and not any(point.left_out for point in plans):
                ratios.append(plans[0].rank.goal / plans[1].rank.goal)
                cells.append(f"{ratios[-1]:.3f}")
            else:
                cells.append(_difference(*plans) if plans else "–")
        yield [name, *cells]
    means = (f"{geometric_mean(own):.3f} (of {len(own)})" if own else "–" for own in columns)
    yield ["geometric mean", *[""] * len(solvers), *means]


def _difference(ours: Point, theirs: Point) -> str:
    parcels = f"parcels {theirs.left_out - ours.left_out:+}"
    if not (ours.priority or theirs.priority):
        return parcels
    return f"priorities {ours.priority - theirs.priority:+}, {parcels}"
