"""Yellow tags where parcels change trucks, and the hand-over points that are on offer."""

from PySide6.QtCore import QPointF

from mdar_gui.ui.common.style import pen
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.day_shapes import HandoverSpot
from mdar_gui.ui.map.drawing.scene import Scene, SuggestedPoint
from mdar_gui.ui.map.drawing.surface import Stamp, Surface
from mdar_gui.ui.map.drawing.viewport import Viewport


def paint(surface: Surface, scene: Scene) -> None:
    if not scene.playing:
        surface.stamp(stamp for _, stamp in tags(scene, surface.viewport))
    _paint_offers(surface, scene)


def tags(scene: Scene, viewport: Viewport) -> list[tuple[HandoverSpot, Stamp]]:
    """Each tag counts the parcels that change trucks there."""
    return [
        (spot, tag(scene, viewport, spot, len(spot.parcels), faint))
        for spot, faint in scene.handovers
    ]


def tag(scene: Scene, viewport: Viewport, spot: HandoverSpot, count: int, faint: bool) -> Stamp:
    """On the shoulder of the spot, where no depot or truck hides it."""
    image = symbols.handover(str(count), scene.look, faint)
    at = viewport.to_pixel(spot.point)
    across, up = (8, 21) if spot.at_depot else (1, 16)
    return Stamp(image, at.x() + image.deviceIndependentSize().width() / 2 + across, at.y() - up)


def ring_radius(spot: HandoverSpot) -> int:
    return 21 if spot.at_depot else 8


def rings(scene: Scene, viewport: Viewport) -> list[Stamp]:
    """Each ring has the colours of the trucks that meet there. A depot stands inside its ring."""
    found = []
    for spot, faint in scene.handovers:
        if not faint:
            colours = tuple(scene.colour_of(truck) for truck in spot.trucks)
            image = symbols.meeting(colours, ring_radius(spot), scene.look)
            at = viewport.to_pixel(spot.point)
            found.append(Stamp(image, at.x(), at.y()))
    return found


def offers(scene: Scene, viewport: Viewport) -> list[tuple[SuggestedPoint, Stamp]]:
    """Each label is on its point, or else as little above or below as clears the better ones."""
    found: list[tuple[SuggestedPoint, Stamp]] = []
    for offer in scene.suggestions:
        image, at = symbols.suggestion(offer.label, scene.look), viewport.to_pixel(offer.point)
        reach = image.deviceIndependentSize().height() + 1
        beside = (other.y + step for _, other in found for step in (-reach, reach))
        heights = sorted([at.y(), *beside], key=lambda y: abs(y - at.y()))
        places = (Stamp(image, at.x(), y) for y in heights)
        free = (p for p in places if not any(p.rect.intersects(other.rect) for _, other in found))
        found.append((offer, next(free)))
    return found


def _paint_offers(surface: Surface, scene: Scene) -> None:
    """A label that had to move keeps a line to its point."""
    placed = offers(scene, surface.viewport)
    for offer, stamp in placed:
        at = surface.viewport.to_pixel(offer.point)
        surface.painter.setPen(pen(scene.look.theme.accent, 2))
        surface.painter.drawLine(at, QPointF(stamp.x, stamp.y))
        surface.painter.setPen(pen(scene.look.theme.accent, 8))
        surface.painter.drawPoint(at)
    surface.stamp(stamp for _, stamp in placed)
