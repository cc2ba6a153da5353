import pytest

from mdar_gui.export.contents import export_day, export_plan
from mdar_gui.export.folder import MANIFEST
from mdar_gui.export.formats import Format
from mdar_gui.model.errors import Cancelled
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import LeftOut, Reason
from mdar_gui.model.scenario import Depot, EndEntry, ParcelEntry, Scenario, TruckEntry
from tests.export.days import HOSTILE, named_day, planned, relay_day, round_day, site
from tests.export.reading import csv_rows, pdf_text


def listing(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix() for path in files}


def test_a_full_export_has_files_for_the_day_each_working_truck_and_each_hand_over_point(relay):
    assert listing(relay) == {
        "stops.csv", "left-out.csv", "map.html", "plan.pdf", "plan.xlsx", "plan.gpkg",
        "stops.geojson", "routes.geojson", "left-out.geojson",
        *(f"trucks/Truck {n}.{kind}" for n in (1, 2) for kind in ("csv", "html", "pdf", "gpx")),
        "handovers/Depot North.csv", "handovers/Depot North.pdf",
    }  # fmt: skip


def test_a_later_export_leaves_no_sheet_of_the_earlier_plan(town, tmp_path):
    export_day(relay_day(), town, tmp_path, formats=[Format.CSV, Format.GPX])
    written = export_day(round_day(2), town, tmp_path, formats=[Format.CSV])
    assert listing(tmp_path) == {"stops.csv", "trucks/Van.csv"}
    assert written == [tmp_path / "stops.csv", tmp_path / "trucks/Van.csv"]


def test_every_truck_has_its_own_files_inside_the_folder_whatever_its_name(hostile):
    sheets = list((hostile / "trucks").glob("*.csv"))
    assert len({csv_rows(sheet)[0]["truck"] for sheet in sheets}) == len(HOSTILE)
    assert len(list((hostile / "trucks").iterdir())) == 4 * len(HOSTILE)
    assert not list(hostile.glob("a.*"))


@pytest.mark.parametrize("at", ["Preparing", "Truck 1.html", "Depot North.pdf", "plan.gpkg"])
def test_stopping_keeps_the_earlier_export_and_starts_no_further_file(town, tmp_path, at):
    export_day(round_day(2), town, tmp_path, formats=[Format.CSV])
    reports = []

    def report(activity, done):
        reports.append(activity)
        if at in activity:
            monitor.cancel()

    monitor = Monitor(report)
    with pytest.raises(Cancelled):
        export_day(relay_day(), town, tmp_path, monitor=monitor)
    assert at in reports[-1]
    assert listing(tmp_path) == {"stops.csv", "trucks/Van.csv"}


def test_progress_only_rises_and_ends_complete(export):
    shares = []
    export(relay_day(), "csv", "gpx", monitor=Monitor(lambda _, done: shares.append(done or 0)))
    assert len(set(shares)) > 5
    assert shares == sorted(shares)
    assert shares[-1] == 1


def one_parcel(corner):
    order = ParcelEntry("P", EndEntry(), EndEntry(site(corner)), depot="Yard")
    return Scenario((Depot("Yard", site((0, 0))),), (TruckEntry("Van", "Yard"),), (order,))


def test_a_day_on_which_nothing_can_be_delivered_still_says_why(export):
    folder = export(planned(one_parcel((1, 1)), {}, [LeftOut("P", Reason.SKILLS, "Needs a lift.")]))
    assert "No parcel can be delivered." in pdf_text(folder / "plan.pdf")
    assert csv_rows(folder / "left-out.csv")[0]["message"] == "Needs a lift."
    assert csv_rows(folder / "stops.csv") == []


def test_a_truck_that_never_moves_gets_its_sheet(export):
    folder = export(planned(one_parcel((0, 0)), {"Van": [("pickup", "P"), ("delivery", "P")]}))
    assert "08:00 Yard: start and finish" in pdf_text(folder / "trucks/Van.pdf")


def test_control_codes_and_broken_characters_stop_no_format(export):
    folder = export(named_day(["a\x00b\x1b", "lone \ud800", "line\r\nbreak\t", " "]))
    assert len(list((folder / "trucks").iterdir())) == 16
    assert csv_rows(folder / "stops.csv")[0]["truck"] == "a\ufffdb\ufffd"


def test_a_plan_without_roads_lists_its_stops_by_place(tmp_path):
    export_plan(relay_day().plan, tmp_path, extra_files={"plan.json": b"{}"})
    assert listing(tmp_path) == {"plan.json", "stops.csv"}
    row = csv_rows(tmp_path / "stops.csv")[3]
    found = [row[name] for name in ("action", "parcel", "other_truck", "place", "load_1")]
    assert found == ["unload", "A", "Truck 2", "45", "3"]
