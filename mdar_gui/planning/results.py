"""Write a plan's folder of results: the files for scripts beside those for people."""

from collections.abc import Collection
from pathlib import Path

from mdar_gui.export.contents import ALL, Format, export_day, export_plan
from mdar_gui.files.plan_json import plan_bytes
from mdar_gui.files.vroom.problem_json import problem_lines
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.problem import Problem
from mdar_gui.roads.road_map import RoadMap


def write_results(
    folder: str | Path,
    day: PlannedDay,
    road_map: RoadMap,
    *,
    formats: Collection[Format] = ALL,
    miles: bool = False,
    problem: Problem | None = None,
    keep: Collection[Path] = (),
    monitor: Monitor | None = None,
) -> list[Path]:
    """Write `plan.json` and the exports, and `problem.json` if a problem is given.

    Files of an earlier export into `folder` are removed, other than those in `keep`.
    """
    extra = _script_files(plan_bytes(day.plan, day.scenario), problem)
    return export_day(
        day,
        road_map,
        Path(folder),
        formats=formats,
        miles=miles,
        extra_files=extra,
        keep=keep,
        monitor=monitor,
    )


def write_bare_results(
    folder: str | Path, plan: Plan, *, problem: Problem | None = None, keep: Collection[Path] = ()
) -> list[Path]:
    """The same for a plan without roads, which has `stops.csv` as its only export."""
    extra = _script_files(plan_bytes(plan), problem)
    return export_plan(plan, Path(folder), extra_files=extra, keep=keep)


def _script_files(plan: bytes, problem: Problem | None) -> dict[str, bytes]:
    files = {"plan.json": plan}
    if problem:
        files["problem.json"] = b"".join(problem_lines(problem))
    return files
