"""What one thread works out about its solution, and its scratch space."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.objective import Rank
from mdar_gui.solver.search.state.arrays import (
    FLAG,
    INT,
    MAX_HANDOVERS,
    NEVER,
    REAL,
    ProblemArrays,
    Records,
    record_of,
)
from mdar_gui.solver.search.state.rng import Rng

STALE = -NEVER

# Set by the caller.
PARAMS = record_of(
    temperature=REAL,
    power=REAL,  # How closely the soft makespan follows the longest path.
    driving_weight=REAL,
    exchange_share=REAL,  # Of all moves, those that exchange stretches.
    neighbours=INT,  # How many of the closest stops lend their trips to an insertion; 0 for all.
    most_strings=INT,
    longest_string=INT,
    least_makespan=INT,  # To scale by, if the solution is shorter.
    handover_weight=REAL,  # How much a path counts for each hand-over on it.
    # The one-meeting search uses only those above.
    makespan_weight=REAL,  # At 0, no paths are weighed.
    money_weight=REAL,
    push_weight=REAL,  # How much a later end counts against a gap, beside its detour.
    most_fixed=REAL,  # A limit on the fixed costs of the trucks that work.
    absence_step=REAL,  # What each move adds to the `absences` of the parcels that are left out.
    enough_left_out=INT,  # With absences, the search ends once no more than these are left out.
    swap_share=REAL,  # Of all moves, those that give a trip to a truck that is idle.
    hub_move_share=REAL,  # Of all moves, those that change the visits to hubs.
    handover_price=REAL,
    break_move_share=REAL,
    left_out_price=REAL,  # Of leaving one more parcel out; 0 forbids it.
    priority_price=REAL,  # For each point of its priority, on top.
    most_dropped=INT,  # How many more parcels one move may leave out.
    max_handovers=INT,
    max_makespan=INT,  # NEVER except while polishing.
    keep_visits=FLAG,  # Whether trucks keep visits to hubs at which they hand nothing over.
    all_wait=FLAG,  # Whether to cost the solution as if all who meet waited for each other.
    collect_first=FLAG,  # Whether first trips only pick up and last trips only deliver.
    track_best=FLAG,  # Whether to time every accepted solution, in case it is the best.
)
# Kept by the kernels.
STATUS = record_of(
    sharpness=REAL,  # The power per second of the day.
    midday=REAL,
    reference=REAL,  # The path sum of the solution that is being changed.
    path_sum=REAL,
    cost=REAL,
    threshold=REAL,  # The cost below which the move under way is kept.
    to_spend=REAL,  # What its remaining insertions may add.
    money=REAL,
    fixed=REAL,
    waives_fixed=FLAG,  # Whether this move's insertions send out idle trucks for nothing.
    makespan=INT,
    driving=INT,
    handovers=INT,
    drift=INT,  # The most by which insertions have delayed any trip since all were timed.
    stamp=INT,
    lightest=INT,  # The trip that counts least in the soft makespan.
    pending=INT,  # The lengths of the lists of these names.
    touched_trips=INT,
    touched_parcels=INT,
    # Of the one-meeting search alone.
    lengths=(REAL, (2,)),  # Of the longest trip in each half, by which weights are scaled.
    pools=(REAL, (2,)),  # The sum of the trips' `shared` weights over each half.
    per_weight=REAL,  # Seconds of soft makespan per unit of the path sum.
    barred=INT,  # A trip that the next stop to be inserted may not go to, or NONE.
)
WEIGHTS = record_of(
    factor=REAL,  # exp(sharpness * the trip's duration)
    pause=REAL,  # The same for the breaks between the truck's last trip and this one.
    forward=REAL,  # The weight of all paths up to the trip's end.
    backward=REAL,  # The weight of all paths from its end, as seconds of soft makespan.
    inflow=REAL,  # The part of the weight at its start that comes from other trips' unloading.
    outflow=REAL,  # The part of `backward` that leaves through its own unloading.
)
TRIP_TIMES = record_of(
    start=INT,
    end=INT,
    latest_start=INT,
    latest_end=INT,
    waiting=INT,  # For windows to open.
    release=INT,  # The earliest end that the windows allow, however early the start; or NONE.
    timed_from=INT,  # The start from which the slots' departures were worked out, or STALE.
    timed_until=INT,  # The latest end behind the slots' latest arrivals, or STALE.
    remaining=INT,  # The longest path from the end of loading to the end of the day.
    unloaded=INT,
    spare=INT,
    key=REAL,  # What the trips are ordered by.
)
USAGE = record_of(
    is_known=FLAG,
    seconds=INT,
    metres=INT,
    price=INT,
    setup=INT,
    is_checked=FLAG,  # Whether these are known too:
    tasks=INT,
    strays=FLAG,  # From its zone.
)
SLOT_TIMES = record_of(arrive=INT, start=INT, depart=INT, latest=INT, wait_ahead=INT)
LABEL = record_of(
    touched=FLAG,
    ruined=FLAG,
    for_pickup=INT,  # Equal to the status's stamp while the trip is a candidate for that end.
    for_delivery=INT,
    # The cheapest way found to have the parcel aboard at the trip's end.
    price=REAL,
    forward=REAL,
    end=INT,
    handovers=INT,
    source=INT,  # The trip that had it before, or NONE if it is picked up here.
    gap=INT,
)
MARKS = record_of(touched=FLAG, pending=FLAG, is_retry=FLAG)


class Workspace(NamedTuple):
    params: Records
    status: Records
    rng: Rng
    best_rank: NDArray[np.int64]
    weights: Records  # [trip]
    times: Records  # [trip]
    usage: Records  # [trip]
    slot_times: Records  # [trip, slot]
    ready: NDArray[np.int64]  # [trip, i]: when the parcel of that hand-over has been unloaded.
    by_due: NDArray[np.int64]  # All trips, used or not, in the order of unloading for them.
    stamps: NDArray[np.int64]  # [trip + 1]: the status's once the trip has been listed.
    labels: Records  # [trip]
    marks: Records  # [parcel]
    absences: NDArray[np.float64]  # [parcel]: for how long it has been left out.
    touched_trips: NDArray[np.int64]
    touched_parcels: NDArray[np.int64]
    pending: NDArray[np.int64]  # Parcels to insert; in the one-meeting search, stops.
    keys: NDArray[np.int64]  # What they are sorted by.
    trip_scratch: NDArray[np.int64]
    stop_scratch: NDArray[np.int64]
    scratch: NDArray[np.int64]
    hub_weights: NDArray[np.float64]  # [place]: of the paths that meet there.


def workspace_for(data: ProblemArrays, slots: Records, seed: int) -> Workspace:
    """For a solution with these slots."""
    trips, parcels, stops = len(slots), len(data.parcels), len(data.stops)
    work = Workspace(
        params=np.zeros(1, PARAMS),
        status=np.zeros(1, STATUS),
        rng=np.array([seed], np.uint64),
        best_rank=np.full(len(Rank._fields), NEVER, np.int64),
        weights=np.zeros(trips, WEIGHTS),
        times=np.zeros(trips, TRIP_TIMES),
        usage=np.zeros(trips, USAGE),
        slot_times=np.zeros(slots.shape, SLOT_TIMES),
        ready=np.zeros(slots.shape, np.int64),
        by_due=np.arange(trips, dtype=np.int64),
        stamps=np.zeros(trips + 1, np.int64),
        labels=np.zeros(trips, LABEL),
        marks=np.zeros(parcels, MARKS),
        absences=np.zeros(parcels),
        touched_trips=np.zeros(trips, np.int64),
        touched_parcels=np.zeros(parcels, np.int64),
        pending=np.zeros(stops, np.int64),
        keys=np.zeros(max(stops, trips), np.int64),
        trip_scratch=np.zeros(trips + 1, np.int64),
        stop_scratch=np.zeros(stops, np.int64),
        scratch=np.zeros(slots.shape[1] + MAX_HANDOVERS, np.int64),
        hub_weights=np.zeros(len(data.places)),
    )
    work.times["timed_from"] = work.times["timed_until"] = STALE
    work.params["max_makespan"], work.params["power"] = NEVER, 1.0
    work.params["makespan_weight"] = work.params["push_weight"] = 1.0
    work.params["most_fixed"] = work.status["to_spend"] = np.inf
    work.params["max_handovers"] = data.rules["max_handovers"]
    return work
