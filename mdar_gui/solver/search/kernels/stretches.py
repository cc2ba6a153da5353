"""Choose stretches of two trips to swap."""

from typing import NamedTuple

from mdar_gui.compiled import inlined
from mdar_gui.solver.search.kernels.chance import Chancy, below, uniform


class Stretch(NamedTuple):
    trip: int
    first: int
    size: int


@inlined
def crossing_stretches(
    desk: Chancy, one: Stretch, at: int, two: Stretch, to: int
) -> tuple[Stretch, Stretch, int]:
    """Of two whole trips, what follows or precedes slot `at`, and what starts or ends at `to`.

    The number is -1 if each must be laid backward for the two slots to become neighbours.
    """
    way_one, way_two = 1 - 2 * below(desk, 2), 1 - 2 * below(desk, 2)
    count_one = one.size - at if way_one > 0 else at - 1
    count_two = two.size - to + 1 if way_two > 0 else to
    kind = uniform(desk)
    if kind < 0.15:
        return one, two, way_one * way_two
    if kind < 0.5:
        count_one, count_two = below(desk, count_one + 1), 1 + below(desk, count_two)
    first_one = at + 1 if way_one > 0 else at - count_one
    first_two = to if way_two > 0 else to - count_two + 1
    parts = Stretch(one.trip, first_one, count_one), Stretch(two.trip, first_two, count_two)
    return parts[0], parts[1], way_one * way_two
