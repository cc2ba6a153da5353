"""The tables of the working days."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import geometric_mean

from benchmarks.comparison.results import Point, Run
from benchmarks.comparison.solvers import DIRECT, OURS, PEERS, TITLES
from benchmarks.comparison.tables import cell
from benchmarks.markdown import print_table

Trials = Mapping[tuple[str, int], Mapping[str, Run]]  # By day and seed, and then by solver.
Pair = tuple[Point, Point]
_RATIOS = {
    "ours / best peer": (OURS, PEERS),
    "ours / VROOM": (OURS, ("vroom",)),
    "no hand-overs / VROOM": (DIRECT, ("vroom",)),
}


def print_working_tables(runs: Sequence[Run], days: Sequence[str]) -> None:
    trials: dict[tuple[str, int], dict[str, Run]] = {}
    for run in sorted(runs, key=lambda run: (days.index(run.day), run.seed)):
        trials.setdefault((run.day, run.seed), {})[run.solver] = run
    solvers = [solver for solver in TITLES if any(run.solver == solver for run in runs)]
    given = " or ".join(f"{seconds:g}" for seconds in sorted({run.seconds for run in runs}))
    print_table(
        f"Makespan in seconds after {given} s on one thread, with the parcels left out and the sum "
        "of the priorities served",
        ["day", *(TITLES[solver] for solver in solvers), *_RATIOS],
        _rows(trials, solvers),
    )
    print("\nRatios are of makespans, on the days that both serve whole.")
    _print_obstacles(runs)
    _print_losses(trials)


def _rows(trials: Trials, solvers: Sequence[str]) -> Iterator[list[str]]:
    columns: list[list[float]] = [[] for _ in _RATIOS]
    for trial, row in trials.items():
        cells = [cell(row.get(solver)) for solver in solvers]
        for ratios, (ours, peers) in zip(columns, _RATIOS.values(), strict=True):
            pair = _pair(row, ours, peers)
            if pair and not any(point.left_out for point in pair):
                ratios.append(pair[0].makespan / pair[1].makespan)
                cells.append(f"{ratios[-1]:.3f}")
            else:
                cells.append(_difference(*pair) if pair else "–")
        yield [_name(trials, *trial), *cells]
    means = (f"{geometric_mean(own):.3f} (of {len(own)})" if own else "–" for own in columns)
    yield ["geometric mean", *[""] * len(solvers), *means]


def _name(trials: Trials, day: str, seed: int) -> str:
    return f"{day}, seed {seed}" if len({seed for _, seed in trials}) > 1 else day


def _pair(row: Mapping[str, Run], ours: str, peers: Sequence[str]) -> Pair | None:
    """Our plan, and the best of the peers'."""
    plans = {solver: run.best for solver, run in row.items() if run.best}
    theirs = [plans[peer] for peer in peers if peer in plans]
    if ours not in plans or not theirs:
        return None
    return plans[ours], min(theirs, key=lambda point: point.rank)


def _difference(ours: Point, theirs: Point) -> str:
    parcels = f"parcels {theirs.left_out - ours.left_out:+}"
    if not (ours.priority or theirs.priority):
        return parcels
    return f"priorities {ours.priority - theirs.priority:+}, {parcels}"


def _print_obstacles(runs: Sequence[Run]) -> None:
    for solver, obstacle in sorted({(run.solver, run.obstacle) for run in runs if run.obstacle}):
        print(f"{TITLES[solver]} is not run where {obstacle}.")


def _print_losses(trials: Trials) -> None:
    pairs = {key: pair for key, row in trials.items() if (pair := _pair(row, OURS, ("vroom",)))}
    lost = [_name(trials, *key) for key, (a, b) in pairs.items() if b.rank[:3] < a.rank[:3]]
    if pairs:
        print(f"VROOM's plan is better than ours on: {'; '.join(lost) or 'no day'}.")
