"""Every day that can be benchmarked, by name."""

from pathlib import Path

from benchmarks.made_up_days import made_up_day
from benchmarks.shared import SHARED, best_known, published_makespans
from mdar_gui.files.vroom.problem_json import read_problem
from mdar_gui.model.problem import Problem


def problem_file(day: str) -> Path | None:
    """None for a made-up day."""
    if day in published_makespans():
        return SHARED / "days" / day / "problem.json.gz"
    return SHARED / "records" / f"{day}.json.gz" if day in best_known() else None


def load_day(day: str) -> Problem:
    path = problem_file(day)
    name, _, seed = day.partition("@")
    return read_problem(path) if path else made_up_day(name, int(seed or 0))
