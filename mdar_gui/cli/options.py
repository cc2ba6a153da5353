"""Checks that several groups of options share."""

from pathlib import Path

from mdar_gui.files.atomic import plain_cause
from mdar_gui.model.errors import InputError


def check_present(path: Path) -> None:
    try:
        path.stat()
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {plain_cause(error)}.") from error
    if path.is_dir():
        raise InputError(f"{path} cannot be opened: it is a folder, not a file.")


def given(part: object, *names: str) -> list[str]:
    """Those of the named options that were given, as they are typed."""
    values = {name: getattr(part, name) for name in names}
    return [_option(n) for n, value in values.items() if value is not None and value is not False]


def _option(name: str) -> str:
    return "FILE" if name == "file" else "--" + name.replace("_", "-")
