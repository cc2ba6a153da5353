import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mdar_gui.files.tables.columns.roles import Kind, roles_for
from tests.ui.importing.hands import choose, choose_role, click
from tests.ui.importing.sight import roles, sentences

CUSTOMERS = (
    "Order,Customer address,Customer town,Delivery address,Delivery town,BGW,Weight\n"
    "1,Hauptstr. 4,Altdorf,Hauptstr. 8,Altdorf,2,9"
)


@pytest.mark.parametrize("kind", Kind)
def test_every_role_is_offered_once_in_menus_that_fit_a_small_screen(opened, settled, kind):
    dialog = opened("name,address\nNorth,Hauptstr. 4")
    choose(dialog.page.source_bar.kind.menu, kind.capitalize())
    QTest.keyClick(settled(dialog).page.grid.menus[0], Qt.Key.Key_Down)
    top = QApplication.activePopupWidget()
    menus = [*(action.menu() for action in top.actions() if action.menu()), top]
    offered = [a.text() for menu in menus for a in menu.actions() if a.text() and not a.menu()]
    heights = [menu.sizeHint().height() for menu in menus]
    top.close()
    assert sorted(offered) == sorted(role.label(kind) for role in roles_for(kind))
    assert offered[-1] == "Leave out" and max(heights) < 700


def test_an_address_that_becomes_the_pickup_brings_its_town_along(opened, settled):
    dialog = opened(CUSTOMERS)
    assert "Collect at the nearest depot" in sentences(dialog)
    choose_role(dialog.page.grid.menus[1], "Pickup address")
    assert "Collect at Hauptstr. 4, Altdorf, deliver" in sentences(settled(dialog))


def test_a_town_that_was_remembered_as_a_note_comes_along_but_no_other_note(opened, settled):
    dialog = opened(CUSTOMERS)
    choose_role(dialog.page.grid.menus[6], "Note for the driver")
    click(settled(dialog).finish)
    again = opened(CUSTOMERS)
    choose_role(again.page.grid.menus[1], "Pickup address")
    assert roles(settled(again))[2::4] == ["Pickup town", "Note for the driver"]


def test_a_role_is_taken_even_from_a_column_that_was_given_it(opened, settled):
    dialog = opened(CUSTOMERS)
    for column in 5, 6:
        choose_role(dialog.page.grid.menus[column], "Weight")
        assert roles(settled(dialog)).count("Weight") == 1 and roles(dialog)[column] == "Weight"
