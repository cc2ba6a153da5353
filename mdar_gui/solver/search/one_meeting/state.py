"""The arrays of a day that one meeting cuts in two halves.

Of the trucks that meet, number `i` collects on trip `2i` and delivers on trip `2i + 1`. A stop in
its *own half* can go to any truck without a thought for its other end. It may also be a *guest* in
the other half, on the trip that serves its other end. Slots and gaps are as in the general search.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.state.arrays import (
    DELIVERY,
    INT,
    NONE,
    REAL,
    SLOT,
    ProblemArrays,
    Records,
    record_of,
)
from mdar_gui.solver.search.state.rng import Rng
from mdar_gui.solver.search.state.workspace import PARAMS

_TRIP = record_of(
    truck=INT,
    stops=INT,
    driving=INT,
    service=INT,
    handled=INT,  # Stops whose parcel is not on the same truck in both halves.
    own=REAL,  # The trip's factor in the weight of its truck's own day.
    shared=REAL,  # Its factor in the weight of the paths that change trucks.
)
_STATUS = record_of(
    sharpness=REAL,
    lengths=(REAL, (2,)),  # Of the longest trip in each half, by which weights are scaled.
    pools=(REAL, (2,)),  # The sum of `shared` over each half.
    path_sum=REAL,
    per_weight=REAL,  # Seconds of soft makespan per unit of the path sum.
    cost=REAL,
    driving=INT,
    barred=INT,  # A trip that the next stop to be inserted may not go to, or NONE.
    stamp=INT,
    pending=INT,
    touched=INT,
)


class MeetingSolution(NamedTuple):
    trips: Records
    slots: Records  # [trip, slot]
    loads: NDArray[np.int64]  # [trip, unit]: without guests, and never less than is aboard.
    trip_of: NDArray[np.int64]  # [stop], or NONE.


class MeetingWorkspace(NamedTuple):
    params: Records
    status: Records
    rng: Rng
    stamps: NDArray[np.int64]  # [trip + 1]: equal to the status's once the trip was considered.
    candidates: NDArray[np.int64]  # The trips to try for a stop.
    is_touched: NDArray[np.bool_]  # [trip]
    touched: NDArray[np.int64]
    pending: NDArray[np.int64]  # Stops to insert.
    keys: NDArray[np.int64]  # What the pending stops are sorted by.
    moving: NDArray[np.int64]  # Stops on their way into a trip, in order.


@inlined
def own_half(data: ProblemArrays, stop: int) -> int:
    return int(data.stops[stop].kind == DELIVERY)


def empty_solution(data: ProblemArrays, trucks: list[int], hub: int) -> MeetingSolution:
    trips, stops = 2 * len(trucks), len(data.stops)
    solution = MeetingSolution(
        trips=np.zeros(trips, _TRIP),
        slots=np.zeros((trips, min(stops, 32 + 10 * stops // trips) + 3), SLOT),
        loads=np.zeros((trips, data.amounts.shape[1]), np.int64),
        trip_of=np.full(stops, NONE, np.int64),
    )
    places = solution.slots["place"]
    places[:, :2] = data.numbers[hub]
    places[::2, 0], places[1::2, 1] = data.trucks["start"][trucks], data.trucks["end"][trucks]
    solution.slots["stop"], solution.trips["truck"] = NONE, np.repeat(trucks, 2)
    return solution


def workspace_for(solution: MeetingSolution, seed: int) -> MeetingWorkspace:
    trips, stops = len(solution.trips), len(solution.trip_of)
    return MeetingWorkspace(
        params=np.zeros(1, PARAMS),
        status=np.zeros(1, _STATUS),
        rng=np.array([seed], np.uint64),
        stamps=np.zeros(trips + 1, np.int64),
        candidates=np.zeros(trips + 1, np.int64),
        is_touched=np.zeros(trips, np.bool_),
        touched=np.zeros(trips, np.int64),
        pending=np.zeros(stops, np.int64),
        keys=np.zeros(max(stops, trips), np.int64),
        moving=np.zeros(stops, np.int64),
    )
