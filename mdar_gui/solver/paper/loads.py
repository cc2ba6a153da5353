"""What the capacitated methods move, and the single truck's tours that they cut up."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from mdar_gui.model.clock import Seconds
from mdar_gui.model.problem import Problem


class Load(NamedTuple):
    """The paper's object: one parcel, or several that travel together between the same places."""

    parcels: tuple[int, ...]
    source: int
    target: int
    amount: tuple[int, ...]
    pickup_service: Seconds = 0
    delivery_service: Seconds = 0


class LoadEvent(NamedTuple):
    """A load gets on or off."""

    load: Load
    boards: bool
    place: int

    @property
    def is_handover(self) -> bool:
        """Whether this is neither the load's pickup nor its delivery."""
        return self.place != (self.load.source if self.boards else self.load.target)


LoadTrip: TypeAlias = list[LoadEvent]  # The truck is empty before and after.
Tour: TypeAlias = list[LoadTrip]


def load_of(problem: Problem, parcels: Iterable[int]) -> Load:
    """Parcels with the same two ends, as one object."""
    indices = tuple(parcels)
    members = [problem.parcels[index] for index in indices]
    return Load(
        indices,
        members[0].pickup.place,
        members[0].delivery.place,
        tuple(map(sum, zip(*(problem.amounts[index].tolist() for index in indices), strict=True))),
        sum(parcel.pickup.service for parcel in members),
        sum(parcel.delivery.service for parcel in members),
    )


def ends_of(loads: Iterable[Load]) -> list[int]:
    """Each load's source and then its target."""
    return [place for load in loads for place in (load.source, load.target)]
