"""Streets, water, parks and their names on a printed map, pale enough to stay behind the route."""

import math

import numpy as np
from numpy.typing import NDArray
from reportlab.pdfgen.canvas import Canvas

from mdar_gui.export.common.backdrop import Backdrop, Layer, Mask, Points
from mdar_gui.export.pdf import text
from mdar_gui.export.pdf.frame import MapFrame
from mdar_gui.export.pdf.pen import WHITE, draw_lines
from mdar_gui.export.pdf.text import Style
from mdar_gui.roads.features import AreaKind, RoadClass

# Colour, width in points, and the metres per point beyond which the class is left off.
_ROADS = {
    RoadClass.SERVICE: ("#D6D6D6", 0.3, 5),
    RoadClass.RESIDENTIAL: ("#CCCCCC", 0.35, 36),
    RoadClass.TERTIARY: ("#C4C4C4", 0.55, 120),
    RoadClass.SECONDARY: ("#BDBDBD", 0.7, 300),
    RoadClass.PRIMARY: ("#B5B5B5", 0.9, math.inf),
    RoadClass.TRUNK: ("#ADADAD", 1.0, math.inf),
    RoadClass.MOTORWAY: ("#ADADAD", 1.0, math.inf),
}
_FILLS = {AreaKind.PARK: "#EEF4E9", AreaKind.WATER: "#D9E9F3"}
_WATERLINE = "#BBD6E8"
_STREET_NAME = Style(6, colour="#444444")
_TOWN_NAME = Style(7, bold=True, colour="#666666")
_NAMES_TRIED = 150
_FEW_LINES = 5000  # So few do not clutter a map, and stay on it up to twice the scale.


def draw_scenery(canvas: Canvas, frame: MapFrame, backdrop: Backdrop) -> None:
    def lines(layer: Layer, mask: Mask) -> tuple[Points, NDArray[np.int64]]:
        points, line = layer.points(mask, 1 / frame.scale)
        return frame.on_page(points), line

    areas, streets = backdrop.areas, backdrop.streets
    shown = areas.inside(frame.low, frame.high) & (areas.extent * frame.scale > 4)
    for kind, colour in _FILLS.items():
        draw_lines(canvas, *lines(areas, shown & (areas.kind == kind)), fill=colour)
    waterlines = shown & ~np.isin(areas.kind, list(_FILLS))
    draw_lines(canvas, *lines(areas, waterlines), stroke=(_WATERLINE, 1))
    shown = streets.inside(frame.low, frame.high) & (streets.extent * frame.scale > 0.7)
    growth = min(max(math.sqrt(15 / frame.metres_per_point), 1), 3)
    for road_class, (colour, width, limit) in _ROADS.items():
        chosen = shown & (streets.kind == road_class)
        if frame.metres_per_point <= (2 * limit if chosen.sum() <= _FEW_LINES else limit):
            draw_lines(canvas, *lines(streets, chosen), stroke=(colour, width * growth))


def draw_names(canvas: Canvas, frame: MapFrame, backdrop: Backdrop) -> None:
    """Towns, then streets along their straight stretches, wherever there is room."""
    for town in np.flatnonzero(backdrop.towns_inside(frame.low, frame.high))[:_NAMES_TRIED]:
        centre = frame.on_page(backdrop.town_points[town])
        write_name(canvas, frame, backdrop.town_names[town], _TOWN_NAME, centre, 0, margin=16)
    streets = backdrop.streets
    drawn = [kind for kind, (*_, limit) in _ROADS.items() if frame.metres_per_point <= limit]
    named = (
        streets.inside(frame.low, frame.high) & (streets.name > 0) & np.isin(streets.kind, drawn)
    )
    points, line = streets.points(named & (streets.extent * frame.scale > 25), 3 / frame.scale)
    points = frame.on_page(points)
    steps, middles = np.diff(points, axis=0), (points[1:] + points[:-1]) / 2
    usable = (np.diff(line) == 0) & ((middles > 0) & (middles < frame.size)).all(axis=1)
    lengths = np.hypot(*steps.T) * usable
    written = set()
    for at in np.argsort(-lengths)[:_NAMES_TRIED]:
        name = backdrop.street_names[streets.name[line[at]]]
        if name in written or lengths[at] <= 0.8 * text.width(name, _STREET_NAME):
            continue
        angle = (math.atan2(steps[at, 1], steps[at, 0]) + math.pi / 2) % math.pi - math.pi / 2
        beside = middles[at] + 5 * np.array([-math.sin(angle), math.cos(angle)])
        if write_name(canvas, frame, name, _STREET_NAME, beside, angle, margin=5):
            written.add(name)


def write_name(
    canvas: Canvas,
    frame: MapFrame,
    name: str,
    style: Style,
    at: Points,
    angle: float = 0,
    margin: float = 0,
) -> bool:
    """Centred on `at` on a strip of white, if there is room."""
    half = text.width(name, style) / 2
    along = np.linspace(-half, half, int(half / 2) + 2)[:, None]
    covered = at + along * [math.cos(angle), math.sin(angle)]
    if not text.can_print(name) or not frame.claim(covered, style.size * 0.4, margin=margin):
        return False
    canvas.saveState()
    canvas.translate(*at)
    canvas.rotate(math.degrees(angle))
    draw_lines(canvas, np.array([(-half, 0), (half, 0)]), stroke=(WHITE, style.size))
    text.draw(canvas, 0, -0.35 * style.size, name, style, align=0.5)
    canvas.restoreState()
    return True
