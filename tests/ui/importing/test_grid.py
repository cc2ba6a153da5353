from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog

from tests.ui.importing.hands import choose, choose_role, click, click_cell, type_in_cell
from tests.ui.importing.sight import findings, sentences

FAULTY = "id,address,size\na,Hauptstr. 4,-1\nb,Hauptstr. 8,1"


def is_marked(dialog, row, column):
    cell = dialog.page.grid.model().index(row, column)
    return cell.data(Qt.ItemDataRole.DecorationRole) is not None


def test_the_first_parcels_and_the_clicked_row_are_told_in_words(opened):
    rows = "".join(f"\n{name},Hauptstr. 4,09:00,Hauptstr. 8,14-17" for name in "ABCDE")
    dialog = opened(f"Job,Collect from,Ready at,Deliver to,Delivery window{rows}")
    told = "Collect at Hauptstr. 4 from 09:00, deliver at Hauptstr. 8 between 14:00 and 17:00."
    assert sentences(dialog).startswith(f"Read as 5 parcels, such as:\nA: {told}")
    click_cell(dialog.page.grid, 4, 0)
    assert dialog.page.row_reading.text() == f"Row 6, parcel E: {told}"


def test_typing_over_a_faulty_cell_mends_it_and_leaves_the_file_alone(opened, settled, tmp_path):
    dialog = opened(FAULTY)
    type_in_cell(dialog.page.grid, 0, 2, "12")
    assert findings(settled(dialog)) == ["Every row was read."] and dialog.finish.isEnabled()
    assert dialog.preview.day.orders[0].size == (12,) and dialog.isVisible()
    assert is_marked(dialog, 0, 2) and not is_marked(dialog, 1, 2)
    assert dialog.page.grid.currentIndex().data() == "12"
    assert (tmp_path / "day.csv").read_text() == FAULTY


def test_enter_in_a_cell_that_was_double_clicked_does_not_import(opened, settled):
    dialog = opened("id,address\na,Hauptstr. 4")
    grid = dialog.page.grid
    QTest.mouseDClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=click_cell(grid, 0, 1))
    QTest.keyClick(grid.indexWidget(grid.currentIndex()), Qt.Key.Key_Return)
    assert settled(dialog).isVisible() and not is_marked(dialog, 0, 1)


def test_typing_back_what_the_file_has_removes_the_mark(opened, settled):
    dialog = opened(FAULTY)
    for text in "3", "-1":
        type_in_cell(dialog.page.grid, 0, 2, text)
        settled(dialog)
    assert not is_marked(dialog, 0, 2)


def test_a_correction_outlasts_every_other_choice(opened, settled):
    dialog = opened(f"{FAULTY}\nDvořák,Hauptstr. 8,1".encode("cp1250"))
    bar, grid = dialog.page.source_bar, dialog.page.grid
    type_in_cell(grid, 0, 2, "12")
    choose_role(settled(dialog).page.grid.menus[2], "Weight")
    for choice, text in [
        (bar.kind, "Depots"),
        (bar.header, "None"),
        (bar.header, "Row 1"),
        (bar.encoding, "Central European (Windows)"),
    ]:
        settled(dialog)
        choose(choice.menu, text)
    assert is_marked(settled(dialog), 0, 2) and grid.model().index(0, 2).data() == "12"


def test_a_cell_that_is_still_being_typed_is_imported_too(opened, qtbot):
    dialog = opened("id,address,size\na,Hauptstr. 4,1")
    type_in_cell(dialog.page.grid, 0, 2, "7", enter=False)
    click(dialog.finish)
    qtbot.waitUntil(lambda: dialog.result() == QDialog.DialogCode.Accepted, timeout=60_000)
    assert dialog.preview.day.orders[0].size == (7,)


def test_emptying_every_cell_leaves_the_dialog_usable(opened, settled):
    dialog = opened("address\nHauptstr. 4")
    click_cell(dialog.page.grid, 0, 0)
    QTest.keyClick(dialog.page.grid, Qt.Key.Key_Delete)
    assert not settled(dialog).finish.isEnabled() and findings(dialog)
