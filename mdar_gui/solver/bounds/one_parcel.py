"""Bounds from a single parcel: two of section 1.3, and the round trip that contains both.

Direct legs pick the likeliest parcel. Its bound is then worked out with the quickest ways.
"""

import numpy as np

from mdar_gui.solver.bounds.network import Network
from mdar_gui.solver.bounds.workload import window_openings
from mdar_gui.solver.paper.metric import Floats, Indices, row_chunks


def farthest_stop(network: Network) -> float:
    """The paper's d(R, s) and d(R, t), from the depot that can be there first."""
    labels = np.full(len(network.legs.rows), np.inf)
    np.minimum.at(labels, network.starts, network.delays)
    return float(network.legs.propagate(labels)[network.stops].max())


def longest_ride(network: Network) -> float:
    """The paper's d(s, t)."""
    source, target = network.visits[network.legs.pairs(*network.visits.T).argmax()]
    return float(network.legs.quickest_from(source)[target])


def round_trip(network: Network) -> float:
    """d(depot, s) + d(s, t) + d(t, depot), with service, shifts and the opening of windows."""
    legs, opens = network.legs, window_openings(network.problem)
    parcels = np.arange(len(network.visits))
    estimates = np.empty(len(parcels))
    for chunk in row_chunks(len(parcels), len(network.starts)):
        sources, targets = network.visits[chunk].T
        out = legs.pairs(network.starts, sources[:, None])
        ride, home = legs.pairs(sources, targets), legs.pairs(targets[:, None], network.ends)
        estimates[chunk] = _finish(network, parcels[chunk], opens, out, ride, home)
    parcel = np.array([estimates.argmax()])
    source, target = network.visits[parcel[0]]
    out = legs.backwards().quickest_from(source)[network.starts]
    ride = legs.quickest_from(source)[[target]]
    home = legs.quickest_from(target)[network.ends]
    return float(_finish(network, parcel, opens, out[None], ride, home[None])[0])


def _finish(
    network: Network, parcels: Indices, opens: Floats, out: Floats, ride: Floats, home: Floats
) -> Floats:
    """When each parcel's last truck can be home; `out` and `home` are (parcels, trucks)."""
    able, rules = network.may_serve[parcels], network.problem.handover
    able = able | ~able.any(axis=2, keepdims=True)
    services, opens = network.services[parcels], opens[parcels]
    out = np.where(able[:, 0], out + network.delays, np.inf)
    home = np.where(able[:, 1], home, np.inf)
    arrives = np.maximum(out, opens[:, :1]) + services[:, :1] + ride[:, None]
    finish = (np.maximum(arrives, opens[:, 1:]) + home).min(axis=1)
    relayed = arrives.min(axis=1) + 2 * rules.service + rules.slack
    relayed = np.maximum(relayed, opens[:, 1]) + home.min(axis=1)
    # Without hand-overs, a parcel whose ends no one zone holds has no plan: any bound will do.
    finish = np.where(rules.possible | np.isinf(finish), np.minimum(finish, relayed), finish)
    return np.asarray(finish + services[:, 1])
