"""What lies under the pointer."""

from typing import NamedTuple, TypeAlias

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from mdar_gui.model.scenario import Closure
from mdar_gui.presentation.visits import Visit
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.map.drawing.day_shapes import HandoverSpot
from mdar_gui.ui.map.drawing.markers import Marker, MarkerKind
from mdar_gui.ui.map.drawing.scene import Scene, SuggestedPoint
from mdar_gui.ui.map.drawing.surface import Stamp
from mdar_gui.ui.map.drawing.viewport import Viewport
from mdar_gui.ui.map.layers import handovers, routes

_DEPOT_REACH, _STOP_REACH, _LINE_REACH = 15, 10, 7  # Pixels.


class Drive(NamedTuple):
    """The stretch of a route that leads to a visit."""

    to: Visit


Target: TypeAlias = SuggestedPoint | HandoverSpot | Marker | Drive | Closure


def target_at(scene: Scene, viewport: Viewport, pixel: QPointF) -> Target | None:
    """The topmost thing at `pixel`."""
    tags: list[tuple[Target, Stamp]] = [*handovers.tags(scene, viewport)]
    tags += handovers.offers(scene, viewport)
    for thing, stamp in reversed(tags):
        if stamp.rect.adjusted(2, 2, -2, -2).contains(pixel):
            return thing
    return (
        marker_at(scene, viewport, pixel)
        or _meeting_at(scene, viewport, pixel)
        or closure_at(scene, viewport, pixel)
        or _drive_at(scene, viewport, pixel)
    )


def marker_at(scene: Scene, viewport: Viewport, pixel: QPointF) -> Marker | None:
    """Parcels lie under the rest. Of those on one spot, a selected one answers first."""
    markers = scene.markers
    gaps = np.hypot(*(viewport.to_pixels(markers.points) - (pixel.x(), pixel.y())).T)
    on_top = gaps[: markers.first_parcel_end]
    if len(on_top) and on_top.min() <= _DEPOT_REACH:
        return markers.all[int(on_top.argmin())]
    near = np.flatnonzero(gaps <= _STOP_REACH).tolist()

    def distance(index: int) -> float:
        return float(gaps[index]) - 2 * (markers.all[index].name in scene.selection.parcels)

    return markers.all[min(near, key=distance)] if near else None


def closure_at(
    scene: Scene, viewport: Viewport, pixel: QPointF, reach: float = _LINE_REACH
) -> Closure | None:
    basemap = scene.basemap
    if basemap is None or not scene.closures:
        return None
    line = basemap.streets.nearest(viewport.to_world(pixel), reach / viewport.scale)
    way = None if line is None else basemap.road_map.streets.way.item(line)
    return next((closure for closure in scene.closures if way in closure.ways), None)


def _meeting_at(scene: Scene, viewport: Viewport, pixel: QPointF) -> HandoverSpot | None:
    for spot, _ in scene.handovers:
        gap = QLineF(viewport.to_pixel(spot.point), pixel).length()
        if gap <= handovers.ring_radius(spot) + 3:
            return spot
    return None


def _drive_at(scene: Scene, viewport: Viewport, pixel: QPointF) -> Drive | None:
    if scene.shapes is None:
        return None
    legs, point, reach = scene.shapes.legs, viewport.to_world(pixel), _LINE_REACH / viewport.scale
    pixels = routes.offsets(scene, viewport)
    right = None if pixels is None else pixels / viewport.scale
    leg = legs.nearest(point, reach, scene.focus.legs if scene.focus else None, right)
    if leg is None and scene.focus:
        leg = legs.nearest(point, reach)
    return None if leg is None else Drive(scene.shapes.leg_ends[leg])


def selection_of(target: Target | None) -> Selection:
    if isinstance(target, Marker):
        return _selection_of_markers([target])
    if isinstance(target, HandoverSpot):
        return Selection(parcels=target.parcels)
    if isinstance(target, Drive):
        return Selection(trucks=frozenset({target.to.truck}))
    return Selection()


def selection_in(scene: Scene, viewport: Viewport, corner: QPointF, opposite: QPointF) -> Selection:
    """The depots in a box, and the parcels with an end in it."""
    box = QRectF(corner, opposite).normalized()
    x, y = viewport.to_pixels(scene.markers.points).T
    inside = (x >= box.left()) & (x <= box.right()) & (y >= box.top()) & (y <= box.bottom())
    boxed = (scene.markers.all[i] for i in np.flatnonzero(inside).tolist())
    return _selection_of_markers([marker for marker in boxed if not marker.kind.of_truck])


def _selection_of_markers(markers: list[Marker]) -> Selection:
    return Selection(
        parcels=frozenset(name for kind, name in markers if kind.of_parcel),
        trucks=frozenset(name for kind, name in markers if kind.of_truck),
        depots=frozenset(name for kind, name in markers if kind is MarkerKind.DEPOT),
    )
