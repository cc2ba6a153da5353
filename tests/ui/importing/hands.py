"""Real input events for the two dialogs."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui import dispatcher


def click(button):
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=QPoint(8, button.height() // 2))


def click_row(view, row):
    centre = view.visualRect(view.model().index(row, 0)).center()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=centre)


def choose(menu, text):
    """Open a menu and walk to an entry with the arrow keys."""
    steps = menu.findText(text) - menu.currentIndex()
    assert menu.findText(text) >= 0
    QTest.keyClick(menu, Qt.Key.Key_Space)
    for _ in range(abs(steps)):
        QTest.keyClick(menu.view(), Qt.Key.Key_Down if steps > 0 else Qt.Key.Key_Up)
    QTest.keyClick(menu.view(), Qt.Key.Key_Return)


def choose_role(menu, text):
    """Open a column's menu and walk to a role with the keys, through its group if it has one."""
    QTest.keyClick(menu, Qt.Key.Key_Space)
    pick_role(text)


def pick_role(text):
    popup = QApplication.activePopupWidget()
    groups = [action for action in popup.actions() if action.menu()]
    path = [g.text() for g in groups if text in [role.text() for role in g.menu().actions()]]
    dispatcher.choose(popup, *path, text)


def click_cell(grid, row, column):
    centre = grid.visualRect(grid.model().index(row, column)).center()
    QTest.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=centre)
    return centre


def type_in_cell(grid, row, column, text, *, enter=True):
    click_cell(grid, row, column)
    QTest.keyClick(grid, text[0])
    editor = grid.indexWidget(grid.currentIndex())
    QTest.keyClicks(editor, text[1:])
    if enter:
        QTest.keyClick(editor, Qt.Key.Key_Return)
        QApplication.processEvents()
