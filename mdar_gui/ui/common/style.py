"""Dress the whole application in a theme, and make its icons and pens."""

from dataclasses import asdict
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette, QPen
from PySide6.QtWidgets import QApplication

from mdar_gui.folders import resource
from mdar_gui.ui.common.theme import LIGHT, Theme

_Role = QPalette.ColorRole
_PALETTE = {
    "window": [_Role.Window],
    "surface": [_Role.Base, _Role.Button, _Role.ToolTipBase, _Role.Light],
    "raised": [_Role.AlternateBase, _Role.Midlight],
    "border": [_Role.Mid, _Role.Dark, _Role.Shadow],
    "text": [_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText],
    "muted": [_Role.PlaceholderText],
    "accent": [_Role.Highlight, _Role.Link, _Role.Accent],
    "on_accent": [_Role.HighlightedText],
}

_theme: Theme | None = None
# Icons read these each time they are painted, so changing one recolours them all.
_inks: dict[str, QColor] = {}
_NARROW = 6.5  # Pixels. On such a line a round corner looks no better, and is slower to paint.


def current_theme() -> Theme:
    return _theme or LIGHT


def apply_theme(theme: Theme) -> None:
    """Set the application's palette, style sheet and icon colours."""
    global _theme
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if theme == _theme:
        return
    if _theme is None:
        application.setStyle("Fusion")
    _theme = theme
    for name, ink in _inks.items():
        ink.setRgba(QColor(_colours()[name]).rgba())
    application.setPalette(_palette())
    application.setStyleSheet(_style_sheet())


@cache
def icon(name: str, colour: str = "text") -> QIcon:
    """A Material Design icon in one of the theme's colours. It follows changes of theme."""
    import qtawesome

    made: QIcon = qtawesome.icon(
        f"mdi6.{name}",
        color=_ink(colour),
        color_on=_ink("accent" if colour == "text" else colour),
        color_disabled=_ink("faint"),
        color_on_disabled=_ink("faint"),
    )
    return made


def application_icon() -> QIcon:
    return QIcon(str(resource("icons", "mdar-planner.png")))


def _ink(name: str) -> QColor:
    return _inks.setdefault(name, QColor(_colours()[name]))


def _colours() -> dict[str, str]:
    theme = current_theme()
    return asdict(theme) | {
        "faint": "#66717f" if theme.dark else "#a3adba",
        "accent_hover": QColor(theme.accent).lighter(112).name(),
    }


def _palette() -> QPalette:
    colours = _colours()
    palette = QPalette()
    for name, roles in _PALETTE.items():
        for role in roles:
            palette.setColor(role, QColor(colours[name]))
    for role in _PALETTE["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours["faint"]))
    return palette


def _style_sheet() -> str:
    points = QApplication.font().pointSizeF()
    sheet = Template(resource("window.qss").read_text(encoding="utf-8"))
    return sheet.substitute(
        _colours(),
        icons=resource("icons").as_posix(),
        shade="dark" if current_theme().dark else "light",
        large=f"{points * 1.2:.1f}pt",
        larger=f"{points * 1.55:.1f}pt",
        largest=f"{points * 2.6:.1f}pt",
    )


def pen(colour: str | QColor, width: float = 1.0, dashes: tuple[float, ...] = ()) -> QPen:
    cap = Qt.PenCapStyle.FlatCap if dashes else Qt.PenCapStyle.RoundCap
    join = Qt.PenJoinStyle.RoundJoin if width > _NARROW else Qt.PenJoinStyle.BevelJoin
    made = QPen(QColor(colour), width, Qt.PenStyle.SolidLine, cap, join)
    if dashes:
        made.setDashPattern(list(dashes))
    return made


def translucent(colour: str, alpha: float) -> QColor:
    made = QColor(colour)
    made.setAlphaF(alpha)
    return made
