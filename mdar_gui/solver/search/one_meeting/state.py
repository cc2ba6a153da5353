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

_TRIP = record_of(
    truck=INT,
    stops=INT,
    driving=INT,
    service=INT,
    handled=INT,  # Stops whose parcel is not on the same truck in both halves.
    own=REAL,  # The trip's factor in the weight of its truck's own day.
    shared=REAL,  # Its factor in the weight of the paths that change trucks.
)


class MeetingSolution(NamedTuple):
    trips: Records
    slots: Records  # [trip, slot]
    loads: NDArray[np.int64]  # [trip, unit]: without guests, and never less than is aboard.
    trip_of: NDArray[np.int64]  # [stop], or NONE.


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
    solution.slots["setup"][::2, 1] = data.rules[0]["handover_setup"]
    solution.slots["stop"], solution.trips["truck"] = NONE, np.repeat(trucks, 2)
    return solution
