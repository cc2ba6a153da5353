"""A day as the solver sees it: numbered places, whole seconds and rules."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import FOREVER, Seconds, Window
from mdar_gui.model.objective import Objective
from mdar_gui.model.profiles import USUAL_PACE, Costs, Profile, Shortcut, at_pace, pace_of

UNLIMITED = 2**48  # A capacity that no load reaches, with room to add loads to it in 64 bits.
_TOWN_SPEED = 30  # km/h


class Unit(NamedTuple):
    """One measure of load. Amounts are whole numbers: the planner's figure times `scale`."""

    name: str = "size"
    scale: int = 1


@dataclass(frozen=True, slots=True)
class Break:
    """It starts inside one of `windows`, at a stop or on the road. `max_load` may be aboard."""

    id: int | str
    service: Seconds
    windows: tuple[Window, ...] = ()
    max_load: tuple[int, ...] = ()

    @property
    def latest_start(self) -> Seconds:
        return max((window.closes for window in self.windows), default=FOREVER)

    def start_by(self, time: Seconds) -> Window:
        """The last start up to `time`, or else the first of all; and the end of its window."""
        windows = sorted(self.windows) or [Window()]
        opens, closes = max((own for own in windows if own.opens <= time), default=windows[0])
        return Window(min(max(time, opens), closes), closes)


@dataclass(frozen=True, slots=True)
class Truck:
    """`capacity` has one entry per unit, or none when the truck has no limit.

    It drives by one of the problem's profiles, whose times are divided by its `speed`. `type`
    picks among a task's times. `places` are the only ones that it may stop at between its start
    and its end, if it keeps to a zone. `breaks` come in order.
    """

    name: str
    start: int
    end: int
    capacity: tuple[int, ...] = ()
    shift: Window = field(default_factory=Window)
    skills: frozenset[str] = frozenset()
    breaks: tuple[Break, ...] = ()
    profile: int = 0
    speed: float = 1.0
    type: str = ""
    max_tasks: int | None = None  # Pickups and deliveries; a job is one.
    max_driving: Seconds | None = None
    max_metres: int | None = None
    places: frozenset[int] | None = None
    costs: Costs = field(default_factory=Costs)

    @property
    def limits(self) -> tuple[int | None, int | None, int | None]:
        """In the order of `route_schedule.Usage`."""
        return self.max_tasks, self.max_driving, self.max_metres

    @property
    def has_limits(self) -> bool:
        return self.limits != (None, None, None)

    def may_stop_at(self, places: Iterable[int]) -> bool:
        return self.places is None or self.places.issuperset(places)

    def break_limits(self, wished: Sequence[Seconds] = ()) -> list[Window]:
        """For each break, when it is planned, and until when a task under way may put it off.

        Each is as late as leaves room for the next, but no later than its `wished` time.
        """
        limits, next_start = [], 2 * FOREVER
        for number, rest in reversed(list(enumerate(self.breaks))):
            room = next_start - rest.service
            next_start, closes = rest.start_by(min([room, *wished[number : number + 1]]))
            limits.append(Window(next_start, max(next_start, min(closes, room))))
        return limits[::-1]


@dataclass(frozen=True, slots=True)
class ParcelEnd:
    """One end of a parcel. Service starts inside one of `windows`, or at any time without any.

    `setup` comes before the service, on coming from another place; the windows bound its start.
    `by_type` gives the set-up and the service for trucks of some types.
    """

    place: int
    service: Seconds = 0
    windows: tuple[Window, ...] = ()
    setup: Seconds = 0
    by_type: tuple[tuple[str, Seconds, Seconds], ...] = ()

    def for_type(self, name: str) -> "ParcelEnd":
        for own, setup, service in self.by_type:
            if own == name:
                return ParcelEnd(self.place, service, self.windows, setup)
        return self

    @property
    def least_service(self) -> Seconds:
        return min([self.service, *(service for _, _, service in self.by_type)])

    @property
    def least_setup(self) -> Seconds:
        return min([self.setup, *(setup for _, setup, _ in self.by_type)])


class Job(NamedTuple):
    """One visit, by a truck that has `brought` aboard from its start, and `taken` until its end.

    The parcel's pickup is the visit. Its delivery follows in no time, and it has no amount.
    """

    brought: tuple[int, ...] = ()
    taken: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Parcel:
    """`amount` has one entry per unit, or none. `pinned` is the only truck that may carry it."""

    name: str
    pickup: ParcelEnd
    delivery: ParcelEnd
    amount: tuple[int, ...] = ()
    skills: frozenset[str] = frozenset()
    pinned: int | None = None
    priority: int = 0
    job: Job | None = None


