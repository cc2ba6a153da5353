"""What the command line asks to have read. Options that contradict each other are refused."""

import math
import zipfile
from dataclasses import dataclass
from pathlib import Path

from mdar_gui.cli.options import check_present, given
from mdar_gui.cli.tables import Tables
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box

_ROAD_SUFFIXES = {".pbf", ".osm", ".graphml"}
_TABLE_SUFFIXES = {".csv", ".tsv", ".xlsx", ".xls", ".ods", ".geojson"}


@dataclass(frozen=True)
class Sources:
    """Where the roads and the day come from. Fields are named as their options."""

    file: Path | None
    sample: bool
    roads: Path | None
    place: str | None
    box: str | None
    clip: str | None
    tables: Tables
    online_addresses: bool
    resume: bool

    def __post_init__(self) -> None:
        cities = given(self, "file", "sample", "roads", "place", "box")
        if not cities:
            raise InputError(
                "Say what to plan: a FILE, --sample, or --roads or --place with tables."
            )
        if self.is_problem and self.has_roads:
            cities.remove("FILE")
        if len(cities) > 1:
            raise InputError(f"Give {cities[0]} or {cities[1]}, not both.")
        if self.clip and not self.roads:
            raise InputError("--clip cuts the file of --roads; to download a rectangle, use --box.")
        if self.resume and not self.file:
            raise InputError("--resume needs a scenario FILE that holds a plan.")
        if self.file:
            _check_kind(self.file)
        elif not self.sample and not (self.tables.depots and self.tables.parcels):
            raise InputError(f"{cities[0]} gives only the roads; add --depots and --parcels.")
        for path in self.paths:
            check_present(path)

    @property
    def paths(self) -> list[Path]:
        """Every file that is read."""
        paths = (self.file, self.roads, *self.tables.paths)
        return [path for path in paths if path]

    @property
    def has_roads(self) -> bool:
        """Whether roads are to be read from their own file, or downloaded."""
        return bool(given(self, "roads", "place", "box"))

    @property
    def is_problem(self) -> bool:
        """Whether FILE is a problem. Without a telling name, a scenario is known as a zip."""
        if self.file is None or self.file.suffix.lower() == ".mdar":
            return False
        if self.file.suffix.lower() in (".json", ".gz") or not self.file.is_file():
            return True
        return not zipfile.is_zipfile(self.file)


def parse_box(text: str, option: str) -> Box:
    """`west,south,east,north` in degrees."""
    try:
        west, south, east, north = map(float, text.split(","))
    except ValueError:
        west = south = east = north = math.nan
    if not (-180 <= west < east <= 180 and -90 <= south < north <= 90):
        raise InputError(
            f'{option} needs west,south,east,north in degrees, as 8.6,49.3,8.8,49.5, not "{text}".'
        )
    return Box(west, south, east, north)


def _check_kind(file: Path) -> None:
    suffix = Path(file.name.lower().removesuffix(".gz").removesuffix(".bz2")).suffix
    if suffix in _ROAD_SUFFIXES | _TABLE_SUFFIXES:
        raise InputError(
            f"{file} is neither a scenario nor a problem; "
            "give roads with --roads, and tables with --depots and --parcels."
        )
