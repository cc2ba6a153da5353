"""Runs the examples of the README and the manual, on central Helsinki with a small search."""

import json
import re
import shutil
from pathlib import Path

import osmnx
import pytest
import typer

import mdar_gui
from mdar_gui.cli.app import app
from mdar_gui.roads.reading.sources import open_roads
from tests.cli.running import DATA, mdar
from tests.planning.town import osm_text

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CITY = DATA / "roads" / "helsinki.osm.pbf"
TABLES = {
    "depots.csv": "name,lat,lon,trucks\nNorth,60.1720,24.9480,1\nSouth,60.1660,24.9410,1\n",
    "trucks.csv": "name,depot,capacity\nVan,North,10\nLorry,South,40\n",
    "parcels.csv": "id,pickup_address,delivery_address\n1,Kaivokatu 1,Mikonkatu 18\n",
}
_BLOCK = re.compile(r"^```(\w*)[^\n]*\n(.*?)^```", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"^(?:\$ )?(?:mdar|\./run(?= plan)) (.*?)(?: +#.*)?$", re.MULTILINE)


def blocks(page, *languages):
    return [code for kind, code in _BLOCK.findall(page.read_text("utf-8")) if kind in languages]


def commands(page):
    text = "".join(blocks(page, "sh", "bash", "console", "")).replace("\\\n", " ")
    return _COMMAND.findall(text)


def prose(page):
    return _BLOCK.sub("", page.read_text("utf-8"))


def pages_with(examples):
    return pytest.mark.parametrize("page", [p for p in PAGES if examples(p)], ids=lambda p: p.name)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """The files that examples may name."""
    folder = tmp_path_factory.mktemp("examples")
    for name, text in TABLES.items():
        (folder / name).write_text(text)
    shutil.copy(CITY, folder / "city.osm.pbf")
    shutil.copy(DATA / "cases" / "meet-halfway.json", folder / "problem.json")
    tables = {name: folder / f"{name}.csv" for name in ("depots", "parcels")}
    mdar_gui.Day(mdar_gui.Roads.open(CITY), **tables).save(folder / "day.mdar")
    (folder / "town.osm").write_text(osm_text())
    osmnx.save_graphml(osmnx.graph_from_xml(folder / "town.osm"), folder / "city.graphml")
    return folder


@pytest.fixture
def as_a_reader(files, tmp_path, monkeypatch, counted_search):
    monkeypatch.chdir(shutil.copytree(files, tmp_path / "work"))
    for download in ("download_place", "download_box"):
        monkeypatch.setattr(
            f"mdar_gui.roads.download.{download}", lambda *_, **__: open_roads(CITY)
        )


@pages_with(commands)
@pytest.mark.usefixtures("as_a_reader")
def test_each_command_plans_every_parcel(page):
    for command in commands(page):
        ending = mdar(command)
        assert ending.status == 0, f"mdar {command}\n{ending.errors}"


@pages_with(lambda page: blocks(page, "python"))
@pytest.mark.usefixtures("as_a_reader")
def test_the_python_examples_run_one_after_the_other(page):
    names = {}
    for code in blocks(page, "python"):
        exec(compile(code, page.name, "exec"), names)


def test_the_example_problem_gives_the_example_plan():
    problem, shown = map(json.loads, blocks(ROOT / "docs" / "files.md", "json"))
    plan = mdar_gui.solve_problem(problem, iterations=2000, threads=1)
    del plan["bounds"]
    assert plan | {"method": shown["method"]} == shown


def test_the_manual_has_the_options_that_the_command_has():
    options = typer.main.get_command(app).commands["plan"].params
    real = {name for option in options for name in option.opts if name.startswith("--")}
    assert set(re.findall(r"`(--[a-z-]+)", prose(ROOT / "docs" / "command-line.md"))) == real


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(target), re.MULTILINE)
            anchors = {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}
            assert anchor in anchors, f"{name}#{anchor}"
