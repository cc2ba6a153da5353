"""Zones: a faint wash and a dashed line, under the routes. Those of a chosen truck stand out."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainterPath, QPolygonF

from mdar_gui.ui.common.style import pen, translucent
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.lines import Strokes
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Space, Stamp, Surface
from mdar_gui.ui.map.drawing.viewport import Points

_NAME_SPOTS = ((0, 0), (0, -24), (0, 24), (-50, 0), (50, 0), (0, -48), (0, 48))
_DASHED_UP_TO = 20_000  # Pixels of outline. Qt works out every dash, also far out of view.


def paint(surface: Surface, scene: Scene) -> None:
    theme = surface.look.theme
    trucks = (t for t in scene.markers.scenario.vehicles if t.name in scene.selection.trucks)
    chosen = {zone for truck in trucks for zone in truck.zones}
    for name, outlines in scene.zones.outlines.items():
        colour = theme.accent if name in chosen else theme.muted
        rings = [_thinned(surface.viewport.to_pixels(points)) for points in outlines]
        area = QPainterPath()
        area.setFillRule(Qt.FillRule.OddEvenFill)
        for ring in rings:
            area.addPolygon(QPolygonF([QPointF(x, y) for x, y in ring.tolist()]))
        surface.painter.fillPath(area, translucent(colour, 0.07))
        for ring in rings:
            dashes = (5, 3) if np.abs(np.diff(ring, axis=0)).sum() < _DASHED_UP_TO else ()
            line = pen(translucent(colour, 0.7), 1.4, dashes)
            surface.stroke(Strokes(ring, np.arange(len(ring)) > 0), line)


def arrange_names(surface: Surface, scene: Scene, space: Space) -> list[Stamp]:
    """Each name goes in the middle of the part of its zone that is in view, room permitting."""
    viewport, look, names = surface.viewport, surface.look, []
    for name, outlines in scene.zones.outlines.items():
        pixels = viewport.to_pixels(max(outlines, key=lambda ring: np.ptp(ring, axis=0).prod()))
        low = np.maximum(pixels.min(axis=0), 0)
        high = np.minimum(pixels.max(axis=0), (viewport.width, viewport.height))
        image = symbols.name(name.upper(), look.theme.muted, 11, True, look)
        if (high - low > (image.deviceIndependentSize().width(), 20)).all():
            names += space.settle(Stamp(image, *((low + high) / 2).tolist()), _NAME_SPOTS)
    return names


def _thinned(pixels: Points) -> Points:
    """The ring, closed, without the corners that share a pixel with the one before."""
    moved = (np.diff(np.round(pixels), axis=0) != 0).any(axis=1)
    return np.concatenate([pixels[:1], pixels[1:][moved], pixels[:1]])
