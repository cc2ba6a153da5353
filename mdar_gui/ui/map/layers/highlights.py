"""Rings around what is selected, and the keyboard's cross-hair."""

import numpy as np
from PySide6.QtCore import QLineF

from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.markers import Marker, MarkerKind
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Sheet, Stamp
from mdar_gui.ui.map.layers.stops import dot_size

_FEW = 20  # Parcels that still get a ring wide enough to go round a stop's number.


def paint_parcel_rings(sheet: Sheet, scene: Scene) -> None:
    markers, parcels = scene.markers, scene.selection.parcels
    ends = [markers.where[end] for parcel in parcels for end in markers.ends(parcel)]
    points = np.array(ends).reshape(-1, 2)
    size = 27 if len(parcels) <= _FEW else dot_size(scene, sheet.viewport.scale) + 5
    ring = symbols.highlight(size, sheet.look)
    pixels = sheet.viewport.to_pixels(points[sheet.viewport.sees(points, size)])
    sheet.stamp(Stamp(ring, x, y) for x, y in pixels.tolist())


def paint_depot_rings(sheet: Sheet, scene: Scene) -> None:
    for name in scene.selection.depots:
        if point := scene.markers.where.get(Marker(MarkerKind.DEPOT, name)):
            sheet.put(symbols.highlight(40, sheet.look), sheet.viewport.to_pixel(point))


def paint_cross_hair(sheet: Sheet) -> None:
    arms = [QLineF(5 * x, 5 * y, 16 * x, 16 * y) for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    for colour, width in ((sheet.look.halo, 5), (sheet.look.theme.accent, 2)):
        sheet.painter.setPen(pen(colour, width))
        sheet.painter.drawLines([arm.translated(sheet.viewport.middle) for arm in arms])
