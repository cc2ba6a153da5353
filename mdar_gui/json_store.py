"""Files of things worth remembering. Losing one costs convenience, never work."""

import contextlib
import json
import uuid
from pathlib import Path


class JsonStore:
    def __init__(self, path: Path) -> None:
        self._path = path

    def read(self) -> dict[str, object]:
        """What was written, or nothing if the file is missing or damaged."""
        try:
            entries = json.loads(self._path.read_text(encoding="utf-8"))
        except (OSError, ValueError, RecursionError):
            return {}
        return entries if isinstance(entries, dict) else {}

    def write(self, entries: dict[str, object]) -> None:
        write_if_possible(self._path, json.dumps(entries).encode())


def write_if_possible(path: Path, data: bytes) -> None:
    """Replace a file in one step. On a full or read-only disk the old one stays."""
    draft = path.with_suffix(f".{uuid.uuid4().hex}.tmp")
    with contextlib.suppress(OSError):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
