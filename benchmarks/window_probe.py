"""The real program, started as `mdar-gui SCENARIO` and worked by a script. See window.py.

A timer asks to be called every few milliseconds, and a stall is the time between two calls. A frame
is one paint of the map. Each long stall is described on standard error.
"""

import json
import math
import os
import sys
import time
import traceback
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from mdar_gui.ui import app, main_window
from mdar_gui.ui.common.workers import tasks_running

BEAT_MS = 5
WORTH_DESCRIBING = 0.1  # Seconds.
GESTURE_SECONDS = 3
PATIENCE = 600  # Seconds.
PLAIN, NO_BUTTON = Qt.KeyboardModifier.NoModifier, Qt.MouseButton.NoButton


class Probe(QObject):
    """`script` is a generator that is resumed on every beat."""

    def __init__(self, window, roads, report, launched):
        super().__init__(window)
        self.window, self.context, self.map = window, window.context, window.context.map
        self.roads, self.report, self.launched = Path(roads), Path(report), float(launched)
        self.figures, self.frames, self.painted = {}, 0, False
        self.activity, self.last_beat = None, None
        self.steps = self.script()
        for widget in (window, self.map):
            widget.installEventFilter(self)
        timer = QTimer(self, interval=BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(self.beat)
        timer.start()

    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            self.painted = True
            self.frames += watched is self.map
        return False

    def beat(self):
        now = time.perf_counter()
        if self.activity:
            self.note_stall(now - self.last_beat)
        self.last_beat = now
        try:
            assert time.time() < self.launched + PATIENCE, f"Stuck while {self.activity}."
            next(self.steps)
        except Exception:
            traceback.print_exc()
            os._exit(1)

    def note_stall(self, seconds):
        name = f"Longest stall, {self.activity}"
        self.figures[name] = max(self.figures.get(name, 0), seconds * 1000)
        if seconds > WORTH_DESCRIBING:
            print(f"{seconds * 1000:.0f} ms, {self.activity}: {workers()}", file=sys.stderr)

    def script(self):
        yield from self.open_day()
        yield from self.look_around()
        yield from self.plan()
        yield from self.export()
        yield from self.read_extract()
        self.report.write_text(json.dumps(self.figures))
        self.activity = None
        self.context.session.open(None)  # Or closing would ask about saving.
        self.window.close()
        yield from until(lambda: False)

    def open_day(self):
        yield from until(lambda: self.painted)
        self.figures["Launch to window"] = time.time() - self.launched
        self.activity = "opening the day"
        yield from until(lambda: self.map.scene.shapes and self.map.settled)
        self.figures["Launch to the planned day, drawn sharp"] = time.time() - self.launched
        yield from until(self.at_rest)

    def look_around(self):
        self.activity = "panning and zooming"
        yield from self.count_frames("Panning the whole city", self.pan())
        yield from self.count_frames("Zooming", self.zoom(levels=4))
        stopped = time.perf_counter()
        yield from until(lambda: self.map.settled)
        self.figures["End of zooming to a sharp map"] = time.perf_counter() - stopped
        yield from self.count_frames("Panning close up", self.pan())
        self.map.fit_all()
        tabs = self.window.day_page.tabs
        tabs.setCurrentWidget(tabs.timeline_tab)
        yield from until(self.at_rest)
        tabs.timeline.player.play_button.click()
        yield from self.count_frames("Playback", gesture())
        tabs.timeline.player.stop_button.click()

    def plan(self):
        self.activity = "planning"
        self.context.preferences.planning_seconds = 10.0
        yield from pause()
        self.context.actions["plan"].trigger()
        assert self.context.jobs.busy
        yield from until(self.at_rest)

    def export(self):
        self.activity = "exporting"
        QTimer.singleShot(0, self.context.actions["export"].trigger)
        yield from until(QApplication.activeModalWidget)
        dialog = QApplication.activeModalWidget()
        folder = dialog.folder
        dialog.confirm.click()
        yield from until(tasks_running)
        yield from until(self.at_rest)
        assert any(folder.glob("trucks/*.pdf"))

    def read_extract(self):
        self.activity = "reading a new extract"
        os.environ["MDAR_CACHE_DIR"] = str(self.report.with_name("empty cache"))
        yield from pause()
        self.context.session.open(None)
        yield from pause()
        QTimer.singleShot(0, lambda: self.window.open_file(self.roads))
        yield from until(QApplication.activeModalWidget)
        QApplication.activeModalWidget().confirm.click()
        yield from until(lambda: self.context.session.document and self.at_rest())

    def at_rest(self):
        return not tasks_running() and self.map.settled

    def count_frames(self, name, steps):
        frames, began = self.frames, time.perf_counter()
        yield from steps
        self.figures[name] = (self.frames - frames) / (time.perf_counter() - began)

    def pan(self):
        """Twice round a circle that is wider than what has been painted ahead."""
        middle, held = self.map.viewport.middle, Qt.MouseButton.MiddleButton

        def send(kind, share, button, buttons):
            turn = 2 * math.tau * share
            at = middle + QPointF(math.cos(turn) - 1, math.sin(turn)) * 200
            event = QMouseEvent(kind, at, self.map.mapToGlobal(at), button, buttons, PLAIN)
            QApplication.sendEvent(self.map, event)

        send(QEvent.Type.MouseButtonPress, 0, held, held)
        for share in gesture():
            yield send(QEvent.Type.MouseMove, share, NO_BUTTON, held)
        send(QEvent.Type.MouseButtonRelease, 1, held, NO_BUTTON)

    def zoom(self, levels):
        """Smoothly, as a trackpad does."""
        at, turned = self.map.viewport.middle, 0
        for share in gesture():
            if angle := round(share * levels * 240) - turned:
                turned += angle
                where, phase = self.map.mapToGlobal(at), Qt.ScrollPhase.NoScrollPhase
                deltas = QPoint(), QPoint(0, angle)
                event = QWheelEvent(at, where, *deltas, NO_BUTTON, PLAIN, phase, False)
                QApplication.sendEvent(self.map, event)
            yield


def until(condition):
    while not condition():
        yield


def pause():
    """Between two clicks, which nobody makes within one turn of the event loop."""
    began = time.perf_counter()
    yield from until(lambda: time.perf_counter() > began + 0.2)


def gesture():
    """The share of a gesture's time that has passed, on each beat."""
    began = time.perf_counter()
    while (share := (time.perf_counter() - began) / GESTURE_SECONDS) < 1:
        yield share


def workers():
    """Where in the program each other thread is. One that held Python's lock has just let go."""
    places = []
    for frame in sys._current_frames().values():
        own = [(f, line) for f, line in traceback.walk_stack(frame) if "mdar_gui" in str(f.f_code)]
        if own and frame is not sys._getframe():
            places.append(f"{own[0][0].f_globals['__name__']}:{own[0][1]}")
    return ", ".join(places) or "no other thread"


def main(scenario, *settings):
    class ProbedWindow(main_window.MainWindow):
        def __init__(self):
            super().__init__()
            self.setGeometry(0, 0, 1920, 1080)
            self.probe = Probe(self, *settings)

    main_window.MainWindow = ProbedWindow
    app.main([scenario])


if __name__ == "__main__":
    main(*sys.argv[1:])
