"""The depots, trucks' own sites and parcel ends of a scenario that have a position."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mdar_gui.model.scenario import ParcelEntry, Scenario, Site
from mdar_gui.ui.map.drawing.viewport import Point, Points, project

_SPACING_SAMPLE = 64


class MarkerKind(StrEnum):
    DEPOT = "depot"
    PICKUP = "pickup"
    DELIVERY = "delivery"
    START = "start"
    END = "end"

    @property
    def of_parcel(self) -> bool:
        return self in (MarkerKind.PICKUP, MarkerKind.DELIVERY)

    @property
    def of_truck(self) -> bool:
        return self in (MarkerKind.START, MarkerKind.END)


class Marker(NamedTuple):
    """`name` is a depot's or a truck's name, or a parcel's id."""

    kind: MarkerKind
    name: str


@dataclass(frozen=True, eq=False)
class Markers:
    """Row `i` of `points` belongs to `all[i]`. Depots come first, then trucks' own sites."""

    scenario: Scenario

    @cached_property
    def sites(self) -> dict[Marker, Site]:
        found = self.depot_sites | self.truck_sites
        for parcel in self.scenario.orders:
            ends = (MarkerKind.PICKUP, parcel.pickup), (MarkerKind.DELIVERY, parcel.delivery)
            for kind, end in ends:
                if end.site and end.site.position:
                    found[Marker(kind, parcel.id)] = end.site
        return found

    @cached_property
    def depot_sites(self) -> dict[Marker, Site]:
        placed = [depot for depot in self.scenario.depots if depot.site.position]
        return {Marker(MarkerKind.DEPOT, depot.name): depot.site for depot in placed}

    @cached_property
    def truck_sites(self) -> dict[Marker, Site]:
        """Where working trucks start or end away from a depot."""
        return {
            Marker(MarkerKind(kind), truck.name): site
            for truck in self.scenario.working_trucks
            for kind, site in truck.own_sites().items()
            if site.position
        }

    @property
    def first_parcel_end(self) -> int:
        return len(self.depot_sites) + len(self.truck_sites)

    @cached_property
    def all(self) -> list[Marker]:
        return list(self.sites)

    @cached_property
    def points(self) -> Points:
        return project([value for site in self.sites.values() for value in site.position or ()])

    @cached_property
    def where(self) -> dict[Marker, Point]:
        return dict(zip(self.all, map(tuple, self.points.tolist()), strict=True))

    @cached_property
    def parcels(self) -> dict[str, ParcelEntry]:
        return {parcel.id: parcel for parcel in self.scenario.orders}

    @cached_property
    def bases(self) -> set[str]:
        """A depot stays one on the map while all of its trucks are off."""
        return self.scenario.bases() | {truck.depot for truck in self.scenario.vehicles}

    @cached_property
    def spacing(self) -> float:
        """The usual world distance from a marker to its neighbour, which sets how big they are."""
        places = np.unique(self.points[:, 0] + 1j * self.points[:, 1])
        if len(places) < 30:
            return 1.0
        sample = places[:: max(1, len(places) // _SPACING_SAMPLE)]
        gaps = np.abs(sample[:, None] - places)
        return float(np.median(np.where(gaps > 0, gaps, np.inf).min(axis=1)))

    def own_sites(self, truck: str) -> list[Marker]:
        both = Marker(MarkerKind.START, truck), Marker(MarkerKind.END, truck)
        return [marker for marker in both if marker in self.truck_sites]

    def ends(self, parcel: str) -> list[Marker]:
        both = Marker(MarkerKind.PICKUP, parcel), Marker(MarkerKind.DELIVERY, parcel)
        return [marker for marker in both if marker in self.sites]
