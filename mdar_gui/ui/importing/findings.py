"""The list of what is wrong or worth a look in a table."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from mdar_gui.files.tables.columns.faults import Fault
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.importing.pending import PendingImport
from mdar_gui.ui.importing.preview import Preview

_MOST_FAULTS = 100
_ICONS = {
    "danger": "alert-circle-outline",
    "warning": "alert-outline",
    "good": "check-circle-outline",
    "muted": "information-outline",
}


class Findings(QListWidget):
    fault_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._faults: tuple[Fault, ...] = ()
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setAccessibleName("Faults and warnings")
        self.setFixedHeight(4 * (self.fontMetrics().height() + 4))
        self.currentRowChanged.connect(self._choose)

    def show_preview(self, pending: PendingImport, preview: Preview) -> None:
        self.clear()
        self._faults = preview.faults[:_MOST_FAULTS]
        for fault in self._faults:
            self._add(fault.sentence(pending.table), "warning" if preview.day else "danger")
        if more := len(preview.faults) - len(self._faults):
            self._add(f"{more:,} more rows have faults.", "muted")
        source = pending.table.source
        for warning in preview.warnings:
            self._add(warning.removeprefix(f"{source}, ").removeprefix(f"{source}: "), "warning")
        if count := preview.addresses_to_check:
            these = "1 address is" if count == 1 else f"{count:,} addresses are"
            self._add(f"{these} doubtful or not on the map; you can check that next.", "warning")
        if not self.count():
            self._add("Every row was read.", "good")
        if pending.remembered:
            self._add(
                "The columns are set as you corrected or confirmed them for a file like this.",
                "muted",
            )

    def _add(self, sentence: str, tone: str) -> None:
        starts_with_word = sentence.partition(" ")[0].isalpha()  # Not a file's name.
        text = sentence[0].upper() + sentence[1:] if starts_with_word else sentence
        self.addItem(QListWidgetItem(icon(_ICONS[tone], tone), text))

    def _choose(self, index: int) -> None:
        if 0 <= index < len(self._faults):
            self.fault_chosen.emit(self._faults[index])
