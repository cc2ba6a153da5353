"""Work shared evenly among the trucks, and the quick bounds that follow from it."""

import math
from collections.abc import Iterator

import numpy as np

from mdar_gui.model.clock import Seconds
from mdar_gui.model.problem import ParcelEnd, Problem
from mdar_gui.model.route_schedule import serve
from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Floats, row_chunks

_MOST_SUBSETS = 64


def whole_seconds(bound: float) -> Seconds:
    """Makespans are whole, so a bound may be rounded up, once clear of rounding errors."""
    return max(math.ceil(bound - 1e-6 - abs(bound) * 1e-12), 0)


def parcel_ends(problem: Problem) -> list[ParcelEnd]:
    """Each parcel's pickup and then its delivery."""
    return [end for parcel in problem.parcels for end in (parcel.pickup, parcel.delivery)]


def service_times(problem: Problem) -> Floats:
    """(parcels, 2): the service at each pickup and delivery."""
    return np.array([end.service for end in parcel_ends(problem)], np.float64).reshape(-1, 2)


def shift_delays(problem: Problem) -> Floats:
    """How long after the start of the day each truck's shift opens."""
    opens = np.array([truck.shift.opens for truck in problem.trucks], dtype=np.float64)
    return opens - problem.day_start


def balanced_makespan(work: float, idle: Floats, rates: Floats | None = None) -> float:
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
    return balanced_makespan(float(service_times(problem).sum()), shift_delays(problem))


def subset_bounds(problem: Problem, deadline: Deadline) -> Iterator[float]:
    """The service of the parcels that size, skills or pins leave to only some of the trucks."""
    services, delays = service_times(problem).sum(axis=1), shift_delays(problem)
    masks = np.packbits(problem.can_carry, axis=1)
    work: dict[int, float] = {}
    for mask, service in zip(masks, services.tolist(), strict=True):
        subset = int.from_bytes(mask.tobytes())
        work[subset] = work.get(subset, 0) + service
    work.pop(0, None)  # No truck can carry these, so there is no plan to compare with.
    for subset in sorted(work, key=lambda subset: -work[subset] / subset.bit_count())[
        :_MOST_SUBSETS
    ]:
        deadline.check()
        members = np.unpackbits(np.frombuffer(subset.to_bytes(masks.shape[1]), dtype=np.uint8))
        total = sum(service for other, service in work.items() if other | subset == subset)
        yield balanced_makespan(total, delays[np.flatnonzero(members)])


def window_openings(problem: Problem) -> Floats:
    """(parcels, 2): how long after the start of the day a pickup and a delivery can first begin."""
    opens = [serve(end, 0).start for end in parcel_ends(problem)]
    return np.maximum(np.array(opens, dtype=np.float64) - problem.day_start, 0).reshape(-1, 2)


def late_work_bound(problem: Problem) -> float:
    """At any time, the service that cannot yet have begun is still to be shared out."""
    services, opens = service_times(problem), window_openings(problem)
    opens[:, 1] = np.maximum(opens[:, 1], opens[:, 0] + services[:, 0])
    latest_first = np.argsort(-opens.ravel())
    still_to_do = services.ravel()[latest_first].cumsum()
    return float((opens.ravel()[latest_first] + still_to_do / len(problem.trucks)).max())


def next_stop_bounds(problem: Problem, deadline: Deadline) -> Iterator[float]:
    """From every stop where no truck may end, one drives on. Valid after each few stops."""
    work, delays = float(service_times(problem).sum()), shift_delays(problem)
    visited = [end.place for end in parcel_ends(problem)]
    places = np.setdiff1d(visited, [truck.end for truck in problem.trucks])
    for chunk in row_chunks(len(places), problem.place_count):
        deadline.check()
        legs = problem.durations[places[chunk]]
        legs[np.arange(len(legs)), places[chunk]] = np.iinfo(legs.dtype).max
        work += float(legs.min(axis=1).sum())
        yield balanced_makespan(work, delays)
