"""Short messages that float over the map and never take the keyboard."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QAccessible, QAccessibleEvent
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from mdar_gui.ui.common.plain_text import caption, label
from mdar_gui.ui.common.widgets import button, row, set_role
from mdar_gui.ui.map.view import MapView, Tool

_WIDEST = 720
_READING_MS = 5000


class Notices(QFrame):
    """Shows the latest message. A refusal stays until the planner goes on to something else."""

    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self._over = over
        self._on_offer: Callable[[], object] = self.hide
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self.message = label(wrap=True)
        self.offer = button("", self._accept_offer, role="link")
        dismiss = button("", self.hide, role="flat", picture="close")
        dismiss.setAccessibleName("Dismiss the message")
        layout = row(6, self.message, self.offer, dismiss, margin=5)
        layout.setStretchFactor(self.message, 1)
        self.setLayout(layout)
        over.installEventFilter(self)
        self.hide()

    def tell(
        self,
        text: str,
        offer: tuple[str, Callable[[], object]] | None = None,
        *,
        lasting: bool = False,
    ) -> None:
        """Say what was done, perhaps with a button for what comes next."""
        self._show(text, "info", offer)
        if not lasting:
            self._timer.start(_READING_MS * (2 if offer else 1))

    def refuse(self, text: str) -> None:
        """Say why something could not be done."""
        self._show(text, "problem", None)

    def drop_refusal(self) -> None:
        if self.property("role") == "problem":
            self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _show(self, text: str, role: str, offer: tuple[str, Callable[[], object]] | None) -> None:
        self._timer.stop()
        set_role(self, role)
        self.message.setText(text)
        self.setAccessibleName(text)
        self.offer.setVisible(offer is not None)
        if offer:
            self.offer.setText(caption(offer[0]))
            self._on_offer = offer[1]
        self.show()
        self.raise_()
        self._place()
        QAccessible.updateAccessibility(QAccessibleEvent(self, QAccessible.Event.Alert))

    def _place(self) -> None:
        buttons = 72 + (self.offer.sizeHint().width() + 8 if self.offer.isVisibleTo(self) else 0)
        one_line = self.message.fontMetrics().horizontalAdvance(self.message.text()) + buttons
        width = min(one_line, _WIDEST, self._over.width() - 32)
        height = self.heightForWidth(width)
        left, top = (self._over.width() - width) // 2, self._over.height() - height - 32
        self.setGeometry(left, top, width, height)

    def _accept_offer(self) -> None:
        self.hide()
        self._on_offer()


class ToolHint(QLabel):
    """Says at the top of the map what the next click will do, while a tool is in hand."""

    def __init__(self, view: MapView) -> None:
        super().__init__(view, textFormat=Qt.TextFormat.PlainText, margin=6)
        self._view = view
        self.setProperty("role", "info")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        view.hint_changed.connect(self._show)
        self.hide()

    def _show(self, hint: str) -> None:
        self.setText(hint)
        self.adjustSize()
        left, search = (self._view.width() - self.width()) // 2, self._view.search_box.geometry()
        self.move(left, search.top() if left > search.right() else search.bottom() + 8)
        self.setVisible(bool(hint) and self._view.tool is not Tool.SELECT)
