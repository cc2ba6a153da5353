"""The roads, days, records and published instances of `../shared`."""

import csv
from pathlib import Path
from typing import NamedTuple

SHARED = Path(__file__).resolve().parents[2] / "shared"
RESULTS = Path(__file__).resolve().parents[1] / "results"
FAMILIES = {"windows": "best_known.csv", "transfers": "optima.csv"}  # With their published figures.


class Published(NamedTuple):
    """An instance, and the best plan in the literature."""

    file: Path
    driving: int
    trucks: int | None  # None where only the driving counts.


def extract(city: str) -> Path:
    """The OpenStreetMap extract of a city."""
    return SHARED / "roads" / f"{city}.osm.pbf"


def simple_bounds() -> dict[str, int]:
    """For each shared day, the lower bound in the last column of the days' own table."""
    text = (SHARED / "days" / "README.md").read_text(encoding="utf-8")
    _, _, *rows = (line.strip("|").split("|") for line in text.splitlines() if line.startswith("|"))
    return {row[0].split()[0]: int(row[-1].replace(",", "")) for row in rows}


def shared_days() -> list[str]:
    """Their names, from the fewest parcels to the most."""
    return list(simple_bounds())


def working_day_files() -> dict[str, Path]:
    """The shared working days, by name."""
    files = sorted((SHARED / "working-days").glob("*.json.gz"))
    return {file.name.removesuffix(".json.gz"): file for file in files}


def best_known() -> dict[str, int]:
    """The published makespan of each record instance."""
    with (SHARED / "records" / "best_known.csv").open(encoding="utf-8", newline="") as file:
        return {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}


def published(family: str) -> dict[str, Published]:
    """The instances of one of `FAMILIES`, by name."""
    folder = SHARED / "published" / family
    with (folder / FAMILIES[family]).open(encoding="utf-8", newline="") as file:
        return {
            row["instance"]: Published(
                folder / f"{row['instance']}.json.gz",
                int(row["driving"]),
                int(row["trucks"]) if "trucks" in row else None,
            )
            for row in csv.DictReader(file)
        }
