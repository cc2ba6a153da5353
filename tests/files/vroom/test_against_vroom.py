"""VROOM's own check finds no fault with our routes, and runs the problems that we write."""

import copy
import json

import pytest

from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.files.vroom.problem_json import parse_problem, problem_lines
from mdar_gui.planning.rules import Rules
from mdar_gui.solver.common.options import SolveOptions
from mdar_gui.solver.solve import solve
from tests.files.vroom.random_files import random_file
from tests.replay import replay

vroom = pytest.importorskip("vroom")


def in_vroom(document, folder):
    (folder / "problem.json").write_text(json.dumps(document))
    return vroom.Input.from_json(folder / "problem.json")


def with_our_steps(document, plan):
    """Tasks are forced to our times. Unlike in VROOM, a truck that is home owes no break."""
    document = copy.deepcopy(document)
    shipments = {s.get("name", str(s["pickup"]["id"])): s for s in document["shipments"]}
    jobs = {job["name"]: job for job in document.get("jobs", [])}
    vehicles = {vehicle["name"]: vehicle for vehicle in document["vehicles"]}
    for route in plan["routes"]:
        steps, vehicle = [], vehicles[route["truck"]]
        for stop in route["stops"]:
            action, parcel = stop["action"], stop.get("parcel")
            step = {"type": action}
            if "start_index" in vehicle:  # Else VROOM's check begins no sooner than some window.
                step["service_at"] = stop["start"]
            if action == "break":
                steps.append({"type": "break", "id": stop["break"]})
            elif parcel is None:
                steps += [step] * (f"{action}_index" in vehicle)
            elif parcel in shipments:
                steps.append(step | {"id": shipments[parcel][action]["id"]})
            elif action == "pickup":
                steps.append(step | {"type": "job", "id": jobs[parcel]["id"]})
        taken = sum(step["type"] == "break" for step in steps)
        vehicle |= {"steps": steps, "breaks": vehicle.get("breaks", [])[:taken]}
    return document


def named(document, problem):
    """The file as it was given, with our names. A job that may be reloaded becomes its shipment."""
    document = copy.deepcopy(document)
    for vehicle, truck in zip(document["vehicles"], problem.trucks, strict=True):
        vehicle["name"] = truck.name
    jobs, document["jobs"] = document["jobs"], []
    for job, parcel in zip(jobs, problem.parcels[-len(jobs) :], strict=True):
        job["name"] = parcel.name
        if parcel.job is not None:
            document["jobs"].append(job)
            continue
        door = job | {"id": 100 + job["id"]}
        gives, truck = any(job.get("pickup", [])), document["vehicles"][0]
        depot = {"id": door["id"], "location_index": truck["end_index" if gives else "start_index"]}
        pickup, delivery = (door, depot) if gives else (depot, door)
        shipment = {"pickup": pickup, "delivery": delivery, "amount": list(parcel.amount)}
        document["shipments"].append(job | shipment)
    return document


@pytest.mark.parametrize("seed", range(60))
def test_vroom_finds_no_violation_in_our_routes(seed, tmp_path):
    document = random_file(seed)
    problem = Rules(handovers="none").on_problem(parse_problem(json.dumps(document).encode()))
    plan = plan_to_json(solve(problem, SolveOptions(iterations=200, threads=1)))
    figures = replay(document, plan)
    for file in (named(document, problem), json.loads(b"".join(problem_lines(problem)))):
        checked = in_vroom(with_our_steps(file, plan), tmp_path).check().to_dict()
        assert checked["summary"]["violations"] == []
        assert priority_served({"jobs": []} | file, checked) == plan["priority"]
        assert checked["summary"]["duration"] == figures.driving
        assert len(checked["routes"]) == len(plan["routes"])


@pytest.mark.parametrize("seed", range(30))
def test_we_serve_the_priorities_and_parcels_that_vroom_serves(seed, tmp_path):
    document = random_file(seed)
    theirs = in_vroom(document, tmp_path).solve(exploration_level=5, nb_threads=1).to_dict()
    left_out = sum(task["type"] != "delivery" for task in theirs["unassigned"])
    problem = parse_problem(json.dumps(document).encode())
    ours = solve(problem, SolveOptions(iterations=2000, threads=1))
    assert (ours.priority, -len(ours.left_out)) >= (priority_served(document, theirs), -left_out)


def priority_served(document, solution):
    """VROOM's own sum counts a shipment's priority at both of its ends."""
    tasks = {("job", job["id"]): job for job in document["jobs"]}
    tasks |= {("pickup", s["pickup"]["id"]): s for s in document["shipments"]}
    steps = [(step["type"], step.get("id")) for r in solution["routes"] for step in r["steps"]]
    return sum(tasks[step].get("priority", 0) for step in steps if step in tasks)
