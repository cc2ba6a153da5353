"""Every day that can be benchmarked, by name: `porto-500`, `valley@1`, `porto-500+handling30`.

After `@` comes the seed of a made-up day, and after each `+` one of `variants`.
"""

from pathlib import Path

from benchmarks.comparison.variants import variant
from benchmarks.fresh_working_days import FRESH_WORKING_DAYS, fresh_working_day_file
from benchmarks.made_up_days import made_up_day
from benchmarks.shared import (
    FAMILIES,
    SHARED,
    best_known,
    published,
    shared_days,
    working_day_files,
)
from mdar_gui.files.vroom.problem_json import read_problem
from mdar_gui.model.objective import Objective
from mdar_gui.model.problem import Problem


def problem_file(day: str) -> Path | None:
    """None for a variant with other rules, and for a made-up day that is no working day."""
    day, *changes = day.split("+")
    if not set(changes) <= set(Objective):
        return None
    if day in FRESH_WORKING_DAYS:
        return fresh_working_day_file(day)
    if day in (files := working_day_files()):
        return files[day]
    if day in shared_days():
        return SHARED / "days" / day / "problem.json.gz"
    for instances in map(published, FAMILIES):
        if day in instances:
            return instances[day].file
    return SHARED / "records" / f"{day}.json.gz" if day in best_known() else None


def load_day(day: str) -> Problem:
    plain, *changes = day.split("+")
    path = problem_file(plain)
    name, _, seed = plain.partition("@")
    problem = read_problem(path) if path else made_up_day(name, int(seed or 0))
    for change in changes:
        problem = variant(change)(problem)
    return problem
