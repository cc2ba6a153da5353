"""What the import dialog and the address dialog share."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QComboBox, QDialog

from mdar_gui.roads.road_map import RoadMap
from mdar_gui.ui.common.preferences import Preferences
from mdar_gui.ui.common.style import current_theme
from mdar_gui.ui.map.view import MapView


def map_of(road_map: RoadMap, *, preview: bool = False) -> MapView:
    view = MapView(preview=preview)
    view.set_theme(current_theme())
    view.set_miles(Preferences().miles)
    view.set_road_map(road_map)
    return view


def fit_to_screen(dialog: QDialog, width: int, height: int) -> None:
    room = dialog.screen().availableSize() - QSize(40, 70)
    dialog.resize(QSize(width, height).boundedTo(room))


def mark_as_asked(menu: QComboBox, is_asked: bool) -> None:
    """Colour a menu like the question that it answers."""
    theme = current_theme()
    marked = f"QComboBox {{ background: {theme.warning_soft}; border-color: {theme.warning} }}"
    focused = f"QComboBox:focus {{ border-color: {theme.accent} }}"
    menu.setStyleSheet(marked + focused if is_asked else "")


def counted(count: int, plural: str) -> str:
    """`1 parcel`, `1,200 parcels` or `1 address`."""
    singular = plural.removesuffix("es" if plural.endswith("sses") else "s")
    return f"{count:,} {singular if count == 1 else plural}"
