from datetime import date

from mdar_gui.files.scenario_file import Document, open_document, save_document
from tests.files.saved_days import zipped
from tests.ui.dispatcher import answer, name_file, words
from tests.ui.map.town import corner, town_scenario


def test_unsaved_work_is_asked_about_and_cancel_keeps_it(user, tmp_path):
    user.type_in_cell("A", "Size", "3")
    assert user.window.isWindowModified()
    for leave in "Ctrl+Q", "Ctrl+W", "Ctrl+N":
        with user.answering(answer("Cancel", "Save the changes")):
            user.keys(leave)
        assert user.window.isVisible() and user.parcel("A").size == (3,)
    with user.answering(answer("Save"), name_file(tmp_path / "kept.mdar")):
        user.keys("Ctrl+W")
    assert open_document(tmp_path / "kept.mdar").scenario.orders[0].size == (3,)
    assert "RECENT DAYS" in words(user.window)
    user.menu("File", "Open recent", "kept.mdar")
    assert user.parcel("A").size == (3,) and not user.window.isWindowModified()


def test_a_save_that_fails_says_why_and_does_not_let_the_work_go(user, tmp_path):
    user.session.path = tmp_path / "gone" / "day.mdar"
    (tmp_path / "gone").write_text("a file where the folder was")
    user.type_in_cell("A", "Size", "3")
    with user.answering(answer("Save"), answer("OK", "The day was not saved")):
        user.keys("Ctrl+Q")
    assert user.window.isVisible() and user.window.isWindowModified()


def test_what_is_still_being_typed_is_saved_too(user, tmp_path):
    user.session.path = tmp_path / "day.mdar"
    user.click_cell("A", "Size")
    user.keys("4", "Ctrl+S")
    assert open_document(tmp_path / "day.mdar").scenario.orders[0].size == (4,)


def test_a_new_day_keeps_the_city_and_the_fleet_and_never_overwrites_yesterday(planner, tmp_path):
    planner.session.path, before = tmp_path / "yesterday.mdar", planner.day
    with planner.answering(answer("Start empty", "left out Piano")):
        planner.menu("File", "New day")
    assert (planner.day.depots, planner.day.vehicles) == (before.depots, before.vehicles)
    assert not planner.day.orders and not planner.session.day and not planner.session.path
    assert "No parcels yet" in words(planner.tabs)


def test_left_out_parcels_are_carried_over_and_outlive_the_mornings_import(planner, tmp_path):
    before = planner.day
    with planner.answering(answer("Cancel", "Carry over 1 parcel")):
        planner.keys("Ctrl+N")
    assert planner.day == before
    with planner.answering(answer("Carry over")):
        planner.keys("Ctrl+N")
    assert planner.parcel("Piano").size == (11,) and planner.window.isWindowModified()
    (tmp_path / "today.csv").write_text(
        "id,delivery_lat,delivery_lon\nN1,{},{}\n".format(*corner(2, 2))
    )

    def import_it(dialog):
        planner.wait_until(dialog.finish.isEnabled)
        dialog.finish.click()

    with planner.answering(import_it):
        planner.drop(tmp_path / "today.csv")
    planner.wait_until(lambda: planner.session.history.canUndo())
    assert [parcel.id for parcel in planner.day.orders] == ["Piano", "N1"]


def test_a_truck_that_was_off_is_back_on_a_new_day(user):
    user.tab("Trucks")
    user.tick("Red", "Off today")
    with user.answering(answer("Don't save")):
        user.keys("Ctrl+N")
    assert not user.truck("Red").off and "1 truck no longer off" in user.notice


def test_the_working_day_on_the_welcome_page_shows_its_rules(newcomer):
    newcomer.press("Try a working day")
    newcomer.wait_until(lambda: newcomer.day.orders)
    assert "Priority" in newcomer.columns()
    newcomer.tab("Trucks")
    assert "Vehicle" in newcomer.columns()


def test_a_new_day_does_not_carry_yesterdays_date(newcomer, gridton):
    newcomer.session.open(Document(gridton, town_scenario().on_date(date(2026, 3, 2))))
    newcomer.menu("File", "New day")
    assert newcomer.day.settings.date is None


def test_a_broken_or_missing_file_gives_one_sentence_and_leaves_the_day_open(user, tmp_path):
    (tmp_path / "broken.mdar").write_bytes(b"PK and then nothing")
    with user.answering(name_file(tmp_path / "broken.mdar"), answer("OK", "damaged or cut off")):
        user.keys("Ctrl+O")
    with user.answering(answer("OK", "missing.mdar cannot be opened")):
        user.window.begin(tmp_path / "missing.mdar", sample=False)
    assert user.day == town_scenario()


def test_a_day_whose_plan_is_damaged_opens_without_it_and_says_so(newcomer, tmp_path):
    (tmp_path / "day.mdar").write_bytes(zipped({"legs.bin": b"short"}))
    newcomer.drop(tmp_path / "day.mdar")
    newcomer.wait_until(lambda: "damaged" in words(newcomer.window))
    assert newcomer.day.orders and not newcomer.session.day


def test_a_dropped_day_opens(newcomer, gridton, tmp_path):
    save_document(tmp_path / "day.mdar", Document(gridton, town_scenario()))
    newcomer.drop(tmp_path / "day.mdar")
    newcomer.wait_until(lambda: newcomer.day.orders)
    assert newcomer.session.path == tmp_path / "day.mdar"
