import inspect
import subprocess
import sys
from pathlib import Path

import geopandas
import numpy as np
import osmnx
import pandas
import pytest

import mdar_gui
from mdar_gui import Day, InputError, Result, Roads, solve_problem
from tests.cli.running import QUICK, TABLES, mdar, read_json, write_town_files
from tests.files.saved_days import zipped

FAST = {"iterations": 300, "threads": 1}


@pytest.fixture
def day(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_town_files(tmp_path)
    return Day(Roads.open("town.osm"), depots="depots.csv", parcels=Path("parcels.csv"))


def test_importing_is_light_and_no_name_loads_qt():
    script = (
        "import sys, mdar_gui; assert 'numpy' not in sys.modules\n"
        "from mdar_gui import *; assert 'PySide6' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_every_public_name_has_a_docstring_and_a_place_in_the_manual():
    manual = (Path(__file__).parent.parent.parent / "docs" / "library.md").read_text("utf-8")
    for name in set(mdar_gui.__all__) - {"__version__"}:
        assert getattr(mdar_gui, name).__doc__
        assert f"`{name}" in manual
    for kind in (Roads, Day, Result):
        for name, member in inspect.getmembers(kind):
            if not name.startswith("_"):
                assert member.__doc__
                assert f"{kind.__name__}.{name}".lower() in manual.lower()


def test_a_script_gets_the_plan_of_the_command_line(day):
    mdar(f"plan {TABLES} {QUICK} --out out --formats csv")
    result = day.plan(**FAST)
    assert result.to_dict() == read_json("out/plan.json")
    assert Path("ours/plan.json") in result.export("ours", formats="csv")
    assert Path("ours/stops.csv").read_bytes() == Path("out/stops.csv").read_bytes()


def test_a_projected_osmnx_graph_and_geodataframes_go_in_and_geodataframes_come_out(day):
    graph = osmnx.project_graph(osmnx.graph_from_xml("town.osm", retain_all=True))
    table = pandas.read_csv("depots.csv")
    points = geopandas.points_from_xy(table.pop("lon"), table.pop("lat"))
    depots = geopandas.GeoDataFrame(table, geometry=points, crs=4326).to_crs(3857)
    framed = Day(Roads.from_osmnx(graph), depots=depots, parcels=pandas.read_csv("parcels.csv"))
    result = framed.plan(**FAST)
    assert result.makespan == pytest.approx(day.plan(**FAST).makespan, abs=5)
    stops, routes = result.stops(), result.routes()
    assert stops.crs == routes.crs == "EPSG:4326"
    assert stops.geometry[0].coords[0] == pytest.approx((8, 50.005))
    assert (stops.action == "unload").sum() == result.handovers == 2
    assert routes.to_crs(32632).length.sum() == pytest.approx(routes.km.sum() * 1000, rel=0.01)


def test_a_changed_day_is_a_new_day(day):
    alone = day.with_rules(handovers="none", max_handovers=np.int64(1), close="South Street")
    assert (alone.plan(**FAST).handovers, day.plan(**FAST).handovers) == (0, 2)
    assert alone.roads is day.roads


def test_parcels_left_out_come_as_a_table(day):
    lost = pandas.DataFrame({"id": ["x"], "address": ["7 Nowhere Boulevard"]})
    result = day.with_tables(parcels=lost).plan(**FAST)
    assert result.left_out()[["parcel", "reason"]].to_numpy().tolist() == [
        ["x", "address_not_found"]
    ]
    assert result.stops().empty
    assert result.routes().empty


def test_days_and_results_are_saved_and_opened(day):
    day.save("bare.mdar")
    result = Day.open("bare.mdar").plan(**FAST)
    result.save("planned.mdar")
    assert Result.open("planned.mdar").to_dict() == result.to_dict()
    assert day.plan(iterations=0, start=Result.open("planned.mdar")).makespan == result.makespan
    with pytest.raises(InputError, match="holds no plan"):
        Result.open("bare.mdar")


def test_a_damaged_plan_costs_the_result_but_not_the_day(tmp_path):
    path = tmp_path / "day.mdar"
    path.write_bytes(zipped({"plan.json": b"{"}))
    with pytest.raises(InputError, match="plan is damaged"):
        Result.open(path)
    with pytest.warns(UserWarning, match="without its plan"):
        assert Day.open(path).plan(**FAST).makespan > 0


def test_a_problem_is_solved_from_its_file_or_from_a_dict_with_arrays(day):
    problem = read_json("problem.json")
    problem["matrices"]["car"]["durations"] = np.array(problem["matrices"]["car"]["durations"])
    assert solve_problem(problem, **FAST) == solve_problem("problem.json", **FAST)
    assert solve_problem(problem, handovers="none", **FAST)["makespan"] == 2400


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda day: day.plan(method="best"), "no method"),
        (lambda day: day.plan(iterations=1e4 + 0.5), "whole number"),
        (lambda day: day.plan(seconds="3"), "number"),
        (lambda day: day.with_rules(handover_seconds=2.5), "whole number"),
        (lambda day: day.with_rules(vehicle="tram"), "van, truck"),
        (lambda day: day.with_tables(parcels=[1]), "DataFrame"),
        (lambda day: Roads.from_osmnx(day), "not an osmnx graph"),
        (lambda day: Roads.open("town.osm", clip=(8, 50)), "west, south, east, north"),
        (lambda day: solve_problem({"vehicles": {1}}), "holds a set"),
    ],
)
def test_a_wrong_argument_is_named(day, call, words):
    with pytest.raises(InputError, match=words):
        call(day)


def test_a_day_tells_its_reading_as_the_command_does(day):
    assert day.reading in mdar(f"plan {TABLES} {QUICK} --out out --formats csv").out
    assert day.reading.startswith("parcels.csv has 2 parcels:\n  a: Collect at 50.00500, 8.00400")


def test_a_question_is_a_warning_until_its_column_and_the_date_are_given(day):
    frame = pandas.DataFrame(
        {
            "position": "50.005, 8.06",
            "Wann": "9:00-12:00",
            "Delivery date": ["2.3.2026", "3.3.2026"],
        }
    )
    with pytest.warns(UserWarning) as caught:
        day.with_tables(parcels=frame)
    assert "Confirm with columns={'Wann': 'window'}." in str(caught[0].message)
    with pytest.warns(UserWarning, match="row 1: this is for 2026-03-02") as caught:
        later = day.with_tables(parcels=frame, columns={"Wann": "window"}, date="2026-03-03")
    assert (len(caught), str(later.date), day.date) == (1, "2026-03-03", None)


@pytest.mark.parametrize(
    "wrong", [{"columns": ["id"]}, {"mapping": {"id": "id"}}, {"date": "soon"}]
)
def test_a_wrong_argument_about_tables_is_an_input_error(day, wrong):
    with pytest.raises(InputError):
        day.with_tables(parcels="parcels.csv", **wrong)
