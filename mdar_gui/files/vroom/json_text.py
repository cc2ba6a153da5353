"""Read JSON that others wrote, within stated limits of size and nesting."""

import gzip
import io
import json
import re
import zlib
from collections import Counter
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from mdar_gui.files.atomic import plain_cause
from mdar_gui.model.errors import InputError

MAX_FILE_BYTES = 3 * 2**30  # Room for the matrix of the largest day.
MAX_SECTION_BYTES = 32 * 2**20  # For all that is not a matrix.
MAX_NESTING = 16
MAX_PACKING = 100  # Real travel times pack to about a third.

_SMALL_BYTES = 64 * 2**20  # Up to here, a file may be packed as well as it likes.
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"')
_TOO_DEEP = f"The JSON is nested more than {MAX_NESTING} levels deep."


def read_json_bytes(path: Path) -> bytes:
    """The file's text as UTF-8, unpacked if it is gzip."""
    try:
        with path.open("rb") as file:
            _check_size(path.stat().st_size)
            data = file.read()
    except OSError as error:
        raise InputError(f"It cannot be read: {plain_cause(error)}.") from error
    if data.startswith(b"\x1f\x8b"):
        data = _unpack(data)
    if not data or data.isspace():
        raise InputError("The file is empty.")
    encoding = json.detect_encoding(data)
    try:
        return data if encoding == "utf-8" else data.decode(encoding).encode()
    except UnicodeError as error:
        raise InputError("The file is not JSON text.") from error


def _unpack(packed: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(packed)) as file:
            # Measured in a pass of its own, so that a file over the limit takes no memory.
            while file.read(2**22):
                _check_size(file.tell())
                if file.tell() > max(_SMALL_BYTES, MAX_PACKING * len(packed)):
                    raise InputError(
                        f"It unpacks to more than {MAX_PACKING} times its size; "
                        "if it really is a problem, unpack it first."
                    )
        return gzip.decompress(packed)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError("The gzip file is damaged or cut off.") from error


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"It holds more than the limit of {MAX_FILE_BYTES / 2**30:g} GB of JSON.")


def split_object(text: bytes | msgspec.Raw, name: str) -> dict[str, msgspec.Raw]:
    """The members of a JSON object, each still as text."""
    try:
        return msgspec.json.decode(text, type=dict[str, msgspec.Raw])
    except msgspec.ValidationError as error:
        raise InputError(f"{name} must be a JSON object, in braces.") from error
    except msgspec.DecodeError as error:
        raise InputError(_syntax_message(bytes(text), error)) from error
    except UnicodeError as error:
        raise InputError("The file is not UTF-8 text; save it as UTF-8.") from error
    except RecursionError as error:
        raise InputError(_TOO_DEEP) from error


def _syntax_message(text: bytes, error: msgspec.DecodeError) -> str:
    found = re.search(r"malformed: (.*) \(byte (\d+)\)", str(error))
    if found is None:
        return "The JSON ends too early; the file may be cut off."
    line = text.count(b"\n", 0, int(found[2])) + 1
    return f"Line {line} is not valid JSON: {found[1]}."


def parse_section(raw: msgspec.Raw, name: str) -> Any:
    """One member of `split_object` as lists and dicts."""
    if len(raw) > MAX_SECTION_BYTES:
        raise InputError(f"`{name}` is larger than the limit of {MAX_SECTION_BYTES >> 20} MB.")
    text = bytes(raw)
    signs = np.frombuffer(_STRING.sub(b"", text), dtype=np.uint8)
    steps = np.isin(signs, list(b"[{")).astype(np.int8) - np.isin(signs, list(b"]}"))
    if steps.cumsum(dtype=np.int32).max(initial=0) >= MAX_NESTING:
        raise InputError(_TOO_DEEP)
    try:
        return json.loads(text.decode(), object_pairs_hook=_without_repeats)
    except UnicodeError as error:
        raise InputError(f"`{name}` is not UTF-8 text; save the file as UTF-8.") from error
    except ValueError as error:
        raise InputError(f"`{name}` holds a value that cannot be read.") from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"`{key}` is given twice in one object.")
    return members
