"""Find where one more parcel fits into a truck's route, keeping the order of its other stops."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from mdar_gui.model.breaks import best_schedule
from mdar_gui.model.clock import Seconds
from mdar_gui.model.plan import Step
from mdar_gui.model.problem import Problem
from mdar_gui.model.route_schedule import RouteSchedule, direct_steps, fits

# Of each estimate's best ways, for a truck with breaks.
_MOST_TIMED = 30
_ENOUGH_SOUND = 6


class Insertion(NamedTuple):
    """The gaps for the pickup and the delivery. Insertions sort with the best first."""

    excess: int  # Above zero if a window, the shift, the zone or a limit would be broken.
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
    """Ways to insert the parcel without overloading, the most promising first.

    Breaks can move, so the best ways with them where they are, and without them, are timed anew.
    """
    if not route.truck.breaks:
        return _estimates(route, parcel)
    problem, ready = route.problem, dict(zip(route.steps, route.ready, strict=True))
    tireless = replace(problem, trucks=tuple(replace(t, breaks=()) for t in problem.trucks))
    found: dict[tuple[int, int], Insertion] = {}
    for own in (route, RouteSchedule(tireless, route.index, route.steps, ready)):
        sound = 0
        for way in _estimates(own, parcel)[:_MOST_TIMED]:
            if (gaps := (way.pickup_gap, way.delivery_gap)) not in found:
                steps = inserted(problem, route.steps, parcel, way)
                timed = best_schedule(problem, route.index, steps, ready)
                excess = 0 if timed.is_sound else 1 + way.excess
                found[gaps] = way._replace(excess=excess, finish=timed.home.arrive)
            sound += not found[gaps].excess
            if sound == _ENOUGH_SOUND or way.excess:
                break
    return sorted(found.values())


def _estimates(route: RouteSchedule, parcel: int) -> list[Insertion]:
    pickup, delivery = direct_steps(route.problem, parcel)
    has_room = fits(route.room(), route.problem.amounts[parcel]).tolist()
    ahead, times = [*route.places[1:], route.truck.end], [*route.times, route.home]
    latest, finish, drives = route.latest_arrivals(), route.home.arrive, route.drives()
    waits_ahead = list(accumulate(each.start - each.arrive for each in reversed(times)))[::-1]
    over_limits = _over_limits(route, pickup, delivery)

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
            excess, onward = late + delivered.late + over_limits(first, gap), gap
            if gap < len(route.steps) and ahead[gap] in (delivery.place, route.places[gap]):
                # The next stop may gain or lose its set-up.
                served = route.serve_at(route.steps[gap], delivery.place, arrive, route.ready[gap])
                excess, onward = excess + served.late, gap + 1
                arrive = served.depart + drives[onward]
            excess += max(0, arrive - latest[onward])
            push = max(0, arrive - times[onward].arrive - waits_ahead[onward])
            driving = opening + detour(place, delivery.place, gap)
            found.append(Insertion(excess, finish + push, driving, first, gap))
            if gap < len(route.steps):
                passed = route.drive_to(route.steps[gap], place, leaves, times[gap].start)
                place, leaves, late = ahead[gap], passed.depart, late + passed.late
    return sorted(found)


def _over_limits(route: RouteSchedule, pickup: Step, delivery: Step) -> Callable[[int, int], int]:
    """For two gaps, by how much the truck's limits would be passed; 1 more if it left its zone."""
    truck, used, profile = route.truck, route.usage(), route.problem.profile_of(route.index)
    always = int(not truck.may_stop_at((pickup.place, delivery.place)))
    if truck.max_tasks is not None:
        always += max(0, used.tasks + 2 - truck.max_tasks)
    places, source, target = [*route.places, truck.end], pickup.place, delivery.place
    limited = [
        (matrix.item, (limit + 1 - so_far) * scale)
        for matrix, limit, so_far, scale in (
            (profile.durations, truck.max_driving, used.driving, truck.speed),
            (profile.distances, truck.max_metres, used.metres, 1),
        )
        if matrix is not None and limit is not None
    ]

    def over(first: int, second: int) -> int:
        excess = always
        for leg, too_much in limited:
            origin = source if first == second else places[second]
            added = leg(places[first], source) + leg(source, places[first + 1])
            added += leg(origin, target) + leg(target, places[second + 1])
            added -= leg(places[first], places[first + 1]) + leg(origin, places[second + 1])
            excess += max(0, int(added - too_much + 1))
        return excess

    return over
