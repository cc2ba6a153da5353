"""A day as the solver sees it: numbered places, whole seconds and rules."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.clock import FOREVER, Seconds, Window

UNLIMITED = 2**48  # A capacity that no load reaches, with room to add loads to it in 64 bits.


class Unit(NamedTuple):
    """One measure of load. Amounts are whole numbers: the planner's figure times `scale`."""

    name: str = "size"
    scale: int = 1


@dataclass(frozen=True, slots=True)
class Truck:
    """`capacity` has one entry per unit, or none when the truck has no limit."""

    name: str
    start: int
    end: int
    capacity: tuple[int, ...] = ()
    shift: Window = field(default_factory=Window)
    skills: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class ParcelEnd:
    """One end of a parcel. Service starts inside one of `windows`, or at any time without any."""

    place: int
    service: Seconds = 0
    windows: tuple[Window, ...] = ()


@dataclass(frozen=True, slots=True)
class Parcel:
    """`amount` has one entry per unit, or none. `pinned` is the only truck that may carry it."""

    name: str
    pickup: ParcelEnd
    delivery: ParcelEnd
    amount: tuple[int, ...] = ()
    skills: frozenset[str] = frozenset()
    pinned: int | None = None


@dataclass(frozen=True, slots=True)
class HandoverRules:
    """Where parcels may change trucks. `service` is per parcel, to unload and again to load."""

    points: tuple[int, ...] = ()
    anywhere: bool = False
    service: Seconds = 0
    max_per_parcel: int | None = None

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
    """`durations[a, b]` is directed, and need not obey the triangle inequality."""

    durations: NDArray[np.int32]
    trucks: tuple[Truck, ...]
    parcels: tuple[Parcel, ...]
    handover: HandoverRules = field(default_factory=HandoverRules)
    units: tuple[Unit, ...] = ()  # For messages only; may be left out.
    road_graph: RoadGraph | None = None
    place_names: tuple[str, ...] = ()  # For messages only; may be left out.

    @property
    def place_count(self) -> int:
        return len(self.durations)

    @cached_property
    def day_start(self) -> Seconds:
        """The earliest shift start, from which the makespan runs."""
        return min((truck.shift.opens for truck in self.trucks), default=0)

    @cached_property
    def unit_count(self) -> int:
        lengths = [len(t.capacity) for t in self.trucks] + [len(p.amount) for p in self.parcels]
        return max(lengths, default=0)

    @cached_property
    def amounts(self) -> NDArray[np.int64]:
        """(parcels, units), with zero where a parcel gives none."""
        return self._by_unit([parcel.amount for parcel in self.parcels], missing=0)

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
        fits = (self.amounts[:, None, :] <= self.capacities[None, :, :]).all(axis=2)
        return np.asarray(self.qualified & fits)

    @cached_property
    def capacity_can_bind(self) -> bool:
        """Whether some truck could not hold all parcels at once."""
        return bool((self.amounts.sum(axis=0) > self.capacities).any())

    @cached_property
    def hubs(self) -> NDArray[np.int64]:
        """The places at which parcels may change trucks."""
        if self.handover.anywhere:
            return np.arange(self.place_count, dtype=np.int64)
        return np.unique(np.array(self.handover.points, np.int64))

    @cached_property
    def has_windows(self) -> bool:
        return any(parcel.pickup.windows or parcel.delivery.windows for parcel in self.parcels)

    @cached_property
    def has_shift_ends(self) -> bool:
        return any(truck.shift.closes < FOREVER for truck in self.trucks)

    @property
    def has_clock(self) -> bool:
        """Whether anything can be late."""
        return self.has_windows or self.has_shift_ends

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
