"""Streets: hairlines from afar, and bands with a casing from close by."""

import numpy as np

from mdar_gui.roads.features import RoadClass
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing.basemap import Basemap
from mdar_gui.ui.map.drawing.surface import Surface

# Widths in pixels at these zooms.
_ZOOMS = (9, 11, 13, 14, 15, 16, 17, 18, 20)
_WIDTHS = {
    RoadClass.MOTORWAY: (1, 1.4, 2.3, 3.6, 5.5, 8, 12, 18, 40),
    RoadClass.TRUNK: (1, 1.2, 2.2, 3.4, 5.2, 7.5, 11, 17, 38),
    RoadClass.PRIMARY: (0.6, 1, 2, 3.2, 5, 7.5, 11, 17, 38),
    RoadClass.SECONDARY: (0.3, 1, 1.4, 2.6, 4.4, 7, 10.5, 16, 34),
    RoadClass.TERTIARY: (0, 0.8, 1, 1.9, 3.6, 6, 10, 14, 30),
    RoadClass.RESIDENTIAL: (0, 0.5, 0.9, 1, 2.6, 4.6, 8, 12, 26),
    RoadClass.SERVICE: (0, 0, 0, 0.6, 1, 2.2, 3.6, 6, 13),
}
_CASED_FROM = 2.35
_FAINTEST = 0.2


def street_width(road_class: RoadClass, zoom: float) -> float:
    return float(np.interp(zoom, _ZOOMS, _WIDTHS[road_class]))


def paint(surface: Surface, basemap: Basemap) -> None:
    viewport = surface.viewport
    seen = basemap.streets.seen(viewport)
    fills = []
    for road_class in reversed(RoadClass):
        width = street_width(road_class, viewport.zoom)
        if width < _FAINTEST:
            continue
        which = seen & (basemap.road_map.streets.road_class == road_class)
        strokes = basemap.streets.strokes(which, viewport)
        colours = surface.look.basemap.roads[road_class]
        if width >= _CASED_FROM:
            surface.stroke(strokes, pen(colours.casing, width + 1.6))
            fills.append((strokes, pen(colours.fill, width)))
        else:
            # Qt paints pens of up to one device pixel twenty times faster than wider ones.
            hairline = min(width * surface.look.ratio, 1) / surface.look.ratio
            surface.stroke(strokes, pen(colours.thin, width if width > 1.15 else hairline))
    for strokes, fill in fills:
        surface.stroke(strokes, fill)
