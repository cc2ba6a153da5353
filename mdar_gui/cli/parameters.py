"""The name, value and help of each argument and option of `mdar`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from mdar_gui.export.formats import ALL
from mdar_gui.solver.common.options import Method, SolveOptions

FLAG = " "  # As the name of an option's value: it takes none.


def _panel(title: str) -> Any:
    def option(name: str, metavar: str, text: str) -> Any:
        return typer.Option(
            name, metavar=metavar, help=text, rich_help_panel=title, show_default=False
        )

    return option


_input, _rule, _solver, _output = map(_panel, ("What to plan", "Rules", "Solver", "Results"))
_goal = _panel("Goal and costs")

File = Annotated[
    Path | None,
    typer.Argument(metavar="FILE", help="A scenario (.mdar) or a problem (.json, .json.gz)."),
]
Sample = Annotated[bool, _input("--sample", FLAG, "The built-in city and its made-up day.")]
Roads = Annotated[Path | None, _input("--roads", "FILE", "An .osm.pbf, .osm or GraphML file.")]
Place = Annotated[str | None, _input("--place", "NAME", "Download the roads of this place.")]
Box = Annotated[str | None, _input("--box", "W,S,E,N", "Download the roads in this rectangle.")]
Clip = Annotated[str | None, _input("--clip", "W,S,E,N", "Read only this part of --roads.")]
Depots = Annotated[Path | None, _input("--depots", "TABLE", "Depots and their trucks.")]
Parcels = Annotated[Path | None, _input("--parcels", "TABLE", "The parcels.")]
Trucks = Annotated[Path | None, _input("--trucks", "TABLE", "A mixed fleet, a truck per row.")]
DepotsSheet = Annotated[str | None, _input("--depots-sheet", "NAME", "The sheet of --depots.")]
ParcelsSheet = Annotated[str | None, _input("--parcels-sheet", "NAME", "The sheet of --parcels.")]
TrucksSheet = Annotated[str | None, _input("--trucks-sheet", "NAME", "The sheet of --trucks.")]
Encoding = Annotated[
    str | None, _input("--encoding", "NAME", "Of tables that are not Unicode, as cp1250.")
]
Column = Annotated[
    list[str] | None,
    _input("--column", "HEADING=ROLE", 'As "Ready at=pickup_earliest". Repeatable.'),
]
Mapping = Annotated[
    list[Path] | None, _input("--mapping", "FILE", "Roles that the import dialog saved.")
]
Date = Annotated[
    str | None, _input("--date", "DATE", "The day to plan, as 2026-03-02. Default: the table's.")
]
Strict = Annotated[bool, _input("--strict", FLAG, "Refuse a table that needs an unsure guess.")]
Online = Annotated[
    bool, _input("--online-addresses", FLAG, "Ask Nominatim for addresses that the map lacks.")
]

Objective = Annotated[
    str | None,
    _goal("--objective", "GOAL", "makespan or cost. Default: as in FILE, else makespan."),
]
FinishBy = Annotated[
    str | None,
    _goal("--finish-by", "TIME", "No shift ends later, as 17:00; for a problem also in seconds."),
]
CostPerDay = Annotated[
    float | None, _goal("--cost-per-day", "N", "For each truck that works and has no own rate.")
]
CostPerKm = Annotated[float | None, _goal("--cost-per-km", "N", "Per kilometre.")]
CostPerDrivingHour = Annotated[
    float | None, _goal("--cost-per-driving-hour", "N", "Per hour at the wheel.")
]
CostPerWorkHour = Annotated[
    float | None, _goal("--cost-per-work-hour", "N", "Per hour at stops and in breaks.")
]
CostPerDutyHour = Annotated[
    float | None, _goal("--cost-per-duty-hour", "N", "Per hour from leaving to coming home.")
]
Currency = Annotated[str | None, _goal("--currency", "TEXT", "Of all costs, as EUR or CHF.")]

Handovers = Annotated[
    str | None,
    _rule("--handovers", "WHERE", "depots, anywhere or none. Default: as in FILE, else depots."),
]
HandoverTime = Annotated[
    int | None, _rule("--handover-seconds", "N", "Per parcel, to unload and again to load.")
]
HandoverStop = Annotated[
    int | None, _rule("--handover-stop-seconds", "N", "Per stop to hand over, for each truck.")
]
HandoverSlack = Annotated[
    float | None, _rule("--handover-slack", "MINUTES", "From unloading a parcel to loading it.")
]
HandoverGain = Annotated[
    float | None,
    _rule("--handover-gain", "MINUTES", "Hand over only to gain this much, or serve more."),
]
StopTime = Annotated[int | None, _rule("--stop-seconds", "N", "Per stop at a door.")]
ParcelTime = Annotated[int | None, _rule("--parcel-seconds", "N", "Per parcel at a door.")]
Breaks = Annotated[
    str | None, _rule("--breaks", "TEXT", 'As "30 min 11:30-13:30" or "30 min after 6 h".')
]
UrgentBy = Annotated[
    str | None, _rule("--urgent-by", "TIME", "When urgent parcels are due, as 12:00.")
]
Zones = Annotated[
    Path | None, _rule("--zones", "FILE.geojson", "The areas that --trucks names as zones.")
]
MaxHandovers = Annotated[int | None, _rule("--max-handovers", "N", "The most for one parcel.")]
DayStart = Annotated[str | None, _rule("--day-start", "TIME", "When trucks set out, as 08:00.")]
Traffic = Annotated[float | None, _rule("--traffic", "FACTOR", "1.2 makes driving 20% slower.")]
Vehicle = Annotated[
    str | None, _rule("--vehicle", "KIND", "van, truck or bike, for trucks without their own.")
]
Height = Annotated[float | None, _rule("--height", "METRES", "The vehicles' height.")]
Width = Annotated[float | None, _rule("--width", "METRES", "The vehicles' width.")]
Weight = Annotated[float | None, _rule("--weight", "TONNES", "The vehicles' weight.")]
Close = Annotated[
    list[str] | None, _rule("--close", "STREET", "Close every street of this name. Repeatable.")
]

MethodName = Annotated[
    Method, _solver("--method", "NAME", f"{', '.join(Method)}. Default: {Method.AUTO}.")
]
Seconds = Annotated[
    float | None, _solver("--seconds", "N", f"Time to search. Default: {SolveOptions.seconds:g}.")
]
Iterations = Annotated[
    int | None, _solver("--iterations", "N", "Instead of --seconds, for a repeatable plan.")
]
Seed = Annotated[int, _solver("--seed", "N", "Default: 0.")]
Threads = Annotated[int | None, _solver("--threads", "N", "Default: every core.")]
Resume = Annotated[bool, _solver("--resume", FLAG, "Go on from the plan saved in FILE.")]

Out = Annotated[Path, _output("--out", "DIR", "The folder for the results.")]
Formats = Annotated[
    str | None, _output("--formats", "LIST", f"Some of {','.join(ALL)}. Default: all.")
]
Miles = Annotated[bool, _output("--miles", FLAG, "Give distances in miles.")]
Save = Annotated[Path | None, _output("--save", "FILE.mdar", "Also save scenario and plan.")]
WriteProblem = Annotated[
    bool, _output("--write-problem", FLAG, "Also write problem.json, as it was solved.")
]
