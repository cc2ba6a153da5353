"""Keeps the tests away from the user's own folders and screen."""

import os
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# One cache for all runs, so that the kernels compile once.
os.environ["MDAR_CACHE_DIR"] = str(ROOT / ".test_cache")

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("MDAR_DATA_DIR", str(tmp_path_factory.mktemp("data")))


@pytest.fixture
def counted_search(monkeypatch):
    """Every search takes a fixed number of steps, so that a slow machine finds the same plan."""
    from mdar_gui.solver.solve import solve

    def counted(problem, options, **rest):
        return solve(problem, replace(options, iterations=300, threads=1), **rest)

    for user in ("planning.planner", "cli.plan_command", "library.problems"):
        monkeypatch.setattr(f"mdar_gui.{user}.solve", counted)


@pytest.fixture(scope="session")
def shared():
    """Large real extracts and days that are kept beside the project, not in it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the shared data folder is absent")
    return folder
