"""Everything that the map has been told to show. It never changes, so threads can share it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage

from mdar_gui.model.scenario import Closure, Scenario
from mdar_gui.presentation.visits import Visit
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.map.drawing.basemap import Basemap
from mdar_gui.ui.map.drawing.bundles import lanes
from mdar_gui.ui.map.drawing.day_shapes import DayShapes, HandoverSpot
from mdar_gui.ui.map.drawing.lines import Indices, Mask
from mdar_gui.ui.map.drawing.look import Look, fleet_colour
from mdar_gui.ui.map.drawing.markers import Marker, Markers
from mdar_gui.ui.map.drawing.viewport import Point, TileKey, metres_per_unit
from mdar_gui.ui.map.drawing.zone_shapes import ZoneShapes, shapes_of_zones


class SuggestedPoint(NamedTuple):
    number: int
    point: Point
    label: str


class Focus(NamedTuple):
    """The part of the plan that is chosen: whole trucks, and the journeys of parcels."""

    legs: Mask
    visits: frozenset[Visit]


@dataclass(frozen=True, eq=False)
class Scene:
    look: Look = field(default_factory=Look)
    basemap: Basemap | None = None
    markers: Markers = field(default_factory=lambda: Markers(Scenario()))
    shapes: DayShapes | None = None
    stale: bool = False
    playing: bool = False
    selection: Selection = field(default_factory=Selection)
    suggestions: tuple[SuggestedPoint, ...] = ()
    tiles: Mapping[TileKey, QImage] = field(default_factory=dict)
    miles: bool = False

    @property
    def closures(self) -> tuple[Closure, ...]:
        return self.markers.scenario.settings.roads.closures

    @cached_property
    def zones(self) -> ZoneShapes:
        return shapes_of_zones(self.markers.scenario.zones)

    @cached_property
    def focus(self) -> Focus | None:
        """None when nothing of the plan is chosen, and all of it is shown in full."""
        shapes = self.shapes
        if shapes is None:
            return None
        trucks = self.selection.trucks & shapes.visits.keys()
        legs = np.isin(shapes.leg_trucks, [shapes.fleet[truck] for truck in trucks])
        visits = {visit for truck in trucks for visit in shapes.visits[truck]}
        for parcel in self.selection.parcels:
            for ride in shapes.day.journeys.get(parcel, ()):
                on, off = shapes.visit_of[ride.on], shapes.visit_of[ride.off]
                first = shapes.first_leg.get(ride.truck, 0)
                legs[first + on.number : first + off.number] = True
                visits |= {on, off}
        return Focus(legs, frozenset(visits)) if visits else None

    @cached_property
    def lanes(self) -> Indices:
        """Of the routes that are shown in full."""
        assert self.shapes is not None
        if self.focus:
            return lanes(self.shapes.legs, self.shapes.leg_trucks, self.focus.legs)
        return self.shapes.lanes

    @cached_property
    def handovers(self) -> list[tuple[HandoverSpot, bool]]:
        """Each spot, narrowed to the parcels of what is chosen, and whether it is drawn faintly."""
        spots = self.shapes.handovers if self.shapes else []
        if not self.focus:
            return [(spot, self.stale) for spot in spots]
        parts = [spot.only(self.selection.parcels, self.selection.trucks) for spot in spots]
        return [
            (part if part.parcels else spot, self.stale or not part.parcels)
            for spot, part in zip(spots, parts, strict=True)
        ]

    def colour_of(self, truck: str) -> str:
        assert self.shapes is not None
        return fleet_colour(self.shapes.fleet[truck], self.look.theme)

    def road_point(self, marker: Marker) -> Point | None:
        """Where the truck stands for this marker, under a plan that is up to date."""
        if self.shapes is None or self.stale or marker not in self.shapes.services:
            return None
        return self.shapes.place_point(self.shapes.services[marker].stop.place)

    def metres_from_road(self, marker: Marker) -> float:
        road, site = self.road_point(marker), self.markers.where[marker]
        return math.dist(road, site) * metres_per_unit(site[1]) if road else 0.0
