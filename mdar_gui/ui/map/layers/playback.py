"""One moment of the day: trucks on their way, and parcels waiting or delivered."""

from functools import lru_cache

import numpy as np
from PySide6.QtGui import QImage

from mdar_gui.model.clock import Seconds
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.lines import Strokes
from mdar_gui.ui.map.drawing.markers import Marker, MarkerKind
from mdar_gui.ui.map.drawing.motion import Motion, TruckState
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Stamp, Surface
from mdar_gui.ui.map.drawing.viewport import Points
from mdar_gui.ui.map.layers import depots, handovers
from mdar_gui.ui.map.layers.stops import dot_size

_TRAIL = np.linspace(-42, 0, 10)  # Pixels behind a truck.


def paint(surface: Surface, scene: Scene, motion: Motion, time: Seconds) -> None:
    viewport, shapes = surface.viewport, motion.shapes
    size = dot_size(scene, viewport.scale)
    for kind, present in (
        (MarkerKind.DELIVERY, motion.delivered(time)),
        (MarkerKind.PICKUP, motion.uncollected(time)),
    ):
        points, images = _parcel_ends(scene, kind, size)
        shown = np.flatnonzero(present & viewport.sees(points, size))
        x, y = viewport.to_pixels(points[shown]).T.tolist()
        surface.stamp(map(Stamp, [images[index] for index in shown.tolist()], x, y))
    trucks = motion.trucks(time)
    _paint_trails(surface, scene, trucks)
    depots.paint(surface, scene)
    for truck in sorted(trucks, key=lambda truck: truck.name in scene.selection.trucks):
        colour = scene.colour_of(truck.name)
        if scene.selection.trucks and truck.name not in scene.selection.trucks:
            colour = surface.look.faded(colour, 0.45)
        van = symbols.truck(colour, str(truck.aboard), surface.look)
        surface.put(van, viewport.to_pixel(truck.point))
    waiting = motion.waiting(time)
    for spot in shapes.handovers:
        count = waiting.get(spot.place, 0)
        surface.stamp([handovers.tag(scene, viewport, spot, count, not count)])
    carriers = {truck.name: truck.point for truck in trucks}
    for holder in {
        motion.parcel(p, time) for p in scene.selection.parcels & shapes.day.journeys.keys()
    }:
        point = carriers[holder] if isinstance(holder, str) else shapes.place_point(holder)
        surface.put(symbols.highlight(42, surface.look), viewport.to_pixel(point))


@lru_cache(maxsize=2)
def _parcel_ends(scene: Scene, kind: MarkerKind, size: float) -> tuple[Points, list[QImage]]:
    """That end of each delivered parcel, and its dot. Nowhere, if others are chosen."""
    shapes = scene.shapes
    assert shapes is not None
    points, images = [], []
    for marker in (Marker(kind, parcel) for parcel in shapes.day.journeys):
        stop, visit = shapes.services[marker]
        door = scene.markers.where.get(marker) or shapes.place_point(stop.place)
        chosen = not scene.focus or visit in scene.focus.visits
        points.append(door if chosen else (np.nan, np.nan))
        colour = scene.colour_of(visit.truck)
        images.append(symbols.stop(colour, size, kind is MarkerKind.PICKUP, scene.look))
    return np.array(points).reshape(-1, 2), images


def _paint_trails(surface: Surface, scene: Scene, trucks: list[TruckState]) -> None:
    """A short tail shows which way each truck is going."""
    assert scene.shapes is not None
    driving = [truck for truck in trucks if truck.leg is not None]
    legs = np.repeat(np.array([truck.leg for truck in driving], dtype=np.intp), len(_TRAIL))
    distances = np.add.outer([truck.distance for truck in driving], _TRAIL / surface.viewport.scale)
    points = surface.viewport.to_pixels(scene.shapes.legs.along(legs, distances.ravel()))
    joined = np.ones(len(_TRAIL), dtype=np.bool_)
    for truck, trail in zip(driving, points.reshape(-1, len(_TRAIL), 2), strict=True):
        surface.stroke(Strokes(trail, joined), pen(scene.colour_of(truck.name), 3.5))
