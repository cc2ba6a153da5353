"""Any file or pasted text as sheets. The content decides the format, not the file's name."""

import re
from dataclasses import replace
from pathlib import Path

from mdar_gui.files.tables import limits
from mdar_gui.files.tables.sheet import Sheet
from mdar_gui.files.tables.sources.decoding import decode, is_utf8, known_encoding
from mdar_gui.files.tables.sources.delimited import split_text
from mdar_gui.files.tables.sources.features import is_json, read_geojson
from mdar_gui.files.tables.sources.workbook import is_workbook, read_workbook
from mdar_gui.model.errors import InputError

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".geojson", ".json")

_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)  # Around text that was copied from a chat.
_BULLET = re.compile(r"^ *(?:[-*•–][ \t]+|\d{1,4}[.)][ \t]+)(?=\w)", re.MULTILINE)


def open_sheets(
    path: Path, *, encoding: str | None = None, unless_unicode: str | None = None
) -> tuple[Sheet, ...]:
    """The sheets of a file that hold anything; at least one.

    `encoding` is chosen for this file. `unless_unicode` is one named for several files at once, so
    it leaves those in UTF-8 alone.
    """
    fallback = None if unless_unicode is None else known_encoding(unless_unicode)
    data = file_bytes(path)
    if fallback and not is_utf8(data):
        encoding = encoding or fallback
    return sheets_of_bytes(data, path.name, encoding=encoding)


def file_bytes(path: Path) -> bytes:
    try:
        limits.check_file_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(limits.MAX_FILE_BYTES + 1)  # A pipe has no size to check.
    except FileNotFoundError as error:
        raise InputError(f"There is no file {path}.") from error
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    limits.check_file_size(path.name, len(data))
    return data


def sheets_of_bytes(data: bytes, source: str, *, encoding: str | None = None) -> tuple[Sheet, ...]:
    limits.check_file_size(source, len(data))
    if is_workbook(data):
        return _filled(read_workbook(data, source), source)
    text, encoding, warning = decode(data, source, encoding)
    (sheet,) = sheets_of_text(text, source)
    return (replace(sheet, encoding=encoding, warnings=(warning,) if warning else ()),)


def sheets_of_text(text: str, source: str = "The pasted text") -> tuple[Sheet, ...]:
    limits.check_file_size(source, len(text))
    if text.lstrip()[:20].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "%pdf")):
        raise InputError(
            f"{source} is a web page or document, not a table; open it and save it as xlsx or CSV."
        )
    text = _FENCE.sub("", text) if "```" in text else text
    text = _without_bullets(text)
    sheet = read_geojson(text, source) if is_json(text) else split_text(text, source)
    return _filled((sheet,), source)


def _without_bullets(text: str) -> str:
    """A list from an e-mail has a bullet or a number before each line."""
    lines = [line for line in text[:2000].splitlines() if line.strip()][:10]
    is_list = len(lines) > 1 and all(map(_BULLET.match, lines))
    return _BULLET.sub("", text) if is_list else text


def _filled(sheets: tuple[Sheet, ...], source: str) -> tuple[Sheet, ...]:
    if filled := tuple(sheet for sheet in sheets if sheet.rows):
        return filled
    raise InputError(f"{source} is empty.")
