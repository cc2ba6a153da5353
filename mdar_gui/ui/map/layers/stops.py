"""Pickups and deliveries: dots from afar, numbers when there is room, and warning signs."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF

from mdar_gui.model.limits import FAR_METRES
from mdar_gui.model.plan import Action
from mdar_gui.presentation.visits import Visit
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.day_shapes import END_KINDS
from mdar_gui.ui.map.drawing.lines import Strokes
from mdar_gui.ui.map.drawing.markers import Marker, MarkerKind
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Space, Stamp, Surface
from mdar_gui.ui.map.drawing.viewport import Point, Viewport

_NUMBERED_FROM = 20  # Pixels between neighbouring markers.
_BADGE = 18
_FEW_BADGES = 12
_FEW_MARKERS, _WITH_HOLE = 500, 7  # So few dots always stay large enough to tell rings from discs.
_MOST_PAIRED = 40  # Parcels; with more, only chosen ones have their two ends joined.
_AROUND = [
    (reach * math.sin(turn * math.tau / 8), reach * math.cos(turn * math.tau / 8))
    for reach in (21, 30, 42)
    for turn in (6, 2, 4, 0, 5, 3, 7, 1)
]


class Badge(NamedTuple):
    """A stop's number, and the pixel of the stop, which it stands beside if that was taken."""

    stamp: Stamp
    stop: QPointF


class Arranged(NamedTuple):
    dots: list[Stamp]
    badges: list[Badge]
    warnings: list[Stamp]


def dot_size(scene: Scene, scale: float) -> float:
    size = round(float(np.interp(scene.markers.spacing * scale, (3, 6, 12, 40), (3.6, 5.4, 8, 13))))
    return max(size, _WITH_HOLE) if len(scene.markers.all) <= _FEW_MARKERS else size


def paint_dimmed(surface: Surface, scene: Scene) -> None:
    """The stops that are not chosen. They go under the routes, or they would chop them up."""
    if scene.focus and not scene.playing:
        size, shown = dot_size(scene, surface.viewport.scale), _shown(scene, surface.viewport)
        surface.stamp(
            _dot(scene, end, size, at) for end, at in shown.items() if _dimmed(scene, end)
        )


def arrange(surface: Surface, scene: Scene, space: Space) -> Arranged:
    """Paint the thin lines, and return the pictures that go above them."""
    _paint_pairs(surface, scene)
    if scene.playing:
        return Arranged([], [], [])
    size, shown = dot_size(scene, surface.viewport.scale), _shown(scene, surface.viewport)
    bright = {marker: at for marker, at in shown.items() if not _dimmed(scene, marker)}
    _paint_walks(surface, scene, bright)
    dots = [_dot(scene, marker, size, at) for marker, at in bright.items()]
    badges = _badges(surface, scene, space)
    if size >= 8:
        for dot in dots:
            space.take(dot.rect.adjusted(3, 3, -3, -3))
    return Arranged(dots, badges, _warnings(scene, shown))


def _shown(scene: Scene, viewport: Viewport) -> dict[Marker, Point]:
    """The pixel of each end of a parcel that is in view."""
    markers = scene.markers
    seen = np.flatnonzero(viewport.sees(markers.points, 20))
    seen = seen[seen >= markers.first_parcel_end]
    pixels = viewport.to_pixels(markers.points[seen]).tolist()
    return {markers.all[i]: (x, y) for i, (x, y) in zip(seen.tolist(), pixels, strict=True)}


def _dimmed(scene: Scene, marker: Marker) -> bool:
    if not scene.focus or not scene.shapes or marker.name in scene.selection.parcels:
        return False
    service = scene.shapes.services.get(marker)
    return service is None or service.visit.truck not in scene.selection.trucks


def _dot(scene: Scene, marker: Marker, size: float, at: Point) -> Stamp:
    service = scene.shapes.services.get(marker) if scene.shapes else None
    colour = scene.colour_of(service.visit.truck) if service else scene.look.theme.muted
    if _dimmed(scene, marker):
        colour, size = scene.look.faded(colour), min(size, 9)
    return Stamp(symbols.stop(colour, size, marker.kind is MarkerKind.PICKUP, scene.look), *at)


