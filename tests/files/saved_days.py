"""The day that is kept as a file in each format version.

`python -m tests.files.saved_days` writes the file of a new version. Released ones never change.
"""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

from mdar_gui.files.scenario_file import FORMAT_VERSION, Document, save_document
from mdar_gui.model.clock import Window
from mdar_gui.model.objective import Objective
from mdar_gui.model.route_schedule import direct_steps
from mdar_gui.model.scenario import (
    LOW,
    URGENT,
    BreakEntry,
    Closure,
    EndEntry,
    Handovers,
    Rates,
    RoadRules,
    Site,
    TruckEntry,
    VehicleProfile,
)
from mdar_gui.model.timing import make_plan
from mdar_gui.planning.planner import Planner
from tests.planning.town import HOUR, at, call, day, order, town, with_depot, zone

FOLDER = Path(__file__).parent.parent / "data" / "scenarios"
VERSION_1 = FOLDER / "version-1.mdar"
VERSION_2 = FOLDER / "version-2.mdar"


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(changes):
    """The saved file with some parts replaced, or removed where they are None."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in (parts_of(VERSION_1) | changes).items():
            if part is not None:
                archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def every_field():
    """Each field of a scenario of version 1 is set somewhere to other than its default."""
    cold = frozenset({"cold"})
    doubtful = Site(at(0.5, 1), "1 Midle St", 0.6, "The street's name differs.")
    scenario = day(
        order("007", None, (8, 1), size=(1.5, 2), depot="West", skills=cold, row=2),
        order("west", (8, 1), call((0, 1), service=60, windows=(Window(7 * HOUR, 26 * HOUR),))),
        order("pinned", EndEntry(doubtful), (1, 1), pinned_truck="W", details=(("Note", "Ñ <b>"),)),
        order("lost", None, "7 Nowhere Boulevard"),
        trucks=[
            TruckEntry("W", "West", (10.5, None), "West", 7 * HOUR, 20 * HOUR, cold),
            TruckEntry("E", "East", skills=cold),
        ],
        day_start=7 * HOUR,
        units=("kg", "count"),
        handovers=Handovers.ANYWHERE,
        handover_service=15,
        max_handovers=1,
        roads=RoadRules(VehicleProfile(True, 3, 2.2, 7.5), 1.2, (Closure("South Street", (1,)),)),
    )
    return with_depot(scenario, "Middle", (4, 1))


def every_rule():
    """The same for the fields that version 2 added."""
    lunch = BreakEntry(1800, Window(8 * HOUR, 8 * HOUR + 60))
    home = Site(at(1, 0), "Home")
    scenario = day(
        order("urgent", call((1, 1), setup=90), call((2, 1), service=0), priority=URGENT),
        order("low", (7, 1), (6, 1), priority=LOW),
        trucks=[
            TruckEntry(
                *("Bike", "West"),
                driver="Driver A",
                breaks=(lunch,),
                profile="bike",
                speed=0.5,
                max_tasks=9,
                max_driving=5 * HOUR,
                max_metres=50_000,
                start_site=home,
                open_end=True,
                zones=frozenset({"Old town"}),
                rates=Rates(8, 0, 0.5, 1, 18),
            ),
            TruckEntry("Lorry", "East", profile="truck", open_start=True, end_site=home),
            TruckEntry("Spare", "East", off=True, breaks=()),
        ],
        setup=120,
        service=30,
        handover_setup=60,
        handover_slack=180,
        handover_gain=300,
        breaks=(BreakEntry(2700, after=6 * HOUR),),
        urgent_by=11 * HOUR,
        objective=Objective.COST,
        finish_by=17 * HOUR,
        rates=Rates(per_day=90, per_km=0.55),
        currency="€",
    )
    return scenario.with_zones([zone("Old town", -0.5, 3)])


def planned_with_every_rule():
    planner, scenario = Planner(town()), every_rule()
    prepared = planner.prepare(scenario)
    routes = [direct_steps(prepared.problem, 0), direct_steps(prepared.problem, 1)]
    plan = make_plan(prepared.problem, routes, method="search")
    return planner.lay_on_map(scenario, prepared, replace(plan, direct=plan.rank))


if __name__ == "__main__":
    document = Document(town(), every_rule(), planned_with_every_rule())
    save_document(FOLDER / f"version-{FORMAT_VERSION}.mdar", document)
