"""The inner loop for two halves: make a move, then keep it or undo it."""

import math

from mdar_gui.compiled import inlined, kernel, subkernel
from mdar_gui.solver.search.kernels.chance import uniform
from mdar_gui.solver.search.kernels.halves.exchange import exchange_stretches
from mdar_gui.solver.search.kernels.halves.insertion import insert, recreate, sort_pending
from mdar_gui.solver.search.kernels.halves.layout import Bench, Halves, Town
from mdar_gui.solver.search.kernels.halves.ruin import evict_orphans, random_stop, ruin_near
from mdar_gui.solver.search.kernels.halves.strain import cost_of, rescale, settle
from mdar_gui.solver.search.kernels.halves.trips import copy_touched, evict_strays, lay_lifted
from mdar_gui.solver.search.kernels.layout import NONE
from mdar_gui.solver.search.kernels.references import by_reference

LAY, INSERT, ANNEAL = 0, 1, 2
_BARRING = 0.25  # How often a stop must change trucks, so that others may follow it.


@kernel
def advance_halves(
    town: Town, halves: Halves, kept: Halves, bench: Bench, task: int, count: int
) -> None:
    """Do a task. `halves` and `kept` are equal before and after.

    LAY fills the empty trips with the lifted stops, as many for each as its key says. INSERT puts
    in the first `count` lifted stops. Both skip what does not fit. ANNEAL makes `count` moves.
    """
    shared, working, own = by_reference(town), by_reference(halves), by_reference(bench)
    _advance(shared, working, by_reference(kept), own, task, count)


@subkernel
def _advance(town: Town, halves: Halves, kept: Halves, bench: Bench, task: int, count: int) -> None:
    bench.control[0].barred = NONE
    if task == LAY:
        _lay_all(town, halves, bench)
    for i in range(count if task == INSERT else 0):
        if i % 16 == 0:
            rescale(town, halves, bench)
        insert(town, halves, bench, bench.lifted[i])
    copy_touched(halves, kept, bench)
    rescale(town, halves, bench)
    for trip in range(len(halves.trips)):
        kept.trips[trip] = halves.trips[trip]
    for _ in range(count if task == ANNEAL else 0):
        if _move(town, halves, bench):
            _keep_or_undo(town, halves, kept, bench)


@inlined
def _lay_all(town: Town, halves: Halves, bench: Bench) -> None:
    start = 0
    for trip in range(len(halves.trips)):
        lay_lifted(town, halves, bench, trip, 0, start, bench.keys[trip])
        evict_strays(town, halves, bench, trip)
        start += bench.keys[trip]


@inlined
def _move(town: Town, halves: Halves, bench: Bench) -> bool:
    """Returns whether anything changed. Stops may then be pending."""
    seed = barred = NONE
    if uniform(bench) < bench.control[0].exchange_share:
        if not exchange_stretches(town, halves, bench):
            return False
    else:
        seed = random_stop(halves, bench)
        if seed == NONE:
            return False
        barred = halves.trip_of[seed] if uniform(bench) < _BARRING else NONE
        ruin_near(town, halves, bench, seed)
    sort_pending(town, halves, bench)
    for i in range(bench.control[0].pending if barred != NONE else 0):
        if bench.pending[i] == seed:
            bench.pending[i], bench.pending[0] = bench.pending[0], seed
            bench.control[0].barred = barred
    evict_orphans(town, halves, bench)
    return True


@inlined
def _keep_or_undo(town: Town, halves: Halves, kept: Halves, bench: Bench) -> None:
    control = bench.control[0]
    cost = cost_of(halves, bench) if recreate(town, halves, bench) else math.inf
    if cost < control.cost - control.temperature * math.log(1.0 - uniform(bench)):
        settle(bench, cost)
        copy_touched(halves, kept, bench)
    else:
        copy_touched(kept, halves, bench)
