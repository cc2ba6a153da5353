"""Parks, water and the sea."""

import numpy as np
from PySide6.QtGui import QColor

from mdar_gui.roads.features import AreaKind
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing.basemap import Basemap
from mdar_gui.ui.map.drawing.lines import Lines, Mask
from mdar_gui.ui.map.drawing.surface import Surface

_SMALLEST = 3  # Pixels across.


def paint(surface: Surface, basemap: Basemap) -> None:
    colours, viewport = surface.look.basemap, surface.viewport
    areas, kind = basemap.areas, basemap.road_map.areas.kind
    seen = areas.seen(viewport)
    low, high = areas.corners
    large = seen & ((high - low).max(axis=1, initial=0) * viewport.scale >= _SMALLEST)
    sea = basemap.sea.rings(basemap.sea.seen(viewport), viewport)
    surface.painter.fillPath(sea.path(), QColor(colours.water))
    _fill_each(surface, areas, large & (kind == AreaKind.PARK), colours.park)
    river_width = float(np.interp(viewport.zoom, (11, 14, 18), (1, 2, 7)))
    rivers = areas.strokes(seen & (kind == AreaKind.RIVER), viewport)
    surface.stroke(rivers, pen(colours.water, river_width))
    _fill_each(surface, areas, large & (kind == AreaKind.WATER), colours.water)
    surface.stroke(areas.strokes(seen & (kind == AreaKind.COAST), viewport), pen(colours.shore))


def _fill_each(surface: Surface, areas: Lines, which: Mask, colour: str) -> None:
    """One call a shape: in a shared path, two that overlap would cancel out."""
    rings = areas.rings(which, surface.viewport)
    starts = np.flatnonzero(~rings.joined).tolist()
    fill = QColor(colour)
    for first, last in zip(starts, [*starts[1:], None], strict=False):
        surface.painter.fillPath(rings.path(first, last), fill)
        surface.pause()
