"""The picture of the map: what it has been told to show, and which part is in view."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QHideEvent, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from mdar_gui.model.clock import Seconds
from mdar_gui.model.geo import Position
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.selection import Selection
from mdar_gui.ui.common.theme import Theme
from mdar_gui.ui.map.canvas.renderer import Renderer
from mdar_gui.ui.map.drawing import symbols
from mdar_gui.ui.map.drawing.basemap import Basemap
from mdar_gui.ui.map.drawing.day_shapes import shapes_of
from mdar_gui.ui.map.drawing.look import Look
from mdar_gui.ui.map.drawing.markers import Markers
from mdar_gui.ui.map.drawing.motion import Motion
from mdar_gui.ui.map.drawing.scene import Scene, SuggestedPoint
from mdar_gui.ui.map.drawing.surface import Surface
from mdar_gui.ui.map.drawing.viewport import (
    FRAME_MARGIN,
    Points,
    Viewport,
    position_of,
    project,
    world_point,
)
from mdar_gui.ui.map.layers import depots, handovers, highlights, margins, playback, truck_sites

if TYPE_CHECKING:
    from mdar_gui.ui.map.canvas.tiles import TileStore

_SLACK = 40  # A new frame is begun when less than this is left of the margin.
_SETTLE_MS = 90  # How long zooming must rest before the map is painted sharp again.
_FIT_MARGIN = 38
_FIT_ZOOM = 16.0


class MapCanvas(QWidget):
    hint_changed = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scene = Scene()
        self.viewport = Viewport(width=self.width(), height=self.height())
        self.renderer = Renderer(self)
        self.renderer.finished.connect(self.update)
        self._fitted: Points | None = None  # Kept in view on resizing, until the planner moves.
        self._time: Seconds | None = None
        self._motion: Motion | None = None
        self._found: Position | None = None
        self._tiles: TileStore | None = None
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._request_frame)
        self._after_rest = QTimer(self, singleShot=True)
        self._after_rest.timeout.connect(self._request_frame)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def set_road_map(self, road_map: RoadMap | None) -> None:
        """A new map is brought into view."""
        if road_map is not (self.scene.basemap.road_map if self.scene.basemap else None):
            self._found = None
            self._show(basemap=Basemap(road_map) if road_map else None)
            if self.scene.basemap:
                self._fit(self.scene.basemap.core)

    def set_scenario(self, scenario: Scenario) -> None:
        if scenario is not self.scene.markers.scenario:
            self._show(markers=Markers(scenario))

    def set_day(self, day: PlannedDay | None, *, stale: bool = False) -> None:
        """A `stale` day is drawn faintly and without its stop numbers."""
        if day is not (self.scene.shapes.day if self.scene.shapes else None):
            self._motion = None
            if day and self.scene.shapes:
                self.scene = replace(self.scene, shapes=shapes_of(day))
                if not self._after_rest.isActive():
                    self._after_rest.start(self.renderer.rest_ms)
            else:
                self._show(shapes=shapes_of(day) if day else None)
        self._show(stale=stale, playing=day is not None and self._time is not None)

    def set_selection(self, selection: Selection) -> None:
        self._show(selection=selection)

    def set_time(self, time: Seconds | None) -> None:
        """Show trucks and parcels where they are at this clock time; None shows the whole day."""
        self._time = time
        self._show(playing=time is not None and self.scene.shapes is not None)
        self.update()

    def set_theme(self, theme: Theme) -> None:
        self._show(look=replace(self.scene.look, theme=theme))

    def set_miles(self, miles: bool) -> None:
        self._show(miles=miles)

    def set_suggestions(self, suggestions: Iterable[tuple[Position, str]]) -> None:
        offers = (
            SuggestedPoint(i, world_point(at), text) for i, (at, text) in enumerate(suggestions)
        )
        self._show(suggestions=tuple(offers))

    def set_online_tiles(self, online: bool) -> None:
        if self._tiles and not online:
            self._tiles.close()
            self._tiles = None
            self._show(tiles={})
        elif online and not self._tiles:
            from mdar_gui.ui.map.canvas.tiles import TileStore

            self._tiles = TileStore(self)
            self._tiles.arrived.connect(self._show_tiles)
            self._tiles.failed.connect(self.hint_changed)
            self._soon.start(0)

    def fit_all(self) -> None:
        """Show the whole day, or the whole city while the day has little on it."""
        points, basemap = self.scene.markers.points, self.scene.basemap
        self._fit(basemap.core if basemap and len(points) < 2 else points)

    def fit_selection(self) -> None:
        """Show the selected depots and parcels, with the routes that are chosen."""
        scene, selection = self.scene, self.scene.selection
        depots = [end for end in scene.markers.depot_sites if end.name in selection.depots]
        ends = [end for parcel in selection.parcels for end in scene.markers.ends(parcel)]
        ends += [site for truck in selection.trucks for site in scene.markers.own_sites(truck)]
        points = [
            np.array([scene.markers.where[marker] for marker in depots + ends]).reshape(-1, 2)
        ]
        if scene.shapes and scene.focus:
            points += [corner[scene.focus.legs] for corner in scene.shapes.legs.corners]
        self._fit(np.concatenate(points))

    def fit(self, positions: Iterable[Position]) -> None:
        self._fit(project(list(positions)))

    def show_found(self, position: Position | None) -> None:
        """Go to a search result and put a pin on it; None takes the pin away."""
        self._found = position
        if position:
            close = replace(self.viewport, zoom=max(self.viewport.zoom, _FIT_ZOOM + 0.5))
            self.move_to(close.centred(world_point(position)))
        self.update()

    def zoom_in(self) -> None:
        self.move_to(self.viewport.zoomed(1, self.viewport.middle))

    def zoom_out(self) -> None:
        self.move_to(self.viewport.zoomed(-1, self.viewport.middle))

    def move_to(self, viewport: Viewport) -> None:
        zooming = viewport.zoom != self.viewport.zoom
        self.viewport, self._fitted = viewport, None
        if zooming or not self._soon.isActive():
            self._soon.start(_SETTLE_MS if zooming and self.renderer.frame else 0)
        self.update()

    def to_screen(self, position: Position) -> QPointF:
        return self.viewport.to_pixel(world_point(position))

    def to_position(self, point: QPointF) -> Position:
        return position_of(self.viewport.to_world(QPointF(point)))

    @property
    def drawn(self) -> Scene:
        """The scene of the picture on screen, whose figures have been worked out already."""
        frame = self.renderer.frame
        current = frame and frame.has_basemap_of(self.scene)
        return frame.scene if frame and current else replace(self.scene, shapes=None)

    @property
    def settled(self) -> bool:
        """Whether the picture is sharp and shows all that it has been told."""
        frame = self.renderer.frame
        current = frame is not None and frame.scene is self.scene
        return current and not self.renderer.busy and not self._soon.isActive()

    def resizeEvent(self, event: QResizeEvent) -> None:
        fitted = self._fitted
        self.move_to(replace(self.viewport, width=self.width(), height=self.height()))
        if fitted is not None:
            self._fit(fitted)

    def hideEvent(self, event: QHideEvent) -> None:
        self._soon.stop()
        self.renderer.stop()

    def paintEvent(self, event: QPaintEvent) -> None:
        look = Look(self.scene.look.theme, self.devicePixelRatioF(), self.font().family())
        self._show(look=look)
        if self.renderer.wanted is None and not self._soon.isActive():
            self._soon.start(0)
        self.renderer.free.clear()
        try:
            with QPainter(self) as painter:
                surface = Surface(painter, self.viewport, look)
                self._paint_frames(surface)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._paint_live(surface)
        finally:
            self.renderer.free.set()

    def _paint_frames(self, surface: Surface) -> None:
        frame, widest = self.renderer.frame, self.renderer.widest
        if frame and not frame.has_basemap_of(self.scene):
            frame = widest = None
        if not frame or not frame.viewport.covers(self.viewport):
            surface.painter.fillRect(self.rect(), QColor(surface.look.basemap.land))
            if widest and widest is not frame and self.viewport.zoom < widest.viewport.zoom + 3.5:
                current = widest.scene is self.scene
                _blit(surface, widest.viewport, widest.image if current else widest.basemap_image)
        if frame:
            _blit(surface, frame.viewport, frame.image)

    def _paint_live(self, surface: Surface) -> None:
        """What must keep its size while zooming, or follow the planner at once."""
        scene, drawn = self.scene, self.drawn
        surface.stamp(handovers.rings(drawn, self.viewport))
        highlights.paint_depot_rings(surface, scene)
        truck_sites.paint(surface, scene)
        if scene.shapes and self._time is not None:
            self._motion = self._motion or Motion(scene.shapes)
            playback.paint(surface, scene, self._motion, self._time)
        else:
            depots.paint(surface, scene)
        handovers.paint(surface, drawn)
        if self._found:
            surface.put(symbols.pin(surface.look), self.to_screen(self._found))
        margins.paint(surface, drawn)

    def _show(self, **changes: Any) -> None:
        if any(getattr(self.scene, name) != value for name, value in changes.items()):
            self.scene = replace(self.scene, **changes)
            if not self._soon.isActive():
                self._soon.start(0)  # Changes that come together share a frame.
            self.update()

    def _show_tiles(self) -> None:
        if self._tiles:
            self.scene = replace(self.scene, tiles=dict(self._tiles.images))
            if not self._soon.isActive():
                self._soon.start(_SETTLE_MS)

    def _fit(self, points: Points) -> None:
        if len(points):
            self.move_to(self.viewport.fitted(points, margin=_FIT_MARGIN, max_zoom=_FIT_ZOOM))
            self._fitted = points

    def _request_frame(self) -> None:
        if not self.isVisible():
            self.renderer.stop()
            return
        if self._tiles:
            self._tiles.want(self.viewport.tiles())
        area = self.renderer.wanted[1] if self.renderer.wanted else None
        if not area or area.zoom != self.viewport.zoom or not area.covers(self.viewport, _SLACK):
            area = self.viewport.grown(FRAME_MARGIN)
        self.renderer.request(self.scene, area)


def _blit(surface: Surface, source: Viewport, image: QImage) -> None:
    target = surface.viewport.rect_of(source)
    if source.zoom == surface.viewport.zoom:
        surface.put(image, target.center())
        return
    shown = target.intersected(QRectF(0, 0, surface.viewport.width, surface.viewport.height))
    factor = image.width() / target.width()
    part = QRectF((shown.topLeft() - target.topLeft()) * factor, shown.size() * factor)
    # A dense screen hides the jagged edges, and has four times the pixels to smooth.
    surface.painter.setRenderHint(
        QPainter.RenderHint.SmoothPixmapTransform, surface.look.ratio < 1.5
    )
    if not shown.isEmpty():
        surface.painter.drawImage(shown, image, part)
