"""The menu that says what a column means, with its roles in groups."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from mdar_gui.files.tables.columns.roles import (
    AMOUNT_FIELDS,
    BREAK_FIELDS,
    COST_FIELDS,
    PLACE_FIELDS,
    SPARE_FIELDS,
    STOP_FIELDS,
    TRUCK_RULES,
    Field,
    Kind,
    Role,
    roles_for,
)
from mdar_gui.ui.common.plain_text import tooltip
from mdar_gui.ui.common.style import icon
from mdar_gui.ui.importing.parts import mark_as_asked

_ONE_STOP = "The row's one stop"
_GROUPS = (
    "Pickup",
    "Delivery",
    _ONE_STOP,
    "Load",
    "Order",
    "Place",
    "Start",
    "End",
    "Breaks",
    "Rules",
    "Costs",
)
_OPENING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class RoleMenu(QComboBox):
    """Looks like a combo box and is announced as one, but opens a menu, which can have groups."""

    chosen = Signal(object)

    def __init__(self, parent: QWidget, kind: Kind, column_name: str) -> None:
        super().__init__(parent)
        self._kind, self._role = kind, Role(Field.IGNORED)
        self.addItem("")
        self.setAccessibleName(f"Meaning of column {column_name}")

    def show_role(self, role: Role) -> None:
        self._role = role
        self.setItemText(0, role.label(self._kind))

    def show_question(self, text: str) -> None:
        if text != self.accessibleDescription():
            self.setAccessibleDescription(text)
            self.setToolTip(tooltip(text))
            self.setItemIcon(0, icon("help-circle-outline", "warning") if text else QIcon())
            mark_as_asked(self, bool(text))

    def showPopup(self) -> None:
        menu = QMenu(self.window())
        menu.setAccessibleName(self.accessibleName())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)  # A click on the box only closes it.
        menu.aboutToHide.connect(self.hidePopup)
        roles = roles_for(self._kind)
        titles = {role: _group_of(role, self._kind) for role in roles}
        for title in (title for title in _GROUPS if title in titles.values()):
            group = menu.addMenu(title)
            if self._fill(group, [role for role in roles if titles[role] == title]):
                group.setIcon(icon("check", "accent"))
        menu.addSeparator()
        self._fill(menu, [role for role in roles if not titles[role]])
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _OPENING_KEYS:
            self.showPopup()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The table scrolls instead.

    def _fill(self, menu: QMenu, roles: list[Role]) -> bool:
        """Says whether the column's present role is among them."""
        has_own = False
        for at, role in enumerate(roles):
            if at and _section_of(role) != _section_of(roles[at - 1]):
                menu.addSeparator()
            is_own = role[:3] == self._role[:3]
            action = menu.addAction(role.label(self._kind))
            action.triggered.connect(partial(self._choose, self._role if is_own else role))
            if is_own:
                action.setIcon(icon("check", "accent"))
                has_own = True
        return has_own

    def _choose(self, role: Role, _checked: bool = False) -> None:
        self.chosen.emit(role)


def _group_of(role: Role, kind: Kind) -> str:
    """A role's submenu. Notes, columns that are left out and a fleet's plain facts need none."""
    if role.end:
        return role.end_word(kind).capitalize()
    if role.field in COST_FIELDS:
        return "Costs"
    if kind is not Kind.PARCELS and role.field in PLACE_FIELDS:
        return "Place"
    if kind is not Kind.PARCELS:
        return "Breaks" if role.field in BREAK_FIELDS else "Rules" * (role.field in TRUCK_RULES)
    if role.field in STOP_FIELDS:
        return _ONE_STOP
    if role.field in (*AMOUNT_FIELDS, Field.UNIT):
        return "Load"
    return "" if role.field in SPARE_FIELDS else "Order"


def _section_of(role: Role) -> list[bool]:
    """Equal for roles that need no line between them."""
    sections = PLACE_FIELDS, SPARE_FIELDS, (Field.AMOUNT,), (Field.UNIT,)
    return [role.field in fields for fields in sections]
