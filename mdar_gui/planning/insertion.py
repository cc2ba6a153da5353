"""Find where one more parcel fits into a truck's route, keeping the order of its other stops."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule, direct_steps, fits


class Insertion(NamedTuple):
    """The gaps for the pickup and the delivery. Insertions sort with the best first."""

    lateness: Seconds  # Above zero if a window or the shift would be missed.
    finish: Seconds
    driving: Seconds  # Added.
    pickup_gap: int
    delivery_gap: int


def inserted(problem: Problem, steps: Sequence[Step], parcel: int, way: Insertion) -> list[Step]:
    """The route with the parcel's two steps in it."""
    first, second = way.pickup_gap, way.delivery_gap
    pickup, delivery = direct_steps(problem, parcel)
    return [*steps[:first], pickup, *steps[first:second], delivery, *steps[second:]]


def insertions(route: RouteSchedule, parcel: int) -> list[Insertion]:
    """Every way to insert the parcel without overloading, the most promising first."""
    pickup, delivery = direct_steps(route.problem, parcel)
    has_room = fits(route.room(), route.problem.amounts[parcel]).tolist()
    ahead, times = [*route.places[1:], route.truck.end], [*route.times, route.home]
    latest, finish = route.latest_arrivals(), route.home.arrive
    waits_ahead = list(accumulate(each.start - each.arrive for each in reversed(times)))[::-1]

    def detour(origin: int, via: int, gap: int) -> Seconds:
        extra = route.travel(origin, via) + route.travel(via, ahead[gap])
        return extra - route.travel(origin, ahead[gap])

    found = []
    for first, origin in enumerate(route.places):
        _, _, leaves, late = route.drive_to(pickup, origin, route.departures[first])
        place, opening = pickup.place, detour(origin, pickup.place, first)
        for gap in range(first, len(ahead)):
            if not has_room[gap]:
                break
            delivered = route.drive_to(delivery, place, leaves)
            arrive = delivered.depart + route.travel(delivery.place, ahead[gap])
            lateness = late + delivered.late + max(0, arrive - latest[gap])
            push = max(0, arrive - times[gap].arrive - waits_ahead[gap])
            driving = opening + detour(place, delivery.place, gap)
            found.append(Insertion(lateness, finish + push, driving, first, gap))
            if gap < len(route.steps):
                passed = route.drive_to(route.steps[gap], place, leaves, times[gap].start)
                place, leaves, late = ahead[gap], passed.depart, late + passed.late
    return sorted(found)
