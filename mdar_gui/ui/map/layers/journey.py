"""The story of one chosen parcel, in captions where it is picked up, handed over and delivered."""

from PySide6.QtCore import QPointF

from mdar_gui.model.clock import clock_text
from mdar_gui.model.plan import Action
from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.day_shapes import END_KINDS
from mdar_gui.ui.map.drawing.markers import Marker
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Space, Stamp, Surface
from mdar_gui.ui.map.drawing.viewport import FRAME_MARGIN, Point

_DOINGS = {
    Action.PICKUP: "picks it up",
    Action.UNLOAD: "leaves it",
    Action.LOAD: "takes it on",
    Action.DELIVERY: "delivers it",
}
_KEY_HEIGHT = 28  # Pixels along the bottom edge.
_GAPS = (16, 28, 48)  # Pixels from the stop.
_SIDES = ((1, 0), (-1, 0), (0, -1), (0, 1), (0.7, 1), (-0.7, 1), (0.7, -1), (-0.7, -1))


def arrange(surface: Surface, scene: Scene, space: Space, driven: Space) -> list[Stamp]:
    """Each caption goes on screen, on the side of its stop where it hides least of the journey."""
    viewport, captions = surface.viewport, []
    screen = viewport.rect_of(viewport.grown(-FRAME_MARGIN)).adjusted(0, 0, 0, -_KEY_HEIGHT)
    for point, lines in story(scene).items():
        at = viewport.to_pixel(point)
        caption = Stamp(symbols.caption(tuple(lines), scene.look), at.x(), at.y())
        rect = caption.rect
        across, down = rect.width() / 2, rect.height() / 2
        shifts = [(x * (across + gap), y * (down + gap)) for gap in _GAPS for x, y in _SIDES]
        shifts = driven.clearest_first(caption, shifts)
        on_screen = [shift for shift in shifts if screen.contains(rect.translated(*shift))]
        for placed in space.settle(caption, on_screen + shifts):
            surface.painter.setPen(pen(scene.look.theme.muted))
            surface.painter.drawLine(at, QPointF(placed.x, placed.y))
            captions.append(placed)
    return captions


def story(scene: Scene) -> dict[Point, list[tuple[str, str]]]:
    """What happens to the parcel at each place, as the truck's colour and a line of text."""
    shapes, parcels = scene.shapes, scene.selection.parcels
    if shapes is None or len(parcels) != 1 or scene.stale or scene.playing:
        return {}
    (parcel,) = parcels
    told: dict[Point, list[tuple[str, str]]] = {}
    rides = shapes.day.journeys.get(parcel, ())
    for truck, stop in ((truck, stop) for truck, *ends in rides for stop in ends):
        kind = END_KINDS.get(stop.action)
        door = scene.markers.where.get(Marker(kind, parcel)) if kind else None
        text = f"{clock_text(stop.start)} {truck} {_DOINGS[stop.action]}"
        lines = told.setdefault(door or shapes.place_point(stop.place), [])
        lines.append((scene.colour_of(truck), text))
    return told
