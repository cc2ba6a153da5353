"""The work at the stops, and the quick bounds that follow from it."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import Seconds
from mdar_gui.model.problem import ParcelEnd, Problem
from mdar_gui.model.route_schedule import serve
from mdar_gui.solver.bounds.sharing import Shifts
from mdar_gui.solver.paper.deadline import Deadline
from mdar_gui.solver.paper.metric import Floats, row_chunks

_MOST_SUBSETS = 64


def parcel_ends(problem: Problem) -> list[ParcelEnd]:
    """Each parcel's pickup and then its delivery."""
    return [end for parcel in problem.parcels for end in (parcel.pickup, parcel.delivery)]


def service_times(problem: Problem) -> Floats:
    """(parcels, 2): the least service at each pickup and delivery."""
    return np.array([end.least_service for end in parcel_ends(problem)], np.float64).reshape(-1, 2)


def may_serve(problem: Problem) -> NDArray[np.bool_]:
    """(parcels, 2, trucks): whether the truck may do the pickup, and the delivery."""
    in_zone = problem.may_stop.T[[end.place for end in parcel_ends(problem)]]
    return np.asarray(in_zone.reshape(-1, 2, len(problem.trucks)) & problem.can_carry[:, None])


def work_at_stops(problem: Problem) -> float:
    """All service, and one set-up at each place to which every truck must first drive."""
    starts, rules = {truck.start for truck in problem.trucks}, problem.handover
    setups: dict[int, Seconds] = {}
    for parcel in problem.parcels:
        # A job's second step never opens a visit.
        for end in (parcel.pickup,) if parcel.job else (parcel.pickup, parcel.delivery):
            setups[end.place] = min(end.least_setup, setups.get(end.place, end.least_setup))
    return float(service_times(problem).sum()) + sum(
        min(setup, rules.setup) if rules.allows(place) else setup
        for place, setup in setups.items()
        if setup and place not in starts
    )


def service_bound(problem: Problem) -> float:
    """All work at the stops, shared among all trucks."""
    return Shifts(problem).makespan_for(work_at_stops(problem))


def subset_bounds(problem: Problem, deadline: Deadline) -> Iterator[float]:
    """The service at the stops that only some of the trucks may serve."""
    services, shifts = service_times(problem).ravel(), Shifts(problem)
    masks = np.packbits(may_serve(problem).reshape(len(services), -1), axis=1)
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
        yield shifts.makespan_for(total, rates=members[: len(problem.trucks)].astype(float))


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
    """From every stop where no truck may end, one drives on. Valid after each few stops.

    Each truck with an open end is spared one such drive.
    """
    work, shifts, real = work_at_stops(problem), Shifts(problem), problem.real_place_count
    ends = [truck.end for truck in problem.trucks]
    places = np.setdiff1d([end.place for end in parcel_ends(problem)], ends)
    open_ends, spared = sum(end >= real for end in ends), np.empty(0)
    for chunk in row_chunks(len(places), real):
        deadline.check()
        legs = problem.least_durations[places[chunk], :real]
        legs[np.arange(len(legs)), places[chunk]] = np.iinfo(legs.dtype).max
        longest_first = np.sort(np.append(spared, legs.min(axis=1)))[::-1]
        spared, work = longest_first[:open_ends], work + float(longest_first[open_ends:].sum())
        yield shifts.makespan_for(work)