@dataclass(frozen=True, slots=True)
class HandoverRules:
    """Where parcels may change trucks. `service` is per parcel, to unload and again to load.

    `setup` is spent on coming from another place, and `slack` passes between unloading and loading.
    A plan hands over only if that serves more, or ends the day `least_gain` sooner.
    """

    points: tuple[int, ...] = ()
    anywhere: bool = False
    service: Seconds = 0
    max_per_parcel: int | None = None
    setup: Seconds = 0
    slack: Seconds = 0
    least_gain: Seconds = 0

    @property
    def possible(self) -> bool:
        return (self.anywhere or bool(self.points)) and self.max_per_parcel != 0

    def allows(self, place: int) -> bool:
        return self.possible and (self.anywhere or place in self.points)


@dataclass(frozen=True, eq=False)
class RoadGraph:
    """The roads under a problem, undirected, for the methods that cut a graph into clusters."""

    node_count: int
    ends: NDArray[np.int32]  # (edges, 2)
    seconds: NDArray[np.float64]  # (edges,), above zero
    node_of_place: NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class Problem:
    """`durations[a, b]` is directed, and need not obey the triangle inequality.

    It is the first of `profiles`, if there are any. With `has_open_ends`, the last two places stand
    for the first and the last stop of a route: see `open_routes`.
    """

    durations: NDArray[np.int32]
    trucks: tuple[Truck, ...]
    parcels: tuple[Parcel, ...]
    handover: HandoverRules = field(default_factory=HandoverRules)
    units: tuple[Unit, ...] = ()  # For messages only; may be left out.
    road_graph: RoadGraph | None = None
    place_names: tuple[str, ...] = ()  # For messages only; may be left out.
    profiles: tuple[Profile, ...] = ()
    has_open_ends: bool = False
    objective: Objective = Objective.MAKESPAN
    finish_by: Seconds | None = None  # For messages only: `finishing_by` has cut the shifts to it.

    @property
    def place_count(self) -> int:
        return len(self.durations)

    @property
    def real_place_count(self) -> int:
        return self.place_count - 2 * self.has_open_ends

    @cached_property
    def all_profiles(self) -> tuple[Profile, ...]:
        return self.profiles or (Profile(self.durations),)

    def profile_of(self, truck: int) -> Profile:
        return self.all_profiles[self.trucks[truck].profile]

    def travel_of(
        self, truck: int, shortcut: Shortcut | None = None
    ) -> Callable[[int, int], Seconds]:
        """The truck's driving time from one place to another."""
        durations, pace = self.profile_of(truck).durations, pace_of(self.trucks[truck].speed)
        seconds: Callable[[int, int], Seconds] = durations.item
        if shortcut:
            seconds = partial(shortcut, durations)
        return seconds if pace == USUAL_PACE else lambda a, b: at_pace(seconds(a, b), pace)

    @cached_property
    def least_durations(self) -> NDArray[np.int32]:
        """For each drive, the time of the quickest truck."""
        paces: dict[int, int] = {}
        for truck in self.trucks:
            paces[truck.profile] = min(paces.get(truck.profile, 2**62), pace_of(truck.speed))
        least = None
        for profile, pace in paces.items():
            own = self.all_profiles[profile].durations
            if pace != USUAL_PACE:
                own = np.minimum(at_pace(own.astype(np.int64), np.array(pace)), 2**31 - 1).astype(
                    np.int32
                )
            least = own if least is None else np.minimum(least, own)
        return self.durations if least is None else least

    @cached_property
    def day_start(self) -> Seconds:
        """The earliest shift start, from which the makespan runs."""
        return min((truck.shift.opens for truck in self.trucks), default=0)

    @cached_property
    def unit_count(self) -> int:
        lengths = [len(t.capacity) for t in self.trucks] + [len(p.amount) for p in self.parcels]
        jobs = [len(amount) for parcel in self.parcels for amount in parcel.job or ()]
        return max(lengths + jobs, default=0)

    @cached_property
    def amounts(self) -> NDArray[np.int64]:
        """(parcels, units), with zero where a parcel gives none."""
        return self._by_unit([parcel.amount for parcel in self.parcels], missing=0)

    @cached_property
    def job_amounts(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """(parcels, units) twice: what each job brings, and what it takes away."""
        brought, taken = ([(p.job or Job())[side] for p in self.parcels] for side in (0, 1))
        return self._by_unit(brought, missing=0), self._by_unit(taken, missing=0)

    @cached_property
    def has_jobs(self) -> bool:
        return any(parcel.job is not None for parcel in self.parcels)

    @cached_property
    def has_job_loads(self) -> bool:
        return any(any(map(any, parcel.job)) for parcel in self.parcels if parcel.job)

    @cached_property
    def peak_amounts(self) -> NDArray[np.int64]:
        """(parcels, units): the most room that each takes at any time."""
        return np.maximum(self.amounts, np.maximum(*self.job_amounts))

    @cached_property
    def capacities(self) -> NDArray[np.int64]:
        """(trucks, units), with `UNLIMITED` where a truck gives none."""
        return self._by_unit([truck.capacity for truck in self.trucks], missing=UNLIMITED)

    @cached_property
    def qualified(self) -> NDArray[np.bool_]:
        """(parcels, trucks): whether skills and pins let the truck carry the parcel."""
        rows = {
            needs: [needs <= truck.skills for truck in self.trucks]
            for needs in {parcel.skills for parcel in self.parcels}
        }
        table = np.zeros((len(self.parcels), len(self.trucks)), dtype=np.bool_)
        for row, parcel in zip(table, self.parcels, strict=True):
            row[:] = rows[parcel.skills]
            if parcel.pinned is not None:
                row &= np.arange(len(self.trucks)) == parcel.pinned
        return table

    @cached_property
    def can_carry(self) -> NDArray[np.bool_]:
        """(parcels, trucks): whether the truck is qualified and, when empty, big enough."""
        fits = (self.peak_amounts[:, None, :] <= self.capacities[None, :, :]).all(axis=2)
        return np.asarray(self.qualified & fits)

    @cached_property
    def may_stop(self) -> NDArray[np.bool_]:
        """(trucks, places): whether the place is in the truck's zone, if it has one."""
        table = np.ones((len(self.trucks), self.place_count), np.bool_)
        for row, truck in zip(table, self.trucks, strict=True):
            if truck.places is not None:
                row[:] = np.isin(np.arange(self.place_count), list(truck.places))
        return table

    @cached_property
    def capacity_can_bind(self) -> bool:
        """Whether some truck could not hold all parcels at once."""
        return bool((self.peak_amounts.sum(axis=0) > self.capacities).any())

    @cached_property
    def hubs(self) -> NDArray[np.int64]:
        """The places at which parcels may change trucks."""
        if self.handover.anywhere:
            return np.arange(self.real_place_count, dtype=np.int64)
        return np.unique(np.array(self.handover.points, np.int64))

    @cached_property
    def has_windows(self) -> bool:
        return any(parcel.pickup.windows or parcel.delivery.windows for parcel in self.parcels)

    @cached_property
    def has_shift_ends(self) -> bool:
        return any(truck.shift.closes < FOREVER for truck in self.trucks)

    @cached_property
    def has_breaks(self) -> bool:
        return any(truck.breaks for truck in self.trucks)

    @cached_property
    def has_break_loads(self) -> bool:
        return any(rest.max_load for truck in self.trucks for rest in truck.breaks)

    @cached_property
    def has_limits(self) -> bool:
        """Whether some truck keeps to a zone, or may do only so much."""
        return any(truck.has_limits or truck.places is not None for truck in self.trucks)

    @property
    def has_clock(self) -> bool:
        """Whether anything can be late."""
        return self.has_windows or self.has_shift_ends or self.has_breaks

    @cached_property
    def has_costs(self) -> bool:
        """Whether a plan costs anything other than its driving time."""
        has_prices = any(profile.costs is not None for profile in self.all_profiles)
        return has_prices or any(truck.costs != Costs() for truck in self.trucks)

    @property
    def least_gain(self) -> int:
        """By how much hand-overs must better the goal: so long, or what so much driving costs."""
        seconds = self.handover.least_gain
        if self.objective is Objective.MAKESPAN or not seconds:
            return seconds
        rates = (truck.costs for truck in self.trucks)
        hourly = max(own.per_hour + own.per_duty_hour + _TOWN_SPEED * own.per_km for own in rates)
        return max(1, round(seconds * hourly / 3600))

    def finishing_by(self, time: Seconds) -> "Problem":
        """The same day with no shift that ends later. One that begins later has no length."""
        shifts = (Window(a, max(a, min(b, time))) for a, b in (t.shift for t in self.trucks))
        trucks = (replace(t, shift=own) for t, own in zip(self.trucks, shifts, strict=True))
        finish_by = time if self.finish_by is None else min(time, self.finish_by)
        return replace(self, trucks=tuple(trucks), finish_by=finish_by)

    def finish_for(self, truck: Truck) -> Seconds | None:
        """The day's finish time, if that ends the truck's day rather than its own shift."""
        is_cut = self.finish_by is not None and truck.shift.closes >= self.finish_by
        return self.finish_by if is_cut else None

    def with_parcels(self, kept: Iterable[int]) -> "Problem":
        """The same day with only these parcels, numbered afresh."""
        return replace(self, parcels=tuple(self.parcels[parcel] for parcel in kept))

    def place_name(self, place: int) -> str:
        return self.place_names[place] if self.place_names else f"place {place}"

    def amount_text(self, unit: int, amount: int) -> str:
        """An amount in the planner's own figures."""
        scale = self.units[unit].scale if unit < len(self.units) else 1
        return f"{amount / scale:.12g}"

    def _by_unit(self, rows: list[tuple[int, ...]], *, missing: int) -> NDArray[np.int64]:
        table = np.full((len(rows), self.unit_count), missing, dtype=np.int64)
        for target, row in zip(table, rows, strict=True):
            target[: len(row)] = row
        return table
