"""Get a city's roads: download them by name or rectangle, or read them from a file."""

from __future__ import annotations

from collections.abc import Callable
from enum import IntEnum
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLayout, QLineEdit, QTabWidget, QWidget

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from mdar_gui.model.monitor import Monitor
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.preferences import Preferences
from mdar_gui.ui.common.widgets import STRETCH, Progress, button, column, row
from mdar_gui.ui.common.workers import BackgroundTask, run_task
from mdar_gui.ui.dialogs.files import choose_file
from mdar_gui.ui.dialogs.form import FormDialog

if TYPE_CHECKING:
    from mdar_gui.roads.road_map import RoadMap
import math
import re
from contextlib import suppress

from mdar_gui.presentation.wording import distance_text
from mdar_gui.ui.common.widgets import grid

ROAD_SUFFIXES = (".pbf", ".osm", ".osm.gz", ".osm.bz2", ".osm.xz", ".graphml")

_EXAMPLE = {"West": "8.62", "South": "49.37", "East": "8.73", "North": "49.44"}
_METRES_PER_DEGREE = 111_195
_ADVICE = "In degrees. Or paste all four as west, south, east, north."


class _BoxFields(QWidget):
    """The four edges of a rectangle on the Earth."""

    draw_requested = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        self._edges = [
            QLineEdit(placeholderText=f"e.g. {example}") for example in _EXAMPLE.values()
        ]
        self._size = label(_ADVICE, "muted")
        edges = grid(8, 2)
        for at, (name, edge) in enumerate(zip(_EXAMPLE, self._edges, strict=True)):
            edge.setAccessibleName(name)
            edge.textChanged.connect(self._changed)
            edges.addWidget(label(name), 0, at)
            edges.addWidget(edge, 1, at)
        self.draw = button("Draw on the map", self.draw_requested.emit, role="link")
        self.setLayout(column(edges, row(self._size, STRETCH, self.draw), spacing=4))
        self.setFocusProxy(self._edges[0])

    def set_box(self, box: Box) -> None:
        for edge, degrees in zip(self._edges, box, strict=True):
            edge.setText(f"{degrees:.5f}")

    def box(self) -> Box:
        try:
            box = Box(*(float(edge.text().replace(",", ".")) for edge in self._edges))
        except ValueError:
            raise InputError("Give all four edges in degrees, such as 49.37.") from None
        if not -180 <= box.west < box.east <= 180:
            raise InputError("West must be less than east, and both within ±180.")
        if not -90 <= box.south < box.north <= 90:
            raise InputError("South must be less than north, and both within ±90.")
        return box

    def _changed(self, text: str) -> None:
        numbers = re.findall(r"-?\d+(?:\.\d+)?", text)
        if len(numbers) == len(self._edges):
            for edge, number in zip(self._edges, numbers, strict=True):
                edge.setText(number)
        self._size.setText(_ADVICE)
        with suppress(InputError):
            west, south, east, north = self.box()
            wide = (east - west) * math.cos(math.radians((south + north) / 2))
            sides = (
                distance_text(d * _METRES_PER_DEGREE, self._preferences.miles)
                for d in (wide, north - south)
            )
            self._size.setText(" by ".join(sides))


class Source(IntEnum):
    NAME = 0
    RECTANGLE = 1
    FILE = 2


