"""Bounds from what the trucks can hold: the flow bound of section 1.3, and trips out and back."""

from collections.abc import Iterator

import numpy as np

from mdar_gui.model.problem import Problem
from mdar_gui.solver.bounds.network import Network
from mdar_gui.solver.paper.metric import Floats

_MOST_LANDMARKS = 40


def flow(network: Network, to_beat: float) -> Iterator[float]:
    """The paper's Σ d(s, t) / qk, by size, with service and unequal trucks; ever better values.

    On a large day the quickest rides are not known. One search from a landmark L bounds them all,
    by d(s, t) ≥ d(L, t) - d(L, s). More are made only while the bound could pass `to_beat`.
    """
    sources, targets = network.visits.T
    direct = network.legs.pairs(sources, targets)
    at_most = _flow(network, direct)
    if network.legs.closed:
        yield at_most
        return
    rides, unsure = np.zeros(len(direct)), direct.copy()
    for _ in range(_MOST_LANDMARKS if at_most > to_beat else 1):
        landmark = int(np.bincount(sources, unsure).argmax())
        times = network.legs.quickest_from(landmark)
        rides = np.maximum(rides, times[targets] - times[sources])
        unsure = np.where(sources == landmark, 0, np.minimum(unsure, direct - rides))
        yield _flow(network, rides)
        if not unsure.any():
            return


def _flow(network: Network, rides: Floats) -> float:
    service, best = network.work_at_stops, 0.0
    for amounts, capacities in _units(network.problem):
        haulage = float(amounts @ rides)
        best = max(
            best,
            network.shifts.makespan_for(service + haulage / capacities.max()),
            network.shifts.makespan_for(service * capacities.min() + haulage, rates=capacities),
        )
    return best


def out_and_back(network: Network) -> float:
    """The flow bound of section 3.1, 2 Σ d(r, t) / k, for many depots and any parcels.

    Call the time from the depots to a place and back its height. A route is at least as long as
    the height it climbs, and each height is crossed once for every truckload that must pass it.
    """
    depots = np.union1d(network.starts, network.ends)
    height = network.legs.quickest_from(depots) + network.legs.backwards().quickest_from(depots)
    levels, level_of = np.unique(np.append(height[network.visits], 0), return_inverse=True)
    begin, end = level_of[:-1].reshape(-1, 2).T
    crossings = np.ones(len(levels))
    for amounts, capacities in _units(network.problem):
        for low, high in ((begin, end), (end, begin)):
            passing = np.where(low < high, amounts, 0)
            change = np.bincount(low, passing, len(levels))
            change -= np.bincount(high, passing, len(levels))
            crossings = np.maximum(crossings, np.ceil(change.cumsum() / capacities.max() - 1e-9))
    work = network.work_at_stops + np.diff(levels) @ crossings[:-1]
    return network.shifts.makespan_for(float(work))


def _units(problem: Problem) -> Iterator[tuple[Floats, Floats]]:
    """For each unit that is used, the parcels' amounts and the most that each truck can hold."""
    for amounts, capacities in zip(problem.amounts.T, problem.capacities.T, strict=True):
        if step := np.gcd.reduce(amounts):
            held = np.minimum(capacities, amounts.sum()) // step
            if held.any():
                yield amounts / step, held.astype(np.float64)
