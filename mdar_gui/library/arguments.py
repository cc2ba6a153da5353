"""The kinds of argument that several of the library's calls take."""

import os
from numbers import Real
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


def _whole(value: object, name: str) -> int:
    if not (isinstance(value, Real) and value % 1 == 0):
        raise InputError(f"{name} must be a whole number, not {value!r}.")
    return int(float(value))
