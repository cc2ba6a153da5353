"""Depots and marked hand-over points."""

from PySide6.QtCore import QPointF, QRectF

from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.markers import Marker
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Space, Stamp, Surface
from mdar_gui.ui.map.drawing.viewport import Viewport, project
from mdar_gui.ui.map.layers import handovers

_HALF = 12  # Pixels.


def paint(surface: Surface, scene: Scene) -> None:
    for marker, at in _shown(scene, surface.viewport):
        is_base = marker.name in scene.markers.bases
        surface.put(
            symbols.depot(surface.look) if is_base else symbols.handover_point(surface.look), at
        )
        if scene.markers.depot_sites[marker].doubt:
            surface.put(symbols.warning("?", surface.look), at - QPointF(14, 14))


def arrange_names(surface: Surface, scene: Scene, space: Space) -> list[Stamp]:
    """Keep room for the symbols and hand-over tags, which the view paints, and set the names."""
    shown = _shown(scene, surface.viewport)
    for _, at in shown:
        space.take(QRectF(at.x() - _HALF, at.y() - _HALF, 2 * _HALF, 2 * _HALF))
    for _, tag in handovers.tags(scene, surface.viewport):
        space.take(tag.rect.adjusted(2, 2, -2, -2))
    for ring in handovers.rings(scene, surface.viewport):
        space.take(ring.rect.adjusted(4, 4, -4, -4))
    names = []
    for marker, at in shown:
        image = symbols.name(marker.name, surface.look.theme.text, 12, True, surface.look)
        aside = image.deviceIndependentSize().width() / 2 + 16
        spots = ((0, 24), (0, 36), (-aside, 0), (aside, 6), (0, -24), (-aside - 12, 0))
        names += space.settle(Stamp(image, at.x(), at.y()), spots)
    return names


def _shown(scene: Scene, viewport: Viewport) -> list[tuple[Marker, QPointF]]:
    sites = scene.markers.depot_sites
    points = project([site.position or () for site in sites.values()])
    rows = zip(sites, viewport.to_pixels(points).tolist(), viewport.sees(points, 40), strict=True)
    return [(marker, QPointF(*pixel)) for marker, pixel, seen in rows if seen]
