"""Parks, water and the sea."""

import numpy as np
from PySide6.QtGui import QColor

from mdar_gui.roads.features import AreaKind
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing.basemap import Ground
from mdar_gui.ui.map.drawing.lines import Lines, Mask
from mdar_gui.ui.map.drawing.surface import Sheet

_SMALLEST = 3  # Pixels across.


def paint(sheet: Sheet, ground: Ground) -> None:
    colours, viewport = sheet.look.ground, sheet.viewport
    areas, kind = ground.areas, ground.road_map.areas.kind
    seen = areas.seen(viewport)
    low, high = areas.corners
    large = seen & ((high - low).max(axis=1, initial=0) * viewport.scale >= _SMALLEST)
    sea = ground.sea.rings(ground.sea.seen(viewport), viewport)
    sheet.painter.fillPath(sea.path(), QColor(colours.water))
    _fill_each(sheet, areas, large & (kind == AreaKind.PARK), colours.park)
    river_width = float(np.interp(viewport.zoom, (11, 14, 18), (1, 2, 7)))
    rivers = areas.strokes(seen & (kind == AreaKind.RIVER), viewport)
    sheet.stroke(rivers, pen(colours.water, river_width))
    _fill_each(sheet, areas, large & (kind == AreaKind.WATER), colours.water)
    sheet.stroke(areas.strokes(seen & (kind == AreaKind.COAST), viewport), pen(colours.shore))


def _fill_each(sheet: Sheet, areas: Lines, which: Mask, colour: str) -> None:
    """One call a shape: in a shared path, two that overlap would cancel out."""
    rings = areas.rings(which, sheet.viewport)
    starts = np.flatnonzero(~rings.joined).tolist()
    fill = QColor(colour)
    for first, last in zip(starts, [*starts[1:], None], strict=False):
        sheet.painter.fillPath(rings.path(first, last), fill)
        sheet.pause()
