"""Put a set of files into a folder all at once, in place of the set that we put there before.

A manifest in the folder lists our files with their checksums. Only a file that still has its
checksum is ever replaced or removed.
"""

import errno
import hashlib
import json
import os
import secrets
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import TypeAlias

from mdar_gui.export.common.names import distinct, folded
from mdar_gui.model.errors import InputError

MANIFEST = ".mdar-export.json"
_SCRATCH_PREFIX = ".mdar-export-unfinished-"

_Checksums: TypeAlias = dict[str, list[str]]  # Two per name while files are being swapped.


class StagedFiles:
    """The new files, kept out of sight until all of them are complete."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.names: list[str] = []

    def write(self, name: str, content: bytes) -> None:
        """Add the file that will be `name`, such as `trucks/Van.csv`."""
        if not _stays_inside(name) or name in self.names:
            raise ValueError(f"{name!r} cannot be a file of the export.")
        self.names.append(name)
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


@contextmanager
def replacing_export(folder: Path, *, keep: Collection[Path] = ()) -> Iterator[StagedFiles]:
    """Publish the staged files if the block ends well. Otherwise the folder stays as it was.

    Files in `keep` are not removed even if they are stale files of ours.
    """
    scratch = folder / f"{_SCRATCH_PREFIX}{secrets.token_hex(4)}"
    try:
        with ExitStack() as undo:
            _make_folder(folder, undo)
            undo.callback(shutil.rmtree, scratch, ignore_errors=True)
            scratch.mkdir()
            staged = StagedFiles(scratch / "new")
            yield staged
            _publish(staged, folder, scratch, keep, undo)
            undo.pop_all()
    except OSError as error:
        raise InputError(_failure(folder, error)) from error
    # Ours, and any that a killed export left behind.
    for leftover in folder.glob(f"{_SCRATCH_PREFIX}*"):
        shutil.rmtree(leftover, ignore_errors=True)


def check_free(folder: Path, names: Iterable[str]) -> None:
    """Raise the `InputError` that exporting these files would end in, before any work is spent."""
    try:
        existing = next(filter(os.path.lexists, (folder, *folder.parents)), None)
        if existing and not existing.is_dir():
            raise FileExistsError(errno.EEXIST, "", str(existing))
        _edited_in_the_way(folder, names, _read_manifest(folder), [])
    except OSError as error:
        raise InputError(_failure(folder, error)) from error


def _publish(
    staged: StagedFiles, folder: Path, scratch: Path, keep: Collection[Path], undo: ExitStack
) -> None:
    listed = _read_manifest(folder)
    fresh = {name: [_checksum(staged.root / name)] for name in staged.names}
    ours = [name for name, sums in listed.items() if _checksum(folder / name) in sums]
    edited = _edited_in_the_way(folder, fresh, listed, ours)
    spared = {path.resolve() for path in keep}
    kept = {n: listed[n] for n in ours if n not in fresh and (folder / n).resolve() in spared}

    # Listing both sets first means that a kill at any point leaves only files known as ours.
    undo.callback(_restore_manifest, folder, scratch, listed)
    both = {name: listed.get(name, []) + fresh.get(name, []) for name in listed | fresh}
    _write_manifest(folder, scratch, both)
    for number, name in enumerate(ours):
        if name not in kept:
            _move(folder / name, scratch / f"old-{number}", undo)
    for name in edited:
        _move(folder / name, _name_for_edited(folder / name), undo)
    for name in fresh:
        _make_folder((folder / name).parent, undo)
        _move(staged.root / name, folder / name, undo)
    _write_manifest(folder, scratch, kept | fresh)
    for parent in {(folder / name).parent for name in ours} - {folder}:
        _remove_if_empty(parent)


def _edited_in_the_way(
    folder: Path, fresh: Iterable[str], listed: _Checksums, ours: list[str]
) -> list[str]:
    """The new names that changed files of ours hold. Refuses if someone else's file holds one."""
    spelling = {folded(name): name for name in listed}
    edited = []
    for name in fresh:
        path = folder / name
        if not os.path.lexists(path):
            continue
        known = spelling.get(folded(name))
        if known is None or not _is_same_plain_file(path, folder / known):
            raise InputError(
                f"{path} is in the way and is not from an earlier export: "
                "move it, or choose another folder."
            )
        if known not in ours:
            edited.append(name)
    return edited


def _is_same_plain_file(path: Path, other: Path) -> bool:
    return not path.is_symlink() and path.is_file() and other.exists() and path.samefile(other)


def _name_for_edited(path: Path) -> Path:
    taken = [sibling.stem for sibling in path.parent.iterdir() if sibling.suffix == path.suffix]
    return path.with_stem(*distinct([f"{path.stem} (edited)"], taken=taken))


def _move(source: Path, target: Path, undo: ExitStack) -> None:
    source.replace(target)
    undo.callback(target.replace, source)


def _make_folder(folder: Path, undo: ExitStack) -> None:
    if not folder.is_dir():
        if folder.parent != folder:
            _make_folder(folder.parent, undo)
        folder.mkdir()
        undo.callback(_remove_if_empty, folder)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _checksum(path: Path) -> str:
    """Empty for anything but a plain file."""
    if path.is_symlink() or not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _stays_inside(name: str) -> bool:
    path = PurePosixPath(name)
    plain = bool(path.parts) and str(path) == name and not set(name) & set("\\:\0")
    return plain and not path.is_absolute() and ".." not in path.parts


def _read_manifest(folder: Path) -> _Checksums:
    """A missing or damaged manifest claims no file."""
    try:
        files = json.loads((folder / MANIFEST).read_bytes())["files"]
        return {
            name: [checksum for checksum in sums if checksum]
            for name, sums in files.items()
            if _stays_inside(name) and isinstance(sums, list)
        }
    except (FileNotFoundError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return {}


def _write_manifest(folder: Path, scratch: Path, files: _Checksums) -> None:
    about = "The files that mDaR Planner wrote here, and may replace on its next export."
    staged = scratch / MANIFEST
    staged.write_text(json.dumps({"about": about, "files": files}, indent=1), encoding="utf-8")
    staged.replace(folder / MANIFEST)


def _restore_manifest(folder: Path, scratch: Path, files: _Checksums) -> None:
    # If even this fails, the manifest of both sets remains, and that is still true.
    with suppress(OSError):
        if files:
            _write_manifest(folder, scratch, files)
        else:
            (folder / MANIFEST).unlink()


def _failure(folder: Path, error: OSError) -> str:
    if isinstance(error, FileExistsError):
        return f"Cannot export to {folder}: {error.filename} is a file, not a folder."
    cause = (error.strerror or str(error)).rstrip(".")
    culprit = Path(error.filename) if isinstance(error.filename, str) else folder
    is_draft = any(part.startswith(_SCRATCH_PREFIX) for part in culprit.parts)
    if isinstance(error, PermissionError) and os.path.lexists(culprit) and not is_draft:
        return f"Cannot replace {culprit} ({cause}): close it if it is open, and export again."
    return f"Cannot export to {folder}: {cause}."
