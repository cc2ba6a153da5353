"""The day that is kept as a file in each format version.

`python -m tests.files.saved_days` writes the file of a new version. Released ones never change.
"""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

from mdar_gui.files.scenario_file import FORMAT_VERSION, Document, save_document
from mdar_gui.model.clock import Window
from mdar_gui.model.scenario import (
    Closure,
    EndEntry,
    Handovers,
    RoadRules,
    Site,
    TruckEntry,
    VehicleProfile,
)
from mdar_gui.planning.planner import Planner
from tests.planning.town import HOUR, QUICK, at, call, day, order, town, with_depot

FOLDER = Path(__file__).parent.parent / "data" / "scenarios"
VERSION_1 = FOLDER / "version-1.mdar"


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
    """Each field of a scenario is set somewhere to other than its default."""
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


if __name__ == "__main__":
    planned = Planner(town()).plan(every_field(), replace(QUICK, iterations=5000))
    document = Document(town(), every_field(), planned)
    save_document(FOLDER / f"version-{FORMAT_VERSION}.mdar", document)
