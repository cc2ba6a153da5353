import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from mdar_gui.files.tables.sources.opening import open_sheets
from mdar_gui.ui.importing.addresses import AddressDialog
from mdar_gui.ui.importing.dialog import ImportDialog, run_import
from tests.files.tables.reading import TABLES
from tests.roads.addresses.villages import at, villages
from tests.ui.importing.hands import choose, choose_role, click, click_row
from tests.ui.importing.sight import DAY, findings, ids, roles


def test_the_guess_is_shown_on_the_table_and_the_map(opened):
    dialog = opened("Order,Address,Phone\n007,Hauptstr. 4,<b>1</b>")
    assert roles(dialog) == ["Name or id", "Address", "Note for the driver"]
    assert dialog.page.grid.model().index(0, 2).data() == "<b>1</b>"
    (shown,) = dialog.page.map.scene.markers.scenario.orders
    assert (shown.id, shown.delivery.site.position) == ("007", at(0, 40))
    assert (findings(dialog), dialog.finish.text()) == (["Every row was read."], "Import 1 parcel")


@pytest.mark.parametrize("answer", ["finish", "cancel"])
def test_a_corrected_column_is_used_and_remembered_once_imported(opened, settled, answer):
    dialog = opened("id,address,BGW\na,Hauptstr. 4,2.5")
    choose_role(dialog.page.grid.menus[2], "Weight")
    assert settled(dialog).preview.day.orders[0].size == (2.5,)
    click(getattr(dialog, answer))
    again = opened("BGW,id,address\n7,b,Hauptstr. 8")
    assert roles(again)[0] == ("Weight" if answer == "finish" else "Note for the driver")
    assert ("as you corrected or confirmed them" in findings(again)[-1]) == (answer == "finish")


def test_a_role_moves_to_the_column_that_is_given_it(opened, settled):
    dialog = opened("id,address,Code 2\na,Hauptstr. 4,b")
    choose_role(dialog.page.grid.menus[2], "Name or id")
    assert (ids(settled(dialog)), roles(dialog)[0]) == (["b"], "Note for the driver")


def test_faults_block_the_import_until_their_rows_are_left_out(opened, settled):
    dialog = opened(
        "id,address,size,window\na,Hauptstr. 4,-1,\nb,Hauptstr. 4,1,\nc,Hauptstr. 8,1,12-9"
    )
    assert findings(dialog)[0].startswith('Row 2, column "size": the size -1 is negative')
    assert not dialog.finish.isEnabled()
    assert [order.id for order in dialog.page.map.scene.markers.scenario.orders] == ["b"]
    click_row(dialog.page.findings, 1)
    assert dialog.page.grid.currentIndex().data() == "12-9"
    assert dialog.options.skip.text() == "Leave out 2 rows with faults"
    click(dialog.options.skip)
    assert ids(settled(dialog)) == ["b"] and dialog.finish.isEnabled()


def test_leaving_out_half_of_a_pair_leaves_out_the_other_half(opened, settled):
    dialog = opened("id,address,size\na,Hauptstr. 4,x\na,Hauptstr. 8,-1\nb,Hauptstr. 4,1")
    click(dialog.options.skip)
    assert ids(settled(dialog)) == ["b"]


def test_a_swapped_table_is_named_and_can_be_swapped_back(opened, settled):
    dialog = opened("id,lat,lon\na,8.001,50.002")
    assert "swapped" in findings(dialog)[0] and not dialog.finish.isEnabled()
    click(dialog.options.swap)
    assert settled(dialog).preview.day.orders[0].delivery.site.position == (50.002, 8.001)


def test_a_file_replaces_the_parcels_unless_told_to_add(opened, settled):
    dialog = opened("id,address\nnew,Hauptstr. 4")
    assert ids(dialog) == ["new"]
    click(dialog.options.add)
    assert ids(settled(dialog)) == ["old", "new"]


def test_pasted_addresses_are_added_to_the_day(opened, settled, qtbot):
    dialog = opened()
    QApplication.clipboard().setText("Hauptstr. 4, Altdorf\r\nAm Mühlbach 3\r\n")
    QTest.keyClick(dialog, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    qtbot.waitUntil(lambda: dialog.pending is not None, timeout=60_000)
    positions = [order.delivery.site.position for order in settled(dialog).preview.day.orders]
    assert positions == [at(0, 500), at(0, 40), at(600, 30)]


def test_the_kind_and_the_row_of_headings_can_be_chosen(opened, settled):
    dialog = opened("name,address\nNorth,Hauptstr. 4")
    choose(dialog.page.source_bar.kind.menu, "Depots")
    assert [depot.name for depot in settled(dialog).preview.day.depots] == ["North"]
    choose(dialog.page.source_bar.header.menu, "None")
    assert settled(dialog).page.grid.model().rowCount() == 2


def test_another_sheet_can_be_chosen(opened, settled):
    dialog = opened((TABLES / "day.xlsx").read_bytes())
    assert ids(dialog) == ["0003", "Käse 4", "12"]
    assert "Rows 4, 5 and 6: a stop lies outside the map." in findings(dialog)
    choose(dialog.page.source_bar.sheet.menu, "Depots")
    assert settled(dialog).finish.text() == "Import 2 depots"


def test_a_wrongly_guessed_code_page_can_be_corrected(opened, settled):
    dialog = opened("id,address\nDvořák,Hauptstr. 4".encode("cp1250"))
    choose(dialog.page.source_bar.encoding.menu, "Central European (Windows)")
    assert ids(settled(dialog)) == ["Dvořák"]


def test_a_file_that_is_no_table_is_refused_and_another_can_be_chosen(opened):
    dialog = opened("<html>")
    assert "web page" in dialog.start.advice.text()
    assert dialog.choose.isVisible() and not dialog.finish.isEnabled()


def test_a_template_can_be_saved(opened, tmp_path, monkeypatch):
    path = tmp_path / "mine.xlsx"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    click(opened().template)
    assert open_sheets(path)[0].rows[1].cells[0] == "0001"


def test_an_import_and_its_address_check_give_one_new_day(when_shown, settled):
    when_shown(ImportDialog, lambda dialog: click(settled(dialog).finish))
    when_shown(AddressDialog, lambda dialog: (click(dialog.confirm), click(dialog.finish)))
    day = run_import(None, DAY, villages(), text="5 Long Road")
    assert (day.depots, day.orders[0]) == (DAY.depots, DAY.orders[0])
    assert (day.orders[1].delivery.site.confidence, day.orders[1].delivery.site.doubt) == (1, "")


def test_escape_imports_nothing(when_shown):
    when_shown(ImportDialog, lambda dialog: QTest.keyClick(dialog, Qt.Key.Key_Escape))
    assert run_import(None, DAY, villages(), text="Hauptstr. 4") is None
