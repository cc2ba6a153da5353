"""The linear assignment that gives each column at most one role, and each role one column."""

from collections.abc import Hashable, Mapping
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from mdar_gui.files.tables.columns.patterns import LIKELY

Column = TypeVar("Column", bound=Hashable)
Slot = TypeVar("Slot", bound=Hashable)


class Match(NamedTuple, Generic[Slot]):
    """`margin` is how much worse the best assignment without this match is."""

    slot: Slot
    score: float
    margin: float


def assign(scores: Mapping[tuple[Column, Slot], float]) -> dict[Column, Match[Slot]]:
    """The matches with the greatest sum of scores above `LIKELY`. A tie goes to the first."""
    likely = {pair: score for pair, score in scores.items() if score > LIKELY}
    columns = list(dict.fromkeys(column for column, _ in likely))
    slots = list(dict.fromkeys(slot for _, slot in likely))
    gains = np.zeros((len(columns), len(slots)))
    for (column, slot), score in likely.items():
        at = columns.index(column)
        gains[at, slots.index(slot)] = score - LIKELY + 1e-7 * (len(columns) - at)
    best, pairs = _solve(gains)
    matches = {}
    for at, to in pairs:
        without = gains.copy()
        without[at, to] = 0
        score = likely[columns[at], slots[to]]
        matches[columns[at]] = Match(slots[to], score, best - _solve(without)[0])
    return matches


def _solve(gains: NDArray[np.float64]) -> tuple[float, list[tuple[int, int]]]:
    rows, columns = linear_sum_assignment(gains, maximize=True)
    pairs = [(int(at), int(to)) for at, to in zip(rows, columns, strict=True) if gains[at, to] > 0]
    return float(gains[rows, columns].sum()), pairs
