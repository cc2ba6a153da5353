"""What trips use up by the matrices, for the limits and the costs."""

import numpy as np

from mdar_gui.compiled import inlined, subkernel
from mdar_gui.solver.search.evaluate.travel import (
    call_of,
    leg_usage,
    setup_after,
    setup_from,
)
from mdar_gui.solver.search.state.arrays import NONE, ProblemArrays, Solution
from mdar_gui.solver.search.state.trips import place_of
from mdar_gui.solver.search.state.workspace import Workspace


@inlined
def measure_usage(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    """Bring `work.usage[trip]` up to date."""
    if not work.usage[trip].is_known:
        _measure(data, solution, work, trip)


@subkernel
def added_usage(
    data: ProblemArrays,
    solution: Solution,
    trip: int,
    stops: tuple[int, int],
    gaps: tuple[int, int],
) -> tuple[int, int, int, int]:
    """The seconds, metres, price and set-up of two stops in two gaps. The last may be NONE."""
    truck, slots = solution.trips[trip].truck, solution.slots[trip]
    seconds = metres = price = setup = 0
    for end in range(1 + (gaps[1] != NONE)):
        here, ahead = place_of(slots, gaps[end]), place_of(slots, gaps[end] + 1)
        here = data.stops[stops[0]].place if end and gaps[0] == gaps[1] else here
        call, onward = call_of(data, truck, stops[end]), int(np.int64(slots[gaps[end] + 1].setup))
        for origin, destination, own_setup, sign in (
            (here, call.place, call.setup, 1),
            (call.place, ahead, onward, 1),
            (here, ahead, onward, -1),
        ):
            leg = leg_usage(data, truck, origin, destination)
            seconds, metres = seconds + sign * leg[0], metres + sign * leg[1]
            price += sign * leg[2]
            setup += sign * setup_from(origin, destination, own_setup)
    return seconds, metres, price, setup


@subkernel
def _measure(data: ProblemArrays, solution: Solution, work: Workspace, trip: int) -> None:
    record, slots, usage = solution.trips[trip], solution.slots[trip], work.usage[trip]
    seconds = metres = price = setup = 0
    for gap in range(record.stops + 1):
        leg = leg_usage(data, record.truck, place_of(slots, gap), place_of(slots, gap + 1))
        seconds, metres, price = seconds + leg[0], metres + leg[1], price + leg[2]
        setup += setup_after(slots, gap)
    usage.seconds, usage.metres, usage.price, usage.setup = seconds, metres, price, setup
    usage.is_known, usage.is_checked = True, False
