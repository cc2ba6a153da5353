"""The `mdar` command: its options, and how it ends. Heavy imports wait until there is work."""

import io
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from mdar_gui.cli.endings import exit_status, refuse
from mdar_gui.cli.outputs import Outputs
from mdar_gui.cli.printing import tell
from mdar_gui.cli.sources import Sources
from mdar_gui.cli.tables import Tables, account_text, roles_text
from mdar_gui.export.formats import ALL
from mdar_gui.model.scenario import Scenario
from mdar_gui.solver.common.options import Method, SolveOptions
from mdar_gui.version import __version__

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


_FLAG = " "  # As the name of an option's value: it takes none.


def _panel(title: str) -> Any:
    def option(name: str, metavar: str, text: str) -> Any:
        return typer.Option(
            name, metavar=metavar, help=text, rich_help_panel=title, show_default=False
        )

    return option


_input, _rule, _solver, _output = map(_panel, ("What to plan", "Rules", "Solver", "Results"))

_File = Annotated[
    Path | None,
    typer.Argument(metavar="FILE", help="A scenario (.mdar) or a problem (.json, .json.gz)."),
]
_Sample = Annotated[bool, _input("--sample", _FLAG, "The built-in city and its made-up day.")]
_Roads = Annotated[Path | None, _input("--roads", "FILE", "An .osm.pbf, .osm or GraphML file.")]
_Place = Annotated[str | None, _input("--place", "NAME", "Download the roads of this place.")]
_Box = Annotated[str | None, _input("--box", "W,S,E,N", "Download the roads in this rectangle.")]
_Clip = Annotated[str | None, _input("--clip", "W,S,E,N", "Read only this part of --roads.")]
_Depots = Annotated[Path | None, _input("--depots", "TABLE", "Depots and their trucks.")]
_Parcels = Annotated[Path | None, _input("--parcels", "TABLE", "The parcels.")]
_Trucks = Annotated[Path | None, _input("--trucks", "TABLE", "A mixed fleet, a truck per row.")]
_DepotsSheet = Annotated[str | None, _input("--depots-sheet", "NAME", "The sheet of --depots.")]
_ParcelsSheet = Annotated[str | None, _input("--parcels-sheet", "NAME", "The sheet of --parcels.")]
_TrucksSheet = Annotated[str | None, _input("--trucks-sheet", "NAME", "The sheet of --trucks.")]
_Encoding = Annotated[
    str | None, _input("--encoding", "NAME", "Of tables that are not Unicode, as cp1250.")
]
_Column = Annotated[
    list[str] | None,
    _input("--column", "HEADING=ROLE", 'As "Ready at=pickup_earliest". Repeatable.'),
]
_Mapping = Annotated[
    list[Path] | None, _input("--mapping", "FILE", "Roles that the import dialog saved.")
]
_Date = Annotated[
    str | None, _input("--date", "DATE", "The day to plan, as 2026-03-02. Default: the table's.")
]
_Strict = Annotated[bool, _input("--strict", _FLAG, "Refuse a table that needs an unsure guess.")]
_Online = Annotated[
    bool, _input("--online-addresses", _FLAG, "Ask Nominatim for addresses that the map lacks.")
]

_Handovers = Annotated[
    str | None,
    _rule("--handovers", "WHERE", "depots, anywhere or none. Default: as in FILE, else depots."),
]
_HandoverTime = Annotated[
    int | None, _rule("--handover-seconds", "N", "Per parcel, to unload and again to load.")
]
_MaxHandovers = Annotated[int | None, _rule("--max-handovers", "N", "The most for one parcel.")]
_DayStart = Annotated[str | None, _rule("--day-start", "TIME", "When trucks set out, as 08:00.")]
_Traffic = Annotated[float | None, _rule("--traffic", "FACTOR", "1.2 makes driving 20% slower.")]
_Vehicle = Annotated[
    str | None, _rule("--vehicle", "KIND", "van, or truck to obey bans on heavy goods.")
]
_Height = Annotated[float | None, _rule("--height", "METRES", "The vehicles' height.")]
_Width = Annotated[float | None, _rule("--width", "METRES", "The vehicles' width.")]
_Weight = Annotated[float | None, _rule("--weight", "TONNES", "The vehicles' weight.")]
_Close = Annotated[
    list[str] | None, _rule("--close", "STREET", "Close every street of this name. Repeatable.")
]

_Method = Annotated[
    Method, _solver("--method", "NAME", f"{', '.join(Method)}. Default: {Method.AUTO}.")
]
_Seconds = Annotated[
    float | None, _solver("--seconds", "N", f"Time to search. Default: {SolveOptions.seconds:g}.")
]
_Iterations = Annotated[
    int | None, _solver("--iterations", "N", "Instead of --seconds, for a repeatable plan.")
]
_Seed = Annotated[int, _solver("--seed", "N", "Default: 0.")]
_Threads = Annotated[int | None, _solver("--threads", "N", "Default: every core.")]
_Resume = Annotated[bool, _solver("--resume", _FLAG, "Go on from the plan saved in FILE.")]