class CityDialog(FormDialog):
    """Loads while it is open, so a failed try can be corrected. Accepted, it has `road_map`."""

    draw_requested = Signal()

    def __init__(self, parent: QWidget, preferences: Preferences) -> None:
        super().__init__(parent, "Choose a city", "Load the roads")
        self.road_map: RoadMap | None = None
        self._preferences = preferences
        self._task: BackgroundTask | None = None
        self._name = QLineEdit(placeholderText="e.g. Heidelberg, Germany")
        self._name.setAccessibleName("City")
        self._file = QLineEdit(placeholderText="e.g. city.osm.pbf")
        self._file.setAccessibleName("OpenStreetMap file")
        self._clip = QCheckBox("Load only this rectangle of it")
        self._area, self._clip_area = _BoxFields(preferences), _BoxFields(preferences)
        self._clip_area.setEnabled(False)
        self._clip.toggled.connect(self._clip_area.setEnabled)
        self.keep_day = QCheckBox("Keep my depots, trucks and parcels")
        self._progress = Progress()
        self._tabs = self._make_tabs()
        self.set_body(self._tabs, self.keep_day, self._progress, width=540)
        self._progress.hide()
        for area in self._area, self._clip_area:
            area.draw_requested.connect(self.draw_requested)

    def prepare(self, source: Source, *, has_map: bool, file: Path | None = None) -> None:
        self.road_map = None
        self.complain("")
        self._tabs.setCurrentIndex(source)
        self.keep_day.setVisible(has_map)
        self.keep_day.setChecked(False)
        for area in self._area, self._clip_area:
            area.draw.setVisible(has_map)
        if file:
            self._file.setText(str(file))
        [self._name, self._area, self._file][source].setFocus()

    def set_box(self, box: Box) -> None:
        (self._clip_area if self._tabs.currentIndex() == Source.FILE else self._area).set_box(box)

    def read(self) -> None:
        load = self._loader()
        self._task = run_task(
            self,
            load,
            on_result=self._loaded,
            on_error=self.complain,
            on_progress=self._progress.report,
            on_finished=self._rest,
        )
        self._progress.report("Starting")
        self._show_state()

    def accept(self) -> None:
        if self.road_map is not None:
            super().accept()

    def reject(self) -> None:
        """While it loads, Cancel only stops the loading."""
        if self._task:
            self._task.abandon()
            self._rest()
        else:
            super().reject()

    def _loader(self) -> Callable[[Monitor], RoadMap]:
        source = self._tabs.currentIndex()
        if source == Source.RECTANGLE:
            box = self._area.box()
            return lambda monitor: _download(box, monitor)
        if source == Source.NAME:
            if not (name := self._name.text().strip()):
                raise InputError("Type the name of a city.")
            return lambda monitor: _download(name, monitor)
        if not (file := self._file.text().strip()):
            raise InputError("Choose a file.")
        clip = self._clip_area.box() if self._clip.isChecked() else None
        return lambda monitor: _read(Path(file).expanduser(), clip, monitor)

    def _loaded(self, road_map: RoadMap) -> None:
        self.road_map = road_map
        self.accept()

    def _rest(self) -> None:
        self._task = None
        self._show_state()

    def _show_state(self) -> None:
        loading = self._task is not None
        self._progress.setVisible(loading)
        self._tabs.setEnabled(not loading)
        self.confirm.setEnabled(not loading)
        self.cancel.setText("Stop" if loading else "Cancel")

    def _browse(self) -> None:
        title = "Open an OpenStreetMap file"
        if path := choose_file(self, self._preferences, title, "Roads", ROAD_SUFFIXES):
            self._file.setText(str(path))

    def _make_tabs(self) -> QTabWidget:
        online = "The roads come from OpenStreetMap over the internet, once. Saved days hold them."
        extracts = "For a large region or without internet: an extract from Geofabrik or BBBike."
        tabs = QTabWidget()
        tabs.tabBar().setAccessibleName("Where the roads come from")
        tabs.addTab(_page(online, label("City, and its country"), self._name), "By name")
        tabs.addTab(_page(online, self._area), "By rectangle")
        file = row(self._file, button("Browse…", self._browse))
        tabs.addTab(_page(extracts, file, self._clip, self._clip_area), "From a file")
        return tabs


def is_roads_file(path: Path) -> bool:
    return path.name.lower().endswith(ROAD_SUFFIXES)


def _page(advice: str, *parts: QWidget | QLayout) -> QWidget:
    page = QWidget()
    layout = column(label(advice, "muted", wrap=True), *parts, STRETCH)
    layout.setContentsMargins(0, 12, 0, 0)
    page.setLayout(layout)
    return page


def _download(area: str | Box, monitor: Monitor) -> RoadMap:
    from mdar_gui.roads.download import download_box, download_place

    if isinstance(area, str):
        return download_place(area, monitor=monitor)
    return download_box(area, monitor=monitor)


def _read(path: Path, clip: Box | None, monitor: Monitor) -> RoadMap:
    from mdar_gui.roads.reading.sources import open_roads

    return open_roads(path, clip=clip, monitor=monitor)
