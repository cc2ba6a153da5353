"""The system's file choosers, starting where the planner last was."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from mdar_gui.ui.common.preferences import Preferences


def choose_file(
    parent: QWidget, preferences: Preferences, title: str, kind: str, suffixes: Sequence[str]
) -> Path | None:
    patterns = " ".join(f"*{suffix}" for suffix in suffixes)
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(preferences.folder), f"{kind} ({patterns});;All files (*)"
    )
    if name:
        preferences.folder = Path(name).parent
    return Path(name) if name else None


def choose_new_file(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """A name without a suffix gets the suggestion's, before the question about replacing a file."""
    dialog = QFileDialog(parent, title, str(suggestion), f"{kind} (*{suggestion.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggestion.suffix)
    dialog.exec()
    names = dialog.selectedFiles() if dialog.result() else []
    dialog.deleteLater()
    return Path(names[0]) if names else None
