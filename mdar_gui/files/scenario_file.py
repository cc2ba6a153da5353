"""`.mdar` files: a zip of a day's roads, scenario and plan. `docs/files.md` gives the format."""

import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import msgspec

from mdar_gui.files.atomic import plain_cause, replacing
from mdar_gui.files.saved_day import decode_day, decode_scenario, encode_day, encode_scenario
from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Scenario
from mdar_gui.roads.map_format import map_bytes, map_from_bytes
from mdar_gui.roads.road_map import RoadMap
from mdar_gui.version import __version__

SUFFIX = ".mdar"
FORMAT_VERSION = 2

_HEADER = "mdar.json"
_ROADS = "roads.bin"
_SCENARIO = "scenario.json"
_PLAN = "plan.json"
_LEGS = "legs.bin"
_PLANNED_SCENARIO = "planned-scenario.json"  # Only beside a plan that is out of date.

_MB = 2**20
MAX_UNPACKED = {
    _HEADER: _MB,
    _ROADS: 1024 * _MB,
    _SCENARIO: 32 * _MB,
    _PLAN: 64 * _MB,
    _LEGS: 512 * _MB,
    _PLANNED_SCENARIO: 32 * _MB,
}
_UNREADABLE = (
    zipfile.BadZipFile,
    zlib.error,
    msgspec.DecodeError,
    EOFError,
    OSError,
    OverflowError,
    RuntimeError,  # A password, an unknown zip feature or JSON that is nested too deep.
    ValueError,
)


@dataclass(frozen=True)
class Document:
    """What a scenario file holds. The plan is out of date if it was made for another scenario."""

    road_map: RoadMap
    scenario: Scenario
    planned: PlannedDay | None = None


class _Version(msgspec.Struct):
    """All that is known about the header of a newer file."""

    version: Annotated[int, msgspec.Meta(ge=1)]


class _Header(_Version):
    written_by: str = ""
    parts: tuple[str, ...] = ()  # So that a lost plan is noticed.


def save_document(path: str | Path, document: Document, *, monitor: Monitor | None = None) -> None:
    """Save a day with its roads and plan. If saving fails, the old file stays whole."""
    monitor = monitor or Monitor()
    monitor.report("Saving")
    parts = {_SCENARIO: encode_scenario(document.scenario), _ROADS: map_bytes(document.road_map)}
    if planned := document.planned:
        parts[_PLAN], parts[_LEGS] = encode_day(planned)
        if planned.scenario != document.scenario:
            parts[_PLANNED_SCENARIO] = encode_scenario(planned.scenario)
    for name, data in parts.items():
        if problem := _over_limit(name, len(data)):
            raise InputError(f"{path} cannot be written: {problem}.")
    header = msgspec.json.encode(_Header(FORMAT_VERSION, __version__, tuple(parts)))
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        for name, data in {_HEADER: header, **parts}.items():
            monitor.check()
            # The roads come packed already.
            packing = zipfile.ZIP_STORED if name == _ROADS else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), data, packing, compresslevel=3)


def open_document(
    path: str | Path,
    *,
    monitor: Monitor | None = None,
    on_lost_plan: Callable[[str], object] | None = None,
) -> Document:
    """Open a scenario file; `InputError` if it is missing, damaged or from a newer version.

    With `on_lost_plan`, a file of which only the plan is damaged opens without it, and the
    function gets a warning to show.
    """
    monitor = monitor or Monitor()
    monitor.report(f"Opening {Path(path).name}")
    try:
        with Path(path).open("rb") as file:
            if file.read(2) != b"PK":
                raise InputError(f"it is not a scenario file ({SUFFIX})")
            with _unpacking():
                archive = zipfile.ZipFile(file)
            with archive:
                document, fault = _read_document(archive, monitor)
        if fault and not on_lost_plan:
            raise fault
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {plain_cause(error)}.") from error
    except InputError as error:
        raise InputError(f"{path} cannot be opened: {_as_clause(error)}.") from error
    if fault and on_lost_plan:
        on_lost_plan(f"{path} was opened without its plan: {_as_clause(fault)}. Plan it again.")
    return document


def _as_clause(error: InputError) -> str:
    cause = str(error).rstrip(".")
    return cause[:1].lower() + cause[1:]


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except _UNREADABLE as error:
        raise InputError("it is damaged or cut off") from error


def _read_document(
    archive: zipfile.ZipFile, monitor: Monitor
) -> tuple[Document, InputError | None]:
    """The document, and what is wrong with the plan if it had to be left out."""

    def read(name: str) -> bytes:
        monitor.check()
        with _unpacking():
            return _read_part(archive, name)

    with _unpacking():
        header = _read_header(archive)
    parts, version = header.parts, header.version
    scenario = decode_scenario(read(_SCENARIO), version)
    road_map = map_from_bytes(read(_ROADS))
    if _PLAN not in parts:
        return Document(road_map, scenario), None
    try:
        stale = _PLANNED_SCENARIO in parts
        made_for = decode_scenario(read(_PLANNED_SCENARIO), version) if stale else scenario
        return Document(road_map, scenario, decode_day(read(_PLAN), read(_LEGS), made_for)), None
    except InputError as fault:
        return Document(road_map, scenario), fault


def _read_header(archive: zipfile.ZipFile) -> _Header:
    if _HEADER not in archive.namelist():
        raise InputError(f"it is not a scenario file ({SUFFIX})")
    text = _read_part(archive, _HEADER)
    version = msgspec.json.decode(text, type=_Version).version
    if version > FORMAT_VERSION:
        raise InputError(
            f"it was saved by a newer mDaR Planner, in format {version}, and this one "
            f"reads up to format {FORMAT_VERSION}; update the program"
        )
    return msgspec.json.decode(text, type=_Header)


def _read_part(archive: zipfile.ZipFile, name: str) -> bytes:
    if name not in archive.namelist():
        raise InputError(f"it is damaged: {name} is missing from it")
    info = archive.getinfo(name)
    if problem := _over_limit(name, info.file_size):
        raise InputError(problem)
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"its {name} is packed in another way than deflate")
    with archive.open(info) as part:
        # In pieces: zipfile then unpacks no more than the size that was just checked.
        return b"".join(iter(lambda: part.read(4 * _MB), b""))


def _over_limit(name: str, size: int) -> str:
    limit = MAX_UNPACKED[name]
    return f"its {name} is larger than the limit of {limit // _MB} MB" if size > limit else ""
