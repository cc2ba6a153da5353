from datetime import date

from PySide6.QtWidgets import QApplication

from tests.ui.dispatcher import answer, name_file, press_button
from tests.ui.importing.hands import choose
from tests.ui.map.town import town_scenario

ROWS = [("id", "delivery_lat", "delivery_lon"), ("007", 50.002, 8.003), ("008", 50.004, 8.006)]


def table(separator):
    return "\n".join(separator.join(map(str, row)) for row in ROWS)


def confirm(user):
    def reply(dialog):
        user.wait_until(dialog.finish.isEnabled)
        press_button(dialog, "Import 2 parcels")

    return reply


def test_a_dropped_table_is_imported_in_one_undo_step(user, tmp_path):
    (tmp_path / "today.csv").write_text(table(","))
    with user.answering(confirm(user)):
        user.drop(tmp_path / "today.csv")
    user.wait_until(lambda: user.day != town_scenario())
    assert user.parcel("007").delivery.site.position == (50.002, 8.003)
    user.keys("Ctrl+Z")
    assert user.day == town_scenario()


def test_a_tables_date_takes_the_place_of_the_days_in_the_same_undo_step(user, tmp_path):
    (tmp_path / "today.csv").write_text("id,lat,lon,date\na,50.002,8.003,2026-03-03")
    user.session.edit("Date", before := user.day.on_date(date(2026, 3, 2)))

    def take_its_date(dialog):
        user.wait_until(lambda: dialog.preview)
        assert "No row is for the day's date" in dialog.page.findings.item(0).text()
        assert dialog.status.text() == "Choose one of the table's dates first."
        choose(dialog.page.understood.date.menu, "Tuesday 3 March 2026 (1 row)")
        user.wait_until(dialog.finish.isEnabled)
        press_button(dialog, "Import 1 parcel")

    with user.answering(take_its_date):
        user.drop(tmp_path / "today.csv")
    user.wait_until(lambda: user.day != before)
    assert user.parcel("a") and user.day.settings.date == date(2026, 3, 3)
    user.keys("Ctrl+Z")
    assert user.day == before


def test_rows_from_a_spreadsheet_are_pasted_as_new_parcels(user):
    QApplication.clipboard().setText(table("\t"))
    with user.answering(confirm(user)):
        user.keys("Ctrl+V")
    assert user.parcel("008")


def test_a_table_without_a_city_is_refused_with_advice(newcomer, tmp_path):
    with newcomer.answering(answer("OK", "Choose a city")):
        newcomer.drop(tmp_path / "today.csv")


def test_a_template_is_saved(newcomer, tmp_path):
    with newcomer.answering(name_file(tmp_path / "depots.xlsx")):
        newcomer.menu("File", "Save a template", "For depots…")
    assert (tmp_path / "depots.xlsx").read_bytes().startswith(b"PK")
