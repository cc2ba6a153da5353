"""problem.json: VROOM's input format in whole seconds, with names and hand-over rules added."""

from collections.abc import Iterator
from pathlib import Path

import msgspec
import numpy as np
from numpy.typing import NDArray

from mdar_gui.files.vroom.json_fields import Fields, unsupported, whole_number
from mdar_gui.files.vroom.json_text import parse_section, read_json_bytes, split_object
from mdar_gui.files.vroom.reading import DEFAULT_PROFILE, build_problem, vehicle_profile
from mdar_gui.files.vroom.writing import describe_problem
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import MAX_PLACES
from mdar_gui.model.problem import Problem

_LONGEST_DRIVE = 2**31 - 1

_ROW = msgspec.json.Decoder(list[int])


def read_problem(path: str | Path) -> Problem:
    """Read a problem from JSON, packed with gzip or not.

    Raises `InputError` naming any field that is wrong, or that would change the plan and is not
    supported.
    """
    try:
        return parse_problem(read_json_bytes(Path(path)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def parse_problem(text: bytes) -> Problem:
    """Read a problem from UTF-8 JSON."""
    sections = split_object(text, "A problem")
    tables = {key: sections.pop(key) for key in sections.keys() & {"matrices", "matrix"}}
    top = Fields({key: parse_section(raw, key) for key, raw in sections.items()}, "")
    return build_problem(top, _read_matrix(*_durations(tables, vehicle_profile(top))))


def _durations(tables: dict[str, msgspec.Raw], profile: str) -> tuple[msgspec.Raw, str]:
    """The travel times and their path. `matrix` is VROOM's older spelling."""
    path = f"matrices.{profile}"
    if "matrices" in tables:
        profiles = split_object(tables["matrices"], "`matrices`")
        kinds = split_object(profiles.get(profile, b"{}"), f"`{path}`")
        if "costs" in kinds:
            raise unsupported(f"{path}.costs")
        if "durations" in kinds:
            return kinds["durations"], f"{path}.durations"
    elif "matrix" in tables:
        return tables["matrix"], "matrix"
    raise InputError(f"`{path}.durations` is missing; a problem must bring its travel times.")


def problem_lines(problem: Problem) -> Iterator[bytes]:
    """JSON that runs both here and in VROOM, with a line per vehicle, shipment and matrix row."""
    encode = msgspec.json.encode
    described = describe_problem(problem)
    yield b"{\n"
    for key in ("vehicles", "shipments"):
        yield b'"%s": [\n%s\n],\n' % (key.encode(), b",\n".join(map(encode, described[key])))
    yield b'"handover": %s,\n' % encode(described["handover"])
    yield b'"matrices": {"%s": {"durations": [\n' % DEFAULT_PROFILE.encode()
    for at, row in enumerate(problem.durations, 1):
        yield encode(row.tolist()) + (b",\n" if at < problem.place_count else b"\n")
    yield b"]}}\n}\n"


def _read_matrix(raw: msgspec.Raw, path: str) -> NDArray[np.int32]:
    """A square matrix of whole seconds with zeros on its diagonal."""
    rows = _split_rows(raw, path)
    matrix = np.empty((len(rows), len(rows)), dtype=np.int32)
    for at, row in enumerate(rows):
        seconds = _read_row(row, f"{path}[{at}]")
        if len(seconds) != len(rows):
            raise InputError(
                f"`{path}` must be square: it has {len(rows)} rows, "
                f"but row {at} has {len(seconds)} entries."
            )
        if seconds[at]:
            raise InputError(
                f"`{path}[{at}][{at}]` is {seconds[at]}, but staying at a place must take 0 s."
            )
        matrix[at] = seconds
    return matrix


def _split_rows(raw: msgspec.Raw, path: str) -> list[msgspec.Raw]:
    signs = np.frombuffer(raw, dtype=np.uint8)
    blocks = [signs[at : at + 2**22] for at in range(0, len(signs), 2**22)]
    rows, commas = (sum(int(np.count_nonzero(block == sign)) for block in blocks) for sign in b"[,")
    rows -= 1
    if rows > MAX_PLACES:
        raise InputError(f"`{path}` has {rows:,} rows; the limit is {MAX_PLACES:,} places.")
    not_square = InputError(f"`{path}` must be a square list of lists of seconds.")
    if rows < 1 or commas > 2 * rows**2 + 100:
        raise not_square
    try:
        return msgspec.json.decode(raw, type=list[msgspec.Raw])
    except (msgspec.DecodeError, RecursionError) as error:
        raise not_square from error


def _read_row(raw: msgspec.Raw, path: str) -> NDArray[np.int64]:
    try:
        seconds = np.array(_ROW.decode(raw), dtype=np.int64)
        if seconds.min(initial=0) >= 0 and seconds.max(initial=0) <= _LONGEST_DRIVE:
            return seconds
    except (msgspec.DecodeError, OverflowError):
        pass  # The slow way takes 600.0 for 600, and names any entry that is wrong.
    entries = parse_section(raw, path)
    if not isinstance(entries, list):
        raise InputError(f"`{path}` must be a list of seconds.")
    checked = [
        whole_number(entry, f"{path}[{at}]", _LONGEST_DRIVE) for at, entry in enumerate(entries)
    ]
    return np.array(checked, dtype=np.int64)