_Out = Annotated[Path, _output("--out", "DIR", "The folder for the results.")]
_Formats = Annotated[
    str | None, _output("--formats", "LIST", f"Some of {','.join(ALL)}. Default: all.")
]
_Miles = Annotated[bool, _output("--miles", _FLAG, "Give distances in miles.")]
_Save = Annotated[Path | None, _output("--save", "FILE.mdar", "Also save scenario and plan.")]
_WriteProblem = Annotated[
    bool, _output("--write-problem", _FLAG, "Also write problem.json, as it was solved.")
]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"mdar {__version__}")
        raise typer.Exit


@app.callback()
def mdar(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, metavar=_FLAG, help="Show the version."),
    ] = False,
) -> None:
    """Plan a courier fleet's day, with parcels handed between trucks."""


@app.command(
    epilog="Exit status: 0 all planned; 3 planned, with parcels left out; 2 bad input or options."
)
def plan(
    file: _File = None,
    *,
    sample: _Sample = False,
    roads: _Roads = None,
    place: _Place = None,
    box: _Box = None,
    clip: _Clip = None,
    depots: _Depots = None,
    parcels: _Parcels = None,
    trucks: _Trucks = None,
    depots_sheet: _DepotsSheet = None,
    parcels_sheet: _ParcelsSheet = None,
    trucks_sheet: _TrucksSheet = None,
    encoding: _Encoding = None,
    column: _Column = None,
    mapping: _Mapping = None,
    date: _Date = None,
    strict: _Strict = False,
    online_addresses: _Online = False,
    out: _Out,
    formats: _Formats = None,
    miles: _Miles = False,
    save: _Save = None,
    write_problem: _WriteProblem = False,
    method: _Method = Method.AUTO,
    seconds: _Seconds = None,
    iterations: _Iterations = None,
    seed: _Seed = 0,
    threads: _Threads = None,
    resume: _Resume = False,
    handovers: _Handovers = None,
    handover_seconds: _HandoverTime = None,
    max_handovers: _MaxHandovers = None,
    day_start: _DayStart = None,
    traffic: _Traffic = None,
    vehicle: _Vehicle = None,
    height: _Height = None,
    width: _Width = None,
    weight: _Weight = None,
    close: _Close = None,
) -> None:
    """Plan a day and write each truck's route. Ctrl-C stops the search and keeps its best plan."""

    def work() -> bool:
        from mdar_gui.planning.rules import Rules

        tables = Tables(
            depots=depots,
            parcels=parcels,
            trucks=trucks,
            depots_sheet=depots_sheet,
            parcels_sheet=parcels_sheet,
            trucks_sheet=trucks_sheet,
            encoding=encoding,
            column=column or None,
            mapping=mapping or None,
            date=date,
            strict=strict,
        )
        sources = Sources(
            file=file,
            sample=sample,
            roads=roads,
            place=place,
            box=box,
            clip=clip,
            tables=tables,
            online_addresses=online_addresses,
            resume=resume,
        )
        rules = Rules(
            handovers=handovers,
            handover_seconds=handover_seconds,
            max_handovers=max_handovers,
            day_start=day_start,
            traffic=traffic,
            vehicle=vehicle,
            height=height,
            width=width,
            weight=weight,
            close=close or None,
        )
        options = SolveOptions(
            method=method,
            seconds=SolveOptions.seconds if seconds is None else seconds,
            iterations=iterations,
            seed=seed,
            threads=threads,
        )
        outputs = Outputs(out, formats, miles, save, write_problem)
        if seconds is not None and iterations is not None:
            print("Warning: --iterations replaces --seconds.", file=sys.stderr)

        from mdar_gui.cli.plan_command import run_plan

        return not run_plan(sources, rules, options, outputs).left_out

    raise typer.Exit(exit_status(work))


@app.command()
def read(
    parcels: Annotated[Path, typer.Argument(metavar="TABLE", help="A table of parcels.")],
    *,
    depots: _Depots = None,
    trucks: _Trucks = None,
    depots_sheet: _DepotsSheet = None,
    parcels_sheet: _ParcelsSheet = None,
    trucks_sheet: _TrucksSheet = None,
    encoding: _Encoding = None,
    column: _Column = None,
    mapping: _Mapping = None,
    date: _Date = None,
    strict: _Strict = False,
) -> None:
    """Show how a table of parcels is understood, without planning it."""

    def work() -> bool:
        tables = Tables(
            depots=depots,
            parcels=parcels,
            trucks=trucks,
            depots_sheet=depots_sheet,
            parcels_sheet=parcels_sheet,
            trucks_sheet=trucks_sheet,
            encoding=encoding,
            column=column or None,
            mapping=mapping or None,
            date=date,
            strict=strict,
        )
        reading = tables.read(Scenario())
        tell(f"{roles_text(reading)}\n\n{account_text(reading)}")
        return True

    raise typer.Exit(exit_status(work))


def main() -> None:
    """The entry point."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # Any name prints in any locale.
    arguments = sys.argv[1:] or ["--help"]
    try:
        sys.exit(app(arguments, prog_name="mdar", standalone_mode=False))
    except typer.TyperException as error:
        sys.exit(refuse(" ".join(error.format_message().split())))
