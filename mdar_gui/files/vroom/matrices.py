"""The matrices of a problem, which are read row by row since they can fill gigabytes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import msgspec
import numpy as np
from numpy.typing import NDArray

from mdar_gui.files.vroom.json_fields import Fields, whole_number
from mdar_gui.files.vroom.json_text import parse_section, split_object
from mdar_gui.model.errors import InputError
from mdar_gui.model.limits import MAX_PLACES
from mdar_gui.model.profiles import Profile

DEFAULT_PROFILE = "car"

_KINDS = ("durations", "distances", "costs")
_LARGEST_ENTRY = 2**31 - 1
_ROW = msgspec.json.Decoder(list[int])


def read_profiles(tables: Mapping[str, msgspec.Raw], names: Iterable[str]) -> tuple[Profile, ...]:
    """The named profiles, cut to the places that all their matrices have."""
    read = {name: _read_kinds(tables, name) for name in names}
    size = min(len(matrix) for kinds in read.values() for matrix in kinds.values())
    return tuple(
        Profile(
            name=name,
            **{kind: np.ascontiguousarray(matrix[:size, :size]) for kind, matrix in kinds.items()},
        )
        for name, kinds in read.items()
    )


def without_stays(profile: Profile, shared: Sequence[int]) -> Profile:
    """Zeros on the diagonals. Only where two stops share a place could another entry count."""
    cleared = {}
    for kind, matrix in matrices_of(profile).items():
        if not matrix.diagonal().any():
            continue
        for place in shared:
            if matrix[place, place]:
                raise InputError(
                    f"`matrices.{profile.name}.{kind}[{place}][{place}]` is "
                    f"{matrix[place, place]}, but staying at a place must take 0 s, 0 m and "
                    "no cost; for time at a stop, use `setup` or `service`."
                )
        cleared[kind] = matrix.copy()
        np.fill_diagonal(cleared[kind], 0)
    return replace(profile, **cleared)  # type: ignore[arg-type]


def matrix_lines(profiles: Mapping[str, Profile], place_count: int) -> Iterator[bytes]:
    """The value of `matrices` for the first so many places, with a line per row."""
    encode = msgspec.json.encode
    for number, (name, profile) in enumerate(profiles.items()):
        yield (b", " if number else b"{") + encode(name) + b": "
        for kind, matrix in matrices_of(profile).items():
            yield (b"{" if kind == _KINDS[0] else b", ") + encode(kind) + b": [\n"
            for at, row in enumerate(matrix[:place_count, :place_count], 1):
                yield encode(row.tolist()) + (b",\n" if at < place_count else b"\n]")
        yield b"}"
    yield b"}"


def matrices_of(profile: Profile) -> dict[str, NDArray[np.int32]]:
    return {kind: own for kind in _KINDS if (own := getattr(profile, kind)) is not None}


def _read_kinds(tables: Mapping[str, msgspec.Raw], name: str) -> dict[str, NDArray[np.int32]]:
    """One profile's matrices. `matrix` is VROOM's older spelling."""
    if "matrices" not in tables:
        return {"durations": _read_matrix(tables["matrix"], "matrix")}
    path = f"matrices.{name}"
    kinds = split_object(
        split_object(tables["matrices"], "`matrices`").get(name, b"{}"), f"`{path}`"
    )
    matrices = {kind: kinds.pop(kind) for kind in _KINDS if kind in kinds}
    if "durations" not in matrices:
        raise InputError(f"`{path}.durations` is missing; a problem must bring its travel times.")
    if "traffic" in kinds:
        traffic = parse_section(kinds["traffic"], f"{path}.traffic")
        Fields({"traffic": traffic}, path).finish(neutral={"traffic": []})
    return {kind: _read_matrix(raw, f"{path}.{kind}") for kind, raw in matrices.items()}


def _read_matrix(raw: msgspec.Raw, path: str) -> NDArray[np.int32]:
    rows = _split_rows(raw, path)
    matrix = np.empty((len(rows), len(rows)), dtype=np.int32)
    for at, row in enumerate(rows):
        numbers = _read_row(row, f"{path}[{at}]")
        if len(numbers) != len(rows):
            raise InputError(
                f"`{path}` must be square: it has {len(rows)} rows, "
                f"but row {at} has {len(numbers)} entries."
            )
        matrix[at] = numbers
    return matrix


def _split_rows(raw: msgspec.Raw, path: str) -> list[msgspec.Raw]:
    signs = np.frombuffer(raw, dtype=np.uint8)
    blocks = [signs[at : at + 2**22] for at in range(0, len(signs), 2**22)]
    rows, commas = (sum(int(np.count_nonzero(block == sign)) for block in blocks) for sign in b"[,")
    rows -= 1
    if rows > MAX_PLACES:
        raise InputError(f"`{path}` has {rows:,} rows; the limit is {MAX_PLACES:,} places.")
    not_square = InputError(f"`{path}` must be a square list of lists of numbers.")
    if rows < 1 or commas > 2 * rows**2 + 100:
        raise not_square
    try:
        return msgspec.json.decode(raw, type=list[msgspec.Raw])
    except (msgspec.DecodeError, RecursionError) as error:
        raise not_square from error


def _read_row(raw: msgspec.Raw, path: str) -> NDArray[np.int64]:
    try:
        numbers = np.array(_ROW.decode(raw), dtype=np.int64)
        if numbers.min(initial=0) >= 0 and numbers.max(initial=0) <= _LARGEST_ENTRY:
            return numbers
    except (msgspec.DecodeError, OverflowError):
        pass  # The slow way takes 600.0 for 600, and names any entry that is wrong.
    entries = parse_section(raw, path)
    if not isinstance(entries, list):
        raise InputError(f"`{path}` must be a list of numbers.")
    checked = [
        whole_number(entry, f"{path}[{at}]", _LARGEST_ENTRY) for at, entry in enumerate(entries)
    ]
    return np.array(checked, dtype=np.int64)
