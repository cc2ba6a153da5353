"""The rules of a working day as options, and problems that have only coordinates."""

import json
from pathlib import Path

import pytest

import mdar_gui
from mdar_gui.files.scenario_file import open_document
from mdar_gui.model.clock import Window
from mdar_gui.model.scenario import BreakEntry
from mdar_gui.solver.solve import solve
from tests.cli.running import QUICK, TABLES, mdar, read_json
from tests.replay import replay

pytestmark = pytest.mark.usefixtures("here")

WEST, EAST, FAR = [8.0, 50.005], [8.064, 50.005], [8.5, 51]
FEW = f"{QUICK} --formats csv --out out"
RULES = {
    "handover_stop_seconds": 5,
    "handover_slack": 0.5,
    "handover_gain": 2,
    "stop_seconds": 7,
    "parcel_seconds": 9,
    "breaks": "30 min 11:30-13:30",
    "urgent_by": "12:00",
    "zones": "zones.geojson",
    "vehicle": "bike",
}


def written_and_planned():
    problem, plan = read_json("out/problem.json"), read_json("out/plan.json")
    replay(problem, plan)
    return problem, plan


def test_the_command_and_the_library_set_the_same_rules():
    ring = [[7.9, 49.9], [8.1, 49.9], [8.1, 50.1], [7.9, 49.9]]
    Path("zones.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    options = " ".join(f'--{key.replace("_", "-")} "{value}"' for key, value in RULES.items())
    assert mdar(f"plan {TABLES} {options} {FEW} --write-problem --save a.mdar").status == 0
    written_and_planned()
    day = mdar_gui.Day(mdar_gui.Roads.open("town.osm"), depots="depots.csv", parcels="parcels.csv")
    day.with_rules(**RULES).save("b.mdar")
    for name in ("a.mdar", "b.mdar"):
        scenario = open_document(Path(name)).scenario
        rules = scenario.settings
        assert (rules.handover_setup, rules.handover_slack, rules.handover_gain) == (5, 30, 120)
        assert (rules.setup, rules.service, rules.urgent_by) == (7, 9, 43200)
        assert rules.breaks == (BreakEntry(1800, Window(41400, 48600)),)
        assert rules.roads.profile.cycles
        assert len(scenario.zones) == 1


@pytest.mark.parametrize(("day", "gain"), [(TABLES, 300), ("day.mdar", 0), ("problem.json", 0)])
def test_only_a_new_day_asks_a_gain_of_its_hand_overs(day, gain):
    mdar(f"plan {day} {FEW} --write-problem")
    assert written_and_planned()[0]["handover"].get("least_gain", 0) == gain


def test_a_problem_hands_over_only_for_the_gain_that_is_asked():
    ending = mdar(f"plan problem.json {FEW} --handover-gain 20")
    plan = read_json("out/plan.json")
    assert (plan["makespan"], plan["without_handovers"]["makespan"]) == (1200, 2400)
    assert "Hand-overs end the day 20 min sooner." in ending.out
    plan = mdar_gui.solve_problem("problem.json", handover_gain=20.1, iterations=300, threads=1)
    assert (plan["makespan"], plan["handovers"]) == (2400, 0)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("day.mdar --handover-gain -1", "from 0 to 1440 minutes"),
        ("day.mdar --handover-slack nan", "from 0 to 1440 minutes"),
        ("day.mdar --stop-seconds -1", "The time per stop"),
        ("day.mdar --breaks often", "The breaks cannot be read"),
        ("day.mdar --urgent-by soon", "Urgent parcels must be due by a time"),
        ("day.mdar --zones lost.geojson", "lost.geojson"),
        ("day.mdar --roads town.osm", "not both"),
        ("problem.json --stop-seconds 5", "--stop-seconds needs a day on a map"),
        ("problem.json --roads town.osm", "has its own `matrices`"),
        ("problem.json --roads town.osm --save a.mdar", "--save needs tables or a scenario"),
    ],
)
def test_a_wrong_rule_is_refused(line, words):
    ending = mdar(f"plan {line} {FEW}")
    assert ending.status == 2
    assert words in ending.errors


def write_coordinates(*vehicles):
    document = {
        "vehicles": [{"id": n, "start": WEST, **own} for n, own in enumerate(vehicles, 1)],
        "shipments": [
            {"pickup": {"id": 1, "location": FAR}, "delivery": {"id": 1, "location": EAST}},
            {"pickup": {"id": 2, "location": WEST}, "delivery": {"id": 2, "location": EAST}},
        ],
        "jobs": [{"id": 3, "location": [8.032, 50.005], "service": 60}],
    }
    Path("points.json").write_text(json.dumps(document))
    return document


def test_a_problem_with_coordinates_plans_on_roads_with_its_maps():
    lunch = {"id": 1, "service": 60, "time_windows": [[100, 100]]}
    steps = [{"type": kind, "id": number} for number in (1, 2) for kind in ("pickup", "delivery")]
    write_coordinates({"max_distance": 9000, "breaks": [lunch], "steps": steps})
    assert "--roads" in mdar(f"plan points.json {FEW}").errors
    assert mdar(f"plan points.json --roads town.osm {QUICK} --out out --write-problem").status == 3
    problem, plan = written_and_planned()
    assert [(item["parcel"], item["reason"]) for item in plan["unassigned"]] == [("1", "off_road")]
    assert 4500 < max(problem["matrices"]["car"]["distances"][0]) < 9000
    assert {"1.csv", "1.html"} <= {path.name for path in Path("out/trucks").iterdir()}
    assert Path("out/map.html").exists()


def test_each_profile_has_its_own_times_on_roads():
    def driving(**vehicle):
        document, roads = write_coordinates(vehicle), mdar_gui.Roads.open("town.osm")
        return mdar_gui.solve_problem(document, roads=roads, iterations=50, threads=1)["driving"]

    assert driving(profile="bike") > 1.2 * driving()
    with pytest.raises(mdar_gui.InputError, match='`profile` "boat"'):
        driving(profile="boat")
    with pytest.raises(mdar_gui.InputError, match="from the nearest road"):
        driving(end=FAR)


def test_the_steps_of_a_problem_reach_the_solver(monkeypatch):
    starts = []

    def noting(problem, options, *, start, **more):
        starts.append(start)
        return solve(problem, options, start=start, **more)

    for module in ("cli.plan_command", "library.problems"):
        monkeypatch.setattr(f"mdar_gui.{module}.solve", noting)
    problem = read_json("problem.json")
    ends = problem["shipments"][0]
    problem["vehicles"][1]["steps"] = [
        {"type": e, "id": ends[e]["id"]} for e in ("pickup", "delivery")
    ]
    Path("problem.json").write_text(json.dumps(problem))
    mdar(f"plan problem.json {FEW}")
    mdar_gui.solve_problem(problem, iterations=10, threads=1)
    assert [[len(steps) for steps in start] for start in starts] == [[0, 2], [0, 2]]
