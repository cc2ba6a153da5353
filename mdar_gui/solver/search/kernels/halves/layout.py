"""The arrays of a day that one meeting cuts in two halves.

Of the trucks that meet, number `i` collects on trip `2i` and delivers on trip `2i + 1`. So a trip
and the stops that are *at home* on it have the same parity, and such a stop can go to any truck
without a thought for its other end. A stop may also be a *guest* in the other half, on the trip
that serves its other end. Slots and gaps are those of the general layout.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.solver.search.kernels.layout import INT, REAL, Records, record_of

TRIP = record_of(
    truck=INT,
    stops=INT,
    driving=INT,
    service=INT,
    handled=INT,  # Stops whose parcel is not on the same truck in both halves.
    own=REAL,  # The trip's factor in the weight of its truck's own day.
    shared=REAL,  # Its factor in the weight of the paths that change trucks.
)
# Unsigned, since Numba tests every signed index for counting from the end.
SLOT = record_of(stop=np.int32, place=np.uint32, drive=np.int32)


LEG = record_of(outward=np.uint16, inward=np.uint16)


class Town(NamedTuple):
    """As much of a `Day` as matters here, laid out so that most of what is read is in the cache.

    Places have numbers of their own, which are close for places that are close.
    """

    rules: Records
    legs: Records  # [place, other]: the drives to the other place and from it, cut off at 18 hours.
    trucks: Records
    stops: Records
    amounts: NDArray[np.int64]
    capacity: NDArray[np.int64]
    carriers: NDArray[np.bool_]
    near: NDArray[np.int32]
    numbers: NDArray[np.int64]  # [the problem's place]: its number here.


class Halves(NamedTuple):
    """A plan in the making."""

    trips: Records
    slots: Records  # [trip, slot]
    loads: NDArray[np.int64]  # [trip, unit]: of all stops at home, so never less than is aboard.
    trip_of: NDArray[np.int32]  # [stop], or NONE.


CONTROL = record_of(
    # Set by the caller. The first eight are as in the general layout.
    random=np.uint64,
    temperature=REAL,
    power=REAL,
    driving_weight=REAL,
    exchange_share=REAL,
    neighbours=INT,
    most_strings=INT,
    longest_string=INT,
    meeting_weight=REAL,  # How much the paths that change trucks count.
    overlap=REAL,  # The share of the handling that those paths are spared.
    shortest_day=INT,
    # Kept by the kernels.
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


class Bench(NamedTuple):
    """One thread's controls and scratch space."""

    control: Records
    stamps: NDArray[np.int64]  # [trip + 1]: equal to the control's once the trip was considered.
    listed: NDArray[np.int32]  # The trips to try for a stop.
    is_touched: NDArray[np.bool_]  # [trip]
    touched: NDArray[np.int32]
    pending: NDArray[np.int32]  # Stops to insert.
    keys: NDArray[np.int64]  # What the pending stops are sorted by.
    lifted: NDArray[np.int32]  # Stops on their way into a trip, in order.
