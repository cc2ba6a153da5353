"""Where trucks start or end away from a depot, such as at the driver's home."""

from PySide6.QtCore import QPointF

from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.look import fleet_colour
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Space, Stamp, Surface


def paint(surface: Surface, scene: Scene) -> None:
    surface.stamp(_stamps(surface, scene))
    for marker, site in scene.markers.truck_sites.items():
        at = surface.viewport.to_pixel(scene.markers.where[marker])
        if marker.name in scene.selection.trucks:
            surface.put(symbols.highlight(34, surface.look), at)
        if site.doubt:
            surface.put(symbols.warning("?", surface.look), at - QPointF(14, 14))


def keep_room(surface: Surface, scene: Scene, space: Space) -> None:
    for stamp in _stamps(surface, scene):
        space.take(stamp.rect.adjusted(4, 4, -4, -4))


def _stamps(surface: Surface, scene: Scene) -> list[Stamp]:
    markers, look = scene.markers, surface.look
    fleet = {truck.name: index for index, truck in enumerate(markers.scenario.vehicles)}
    stamps = []
    for marker in markers.truck_sites:
        image = symbols.truck_site(fleet_colour(fleet[marker.name], look.theme), look)
        at = surface.viewport.to_pixel(markers.where[marker])
        stamps.append(Stamp(image, at.x(), at.y()))
    return stamps
