import csv
import gzip
import json
from pathlib import Path

import openpyxl
import pytest

from mdar_gui.cli import plan_command
from mdar_gui.files.scenario_file import open_document
from mdar_gui.model.scenario import VehicleProfile
from mdar_gui.version import __version__
from tests.cli.running import DATA, QUICK, TABLES, mdar, read_json
from tests.files.saved_days import zipped
from tests.replay import replay

pytestmark = pytest.mark.usefixtures("here")


def plan(line, *, status=0):
    ending = mdar(f"plan {line} {QUICK} --out out --formats csv")
    assert ending.status == status, ending.errors
    return read_json("out/plan.json")


def replay_output():
    return replay(read_json("out/problem.json"), read_json("out/plan.json"))


def test_tables_give_a_summary_and_the_promised_files():
    ending = mdar(f"plan {TABLES} {QUICK} --out out")
    assert (ending.status, ending.errors) == (0, "")
    assert ending.out.startswith("All trucks back by 08:")
    assert "2 parcels, 2 trucks, 2 hand-overs" in ending.out
    for name in ("plan.json", "stops.csv", "map.html", "trucks/Truck 1.csv", "trucks/Truck 2.html"):
        assert Path("out", name).stat().st_size


def test_a_packed_problem_gives_the_plan_and_its_stops_only():
    Path("packed.json.gz").write_bytes(gzip.compress(Path("problem.json").read_bytes()))
    assert plan("packed.json.gz")["makespan"] == 1200
    assert {path.name for path in Path("out").glob("[!.]*")} == {"plan.json", "stops.csv"}


def test_a_parcel_left_out_gives_status_3_and_its_reason():
    ending = mdar(f"plan {DATA / 'cases' / 'too-big.json'} {QUICK} --out out")
    assert ending.status == 3
    assert "the largest truck takes 10" in ending.errors
    assert read_json("out/plan.json")["unassigned"][0]["reason"] == "too_big"


def test_a_name_cannot_steer_the_terminal():
    problem = read_json(DATA / "cases" / "too-big.json")
    problem["shipments"][0]["name"] = "\x1b[2J[red]\nx"
    Path("names.json").write_text(json.dumps(problem))
    assert r"Left out: \x1b[2J[red]\nx weighs" in mdar(f"plan names.json {QUICK} --out out").errors


def test_the_version_is_shown():
    assert mdar("--version") == (0, f"mdar {__version__}\n", "")


@pytest.mark.parametrize("source", [TABLES, "problem.json"])
@pytest.mark.parametrize("rule", ["--handovers none", "--max-handovers 0"])
def test_hand_overs_can_be_forbidden(source, rule):
    assert plan(source)["handovers"] > 0
    assert plan(f"{source} {rule}")["handovers"] == 0


@pytest.mark.parametrize("method", ["spanner", "sparse-cover", "partial", "partial-minor-free"])
def test_each_method_of_the_paper_runs_alone(method):
    assert plan(f"{TABLES} --method {method}")["method"] == method


def test_the_same_seed_and_iterations_give_the_same_plan():
    line = "plan --sample --iterations 200 --threads 2 --seed 3 --formats '' --out"
    assert mdar(f"{line} one").status == mdar(f"{line} two").status == 0
    assert Path("one/plan.json").read_bytes() == Path("two/plan.json").read_bytes()


def test_a_saved_day_holds_its_rules_and_plan_and_needs_no_other_file():
    rules = "--day-start 23:55 --traffic 1.5 --vehicle truck --height 4 --close 'south street'"
    first = plan(f"{TABLES} {rules} --handover-seconds 0 --save new/day.mdar")
    document = open_document("new/day.mdar")
    settings = document.scenario.settings
    assert document.planned.plan.makespan == first["makespan"]
    assert (settings.handover_service, settings.roads.traffic_factor) == (0, 1.5)
    assert settings.roads.profile == VehicleProfile(True, 4, 2.5, 12)
    assert settings.roads.closures[0].name == "South Street"
    Path("town.osm").unlink()
    assert plan("new/day.mdar --resume")["makespan"] <= first["makespan"]
    with Path("out/stops.csv").open(encoding="utf-8-sig") as file:
        assert list(csv.DictReader(file))[-1]["arrive"].endswith("(+1 day)")


