"""Says in words how the table was understood, and for which of its dates."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from mdar_gui.files.tables.columns.roles import Kind
from mdar_gui.presentation.parcel_sentences import date_text, first_parcels, parcel_sentence
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import STRETCH, column, row
from mdar_gui.ui.importing.parts import counted, mark_as_asked
from mdar_gui.ui.importing.preview import Preview
from mdar_gui.ui.importing.source_bar import Choice

_LONGEST_SENTENCE = 300


class Understood(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "info")
        self.title, self.sentences = label("", "figure"), label("", wrap=True)
        self.sentences.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.date = Choice("Date")
        words = column(self.title, self.sentences, spacing=4)
        whole = row(words, column(self.date, STRETCH), spacing=16, margin=10)
        whole.setStretchFactor(words, 1)
        self.setLayout(whole)
        self.hide()

    def show_preview(self, kind: Kind, preview: Preview) -> None:
        parcels = preview.shown.orders
        lines = first_parcels(parcels, preview.shown.settings.units)
        dated = f" for {date_text(preview.date)}" if preview.date else ""
        such = ", such as" if len(lines) < len(parcels) else ""
        title = f"Read as {counted(len(parcels), 'parcels')}{dated}{such}:"
        self.title.setText(title if parcels else f"No parcel can be read{dated}")
        self.sentences.setText("\n".join(map(_one_line, lines)) or preview.obstacle)
        self._offer_dates(preview)
        self.setVisible(kind is Kind.PARCELS)

    def _offer_dates(self, preview: Preview) -> None:
        counts = dict(preview.dates)
        if counts and preview.date:
            counts.setdefault(preview.date, 0)
        options = {
            date: f"{date_text(date)} ({counted(rows, 'rows') if rows else 'no rows'})"
            for date, rows in sorted(counts.items())
        }
        self.date.offer(options if preview.date else {}, preview.date)
        is_asked = any(not question.columns for question in preview.questions)
        mark_as_asked(self.date.menu, is_asked or preview.needs_another_date)


def row_sentence(preview: Preview, number: int) -> str:
    """What becomes of the row with this number."""
    if parcel := preview.parcels_by_row.get(number):
        words = parcel_sentence(parcel, preview.shown.settings.units)
        linked = f" is of the same order as row {parcel.row}" if parcel.row != number else ""
        return _one_line(f"Row {number}{linked}, parcel {parcel.id}: {words}.")
    if fault := next((fault for fault in preview.faults if fault.row == number), None):
        return _one_line(f"Row {number}: {fault.cause}")
    if number in preview.skipped_rows:
        return f"Row {number} belongs to an order with a fault."
    return f"Row {number} gives no parcel." if preview.shown.orders else ""


def _one_line(sentence: str) -> str:
    """A cell may hold line breaks, or a whole letter."""
    line = " ".join(sentence.split())
    return line if len(line) <= _LONGEST_SENTENCE else f"{line[:_LONGEST_SENTENCE]}…"
