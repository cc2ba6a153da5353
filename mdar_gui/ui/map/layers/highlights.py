"""Rings around what is selected, and the keyboard's cross-hair."""

import numpy as np
from PySide6.QtCore import QLineF

from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.markers import Marker, MarkerKind
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Stamp, Surface
from mdar_gui.ui.map.layers.stops import dot_size

_FEW = 20  # Parcels that still get a ring wide enough to go round a stop's number.


def paint_parcel_rings(surface: Surface, scene: Scene) -> None:
    markers, parcels = scene.markers, scene.selection.parcels
    ends = [markers.where[end] for parcel in parcels for end in markers.ends(parcel)]
    points = np.array(ends).reshape(-1, 2)
    size = 27 if len(parcels) <= _FEW else dot_size(scene, surface.viewport.scale) + 5
    ring = symbols.highlight(size, surface.look)
    pixels = surface.viewport.to_pixels(points[surface.viewport.sees(points, size)])
    surface.stamp(Stamp(ring, x, y) for x, y in pixels.tolist())


def paint_depot_rings(surface: Surface, scene: Scene) -> None:
    for name in scene.selection.depots:
        if point := scene.markers.where.get(Marker(MarkerKind.DEPOT, name)):
            surface.put(symbols.highlight(40, surface.look), surface.viewport.to_pixel(point))


def paint_cross_hair(surface: Surface) -> None:
    arms = [QLineF(5 * x, 5 * y, 16 * x, 16 * y) for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    for colour, width in ((surface.look.halo, 5), (surface.look.theme.accent, 2)):
        surface.painter.setPen(pen(colour, width))
        surface.painter.drawLines([arm.translated(surface.viewport.middle) for arm in arms])
