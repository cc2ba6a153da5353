"""What the window's panels and commands share."""

from dataclasses import dataclass

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMainWindow

from mdar_gui.ui.common.preferences import Preferences
from mdar_gui.ui.map.notices import Notices
from mdar_gui.ui.map.view import MapView
from mdar_gui.ui.state.actions import Actions
from mdar_gui.ui.state.jobs import Jobs
from mdar_gui.ui.state.session import Session


@dataclass(frozen=True)
class Context:
    window: QMainWindow
    session: Session
    jobs: Jobs
    preferences: Preferences
    actions: Actions
    map: MapView
    notices: Notices


class Commands(QObject):
    """A group of commands, with the context's parts at hand."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self.window, self.session, self.jobs = context.window, context.session, context.jobs
        self.preferences, self.actions = context.preferences, context.actions
        self.map, self.notices = context.map, context.notices
