"""The problem and a solution, as the kernels see them.

A truck's day is a chain of *trips*. A trip loads what other trips left at its first place, serves
some stops, and unloads at its last place; a truck without hand-overs makes a single trip. Trip `i`
is the first of truck `i`. A *hub* is a place at which parcels may change trucks.

A trip's *slots* are its first place, its stops and its last place. *Gap* `i` is the drive from
slot `i` to the next. Times count from the start of the day.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Records: TypeAlias = NDArray[Any]

NONE = -1
NEVER = 2**40  # Later than any time, and safe to add to.
MAX_HANDOVERS = 6  # Per parcel.
# The kinds of stop. A job is both ends of a parcel, served in one call.
PICKUP, DELIVERY, JOB = 0, 1, 2

INT, REAL, FLAG = np.int64, np.float64, np.bool_


def record_of(**fields: Any) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


RULES = record_of(
    handling=INT,  # Seconds to unload, or to load, one parcel.
    handover_setup=INT,
    slack=INT,
    max_handovers=INT,
    anywhere=FLAG,
    is_plain=FLAG,  # See `travel.is_plain`.
    has_clock=FLAG,  # Whether there is any window, shift end, break, zone, limit or duty.
    wants_cheapest=FLAG,  # Whether the cost ranks before the makespan.
    has_costs=FLAG,  # Whether the cost is anything but the trips' `driving`.
    has_duty=FLAG,  # Whether waiting costs money.
    money_per_second=REAL,  # Of driving, on a typical truck.
    has_skills=FLAG,  # Whether some truck may not carry some parcel.
    priority=INT,  # Of all parcels together.
    rough_makespan=INT,  # To scale costs by while a solution is too empty to tell.
)
LEG = record_of(outward=np.uint16, inward=np.uint16)
TRUCK = record_of(
    start=INT,
    end=INT,
    opens=INT,
    closes=INT,
    row=INT,  # The first of its profile's rows in the matrices.
    pace=INT,
    type=INT,
    break_count=INT,
    is_limited=FLAG,  # By a zone, or by any of these:
    max_tasks=INT,
    max_seconds=INT,  # Of the matrix, before the truck's speed.
    max_metres=INT,
)
RATES = record_of(
    fixed=REAL,
    per_matrix_second=REAL,
    per_metre=REAL,
    per_price=REAL,  # For a profile that has a matrix of costs.
    per_task_second=REAL,
    per_duty_second=REAL,
    least_per_second=REAL,
    is_by_time=FLAG,  # Whether `per_matrix_second` times a trip's `driving` covers all its legs.
)
BREAK = record_of(first_window=INT, last_window=INT)
TASK = record_of(setup=INT, service=INT)
PARCEL = record_of(
    pickup=INT,  # Its stops, which are numbered in a row. A job is both.
    delivery=INT,
    ride=INT,  # The drive between them.
    priority=INT,
    least_handovers=INT,  # That it needs to be in time, even with the fleet to itself.
)
STOP = record_of(
    place=INT,
    setup=INT,  # The least for any type of truck, as is the service.
    service=INT,
    tasks=INT,  # What it counts as against a truck's limit.
    parcel=INT,
    partner=INT,  # The parcel's other stop; for a job, itself.
    first_window=INT,  # Window 0 is always open, and serves every stop that has none.
    last_window=INT,
    kind=INT,
    crowded=FLAG,  # At a depot or shop, where the nearest stops are an arbitrary few of many.
)


class ProblemArrays(NamedTuple):
    """Never written, so all threads share it.

    Places are numbered afresh, so that those which are close are close in memory too. The
    matrices have a *row* for each profile and place.
    """

    rules: Records
    legs: Records  # [row, other]: the low 16 bits of the drive to the other place, and from it.
    high_legs: Records  # The high bits; empty unless some drive takes over 18 hours.
    distances: NDArray[np.int32]  # [row, other]; empty unless they are limited or cost money.
    prices: NDArray[np.int32]  # [row, other]; empty unless some profile has a matrix of costs.
    trucks: Records
    rates: Records  # [truck]
    breaks: Records  # [truck, break]
    may_visit: NDArray[np.bool_]  # [truck, place]; empty unless some truck keeps to a zone.
    parcels: Records
    stops: Records
    tasks: Records  # [type, stop]; empty unless some task's times depend on the truck's type.
    windows: NDArray[np.int64]  # (windows, 2): opens, closes. Each stop's are sorted and apart.
    amounts: NDArray[np.int64]  # [parcel, unit], for the units that can bind.
    job_amounts: NDArray[np.int64]  # [parcel, brought or taken, unit]; empty if jobs have none.
    break_loads: NDArray[np.int64]  # [truck, break, unit]; empty if no break limits the load.
    capacities: NDArray[np.int64]  # [truck, unit]
    can_carry: NDArray[np.bool_]  # [parcel, truck]
    neighbours: NDArray[np.int32]  # [stop, rank]: the closest stops.
    hubs: NDArray[np.int64]
    places: NDArray[np.int64]  # [place]: its number in the `Problem`.
    numbers: NDArray[np.int64]  # The inverse.


TOTALS = record_of(trips=INT, unplanned=INT, lost_priority=INT)
TRIP = record_of(
    truck=INT,  # NONE while the trip is unused.
    before=INT,
    after=INT,
    stops=INT,
    loads=INT,
    unloads=INT,
    driving=INT,  # With set-up.
    service=INT,  # At the stops, without hand-overs.
    windowed=INT,  # Stops that have a window, and one more if the truck has breaks.
)
# Unsigned, since Numba tests every signed index for counting from the end.
SLOT = record_of(stop=np.int32, place=np.uint32, drive=np.int32, setup=np.int32)
REST = record_of(
    start=INT,  # Far beyond NEVER for a break that the truck does not have.
    end=INT,
    latest=INT,  # Until when a task that is under way may put it off.
    closes=INT,  # The end of its window, which the next break may bring `latest` down from.
    holds_back=INT,  # A stop that is not served before it, or NONE.
)
HANDOVER = record_of(giver=np.int32, parcel=np.int32)
POSITION = record_of(trip=INT, slot=INT)
JOURNEY = record_of(
    linked=FLAG,  # Whether both ends are placed and the rides between them are booked.
    handovers=INT,
    givers=(np.int32, (MAX_HANDOVERS,)),
    takers=(np.int32, (MAX_HANDOVERS,)),
)


class Solution(NamedTuple):
    """All that a plan and its times follow from."""

    totals: Records
    trips: Records
    order: NDArray[np.int64]  # The trips in use, each after all that it waits for.
    due: NDArray[np.int64]  # [trip]: givers unload first for the trips that are due first.
    slots: Records  # [trip, slot]
    aboard: NDArray[np.int64]  # [trip, gap, unit]
    handovers: Records  # [trip, i]: what the trip loads from other trips.
    positions: Records  # [stop]: where it is served; the trip is NONE if nowhere.
    journeys: Records  # [parcel]
    rests: Records  # [truck, break]: when each break is planned.

    def copy(self) -> "Solution":
        return Solution(*(array.copy() for array in self))
