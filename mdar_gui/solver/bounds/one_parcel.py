"""Bounds from a single parcel: two of section 1.3, and the round trip that contains both.

Direct legs pick the likeliest parcel. Its bound is then worked out with the quickest ways.
"""

import numpy as np

from mdar_gui.solver.bounds.day import Day
from mdar_gui.solver.bounds.workload import window_openings
from mdar_gui.solver.paper.metric import Indices, Numbers, row_chunks


def farthest_stop(day: Day) -> float:
    """The paper's d(R, s) and d(R, t), from the depot that can be there first."""
    labels = np.full(len(day.legs.rows), np.inf)
    np.minimum.at(labels, day.starts, day.delays)
    return float(day.legs.spread(labels)[day.stops].max())


def longest_ride(day: Day) -> float:
    """The paper's d(s, t)."""
    source, target = day.visits[day.legs.pairs(*day.visits.T).argmax()]
    return float(day.legs.quickest_from(source)[target])


def round_trip(day: Day) -> float:
    """d(depot, s) + d(s, t) + d(t, depot), with service, shifts and the opening of windows."""
    opens = window_openings(day.problem)
    estimates = np.empty(len(day.visits))
    for chunk in row_chunks(len(day.visits), len(day.starts)):
        sources, targets = day.visits[chunk].T
        estimates[chunk] = _finish(
            day,
            np.arange(len(day.visits))[chunk],
            opens,
            day.legs.pairs(day.starts, sources[:, None]),
            day.legs.pairs(sources, targets),
            day.legs.pairs(targets[:, None], day.ends),
        )
    parcel = np.array([estimates.argmax()])
    source, target = day.visits[parcel[0]]
    out = day.legs.backwards().quickest_from(source)[day.starts]
    ride = day.legs.quickest_from(source)[[target]]
    home = day.legs.quickest_from(target)[day.ends]
    return float(_finish(day, parcel, opens, out[None], ride, home[None])[0])


def _finish(
    day: Day, parcels: Indices, opens: Numbers, out: Numbers, ride: Numbers, home: Numbers
) -> Numbers:
    """When each parcel's last truck can be home; `out` and `home` are (parcels, trucks)."""
    able = day.problem.can_carry[parcels]
    able = able | ~able.any(axis=1, keepdims=True)
    services, opens = day.services[parcels], opens[parcels]
    out, home = np.where(able, out + day.delays, np.inf), np.where(able, home, np.inf)
    arrives = np.maximum(out, opens[:, :1]) + services[:, :1] + ride[:, None]
    finish = (np.maximum(arrives, opens[:, 1:]) + home).min(axis=1)
    if day.problem.handover.possible:
        relayed = arrives.min(axis=1) + 2 * day.problem.handover.service
        finish = np.minimum(finish, np.maximum(relayed, opens[:, 1]) + home.min(axis=1))
    return np.asarray(finish + services[:, 1])
