"""Plans: bare steps as solvers make them, and timed stops as people read them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from mdar_gui.model.clock import Seconds
from mdar_gui.model.objective import Objective, Rank


class Action(StrEnum):
    """What a truck does at a stop. A hand-over is an `UNLOAD` and a later `LOAD` at one place."""

    START = "start"
    PICKUP = "pickup"
    UNLOAD = "unload"
    LOAD = "load"
    DELIVERY = "delivery"
    BREAK = "break"
    END = "end"

    def __init__(self, value: str) -> None:
        # Not properties: checking a large plan asks these a hundred thousand times.
        self.boards = value in ("pickup", "load")  # Whether a parcel comes onto the truck.
        self.hands_over = value in ("unload", "load")  # Whether it is either half of a hand-over.


class Reason(StrEnum):
    """Why a parcel is left out."""

    TOO_BIG = "too_big"
    SKILLS = "skills"
    TIME_WINDOW = "time_window"
    NO_TIME = "no_time"
    OFF_ROAD = "off_road"
    UNREACHABLE = "unreachable"
    ADDRESS_NOT_FOUND = "address_not_found"


class Step(NamedTuple):
    """One action on one parcel; `parcel` and `place` index the problem."""

    action: Action
    parcel: int
    place: int


# One list per truck of the problem, without start and end. A parcel is handed over at most once
# at any one place, which is what tells each load the unload that it waits for.
Routes: TypeAlias = Sequence[Sequence[Step]]
# For each truck, when its breaks are planned. Breaks are no steps: timing finds their places.
BreakTimes: TypeAlias = Sequence[Sequence[Seconds]]


def renumbered(routes: Routes, kept: Sequence[int]) -> Routes:
    """The routes for `Problem.with_parcels(kept)`."""
    number = {old: new for new, old in enumerate(kept)}
    return [
        [step._replace(parcel=number[step.parcel]) for step in steps if step.parcel in number]
        for steps in routes
    ]


class Stop(NamedTuple):
    """One timed action. The truck waits from `arrive` to `start` and works until `depart`.

    A break has the place that the truck stands at; or, `on_road`, the one that it has left.
    """

    action: Action
    parcel: str | None
    place: int
    arrive: Seconds
    start: Seconds
    depart: Seconds
    load: tuple[float, ...] = ()  # On leaving, per unit, in the planner's own figures.
    aboard: int = 0  # Parcels on the truck on leaving.
    partner: str | None = None  # The other truck of a hand-over.
    break_id: int | str | None = None
    on_road: bool = False


@dataclass(frozen=True, slots=True)
class Route:
    """The day of one truck that works, from its start to its end."""

    truck: str
    stops: tuple[Stop, ...]
    driving: Seconds
    cost: float | None = None  # None in plans that were saved before trucks had costs.

    @property
    def finish(self) -> Seconds:
        """The clock time at which the truck is home."""
        return self.stops[-1].arrive


@dataclass(frozen=True, slots=True)
class LeftOut:
    """A parcel that is not delivered, with a sentence on why and what would fix it."""

    parcel: str
    reason: Reason
    message: str


@dataclass(frozen=True)
class Plan:
    """A timed and checked plan. Trucks that stay at home have no route.

    `bounds` names each proven lower bound on the makespan of delivering the same parcels.
    `priority` is the sum over the parcels that are served. `direct` is the rank of the best plan
    that was found without hand-overs, if one was searched for.
    """

    routes: tuple[Route, ...]
    day_start: Seconds
    method: str
    left_out: tuple[LeftOut, ...] = ()
    bounds: Mapping[str, Seconds] = field(default_factory=dict)
    priority: int = 0
    direct: Rank | None = None
    objective: Objective = Objective.MAKESPAN

    @property
    def finish(self) -> Seconds:
        """The clock time at which the last truck is home."""
        return max((route.finish for route in self.routes), default=self.day_start)

    @property
    def makespan(self) -> Seconds:
        """From the earliest shift start until the last truck is home."""
        return self.finish - self.day_start

    @property
    def lower_bound(self) -> Seconds:
        """No plan that delivers the same parcels under the same rules has a shorter makespan."""
        return max(self.bounds.values(), default=0)

    @property
    def finish_bound(self) -> Seconds | None:
        """The bound as a clock time. None where it says nothing of how well the goal is met."""
        has_bound = self.lower_bound and self.objective is Objective.MAKESPAN
        return self.day_start + self.lower_bound if has_bound else None

    @property
    def driving(self) -> Seconds:
        """The driving time of all trucks together."""
        return sum(route.driving for route in self.routes)

    @property
    def cost(self) -> int:
        """With default costs, the driving time."""
        return round(sum(r.driving if r.cost is None else r.cost for r in self.routes))

    @property
    def handovers(self) -> int:
        """How often a parcel is set down for a later ride."""
        return [stop.action for route in self.routes for stop in route.stops].count(Action.UNLOAD)

    def leaving_out(self, left_out: Sequence[LeftOut]) -> "Plan":
        """The same plan for a day with further parcels that no plan delivers."""
        more, direct = len(left_out) - len(self.left_out), self.direct
        direct = direct and direct._replace(left_out=direct.left_out + more)
        return replace(self, left_out=tuple(left_out), direct=direct)

    @property
    def rank(self) -> Rank:
        """The better of two plans has the lower rank."""
        figures = len(self.left_out), self.makespan, self.cost, self.handovers
        return self.objective.rank(-self.priority, *figures)