def test_a_plain_list_of_addresses_replaces_the_parcels_of_a_saved_day():
    Path("list.csv").write_text("address\n12 Middle Street\n7 Nowhere Boulevard\n")
    planned = plan("day.mdar --parcels list.csv", status=3)
    assert [item["reason"] for item in planned["unassigned"]] == ["address_not_found"]
    assert [route["truck"] for route in planned["routes"]] == ["E"]


def parcels_in(planned):
    return {stop["parcel"] for route in planned["routes"] for stop in route["stops"][1:-1]}


def test_a_named_encoding_serves_the_old_table_and_leaves_the_one_in_utf_8_alone():
    Path("depots.csv").write_text("name,lat,lon\nKöln,50.005,8.0\n", encoding="utf-8")
    Path("parcels.csv").write_text("id,lat,lon\nčaj,50.005,8.06\n", encoding="cp1250")
    assert parcels_in(plan(TABLES)) == {"èaj"}
    planned = plan(f"{TABLES} --encoding Windows-1250")
    assert parcels_in(planned) == {"čaj"}
    assert "Köln" in Path("out/stops.csv").read_text(encoding="utf-8")


def test_a_named_sheet_is_read_in_place_of_the_likeliest():
    book = openpyxl.Workbook()
    for name in ("Monday", "Tuesday"):
        sheet = book.create_sheet(name)
        sheet.append(["id", "lat", "lon"])
        sheet.append([name, 50.005, 8.06])
    book.save("week.xlsx")
    assert parcels_in(plan(f"{TABLES} --parcels week.xlsx --parcels-sheet tuesday")) == {"Tuesday"}
    ending = mdar(f"plan {TABLES} --parcels week.xlsx --parcels-sheet Sunday --out other")
    assert ending.status == 2
    assert 'choose from "Monday", "Tuesday"' in ending.errors


def test_a_saved_day_with_a_damaged_plan_is_planned_afresh_but_not_resumed():
    Path("day.mdar").write_bytes(zipped({"legs.bin": b"short"}))
    resumed = mdar(f"plan day.mdar --resume {QUICK} --out out")
    assert (resumed.status, "paths of its plan are damaged" in resumed.errors) == (2, True)
    afresh = mdar(f"plan day.mdar {QUICK} --out out --formats csv")
    assert (afresh.status, "opened without its plan" in afresh.errors) == (3, True)


def test_a_written_problem_with_pins_and_fractions_can_be_planned_in_its_own_folder():
    first = plan("day.mdar --write-problem", status=3)
    written = Path("out/problem.json").read_bytes()
    again = plan("out/problem.json")
    assert again["lower_bound"] <= first["makespan"]
    carrying = [
        r["truck"] for r in again["routes"] for s in r["stops"] if s.get("parcel") == "pinned"
    ]
    assert set(carrying) == {"W"}
    assert Path("out/problem.json").read_bytes() == written


def test_a_day_with_every_rule_passes_the_independent_replay():
    planned = plan("day.mdar --write-problem", status=3)
    assert replay_output().makespan == planned["makespan"]


