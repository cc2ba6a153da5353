"""`mdar plan`, from its files to its results."""

from dataclasses import fields, replace
from functools import partial
from pathlib import Path

from mdar_gui.cli.options import given
from mdar_gui.cli.outputs import Outputs
from mdar_gui.cli.printing import tell, warn
from mdar_gui.cli.sources import Sources, parse_box
from mdar_gui.cli.summary import day_summary, problem_summary
from mdar_gui.cli.tables import account_text
from mdar_gui.cli.terminal import watching
from mdar_gui.files.scenario_file import Document, open_document, save_document
from mdar_gui.files.vroom.problem_json import read_problem_file
from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.objective import Objective
from mdar_gui.model.plan import Plan
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.problem import Problem
from mdar_gui.model.scenario import NEW_DAY, Scenario
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.results import write_bare_results, write_results
from mdar_gui.planning.road_problem import RoadProblem
from mdar_gui.planning.rules import PROBLEM_RULES, ROAD_RULES, Rules
from mdar_gui.planning.sample import sample_document
from mdar_gui.roads.reading.sources import open_roads
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.solver.common.options import Method, SolveOptions
from mdar_gui.solver.search.warm_up import start_compiling
from mdar_gui.solver.solve import solve


def run_plan(sources: Sources, rules: Rules, options: SolveOptions, outputs: Outputs) -> Plan:
    """Plan, write the results and print a summary."""
    if options.method is Method.AUTO:
        start_compiling()
    if sources.file and sources.is_problem:
        _refuse_day_options(sources, rules, outputs)
        if sources.has_roads:
            plan, summary = _plan_problem_on_roads(sources.file, sources, rules, options, outputs)
        else:
            plan, summary = _plan_problem(sources.file, rules, options, outputs)
    else:
        plan, summary = _plan_scenario(sources, rules, options, outputs)
    warn("Left out", [item.message for item in plan.left_out])
    tell(f"{summary}\nThe results are in {outputs.out.absolute()}")
    return plan


def _refuse_day_options(sources: Sources, rules: Rules, outputs: Outputs) -> None:
    usable = PROBLEM_RULES + ROAD_RULES * sources.has_roads
    of_days = [field.name for field in fields(rules) if field.name not in usable]
    kind = "a problem" if sources.has_roads else "a bare problem"
    needs = "tables or a scenario" if sources.has_roads else "a day on a map"
    for option in (
        *given(sources.tables, "depots", "parcels", "trucks", "date"),
        *given(sources, "online_addresses", "resume"),
        *given(rules, *of_days),
        *given(outputs, "save"),
    ):
        raise InputError(f"{option} needs {needs}, but {sources.file} is {kind}.")


def _plan_problem(
    file: Path, rules: Rules, options: SolveOptions, outputs: Outputs
) -> tuple[Plan, str]:
    with watching() as watch:
        watch.report(f"Reading {file.name}")
        read, start = read_problem_file(file)
        problem = rules.on_problem(read)
        watch.check()
        plan = solve(problem, options, monitor=watch, on_plan=watch.show_plan, start=start)
    written = problem if outputs.write_problem else None
    write_bare_results(outputs.out, plan, problem=written, keep=[file])
    return plan, _problem_summary(plan, problem)


def _plan_problem_on_roads(
    file: Path, sources: Sources, rules: Rules, options: SolveOptions, outputs: Outputs
) -> tuple[Plan, str]:
    with watching() as watch:
        road_map = _road_map(sources, watch)
        laid = RoadProblem(partial(read_problem_file, file), road_map, rules, watch)
        warn("Warning", laid.warnings)
        plan = solve(
            laid.problem, options, monitor=watch, on_plan=watch.show_plan, start=laid.start
        )
    day = laid.planned_day(plan)
    _write_day(day, road_map, laid.problem, outputs, keep=sources.paths)
    return day.plan, _problem_summary(day.plan, laid.problem)


def _problem_summary(plan: Plan, problem: Problem) -> str:
    lacks_costs = problem.objective is Objective.COST and not problem.has_costs
    note = "\nThe problem gives no costs, so cheapest means least driving." * lacks_costs
    return problem_summary(plan) + note


def _plan_scenario(
    sources: Sources, rules: Rules, options: SolveOptions, outputs: Outputs
) -> tuple[Plan, str]:
    with watching() as watch:
        document, account = _load_document(sources, watch)
        road_map = document.road_map
        start = document.planned if sources.resume else None
        if sources.resume and start is None:
            raise InputError(f"--resume needs a plan, but {sources.file} holds none.")
        planner = Planner(road_map)
        scenario = rules.on_scenario(document.scenario, road_map.streets)
        scenario = planner.locate(scenario, online=sources.online_addresses, monitor=watch)
        prepared = planner.prepare(scenario, monitor=watch, start=start)
        warn("Warning", prepared.warnings)
        day = planner.plan(
            scenario,
            options,
            monitor=watch,
            on_plan=(lambda day: watch.show_plan(day.plan)) if watch.visible else None,
            start=start,
        )
    inputs = sources.paths + ([rules.zones] if rules.zones else [])
    _write_day(day, road_map, prepared.problem, outputs, keep=inputs)
    return day.plan, "\n".join(filter(None, [day_summary(day, miles=outputs.miles), account]))


def _write_day(
    day: PlannedDay, road_map: RoadMap, problem: Problem, outputs: Outputs, *, keep: list[Path]
) -> None:
    # A monitor of its own: the Ctrl-C that ended the search must not stop the writing.
    with watching() as watch:
        if outputs.save:
            save_document(outputs.save, Document(road_map, day.scenario, day), monitor=watch)
        write_results(
            outputs.out,
            day,
            road_map,
            formats=outputs.chosen_formats(),
            miles=outputs.miles,
            problem=problem if outputs.write_problem else None,
            keep=keep,
            monitor=watch,
        )


def _load_document(sources: Sources, monitor: Monitor) -> tuple[Document, str]:
    """Tables replace their part of a saved day or of the sample. The text tells how they read."""
    if sources.file:
        on_lost_plan = None if sources.resume else lambda warning: warn("Warning", [warning])
        document = open_document(sources.file, monitor=monitor, on_lost_plan=on_lost_plan)
    elif sources.sample:
        document = sample_document()
    else:
        document = Document(_road_map(sources, monitor), Scenario(settings=NEW_DAY))
    if not given(sources.tables, "depots", "parcels", "trucks", "date"):
        return document, ""
    monitor.report("Reading the tables")
    reading = sources.tables.read(document.scenario, document.road_map.bounds)
    return replace(document, scenario=reading.scenario), account_text(reading)


def _road_map(sources: Sources, monitor: Monitor) -> RoadMap:
    if sources.roads:
        clip = parse_box(sources.clip, "--clip") if sources.clip else None
        return open_roads(sources.roads, clip=clip, monitor=monitor)
    from mdar_gui.roads.download import download_box, download_place

    if sources.place is not None:
        return download_place(sources.place, monitor=monitor)
    return download_box(parse_box(sources.box or "", "--box"), monitor=monitor)
