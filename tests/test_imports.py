"""import-linter compares siblings only, so it misses a circle between a folder and a subfolder."""

import re
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parent.parent


def package_of(module):
    is_package = ROOT.joinpath(*module.split(".")).is_dir()
    return module if is_package else module.rpartition(".")[0]


def test_no_folder_imports_a_folder_that_imports_it():
    needs = defaultdict(set)
    for path in ROOT.glob("mdar_gui/*/**/*.py"):
        package = ".".join(path.relative_to(ROOT).parent.parts)
        imported = re.findall(r"^ *from (mdar_gui[\w.]*) import", path.read_text("utf-8"), re.M)
        needs[package] |= set(map(package_of, imported)) - {package}
    assert needs
    TopologicalSorter(needs).prepare()  # Its error names the circle.
