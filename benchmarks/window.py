"""How quick the real window is with porto-1000 planned. Prints a Markdown table.

    python -m benchmarks.window [SCENARIO.mdar]

Without a scenario, the day is planned from ../shared first. Without a display, it runs under Xvfb.
Run it on an idle machine, and twice: the first run may have to compile the search.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
SHARED = HERE.parent.parent / "shared"
ROADS = SHARED / "roads" / "porto.osm.pbf"
DAY = SHARED / "days" / "porto-1000"

UNITS = {
    "Launch to window": "s",
    "Launch to the planned day, drawn sharp": "s",
    "Panning the whole city": "frames/s",
    "Zooming": "frames/s",
    "End of zooming to a sharp map": "s",
    "Panning close up": "frames/s",
    "Playback": "frames/s",
    "Longest stall, opening the day": "ms",
    "Longest stall, panning and zooming": "ms",
    "Longest stall, planning": "ms",
    "Longest stall, exporting": "ms",
    "Longest stall, reading a new extract": "ms",
}


def plan_day(scenario: Path) -> None:
    tables = ["--depots", DAY / "depots.csv", "--parcels", DAY / "parcels.csv"]
    results = ["--out", scenario.with_name("first"), "--save", scenario]
    command = [sys.executable, "-m", "mdar_gui", "plan", "--roads", ROADS, *tables, *results]
    run = subprocess.run([*command, "--seconds", "5"], stdout=subprocess.DEVNULL)
    if run.returncode not in (0, 3):
        sys.exit("The day could not be planned.")


def watch_window(scenario: Path) -> dict[str, float]:
    """The probe is a process of its own, so that launching is measured from the very start."""
    figures = scenario.with_name("figures.json")
    command = [sys.executable, HERE / "window_probe.py", scenario, ROADS, figures, str(time.time())]
    environment = os.environ | {"MDAR_DATA_DIR": str(scenario.with_name("data"))}
    environment.pop("QT_QPA_PLATFORM", None)
    subprocess.run(command, env=environment, check=True, timeout=900)
    return json.loads(figures.read_text())


def main() -> None:
    if not ROADS.exists():
        sys.exit(f"This benchmark needs {ROADS}.")
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        screen = "--server-args=-screen 0 1920x1080x24"
        os.execvp("xvfb-run", ["xvfb-run", "--auto-servernum", screen, sys.executable, *sys.argv])
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder, "day.mdar")
        if len(sys.argv) > 1:
            shutil.copy(sys.argv[1], scenario)
        else:
            plan_day(scenario)
        figures = watch_window(scenario)
    print("| at 1920x1080 | measured |\n| --- | --- |")
    for name, unit in UNITS.items():
        print(f"| {name} | {figures[name]:.{1 if unit == 's' else 0}f} {unit} |")


if __name__ == "__main__":
    main()