def _badges(surface: Surface, scene: Scene, space: Space) -> list[Badge]:
    shapes, viewport = scene.shapes, surface.viewport
    if shapes is None or scene.stale:
        return []
    visits = [visit for route in shapes.visits.values() for visit in route if not visit.is_base]
    if scene.focus:
        visits = [visit for visit in visits if visit in scene.focus.visits]
    elif scene.markers.spacing * viewport.scale < _NUMBERED_FROM:
        return []
    near = viewport.sees(shapes.places, 200)
    visits = [visit for visit in visits if near[visit.place]]
    badges = [_badge(surface, scene, visit) for visit in visits]
    settled = [space.settle(badge, [(0, 0)]) for badge in badges]
    # Those that found their spot taken go beside it, once all others have theirs. From afar
    # that would bury the route under its numbers.
    room = scene.markers.spacing * viewport.scale / _NUMBERED_FROM
    roomy = room >= (0.6 if scene.focus else 3) or len(badges) <= _FEW_BADGES
    for visit, badge, found in zip(visits, badges, settled, strict=True):
        if not found and (roomy or (scene.focus and visit.is_handover)):
            found += space.settle(badge, _AROUND if scene.focus else _AROUND[:16])
            for moved in found:
                surface.painter.setPen(pen(scene.look.theme.muted))
                surface.painter.drawLine(QPointF(badge.x, badge.y), QPointF(moved.x, moved.y))
        surface.pause()
    pairs = zip(badges, settled, strict=True)
    return [Badge(stamp, QPointF(badge.x, badge.y)) for badge, found in pairs for stamp in found]


def _badge(surface: Surface, scene: Scene, visit: Visit) -> Stamp:
    assert scene.shapes is not None
    ends = [
        Marker(END_KINDS[s.action], s.parcel or "") for s in visit.stops if s.action in END_KINDS
    ]
    sites = [scene.markers.where[end] for end in ends if end in scene.markers.where]
    at = surface.viewport.to_pixel(sites[0] if sites else scene.shapes.place_point(visit.place))
    hollow = all(stop.action is Action.PICKUP for stop in visit.stops if stop.parcel is not None)
    image = symbols.stop(scene.colour_of(visit.truck), _BADGE, hollow, scene.look, visit.label)
    return Stamp(image, at.x(), at.y())


def _warnings(scene: Scene, shown: dict[Marker, Point]) -> list[Stamp]:
    signs = []
    left_out = scene.shapes.left_out if scene.shapes and not scene.stale else {}
    for marker, (x, y) in shown.items():
        if marker.name in left_out:
            signs.append(Stamp(symbols.left_out(scene.look), x, y))
        if scene.markers.sites[marker].doubt:
            signs.append(Stamp(symbols.warning("?", scene.look), x + 12, y - 12))
        elif scene.metres_from_road(marker) > FAR_METRES:
            signs.append(Stamp(symbols.warning("!", scene.look), x + 12, y - 12))
    return signs


def _paint_pairs(surface: Surface, scene: Scene) -> None:
    """Join the two ends of parcels that no route joins."""
    markers, look = scene.markers, surface.look
    planned = (
        scene.shapes.day.journeys.keys() if scene.shapes and scene.selection.parcels else set()
    )
    chosen = scene.selection.parcels - planned
    few = scene.shapes is None and len(markers.parcels) <= _MOST_PAIRED
    for parcels, line in (
        (
            markers.parcels.keys() - chosen if few else (),
            pen(look.faded(look.theme.muted, 0.6), 1.2),
        ),
        (chosen, pen(look.theme.accent, 2 if len(chosen) <= _MOST_PAIRED else 0.5)),
    ):
        pairs = [[markers.where[end] for end in markers.ends(parcel)] for parcel in parcels]
        surface.stroke(_segments(surface, [pair for pair in pairs if len(pair) == 2]), line)


def _paint_walks(surface: Surface, scene: Scene, shown: dict[Marker, Point]) -> None:
    """Dots lead from where the truck stands to the door."""
    walks = []
    for marker in shown:
        road, door = scene.road_point(marker), scene.markers.where[marker]
        if road and math.dist(road, door) * surface.viewport.scale > 9:
            walks.append([road, door])
    surface.stroke(_segments(surface, walks), pen(surface.look.theme.muted, 1.5, (1.3, 1.7)))


def _segments(surface: Surface, pairs: list[list[Point]]) -> Strokes:
    points = np.array(pairs, dtype=np.float64).reshape(-1, 2)
    return Strokes(surface.viewport.to_pixels(points), np.arange(len(points)) % 2 == 1)
