"""The soft makespan of two halves, as in the general `strain`, but kept up in constant time.

A path is one truck's own day, or any truck's collecting followed by any truck's delivering. The
latter holds only a part of the handling: urgent parcels are unloaded first and late ones loaded
last. So trucks may come to the meeting some minutes apart at no cost.
"""

import math

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.halves.layout import Bench, Halves, Town

_LARGEST_EXPONENT = 300.0  # Two such factors must not overflow.


@inlined
def length_of(town: Town, halves: Halves, trip: int) -> int:
    """From the start of the day to the end of unloading, or from loading to home."""
    record = halves.trips[trip]
    opens = 0 if trip % 2 else town.trucks[record.truck].opens
    return int(opens + record.driving + record.service + town.rules[0].handling * record.handled)


@inlined
def weigh(town: Town, halves: Halves, bench: Bench, trip: int) -> None:
    control, record = bench.control[0], halves.trips[trip]
    length = length_of(town, halves, trip) - control.lengths[trip % 2]
    overlap = control.overlap * town.rules[0].handling * record.handled
    record.own = math.exp(min(control.sharpness * length, _LARGEST_EXPONENT))
    record.shared = math.exp(min(control.sharpness * (length - overlap), _LARGEST_EXPONENT))


@inlined
def weight_through(halves: Halves, bench: Bench, trip: int) -> float:
    """Of all paths through the trip, in seconds of soft makespan."""
    control, record = bench.control[0], halves.trips[trip]
    across = control.meeting_weight * record.shared * control.pools[1 - trip % 2]
    return float((record.own * halves.trips[trip ^ 1].own + across) * control.per_weight)


@subkernel
def sum_paths(halves: Halves, bench: Bench) -> None:
    control = bench.control[0]
    own, collecting, delivering, driving = 0.0, 0.0, 0.0, 0
    for truck in range(len(halves.trips) // 2):
        first, second = halves.trips[2 * truck], halves.trips[2 * truck + 1]
        own += first.own * second.own
        collecting += first.shared
        delivering += second.shared
        driving += first.driving + second.driving
    control.pools[0], control.pools[1], control.driving = collecting, delivering, driving
    control.path_sum = own + control.meeting_weight * collecting * delivering


@inlined
def cost_of(halves: Halves, bench: Bench) -> float:
    control = bench.control[0]
    sum_paths(halves, bench)
    soft_makespan = math.log(control.path_sum) / control.sharpness
    driving = control.driving_weight * control.driving
    return float(control.lengths[0] + control.lengths[1] + soft_makespan + driving)


@inlined
def settle(bench: Bench, cost: float) -> None:
    """Price further changes against the plan whose cost was just worked out."""
    control = bench.control[0]
    control.cost, control.per_weight = cost, 1.0 / (control.sharpness * control.path_sum)


@subkernel
def rescale(town: Town, halves: Halves, bench: Bench) -> None:
    """Fit the weights to the day as it now stands."""
    control = bench.control[0]
    control.lengths[0] = control.lengths[1] = 0.0
    for trip in range(len(halves.trips)):
        control.lengths[trip % 2] = max(control.lengths[trip % 2], length_of(town, halves, trip))
    length = max(control.lengths[0] + control.lengths[1], control.shortest_day, 1.0)
    control.sharpness = control.power / length
    for trip in range(len(halves.trips)):
        weigh(town, halves, bench, trip)
    settle(bench, cost_of(halves, bench))