@pytest.mark.parametrize("name", ["heidelberg-60", "porto-alegre-200"])
def test_a_real_day_runs_from_its_extract_to_exports_and_passes_the_replay(shared, name):
    roads, day = shared / "roads" / f"{name.rpartition('-')[0]}.osm.pbf", shared / "days" / name
    tables = f"--depots '{day}/depots.csv' --parcels '{day}/parcels.csv'"
    options = f"{QUICK} --write-problem --formats csv,html"
    assert mdar(f"plan --roads '{roads}' {tables} {options} --out out").status == 0
    assert replay_output().unassigned == 0
    assert len(list(Path("out/trucks").glob("*.html"))) == len(read_json("out/plan.json")["routes"])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "Say what to plan"),
        ("gone.mdar", "gone.mdar cannot be opened: there is no such file"),
        ("folder", "it is a folder"),
        ("junk.mdar", "not a scenario file"),
        ("junk.json", "junk.json: Line 1 is not valid JSON"),
        ("parcels.csv", "neither a scenario nor a problem"),
        ("day.mdar --sample", "not both"),
        ("--roads town.osm", "add --depots and --parcels"),
        (f"{TABLES} --roads junk.json", "not a road file"),
        (f"{TABLES} --depots no-trucks.csv", "no truck"),
        (f"{TABLES} --parcels empty.csv", "empty.csv is empty"),
        (f"{TABLES} --clip 8,50", "west,south,east,north"),
        (f"{TABLES} --encoding rot13", 'cannot be read as "rot13"'),
        (f"{TABLES} --parcels-sheet Monday", "parcels.csv is not a workbook"),
        (f"{TABLES} --trucks-sheet Vans", "--trucks-sheet needs --trucks"),
        ("day.mdar --encoding cp1250", "--encoding is for tables"),
        ("problem.json --traffic 2", "--traffic needs a day on a map"),
        ("problem.json --save x.mdar", "--save needs a day on a map"),
        ("problem.json --method sparse-cover", "use spanner"),
        ("day.mdar --method best", "'best' is not one of"),
        ("day.mdar --handovers all", "depots, anywhere, none"),
        ("day.mdar --seconds soon", "--seconds"),
        ("day.mdar --seconds -1", "0 seconds or more"),
        ("day.mdar --seconds nan", "0 seconds or more"),
        ("day.mdar --threads 0", "threads"),
        ("day.mdar --secnds 1", "--seconds"),
        ("day.mdar --traffic 0", "traffic factor"),
        ("day.mdar --max-handovers -1", "limit on hand-overs"),
        ("day.mdar --day-start teatime", "such as 08:00"),
        ("day.mdar --close 'Midle Street'", 'did you mean "Middle Street"'),
        ("day.mdar --formats csv,doc", 'no format "doc"'),
        ("day.mdar --save day.csv", "ends in .mdar"),
        ("day.mdar --save folder.mdar", "it is a folder"),
    ],
)
def test_bad_input_gives_one_sentence_and_status_2_and_writes_nothing(line, words):
    for name in ("junk.mdar", "junk.json"):
        Path(name).write_text("{junk")
    for name in ("folder", "folder.mdar"):
        Path(name).mkdir()
    Path("empty.csv").touch()
    Path("no-trucks.csv").write_text("name,lat,lon,trucks\nWest,50.005,8.0,0\n")
    ending = mdar(f"plan {line} --out out")
    (message,) = ending.errors.splitlines()
    assert (ending.status, ending.out) == (2, "")
    assert message.startswith("Error: ")
    assert words in message
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--out depots.csv/out", "is a file"),
        (f"--out {'x' * 300}", "too long"),
        ("--out . --write-problem", "problem.json is in the way"),
    ],
)
def test_an_unusable_folder_is_refused_before_solving(monkeypatch, options, words):
    monkeypatch.delattr(plan_command, "solve")
    ending = mdar(f"plan problem.json {options}")
    assert ending.status == 2
    assert words in ending.errors


def test_a_fault_of_the_program_gives_status_1_and_a_log(monkeypatch):
    monkeypatch.setattr(plan_command, "solve", lambda *_, **__: 1 / 0)
    ending = mdar("plan problem.json --out out")
    (message,) = ending.errors.splitlines()
    assert ending.status == 1
    assert "Traceback" in Path(message.partition("details are in ")[2][:-1]).read_text()
