"""Start a day on new roads."""

from functools import cached_property, partial
from pathlib import Path

from mdar_gui.files.scenario_file import Document
from mdar_gui.model.geo import Box
from mdar_gui.model.scenario import NEW_DAY_IN_WINDOW, Scenario
from mdar_gui.ui.commands.documents import Documents
from mdar_gui.ui.dialogs.city import CityDialog, Source
from mdar_gui.ui.map.view import Tool
from mdar_gui.ui.state.context import Commands, Context

_DRAW = 2  # The dialog's result when it steps aside for a rectangle to be drawn.


class Cities(Commands):
    def __init__(self, context: Context, documents: Documents) -> None:
        super().__init__(context)
        self._documents = documents
        self.actions.handle(
            choose_city=partial(self._choose, Source.NAME),
            open_roads=partial(self._choose, Source.FILE),
        )
        self.map.box_picked.connect(self._drawn)

    def open_roads(self, path: Path) -> None:
        self._choose(Source.FILE, path)

    @cached_property
    def _dialog(self) -> CityDialog:
        """One for good, so that it keeps what was typed."""
        dialog = CityDialog(self.window, self.preferences)
        dialog.draw_requested.connect(lambda: dialog.done(_DRAW))
        return dialog

    def _choose(self, source: Source, file: Path | None = None) -> None:
        self._dialog.prepare(source, has_map=self.session.document is not None, file=file)
        self._ask()

    def _drawn(self, box: Box) -> None:
        self.actions["select"].trigger()
        self._dialog.set_box(box)
        self._ask()

    def _ask(self) -> None:
        dialog = self._dialog
        if dialog.exec() == _DRAW:
            self.map.set_tool(Tool.RECTANGLE)
            self.map.setFocus()
            return
        road_map, dialog.road_map = dialog.road_map, None
        if road_map and dialog.keep_day.isChecked():
            moved = Document(road_map, self.session.scenario)
            self.session.open(moved, self.session.path, unsaved=True)
        elif road_map and self._documents.may_leave():
            self.session.open(Document(road_map, Scenario(settings=NEW_DAY_IN_WINDOW)))
