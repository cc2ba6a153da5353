"""The kinds of argument that several of the library's calls take."""

import os
from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias, cast

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Box
from mdar_gui.solver.common.options import Method, SolveOptions

if TYPE_CHECKING:
    import pandas

FilePath: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = "FilePath | pandas.DataFrame"
Rectangle: TypeAlias = tuple[float, float, float, float]  # West, south, east, north.
HandoverPlaces: TypeAlias = Literal["depots", "anywhere", "none"]
ObjectiveName: TypeAlias = Literal["makespan", "cost"]
MethodName: TypeAlias = Literal["auto", "spanner", "sparse-cover", "partial", "partial-minor-free"]


def solve_options(
    method: str, seconds: object, iterations: int | None, seed: int, threads: int | None
) -> SolveOptions:
    """Raises `InputError` for a value that is out of range."""
    if not isinstance(seconds, Real):
        raise InputError(f"seconds must be a number, not {seconds!r}.")
    return SolveOptions(
        method=cast(Method, method),  # `SolveOptions` takes a method's name too.
        seconds=float(seconds),
        iterations=None if iterations is None else _whole(iterations, "iterations"),
        seed=_whole(seed, "seed"),
        threads=None if threads is None else _whole(threads, "threads"),
    )


def box_of(rectangle: Rectangle) -> Box:
    """Raises `InputError` for anything but four numbers."""
    try:
        return Box(*map(float, rectangle))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"A rectangle is (west, south, east, north), not {rectangle!r}."
        ) from error


def role_names(columns: object) -> dict[str, str]:
    """Raises `InputError` for anything but roles by heading. A frame's heading may be a number."""
    if columns is None:
        return {}
    if not isinstance(columns, Mapping) or not all(isinstance(r, str) for r in columns.values()):
        raise InputError(
            f'columns gives each heading a role, as {{"Ready at": "pickup_earliest"}}, '
            f"not {columns!r}."
        )
    return {str(heading): role for heading, role in columns.items()}


def mapping_paths(mapping: object) -> list[Path]:
    """Raises `InputError` for anything but one path or several."""
    if isinstance(mapping, list | tuple):
        return [path for each in mapping for path in mapping_paths(each)]
    if isinstance(mapping, str | os.PathLike):
        return [Path(mapping)]
    if mapping is not None:
        raise InputError("mapping is the path of a saved file; give roles by heading as columns.")
    return []


def _whole(value: object, name: str) -> int:
    if not (isinstance(value, Real) and value % 1 == 0):
        raise InputError(f"{name} must be a whole number, not {value!r}.")
    return int(float(value))
