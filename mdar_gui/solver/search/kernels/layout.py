"""The arrays that the kernels share.

A truck's day is a chain of *trips*. A trip loads what other trips left at its first place, serves
some stops, and unloads at its last place; a truck without hand-overs makes a single trip. Trip `i`
is the first of truck `i`. Stop `2p` is the pickup of parcel `p` and stop `2p + 1` its delivery.

A trip's *slots* are its first place, its stops and its last place. *Gap* `i` is the drive from
slot `i` to the next. Times count from the start of the day.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Records: TypeAlias = NDArray[Any]

NONE = -1
NEVER = 2**40  # Later than any time, and safe to add to.
MAX_HOPS = 6  # Hand-overs per parcel.


def record_of(**fields: Any) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


INT, REAL, FLAG = np.int64, np.float64, np.bool_

RULES = record_of(
    handling=INT,  # Seconds to unload, or to load, one parcel.
    max_hops=INT,
    anywhere=FLAG,
    timed=FLAG,  # Whether any window or shift can close.
    choosy=FLAG,  # Whether some truck may not carry some parcel.
)
TRUCK = record_of(start=INT, end=INT, opens=INT, closes=INT)
STOP = record_of(
    place=INT,
    service=INT,
    first_window=INT,
    last_window=INT,
    crowded=FLAG,  # At a depot or shop, where the nearest stops are an arbitrary few of many.
    whole=FLAG,  # Both ends at one place, served as this single stop.
)


class Day(NamedTuple):
    """The problem. Never written, so all threads share it."""

    rules: Records
    drive: NDArray[np.int32]  # [from, to]
    drive_to: NDArray[np.int32]  # [to, from], so that both directions are read along a row.
    trucks: Records
    stops: Records
    windows: NDArray[np.int64]  # (windows, 2): opens, closes. Each stop's are sorted and apart.
    amounts: NDArray[np.int64]  # [parcel, unit], for the units that can bind.
    capacity: NDArray[np.int64]  # [truck, unit]
    carriers: NDArray[np.bool_]  # [parcel, truck]
    near: NDArray[np.int32]  # [stop, rank]: the closest stops.
    hubs: NDArray[np.int64]  # Places worth trying for hand-overs.


TOTALS = record_of(trips=INT, unplanned=INT)
TRIP = record_of(
    truck=INT,  # NONE while the trip is unused.
    before=INT,
    after=INT,
    stops=INT,
    loads=INT,
    unloads=INT,
    driving=INT,
    service=INT,  # At the stops, without hand-overs.
)
SLOT = record_of(stop=np.int32, place=np.int32, drive=np.int32)
CARGO = record_of(giver=np.int32, parcel=np.int32)
SEAT = record_of(trip=INT, slot=INT)
JOURNEY = record_of(
    linked=FLAG,  # Whether both ends are placed and the rides between them are booked.
    hops=INT,
    givers=(np.int32, (MAX_HOPS,)),
    takers=(np.int32, (MAX_HOPS,)),
)


class Draft(NamedTuple):
    """A plan in the making."""

    totals: Records
    trips: Records
    order: NDArray[np.int64]  # The trips in use, each after all that it waits for.
    slots: Records  # [trip, slot]
    aboard: NDArray[np.int64]  # [trip, gap, unit]
    cargo: Records  # [trip, i]: what the trip loads from other trips.
    seats: Records  # [stop]: where it is served; the trip is NONE if nowhere.
    journeys: Records  # [parcel]


CONTROL = record_of(
    # Set by the caller.
    random=np.uint64,
    temperature=REAL,
    power=REAL,  # How closely the soft makespan follows the longest path.
    driving_weight=REAL,
    hop_price=REAL,
    absence_price=REAL,  # Of leaving one more parcel out; 0 forbids it.
    hop_weight=REAL,  # How much a path counts for each hand-over on it.
    deadline=INT,  # While polishing, the makespan that must be kept; otherwise NEVER.
    keep_meetings=FLAG,  # Whether trucks keep visits at which they hand nothing over.
    all_wait=FLAG,  # Whether to cost the plan as if each trip waited for all that precede it.
    collect_first=FLAG,  # Whether first trips only pick up and last trips only deliver.
    max_hops=INT,
    exchange_share=REAL,  # Of all moves, those that exchange stretches.
    neighbours=INT,  # How many of the closest stops lend their trips to an insertion; 0 for all.
    most_strings=INT,
    longest_string=INT,
    watchful=FLAG,  # Whether to time every accepted plan, in case it is the best.
    shortest_day=INT,  # What to scale by while the plan is still too empty to tell.
    # Kept by the kernels.
    sharpness=REAL,  # The power per second of the day.
    midday=REAL,
    reference=REAL,  # The path sum of the plan that is being changed.
    path_sum=REAL,
    cost=REAL,
    price=REAL,  # What the last parcel to be built in was expected to add to the cost.
    makespan=INT,
    driving=INT,
    handovers=INT,
    best=(INT, (4,)),  # Parcels left out, makespan, driving, hand-overs.
    stamp=INT,
    lightest=INT,
    pending=INT,
    touched_trips=INT,
    touched_parcels=INT,
)
STRAIN = record_of(
    factor=REAL,  # exp(sharpness * the trip's duration)
    flow=REAL,  # The weight of all paths up to the trip's end.
    onward=REAL,  # The weight of all paths from its end, as seconds of soft makespan.
    fed=REAL,  # The part of the weight at its start that comes from other trips' unloading.
    drained=REAL,  # The part of `onward` that leaves through its own unloading.
)
CLOCK = record_of(
    start=INT,
    end=INT,
    latest_end=INT,
    release=INT,  # The earliest end that the windows allow, however early the start; or NONE.
    fresh=FLAG,  # Whether the slot times below belong to the trip as it now is.
    late=FLAG,
    limit=INT,  # The latest end that the slots' latest arrivals were worked out from.
    key=REAL,
    remaining=INT,  # The longest path from the end of loading to the end of the day.
    unloaded=INT,
)
SLOT_CLOCK = record_of(depart=INT, latest=INT, wait_ahead=INT)
LABEL = record_of(
    touched=FLAG,
    ruined=INT,  # Stamps: equal to the control's while they hold.
    for_pickup=INT,
    for_delivery=INT,
    reached=INT,
    # The cheapest way found to have the parcel aboard at the trip's end.
    price=REAL,
    flow=REAL,
    end=INT,
    hops=INT,
    source=INT,  # The trip that had it before, or NONE if it is picked up here.
    gap=INT,
)


class Desk(NamedTuple):
    """What one thread works out about its draft, and its scratch space."""

    control: Records
    strain: Records  # [trip]
    clocks: Records  # [trip]
    slot_clocks: Records  # [trip, slot]
    ready: NDArray[np.int64]  # [trip, i]: when that item of its cargo has been unloaded.
    labels: Records  # [trip]
    trip_list: NDArray[np.int64]  # [list, i]: TOUCHED, CARRYING and LOADING trips.
    parcel_list: NDArray[np.int64]  # [list, i]: TOUCHED and PENDING parcels, and their MARKS.
    stop_list: NDArray[np.int64]
    detours: NDArray[np.int64]  # [gap]
    pools: NDArray[np.float64]  # [place]: the weight of the paths that meet there.


TOUCHED, CARRYING, LOADING = 0, 1, 2
PENDING, MARKS, KEYS = 1, 2, 3
IS_TOUCHED, IS_PENDING = 1, 2
