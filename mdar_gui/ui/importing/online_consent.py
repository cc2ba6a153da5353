"""Asks before any address leaves the computer, and which server to send it to."""

from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from mdar_gui.roads.addresses.online import PUBLIC_ALLOWANCE, choose_endpoint, default_endpoint
from mdar_gui.ui.common.plain_text import label
from mdar_gui.ui.common.widgets import STRETCH, button, column, row
from mdar_gui.ui.dialogs.messages import run_dialog
from mdar_gui.ui.importing.parts import counted


class OnlineConsent(QDialog):
    def __init__(self, parent: QWidget, count: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Look up online")
        self.endpoint = QLineEdit(default_endpoint())
        self.endpoint.setAccessibleName("Nominatim server")
        self.send = button(f"Send {counted(count, 'addresses')}", self.accept, role="primary")
        self.send.setDefault(True)
        self.endpoint.textChanged.connect(lambda text: self.send.setEnabled(bool(text.strip())))
        self.cancel = button("Cancel", self.reject)
        advice = label(
            "The addresses that are still open are sent to this server, one a second, without "
            "ids, phone numbers or notes. OpenStreetMap's public server is for occasional use, "
            f"up to {PUBLIC_ALLOWANCE} at a time here, and must not be sent confidential or "
            "personal data.",
            wrap=True,
        )
        advice.setFixedWidth(460)
        server = row(label("Nominatim server", "muted"), self.endpoint)
        answers = row(STRETCH, self.cancel, self.send)
        heading = label("Look up addresses online?", "heading")
        self.setLayout(column(heading, advice, server, 6, answers, spacing=10, margin=20))


def ask_for_endpoint(parent: QWidget, count: int) -> str | None:
    """The server to use, which is remembered, or None if nothing is to be sent."""
    dialog = OnlineConsent(parent, count)
    if not run_dialog(dialog):
        return None
    endpoint = dialog.endpoint.text().strip()
    choose_endpoint(endpoint)
    return endpoint
