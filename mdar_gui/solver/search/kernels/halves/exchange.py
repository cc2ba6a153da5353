"""Reverse a stretch of one trip, or swap stretches between two trips of the same half."""

import math

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.kernels.chance import below, uniform
from mdar_gui.solver.search.kernels.halves.layout import Bench, Halves, Town
from mdar_gui.solver.search.kernels.halves.ruin import random_stop
from mdar_gui.solver.search.kernels.halves.trips import (
    drive,
    evict_strays,
    lay_lifted,
    lift,
    slot_of,
)
from mdar_gui.solver.search.kernels.layout import NONE
from mdar_gui.solver.search.kernels.stretches import Stretch, crossing_stretches

_PROPOSALS = 8
_NEIGHBOURS = 24
_FAR_APART = 0.08
_TOLERANCE = 0.6  # The extra driving, in mean legs, at which a move is still worth pricing.


@subkernel
def exchange_stretches(town: Town, halves: Halves, bench: Bench) -> bool:
    """Make two close stops neighbours, or swap two whole trips. Returns whether it did."""
    leg = bench.control[0].driving / len(town.stops)
    for _ in range(_PROPOSALS):
        stop, far_apart = random_stop(halves, bench), uniform(bench) < _FAR_APART
        if stop == NONE:
            continue
        if far_apart or not town.near.shape[1]:
            other = below(bench, len(town.stops))
        else:
            other = int(town.near[stop, below(bench, min(_NEIGHBOURS, town.near.shape[1]))])
        trip, other_trip = int(halves.trip_of[stop]), int(halves.trip_of[other])
        if other_trip == NONE or (trip ^ other_trip) & 1:
            continue
        one = Stretch(trip, 1, halves.trips[trip].stops)
        two = Stretch(other_trip, 1, halves.trips[other_trip].stops)
        at, to = slot_of(halves, stop), slot_of(halves, other)
        if trip == other_trip:
            one, turn = Stretch(trip, min(at, to) + below(bench, 2), abs(at - to)), -1
            two = one
        elif far_apart:
            turn = 1 - 2 * below(bench, 2)
        else:
            one, two, turn = crossing_stretches(bench, one, at, two, to)
        tolerance = -_TOLERANCE * leg * math.log(1.0 - uniform(bench))
        if _swap(town, halves, bench, one, two, turn, tolerance):
            return True
    return False


@inlined
def _swap(
    town: Town, halves: Halves, bench: Bench, one: Stretch, two: Stretch, turn: int, most: float
) -> bool:
    """Put each stretch in the other's place, unless that adds more driving than `most`."""
    control, apart = bench.control[0], one.trip != two.trip
    extra = _driving_with(town, halves, one, two, turn)
    extra += _driving_with(town, halves, two, one, turn) if apart else 0
    if extra > most or (one.size < 2 and not apart):
        return False
    lift(town, halves, bench, one.trip, one.first, one.size)
    if apart:
        lift(town, halves, bench, two.trip, two.first, two.size)
    for i in range(control.pending):
        bench.lifted[i] = bench.pending[i]
    control.pending = 0
    start = 0 if turn > 0 else one.size - 1
    lay_lifted(town, halves, bench, two.trip, two.first - 1, start, turn * one.size)
    if apart:
        start = one.size + (0 if turn > 0 else two.size - 1)
        lay_lifted(town, halves, bench, one.trip, one.first - 1, start, turn * two.size)
        evict_strays(town, halves, bench, two.trip)
    evict_strays(town, halves, bench, one.trip)
    return True


@subkernel
def _driving_with(town: Town, halves: Halves, old: Stretch, new: Stretch, turn: int) -> int:
    """The extra driving if `old` gave way to `new`; read backward if `turn` is -1."""
    slots, others = halves.slots[old.trip], halves.slots[new.trip]
    extra, place = 0, slots[old.first - 1].place
    for gap in range(old.first - 1, old.first + old.size):
        extra -= slots[gap].drive
    for i in range(new.size):
        ahead = others[new.first + (i if turn > 0 else new.size - 1 - i)].place
        extra += drive(town, place, ahead)
        place = ahead
    return int(extra + drive(town, place, slots[old.first + old.size].place))
