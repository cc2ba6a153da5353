"""Play, pause and a slider: the clock that moves the trucks over the map."""

from PySide6.QtCore import QElapsedTimer, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QSlider, QWidget

from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.common.widgets import row
from mdar_gui.ui.map.controls import icon_button

_FRAME_MS = 33
_SPEEDS = (1, 2, 5, 15)  # Minutes of the day per second.
_SLIDER_STYLE = """
QSlider::groove { height: 4px; border-radius: 2px; background: palette(mid); }
QSlider::sub-page { border-radius: 2px; background: palette(highlight); }
QSlider::handle { width: 14px; margin: -5px 0; border-radius: 7px; background: palette(highlight); }
QSlider::handle:focus { background: palette(text); }
"""


class Player(QWidget):
    time_changed = Signal(object)  # A clock time, or None for the whole day.

    def __init__(self) -> None:
        super().__init__()
        self.time: Seconds | None = None
        self._exact = 0.0
        self._watch = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._advance)
        self.play_button = icon_button("play", "Play the day", self.toggle)
        self.stop_button = icon_button("stop", "Stop and show the whole day", self.stop)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(60)
        self.slider.setPageStep(600)
        self.slider.setAccessibleName("Time of day")
        self.slider.setMinimumWidth(80)
        self.slider.setStyleSheet(_SLIDER_STYLE)
        self.slider.valueChanged.connect(self.go_to)
        self.clock = label()
        self.speed = QComboBox()
        self.speed.setAccessibleName("Playback speed")
        self.speed.setToolTip("Minutes of the day for each second of playback")
        self.speed.addItems([f"{minutes} min/s" for minutes in _SPEEDS])
        self.speed.setCurrentIndex(1)
        bar = row(
            self.play_button, self.stop_button, self.clock, self.slider, self.speed, spacing=4
        )
        bar.setStretchFactor(self.slider, 1)
        self.setLayout(bar)
        self.set_span(None)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def set_span(self, span: tuple[Seconds, Seconds] | None) -> None:
        """The first and last clock time of the day; None when there is no plan."""
        with QSignalBlocker(self.slider):
            self.slider.setRange(*span or (0, 0))
        self.setEnabled(span is not None)
        widest = self.fontMetrics().horizontalAdvance(clock_text(self.slider.maximum()))
        self.clock.setFixedWidth(widest + 8)
        if span and self.time is not None:
            self.go_to(self.time)
        else:
            self.stop()

    def toggle(self) -> None:
        if not self.playing:
            over = self.time is None or self.time >= self.slider.maximum()
            self.go_to(self.slider.minimum() if over else self._exact)
        self._run(not self.playing)

    def stop(self) -> None:
        self._run(False)
        self._set_time(None)

    def go_to(self, time: float) -> None:
        self._exact = min(max(time, self.slider.minimum()), self.slider.maximum())
        self._set_time(int(self._exact))

    def _run(self, running: bool) -> None:
        name = "Pause" if running else "Play the day"
        self.play_button.setIcon(icon("pause" if running else "play"))
        self.play_button.setToolTip(name)
        self.play_button.setAccessibleName(name)
        self._watch.start()
        if running:
            self._timer.start()
        else:
            self._timer.stop()

    def _advance(self) -> None:
        elapsed = self._watch.restart() / 1000
        if not self.slider.isSliderDown():
            self.go_to(self._exact + elapsed * 60 * _SPEEDS[self.speed.currentIndex()])
        if self._exact >= self.slider.maximum():
            self._run(False)

    def _set_time(self, time: Seconds | None) -> None:
        changed, self.time = time != self.time, time
        with QSignalBlocker(self.slider):
            self.slider.setValue(self.slider.minimum() if time is None else time)
        self.clock.setText(clock_text(self.slider.value()) if self.slider.maximum() else "")
        self.stop_button.setEnabled(time is not None)
        if changed:
            self.time_changed.emit(time)
