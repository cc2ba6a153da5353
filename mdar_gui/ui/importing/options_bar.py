"""The choices about what an import does: replace or add, swap positions, leave faults out."""

from PySide6.QtWidgets import QCheckBox, QRadioButton, QWidget

from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.model.scenario import Scenario
from mdar_gui.ui.common.widgets import STRETCH, row
from mdar_gui.ui.importing.parts import counted
from mdar_gui.ui.importing.pending import PendingImport
from mdar_gui.ui.importing.preview import Preview


class OptionsBar(QWidget):
    """Each option shows only where it applies."""

    def __init__(self) -> None:
        super().__init__()
        self.replace, self.add = QRadioButton(), QRadioButton("Add to them")
        self.swap, self.skip = QCheckBox("Swap latitude and longitude"), QCheckBox()
        options = self.replace, self.add, self.swap, self.skip
        self.setLayout(row(*options, STRETCH, spacing=18))
        for option in options:
            option.hide()

    def show_pending(self, pending: PendingImport, day: Scenario) -> None:
        kind = pending.layout.kind
        present = len({Kind.PARCELS: day.orders, Kind.DEPOTS: day.depots}.get(kind, day.vehicles))
        with_trucks = " and their trucks" if kind is Kind.DEPOTS and day.vehicles else ""
        self.replace.setText(f"Replace the day's {counted(present, kind)}{with_trucks}")
        for option in self.replace, self.add:
            option.setVisible(present > 0)
        (self.add if pending.add else self.replace).setChecked(True)
        self.swap.setChecked(pending.layout.swap)
        self.skip.setChecked(pending.skip_faults)

    def show_preview(self, preview: Preview) -> None:
        faulty = {fault.row for fault in preview.faults}
        linked = len(preview.skipped_rows - faulty)
        others = f" and {counted(linked, 'linked rows')}" if linked else ""
        self.swap.setVisible(preview.can_swap or self.swap.isChecked())
        self.skip.setText(f"Leave out {counted(len(faulty), 'rows')} with faults{others}")
        self.skip.setVisible(bool(faulty) and preview.count > 0)
