"""Town names, the most important first, with air between them."""

import numpy as np

from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.basemap import Basemap
from mdar_gui.ui.map.drawing.surface import Space, Stamp, Surface

_LAST_ZOOM = 16.5  # Closer than this, street names say where one is.
_AIR = 26  # Pixels.


def paint(surface: Surface, basemap: Basemap, space: Space, driven: Space, taken: set[str]) -> None:
    """`taken` are the depots' names: one that is named after its town says it already."""
    viewport, look = surface.viewport, surface.look
    if viewport.zoom > _LAST_ZOOM:
        return
    among_towns = Space(viewport)
    pixels = viewport.to_pixels(basemap.towns)
    for town in np.flatnonzero(viewport.sees(basemap.towns)).tolist():
        name = basemap.road_map.towns.name[town]
        if name in taken:
            continue
        stamp = Stamp(symbols.name(name, look.basemap.town_name, 13, False, look), *pixels[town])
        if among_towns.claim(stamp.rect.adjusted(-_AIR, -_AIR, _AIR, _AIR)):
            aside = stamp.rect.width() / 2 + 12
            shifts = [(0, 0), (0, 22), (0, -22), (aside, 0), (-aside, 0)]
            surface.stamp(space.settle(stamp, driven.clearest_first(stamp, shifts)))
        surface.pause()
