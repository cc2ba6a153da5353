"""How the day is shown: the theme, the units, the part of the map and the help pages."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from mdar_gui.ui.common.preferences import Preferences
from mdar_gui.ui.common.style import apply_theme
from mdar_gui.ui.common.theme import DARK, LIGHT, Theme
from mdar_gui.ui.dialogs.reading import show_about, show_shortcuts
from mdar_gui.ui.shell.day_page import DayPage
from mdar_gui.ui.state.context import Commands, Context

_THEMES = ("system", "light", "dark")
_SWITCHES = ("miles", "online_tiles")


def chosen_theme(preferences: Preferences) -> Theme:
    dark_system = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return {"light": LIGHT, "dark": DARK}.get(preferences.theme, DARK if dark_system else LIGHT)


class Viewing(Commands):
    def __init__(self, context: Context, day_page: DayPage) -> None:
        super().__init__(context)
        self._day_page, view, tabs = day_page, self.map, day_page.tabs
        self.actions.handle(
            find=view.focus_search,
            zoom_in=view.zoom_in,
            zoom_out=view.zoom_out,
            fit=view.fit_all,
            fit_selection=view.fit_selection,
            next_panel=day_page.focus_next_panel,
            next_tab=lambda: tabs.open_tab(
                tabs.widget((tabs.currentIndex() + 1) % tabs.count()) or tabs.parcels
            ),
            reset_layout=day_page.reset_layout,
            shortcuts=partial(show_shortcuts, self.window, self.actions),
            about=partial(show_about, self.window),
            **{f"theme_{n}": partial(setattr, self.preferences, "theme", n) for n in _THEMES},
            **{name: partial(self._switch, name) for name in _SWITCHES},
        )
        self.preferences.changed.connect(self._follow_preferences)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_preferences)
        self._follow_preferences()

    def _switch(self, name: str) -> None:
        setattr(self.preferences, name, self.actions[name].isChecked())

    def _follow_preferences(self) -> None:
        preferences = self.preferences
        theme = chosen_theme(preferences)
        apply_theme(theme)
        self.map.set_theme(theme)
        self._day_page.tabs.timeline.lanes.set_theme(theme)
        self.map.set_miles(preferences.miles)
        self.map.set_online_tiles(preferences.online_tiles)
        for name in _SWITCHES:
            self.actions[name].setChecked(getattr(preferences, name))
        for name in _THEMES:
            self.actions[f"theme_{name}"].setChecked(name == preferences.theme)
