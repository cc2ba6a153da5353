"""Work shared evenly among the trucks, and the quick bounds that follow from it."""

import math
from collections.abc import Iterator

import numpy as np

from mdar_gui.model.clock import Seconds
from mdar_gui.model.problem import Problem
from mdar_gui.solver.paper.metric import Numbers, row_chunks
from mdar_gui.solver.paper.pace import Deadline

_MOST_CREWS = 64


def whole_seconds(bound: float) -> Seconds:
    """Makespans are whole, so a bound may be rounded up, once clear of rounding errors."""
    return max(math.ceil(bound - 1e-6 - abs(bound) * 1e-12), 0)


def shift_delays(problem: Problem) -> Numbers:
    """How long after the start of the day each truck's shift opens."""
    opens = np.array([truck.shift.opens for truck in problem.trucks], dtype=np.float64)
    return opens - problem.day_start


def time_to_share(work: float, idle: Numbers, rates: Numbers | None = None) -> float:
    """The least makespan M at which the trucks can have done `work`.

    Truck j does `rates[j]` (1 by default) of it a second for M - `idle[j]` seconds, or stays home.
    """
    rates = np.ones(len(idle)) if rates is None else rates
    order = np.argsort(idle)
    order = order[rates[order] > 0]
    # Whichever trucks work, those with the least idle time would do at least as well.
    return float(((max(work, 0) + (idle * rates)[order].cumsum()) / rates[order].cumsum()).min())


def service_bound(problem: Problem) -> float:
    """All service, shared among all trucks."""
    return time_to_share(float(_services(problem).sum()), shift_delays(problem))


def crew_bounds(problem: Problem, pace: Deadline) -> Iterator[float]:
    """The service of the parcels that size, skills or pins leave to only some of the trucks."""
    services, delays = _services(problem).sum(axis=1), shift_delays(problem)
    masks = np.packbits(problem.can_carry, axis=1)
    work: dict[int, float] = {}
    for mask, service in zip(masks, services.tolist(), strict=True):
        crew = int.from_bytes(mask.tobytes())
        work[crew] = work.get(crew, 0) + service
    work.pop(0, None)  # No truck can carry these, so there is no plan to compare with.
    for crew in sorted(work, key=lambda crew: -work[crew] / crew.bit_count())[:_MOST_CREWS]:
        pace.check()
        members = np.unpackbits(np.frombuffer(crew.to_bytes(masks.shape[1]), dtype=np.uint8))
        total = sum(service for other, service in work.items() if other | crew == crew)
        yield time_to_share(total, delays[np.flatnonzero(members)])


def window_openings(problem: Problem) -> Numbers:
    """(parcels, 2): how long after the start of the day a pickup and a delivery can first begin."""
    opens = [
        min(visit.windows).opens if visit.windows else 0
        for parcel in problem.parcels
        for visit in (parcel.pickup, parcel.delivery)
    ]
    return np.maximum(np.array(opens, dtype=np.float64) - problem.day_start, 0).reshape(-1, 2)


def late_work_bound(problem: Problem) -> float:
    """At any time, the service that cannot yet have begun is still to be shared out."""
    services, opens = _services(problem), window_openings(problem)
    opens[:, 1] = np.maximum(opens[:, 1], opens[:, 0] + services[:, 0])
    latest_first = np.argsort(-opens.ravel())
    still_to_do = services.ravel()[latest_first].cumsum()
    return float((opens.ravel()[latest_first] + still_to_do / len(problem.trucks)).max())


def next_stop_bounds(problem: Problem, pace: Deadline) -> Iterator[float]:
    """From every stop where no truck may end, one drives on. Valid after each few stops."""
    work, delays = float(_services(problem).sum()), shift_delays(problem)
    visited = [visit.place for p in problem.parcels for visit in (p.pickup, p.delivery)]
    places = np.setdiff1d(visited, [truck.end for truck in problem.trucks])
    for chunk in row_chunks(len(places), problem.place_count):
        pace.check()
        legs = problem.durations[places[chunk]]
        legs[np.arange(len(legs)), places[chunk]] = np.iinfo(legs.dtype).max
        work += float(legs.min(axis=1).sum())
        yield time_to_share(work, delays)


def _services(problem: Problem) -> Numbers:
    return np.array([(p.pickup.service, p.delivery.service) for p in problem.parcels], np.float64)
