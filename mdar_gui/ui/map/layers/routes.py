"""Each truck's way along the streets, with arrows. What is not chosen steps back."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing.day_shapes import DayShapes
from mdar_gui.ui.map.drawing.lines import Mask, Strokes, ranks
from mdar_gui.ui.map.drawing.look import DIMMED, fleet_colour, fleet_dashes, mix
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.drawing.viewport import Viewport

_ARROW_EVERY = 120  # Pixels along a leg.
_SHORTEST_WITH_ARROW = 46
_ARROW = np.array([(1.0, 0), (-0.8, 0.85), (-0.35, 0), (-0.8, -0.85), (1.0, 0)])
_LANES_FROM = 11.2  # Zoom.


def paint(surface: Surface, scene: Scene) -> list[Strokes]:
    """Returns the lines that are drawn in full, which street names must not hide."""
    shapes, viewport = scene.shapes, surface.viewport
    if shapes is None:
        return []
    seen = shapes.legs.seen(viewport)
    width = _width(scene, viewport)
    if scene.focus:
        _paint_faint(surface, shapes, seen & ~scene.focus.legs, width * 0.55, DIMMED)
        return _paint_full(surface, scene, seen & scene.focus.legs)
    if scene.stale or scene.playing:
        _paint_faint(surface, shapes, seen, width, 0.45)
        return []
    return _paint_full(surface, scene, seen)


def _trucks(shapes: DayShapes, which: Mask) -> list[tuple[int, Mask]]:
    trucks = np.unique(shapes.leg_trucks[which]).tolist()
    return [(truck, which & (shapes.leg_trucks == truck)) for truck in trucks]


def offsets(scene: Scene, viewport: Viewport) -> NDArray[np.float64] | None:
    """For each point of the legs, how far right of the street its route runs; None from afar."""
    in_full = scene.focus or not (scene.stale or scene.playing)
    if not (scene.shapes and in_full and viewport.zoom > _LANES_FROM):
        return None
    width = _width(scene, viewport)
    keep_right = np.interp(viewport.zoom, (12.5, 14.5), (0, width * 0.5 + 0.5))
    apart = np.interp(viewport.zoom, (_LANES_FROM, 14), (width * 0.6, width + 0.5))
    return np.asarray(keep_right + scene.lanes * apart)


def _width(scene: Scene, viewport: Viewport) -> float:
    assert scene.shapes is not None
    width = float(np.interp(viewport.zoom, (11, 14, 17, 20), (2.2, 2.8, 4, 6)))
    if scene.focus:
        return width + 1.1
    # By the stops' spacing rather than by what is in view, so that panning changes no line.
    return width * float(np.interp(scene.markers.spacing * viewport.scale, (3, 9), (0.7, 1)))


def _paint_faint(
    surface: Surface, shapes: DayShapes, which: Mask, width: float, strength: float
) -> None:
    for truck, legs in _trucks(shapes, which):
        colour = surface.look.faded(fleet_colour(truck, surface.look.theme), strength)
        surface.stroke(shapes.legs.strokes(legs, surface.viewport), pen(colour, width))


def _paint_full(surface: Surface, scene: Scene, which: Mask) -> list[Strokes]:
    shapes, look, viewport = scene.shapes, surface.look, surface.viewport
    assert shapes is not None
    width, right = _width(scene, viewport), offsets(scene, viewport)
    roomy = width >= 2  # On thinner lines, halos and dashes are only noise.
    drawn = {t: shapes.legs.strokes(legs, viewport, right) for t, legs in _trucks(shapes, which)}
    for strokes in drawn.values() if roomy else ():
        surface.stroke(strokes, pen(look.halo, width + 1.8))
    for truck, strokes in drawn.items():
        colour, dashes = fleet_colour(truck, look.theme), fleet_dashes(truck) if roomy else ()
        if dashes:
            surface.stroke(strokes, pen(mix(look.halo, colour, 0.5), width))
        surface.stroke(strokes, pen(colour, width, dashes))
    if roomy:
        _paint_arrows(surface, shapes, which, width, right)
    return list(drawn.values())


def _paint_arrows(
    surface: Surface,
    shapes: DayShapes,
    which: Mask,
    width: float,
    right: NDArray[np.float64] | None,
) -> None:
    viewport, legs = surface.viewport, shapes.legs
    pixels = legs.lengths * viewport.scale
    chosen = np.flatnonzero(which & (pixels > _SHORTEST_WITH_ARROW))
    counts = np.maximum(pixels[chosen] // _ARROW_EVERY, 1).astype(np.int64)
    owner, rank = ranks(counts)
    lines, nudge = chosen[owner], 6 / viewport.scale
    distances = legs.lengths[lines] * (rank + 0.5) / counts[owner]
    chords = legs.along(lines, distances + nudge) - legs.along(lines, distances - nudge)
    distances += (np.hypot(*chords.T) < 1.8 * nudge) * 2.5 * nudge  # Not on a corner.
    behind, ahead = legs.along(lines, distances - nudge), legs.along(lines, distances + nudge)
    middles = (behind + ahead) / 2
    # One arrow to a cell, and that of the route on top, where many share a street.
    cells = np.floor(middles * viewport.scale / (_ARROW_EVERY / 2)) @ (1, 1j)
    on_top_first = np.flatnonzero(viewport.sees(middles))[::-1]
    kept = on_top_first[np.unique(cells[on_top_first], return_index=True)[1]]
    heading = np.exp(1j * np.angle((ahead - behind)[kept] @ (1, 1j)))[:, None]
    lane = 0 if right is None else right[legs.segment_at(lines[kept], distances[kept])][:, None]
    outline = (_ARROW @ (1, 1j)) * (width * 0.8 + 3.6) + 1j * lane
    corners = (viewport.to_pixels(middles[kept]) @ (1, 1j))[:, None] + heading * outline
    joined = np.arange(len(_ARROW)) > 0
    for truck, arrow in zip(shapes.leg_trucks[lines[kept]].tolist(), corners, strict=True):
        path = Strokes(np.column_stack((arrow.real, arrow.imag)), joined).path()
        surface.painter.strokePath(path, pen(surface.look.halo, 2))
        surface.painter.fillPath(path, QColor(fleet_colour(truck, surface.look.theme)))
        surface.pause()
