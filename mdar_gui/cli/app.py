"""The `mdar` command: what it does, and how it ends. Heavy imports wait until there is work."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from mdar_gui.cli import parameters as takes
from mdar_gui.cli.endings import exit_status, refuse
from mdar_gui.cli.outputs import Outputs
from mdar_gui.cli.printing import tell
from mdar_gui.cli.sources import Sources
from mdar_gui.cli.tables import Tables, account_text, roles_text
from mdar_gui.model.scenario import Scenario
from mdar_gui.solver.common.options import Method, SolveOptions
from mdar_gui.version import __version__

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"mdar {__version__}")
        raise typer.Exit


@app.callback()
def mdar(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, metavar=takes.FLAG, help="Show the version."
        ),
    ] = False,
) -> None:
    """Plan a courier fleet's day, with parcels handed between trucks."""


@app.command(
    epilog="Exit status: 0 all planned; 3 planned, with parcels left out; 2 bad input or options."
)
def plan(
    file: takes.File = None,
    *,
    sample: takes.Sample = False,
    roads: takes.Roads = None,
    place: takes.Place = None,
    box: takes.Box = None,
    clip: takes.Clip = None,
    depots: takes.Depots = None,
    parcels: takes.Parcels = None,
    trucks: takes.Trucks = None,
    depots_sheet: takes.DepotsSheet = None,
    parcels_sheet: takes.ParcelsSheet = None,
    trucks_sheet: takes.TrucksSheet = None,
    encoding: takes.Encoding = None,
    column: takes.Column = None,
    mapping: takes.Mapping = None,
    date: takes.Date = None,
    strict: takes.Strict = False,
    online_addresses: takes.Online = False,
    out: takes.Out,
    formats: takes.Formats = None,
    miles: takes.Miles = False,
    save: takes.Save = None,
    write_problem: takes.WriteProblem = False,
    method: takes.MethodName = Method.AUTO,
    seconds: takes.Seconds = None,
    iterations: takes.Iterations = None,
    seed: takes.Seed = 0,
    threads: takes.Threads = None,
    resume: takes.Resume = False,
    objective: takes.Objective = None,
    finish_by: takes.FinishBy = None,
    cost_per_day: takes.CostPerDay = None,
    cost_per_km: takes.CostPerKm = None,
    cost_per_driving_hour: takes.CostPerDrivingHour = None,
    cost_per_work_hour: takes.CostPerWorkHour = None,
    cost_per_duty_hour: takes.CostPerDutyHour = None,
    currency: takes.Currency = None,
    handovers: takes.Handovers = None,
    handover_seconds: takes.HandoverTime = None,
    max_handovers: takes.MaxHandovers = None,
    handover_stop_seconds: takes.HandoverStop = None,
    handover_slack: takes.HandoverSlack = None,
    handover_gain: takes.HandoverGain = None,
    stop_seconds: takes.StopTime = None,
    parcel_seconds: takes.ParcelTime = None,
    breaks: takes.Breaks = None,
    urgent_by: takes.UrgentBy = None,
    zones: takes.Zones = None,
    day_start: takes.DayStart = None,
    traffic: takes.Traffic = None,
    vehicle: takes.Vehicle = None,
    height: takes.Height = None,
    width: takes.Width = None,
    weight: takes.Weight = None,
    close: takes.Close = None,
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
            objective=objective,
            finish_by=finish_by,
            cost_per_day=cost_per_day,
            cost_per_km=cost_per_km,
            cost_per_driving_hour=cost_per_driving_hour,
            cost_per_work_hour=cost_per_work_hour,
            cost_per_duty_hour=cost_per_duty_hour,
            currency=currency,
            handovers=handovers,
            handover_seconds=handover_seconds,
            max_handovers=max_handovers,
            handover_stop_seconds=handover_stop_seconds,
            handover_slack=handover_slack,
            handover_gain=handover_gain,
            stop_seconds=stop_seconds,
            parcel_seconds=parcel_seconds,
            breaks=breaks,
            urgent_by=urgent_by,
            zones=zones,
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
    depots: takes.Depots = None,
    trucks: takes.Trucks = None,
    depots_sheet: takes.DepotsSheet = None,
    parcels_sheet: takes.ParcelsSheet = None,
    trucks_sheet: takes.TrucksSheet = None,
    encoding: takes.Encoding = None,
    column: takes.Column = None,
    mapping: takes.Mapping = None,
    date: takes.Date = None,
    strict: takes.Strict = False,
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
