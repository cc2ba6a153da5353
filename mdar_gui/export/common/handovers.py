"""Hand-overs as the people at each point see them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from mdar_gui.export.common.names import distinct
from mdar_gui.model.clock import clock_text
from mdar_gui.model.geo import Position
from mdar_gui.model.plan import Action, Stop
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.visits import Visit, place_name
from mdar_gui.presentation.wording import count_text


class Transfer(NamedTuple):
    """One parcel set down by one truck and taken on by the next."""

    parcel: str
    unload: Stop
    load: Stop

    @property
    def giver(self) -> str:
        return str(self.load.partner)

    @property
    def taker(self) -> str:
        return str(self.unload.partner)


@dataclass(frozen=True)
class HandoverPoint:
    """A place where parcels change trucks. `visits` are in order of arrival."""

    name: str
    position: Position
    visits: list[Visit]
    transfers: list[Transfer]

    @property
    def facts(self) -> list[str]:
        """When it is busy, and with how much, as short phrases."""
        first = min(transfer.unload.arrive for transfer in self.transfers)
        last = max(transfer.load.depart for transfer in self.transfers)
        return [
            f"{clock_text(first)}–{clock_text(last)}",
            count_text(len(self.transfers), "parcel"),
            count_text(len({visit.truck for visit in self.visits}), "truck"),
        ]


def handover_points(day: PlannedDay, all_visits: Iterable[Visit]) -> list[HandoverPoint]:
    """Every point that the plan uses, each with a name of its own."""
    by_place: dict[int, list[Visit]] = {}
    for visit in sorted(all_visits, key=lambda visit: visit.arrive):
        if visit.is_handover:
            by_place.setdefault(visit.place, []).append(visit)
    names = distinct(place_name(day, place) for place in by_place)
    return [
        HandoverPoint(name, day.places[place].position, found, _transfers(found))
        for name, (place, found) in zip(names, by_place.items(), strict=True)
    ]


def _transfers(visits: list[Visit]) -> list[Transfer]:
    stops = [stop for visit in visits for stop in visit.stops]
    loads = {stop.parcel: stop for stop in stops if stop.action is Action.LOAD}
    return [
        Transfer(str(stop.parcel), stop, loads[stop.parcel])
        for stop in stops
        if stop.action is Action.UNLOAD
    ]
