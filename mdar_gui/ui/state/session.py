"""The open day: its document, its undo history and what is selected."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.ui.common.selection import Selection

if TYPE_CHECKING:
    from mdar_gui.files.scenario_file import Document
    from mdar_gui.roads.road_map import RoadMap

_UNDO_STEPS = 200


class Session(QObject):
    """Documents are immutable, so an undo step is only the one before and the one after.

    Use it on the Qt thread alone: workers get the values that they need and return new ones.
    """

    opened = Signal()  # Another day took the place of this one. `changed` follows.
    changed = Signal()
    previewed = Signal()  # Only `shown_day` changed.
    saved = Signal()
    selection_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.document: Document | None = None
        self.path: Path | None = None
        self.selection = Selection()
        self.out_of_date = False
        self._unsaved_name = ""
        self._saved: Document | None = None
        self._preview: PlannedDay | None = None

    @property
    def scenario(self) -> Scenario:
        return self.document.scenario if self.document else Scenario()

    @property
    def road_map(self) -> RoadMap:
        assert self.document
        return self.document.road_map

    @property
    def day(self) -> PlannedDay | None:
        return self.document.planned if self.document else None

    @property
    def shown_day(self) -> PlannedDay | None:
        """The search's best plan so far while it runs, else the document's."""
        return self._preview or self.day

    @property
    def shown_out_of_date(self) -> bool:
        return not _serves(self._preview, self.scenario) if self._preview else self.out_of_date

    @property
    def modified(self) -> bool:
        return self.document is not self._saved

    @property
    def name(self) -> str:
        return self.path.name if self.path else self._unsaved_name

    def open(
        self,
        document: Document | None,
        path: Path | None = None,
        *,
        unsaved: bool = False,
        name: str = "Untitled day",
    ) -> None:
        """Start on another day, or on none, with an empty history. `name` serves without a path."""
        self._unsaved_name = name
        self.history.clear()
        self.document, self.path = document, path
        self._saved = None if unsaved else document
        self._preview = None
        self.opened.emit()
        self.select(Selection())
        self._show(document)

    def mark_saved(self, document: Document, path: Path) -> None:
        self._saved, self.path = document, path
        self.saved.emit()

    def edit(self, gesture: str, scenario: Scenario) -> None:
        """Change the scenario in one undo step. The plan stays, out of date."""
        assert self.document
        if scenario != self.scenario:
            self._push(gesture, replace(self.document, scenario=scenario))

    def set_plan(self, gesture: str, day: PlannedDay) -> None:
        """Take a plan and keep the scenario, so one that arrives after an edit is out of date."""
        assert self.document
        self._preview = None
        self._push(gesture, replace(self.document, planned=day))

    def adopt(self, gesture: str, day: PlannedDay) -> None:
        """Take a plan together with the scenario that it was made for."""
        assert self.document
        self._push(gesture, replace(self.document, scenario=day.scenario, planned=day))

    def preview(self, day: PlannedDay | None) -> None:
        if day is not self._preview:
            self._preview = day
            self.previewed.emit()

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _push(self, gesture: str, document: Document) -> None:
        assert self.document
        day, scenario = document.planned, document.scenario
        if day and day.scenario.settings != scenario.settings and _serves(day, scenario):
            document = replace(document, planned=replace(day, scenario=scenario))
        self.history.push(_UndoStep(gesture, self, self.document, document))

    def _show(self, document: Document | None) -> None:
        self.document = document
        scenario, planned = self.scenario, self.day
        self.out_of_date = planned is not None and planned.scenario != scenario
        self.changed.emit()
        if chosen := self.selection:
            self.select(
                Selection(
                    chosen.parcels & {parcel.id for parcel in scenario.orders},
                    chosen.depots & {depot.name for depot in scenario.depots},
                    chosen.trucks & {truck.name for truck in scenario.vehicles},
                )
            )


def _serves(day: PlannedDay, scenario: Scenario) -> bool:
    """The date only chooses among a table's rows, so a plan holds whatever it is changed to."""
    return day.scenario.on_date(None) == scenario.on_date(None)


class _UndoStep(QUndoCommand):
    def __init__(self, gesture: str, session: Session, before: Document, after: Document) -> None:
        super().__init__(gesture)
        self._session, self._before, self._after = session, before, after

    def undo(self) -> None:
        self._session._show(self._before)

    def redo(self) -> None:
        self._session._show(self._after)
