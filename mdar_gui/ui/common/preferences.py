"""What the window remembers from one run to the next."""

from pathlib import Path
from typing import Generic, TypeVar

from PySide6.QtCore import QByteArray, QObject, QSettings, QStandardPaths, Signal

from mdar_gui.folders import data_folder

_Value = TypeVar("_Value", bool, float, str, QByteArray)
_RECENT_FILES = 8


class _Setting(Generic[_Value]):
    def __init__(self, default: _Value) -> None:
        self._default: _Value = default

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, preferences: "Preferences", owner: type) -> _Value:
        kind = type(self._default)
        value = preferences.store.value(self._name, self._default, kind)
        return value if isinstance(value, kind) else self._default

    def __set__(self, preferences: "Preferences", value: _Value) -> None:
        preferences.store.setValue(self._name, value)
        preferences.changed.emit()


class Preferences(QObject):
    changed = Signal()

    theme = _Setting("system")  # Or "light" or "dark".
    miles = _Setting(False)
    online_tiles = _Setting(False)
    planning_seconds = _Setting(10.0)
    skipped_formats = _Setting("geojson gpkg")
    geometry = _Setting(QByteArray())
    sidebar_split = _Setting(QByteArray())
    tables_split = _Setting(QByteArray())
    _folder = _Setting("")
    _recent = _Setting("")

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.store = QSettings(str(data_folder("window.ini")), QSettings.Format.IniFormat, self)

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        documents = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.DocumentsLocation
        )
        known = (Path(folder) for folder in (self._folder, documents) if folder)
        return next((folder for folder in known if folder.is_dir()), Path.home())

    @folder.setter
    def folder(self, folder: Path) -> None:
        self._folder = str(folder)

    @property
    def recent_files(self) -> list[Path]:
        """The newest first, without those that are gone."""
        return [path for path in map(Path, self._recent.splitlines()) if path.is_file()]

    def remember_file(self, path: Path) -> None:
        path = path.resolve()
        recent = [path, *(other for other in self.recent_files if other != path)]
        self.folder = path.parent
        self._recent = "\n".join(map(str, recent[:_RECENT_FILES]))
