"""Town names, the most important first, with air between them."""

import numpy as np

from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.basemap import Ground
from mdar_gui.ui.map.drawing.surface import Sheet, Space, Stamp

_LAST_ZOOM = 16.5  # Closer than this, street names say where one is.
_AIR = 26  # Pixels.


def paint(sheet: Sheet, ground: Ground, space: Space, driven: Space, taken: set[str]) -> None:
    """`taken` are the depots' names: one that is named after its town says it already."""
    viewport, look = sheet.viewport, sheet.look
    if viewport.zoom > _LAST_ZOOM:
        return
    among_towns = Space(viewport)
    pixels = viewport.to_pixels(ground.towns)
    for town in np.flatnonzero(viewport.sees(ground.towns)).tolist():
        name = ground.road_map.towns.name[town]
        if name in taken:
            continue
        stamp = Stamp(symbols.name(name, look.ground.town_name, 13, False, look), *pixels[town])
        if among_towns.claim(stamp.rect.adjusted(-_AIR, -_AIR, _AIR, _AIR)):
            aside = stamp.rect.width() / 2 + 12
            shifts = [(0, 0), (0, 22), (0, -22), (aside, 0), (-aside, 0)]
            sheet.stamp(space.settle(stamp, driven.clearest_first(stamp, shifts)))
        sheet.pause()
