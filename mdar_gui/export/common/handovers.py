"""Hand-overs as the people at each point see them."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from mdar_gui.export.common.names import distinct
from mdar_gui.model.clock import clock_text
from mdar_gui.model.geo import Position
from mdar_gui.model.plan import Stop
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.visits import Visit, place_name
from mdar_gui.presentation.wording import count_text


class Handover(NamedTuple):
    """One parcel set down by one truck and taken on by the next."""

    parcel: str
    giver: str
    unload: Stop
    taker: str
    load: Stop


@dataclass(frozen=True)
class HandoverPoint:
    """A place where parcels change trucks. `visits` are in order of arrival."""

    name: str
    position: Position
    visits: list[Visit]
    handovers: list[Handover]

    @property
    def facts(self) -> list[str]:
        """When it is busy, and with how much, as short phrases."""
        first = min(handover.unload.arrive for handover in self.handovers)
        last = max(handover.load.depart for handover in self.handovers)
        return [
            f"{clock_text(first)}–{clock_text(last)}",
            count_text(len(self.handovers), "parcel"),
            count_text(len({visit.truck for visit in self.visits}), "truck"),
        ]


def handover_points(day: PlannedDay, all_visits: Iterable[Visit]) -> list[HandoverPoint]:
    """Every point that the plan uses, each with a name of its own."""
    by_place: dict[int, list[Visit]] = {}
    for visit in sorted(all_visits, key=lambda visit: visit.arrive):
        if visit.is_handover:
            by_place.setdefault(visit.place, []).append(visit)
    by_unload = {
        before.off: Handover(parcel, before.truck, before.off, after.truck, after.on)
        for parcel, rides in day.journeys.items()
        for before, after in pairwise(rides)
    }

    def handovers(visits: list[Visit]) -> list[Handover]:
        return [by_unload[stop] for visit in visits for stop in visit.stops if stop in by_unload]

    names = distinct(place_name(day, place) for place in by_place)
    return [
        HandoverPoint(name, day.places[place].position, found, handovers(found))
        for name, (place, found) in zip(names, by_place.items(), strict=True)
    ]
