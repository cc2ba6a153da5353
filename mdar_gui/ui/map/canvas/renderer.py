"""Paints the slow layers into an image off the Qt thread; the view only copies and scales it."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QPointF, Signal
from PySide6.QtGui import QColor, QImage, QPainter

from mdar_gui.model.monitor import Monitor
from mdar_gui.ui.common.workers import BackgroundTask, run_task
from mdar_gui.ui.map.drawing.scene import Scene
from mdar_gui.ui.map.drawing.surface import Space, Surface
from mdar_gui.ui.map.drawing.viewport import Viewport
from mdar_gui.ui.map.layers import (
    areas,
    built_up,
    depots,
    highlights,
    journey,
    online_tiles,
    routes,
    stops,
    street_names,
    streets,
    towns,
    truck_sites,
    zones,
)
from mdar_gui.ui.map.layers.closures import paint_closure

_LONGEST_WAIT = 0.1  # Seconds that the renderer stands back for one paint of the view.
_NAP, _WORK_PER_NAP = 0.0003, 0.002  # Seconds.
_REST_PER_WORK, _LONGEST_REST = 3, 1.0  # The search needs the cores more than its pictures do.


class RenderedFrame(NamedTuple):
    scene: Scene
    viewport: Viewport
    basemap_image: QImage  # Areas and streets alone, to reuse when only the day changes.
    image: QImage
    badges: list[stops.Badge]

    def aim(self, pixel: QPointF, viewport: Viewport) -> QPointF:
        """`pixel` of `viewport`; or, if a stop's number is there, the pixel of that stop."""
        here = self.viewport.to_pixel(viewport.to_world(pixel))
        for stamp, stop in self.badges:
            if abs(stamp.y - here.y()) < stamp.image.height() and stamp.rect.contains(here):
                return viewport.to_pixel(self.viewport.to_world(stop))
        return pixel

    def has_basemap_of(self, scene: Scene) -> bool:
        return self.scene.basemap is scene.basemap and self.scene.look == scene.look


def render(
    scene: Scene, viewport: Viewport, earlier: RenderedFrame | None, pause: Callable[[], None]
) -> RenderedFrame:
    if earlier and earlier.viewport == viewport and earlier.has_basemap_of(scene):
        basemap_image = earlier.basemap_image
    else:
        basemap_image = _basemap_image(scene, viewport, pause)
    image = basemap_image.copy()
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        badges = _paint_day(Surface(painter, viewport, scene.look, pause), scene)
    return RenderedFrame(scene, viewport, basemap_image, image, badges)


def _basemap_image(scene: Scene, viewport: Viewport, pause: Callable[[], None]) -> QImage:
    look = scene.look
    width, height = round(viewport.width * look.ratio), round(viewport.height * look.ratio)
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(look.ratio)
    image.fill(QColor(look.basemap.land))
    if scene.basemap:
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            surface = Surface(painter, viewport, look, pause)
            built_up.paint(surface, scene.basemap)
            areas.paint(surface, scene.basemap)
            streets.paint(surface, scene.basemap)
    return image


def _paint_day(surface: Surface, scene: Scene) -> list[stops.Badge]:
    """Room goes first to depots, then to stop numbers, and what is left to the map's names."""
    tiled = online_tiles.paint(surface, scene.tiles) if scene.tiles else []
    zones.paint(surface, scene)
    stops.paint_dimmed(surface, scene)
    driven = Space(surface.viewport)
    for strokes in routes.paint(surface, scene):
        driven.take_points(strokes.spaced(3))
    if scene.basemap:
        for closure in scene.closures:
            paint_closure(surface, scene.basemap, closure, surface.look.theme.danger)
    space = Space(surface.viewport)
    truck_sites.keep_room(surface, scene, space)
    depot_names = depots.arrange_names(surface, scene, space)
    dots, badges, warnings = stops.arrange(surface, scene, space)
    captions = journey.arrange(surface, scene, space, driven)
    surface.stamp(dots)
    surface.stamp(zones.arrange_names(surface, scene, space))
    for rect in tiled:
        space.take(rect)
    if scene.basemap:
        taken = {marker.name for marker in scene.markers.depot_sites}
        towns.paint(surface, scene.basemap, space, driven, taken)
        street_names.paint(surface, scene.basemap, space, driven)
    if not scene.playing:
        highlights.paint_parcel_rings(surface, scene)
    surface.stamp([badge.stamp for badge in badges] + warnings + depot_names + captions)
    return badges


class Renderer(QObject):
    """Works on one frame at a time, and then on the latest that was asked for."""

    finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.frame: RenderedFrame | None = None
        self.widest: RenderedFrame | None = (
            None  # Fills the edges while zooming out or panning far.
        )
        self.free = threading.Event()  # Cleared while the view paints, which needs the GIL more.
        self.free.set()
        self.wanted: tuple[Scene, Viewport] | None = None
        self._started: tuple[Scene, Viewport] | None = None
        self._task: BackgroundTask | None = None
        self._began = self._rested = 0.0

    @property
    def busy(self) -> bool:
        return self._task is not None

    @property
    def rest_ms(self) -> int:
        """How long the next of a quick succession of plans should wait."""
        return round(1000 * max(self._rested - time.monotonic(), 0))

    def request(self, scene: Scene, viewport: Viewport) -> None:
        if self.wanted == (scene, viewport):
            return
        self.wanted = scene, viewport
        if not self._task:
            self._start()
        elif self._started and self._started[1].zoom != viewport.zoom:
            self._task.cancel()

    def stop(self) -> None:
        if self._task:
            self._task.abandon()
        self._task = self.wanted = None

    def _start(self) -> None:
        self._started, self._began = self.wanted, time.monotonic()
        self._rested = self._began + _LONGEST_REST / 4
        if self._started:
            work = partial(_render_politely, *self._started, self.frame, self.free)
            self._task = run_task(self, work, on_result=self._keep, on_finished=self._move_on)

    def _move_on(self) -> None:
        cancelled = self._task is not None and self._task.cancelled
        self._task = None
        if cancelled:
            self._start()

    def _keep(self, frame: RenderedFrame) -> None:
        self.frame, now = frame, time.monotonic()
        self._rested = now + min(_REST_PER_WORK * (now - self._began), _LONGEST_REST)
        widest = self.widest
        fits = widest and widest.has_basemap_of(frame.scene)
        if not widest or not fits or frame.viewport.zoom <= widest.viewport.zoom:
            self.widest = frame
        if not self._task and self.wanted != (frame.scene, frame.viewport):
            self._start()
        self.finished.emit()


def _render_politely(
    scene: Scene,
    viewport: Viewport,
    earlier: RenderedFrame | None,
    free: threading.Event,
    monitor: Monitor,
) -> RenderedFrame:
    due = 0.0

    def pause() -> None:
        nonlocal due
        monitor.check()
        # NumPy drops the GIL and takes it back before the Qt thread can wake, and each time that
        # thread's wait for a forced switch starts again. Only a real sleep lets it in.
        if time.monotonic() > due:
            time.sleep(_NAP)
            due = time.monotonic() + _WORK_PER_NAP
        free.wait(_LONGEST_WAIT)

    return render(scene, viewport, earlier, pause)
