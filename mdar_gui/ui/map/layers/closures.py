"""Streets that are closed for the day."""

import numpy as np
from PySide6.QtCore import QPointF

from mdar_gui.model.scenario import Closure
from mdar_gui.roads.features import RoadClass
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.basemap import Basemap
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.layers.streets import street_width


def paint_closure(surface: Surface, basemap: Basemap, closure: Closure, colour: str) -> None:
    """Striped like barrier tape, with a no-entry sign."""
    which = basemap.lines_of(closure)
    strokes = basemap.streets.strokes(which, surface.viewport)
    if not len(strokes.points):
        return
    width = float(np.clip(street_width(RoadClass.RESIDENTIAL, surface.viewport.zoom), 4, 9))
    surface.stroke(strokes, pen(colour, width + 2))
    surface.stroke(strokes, pen(surface.look.halo, width - 1, (1, 1.4)))
    middles = (strokes.points[1:] + strokes.points[:-1])[strokes.joined[1:]] / 2
    nearest = np.abs(middles - middles.mean(axis=0)).sum(axis=1).argmin()
    surface.put(symbols.no_entry(surface.look), QPointF(*middles[nearest]))
