"""Qt guesses whether text is HTML. These keep a name such as `<b>` or `R&D` as it was typed."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """A plain-text label. `role` is a style: title, heading, section, muted, warning or danger."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setProperty("role", role)
    return made


def tooltip(text: str) -> str:
    """`text` for `setToolTip`, which has no plain-text mode."""
    if not text:
        return ""
    wrapping = "pre-wrap" if max(map(len, text.split("\n"))) > 70 else "pre"
    return f'<p style="white-space: {wrapping}">{html.escape(text)}</p>'


def caption(text: str) -> str:
    """`text` for a menu item, button or tab, where `&` would mark a shortcut."""
    return text.replace("&", "&&")
