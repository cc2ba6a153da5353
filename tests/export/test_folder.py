import errno
import json
from pathlib import Path

import pytest

from mdar_gui.export.folder import MANIFEST, check_free, replacing_export
from mdar_gui.model.errors import InputError

OLD = {"stops.csv": b"old", "trucks/A.csv": b"old a", "handovers/X.csv": b"old x"}
NEW = {"stops.csv": b"new", "trucks/B.csv": b"new b"}


def publish(folder, files, **options):
    with replacing_export(folder, **options) as staged:
        for name, content in files.items():
            staged.write(name, content)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.fixture
def used(tmp_path):
    publish(tmp_path / "out", OLD)
    return tmp_path / "out"


def test_stale_files_of_ours_go_and_other_peoples_stay(used):
    theirs = {"notes.txt": b"mine", "trucks/Hired.csv": b"mine too"}
    for name, content in theirs.items():
        (used / name).write_bytes(content)
    publish(used, NEW)
    assert contents(used) == NEW | theirs
    assert not (used / "handovers").exists()


def test_files_of_ours_that_someone_has_edited_are_never_lost(used):
    (used / "stops.csv").write_bytes(b"edited")
    (used / "trucks/A.csv").write_bytes(b"edited a")
    for _ in range(2):
        publish(used, NEW)
    assert contents(used) == NEW | {"stops (edited).csv": b"edited", "trucks/A.csv": b"edited a"}


def test_a_file_to_keep_outlives_one_export_and_is_still_ours(used):
    publish(used, NEW, keep=[used / "trucks/A.csv"])
    assert contents(used) == NEW | {"trucks/A.csv": b"old a"}
    publish(used, NEW)
    assert contents(used) == NEW


@pytest.mark.parametrize("attempt", [publish, check_free])
def test_someone_elses_file_under_our_name_is_refused(used, attempt):
    (used / "trucks/B.csv").write_bytes(b"mine")
    with pytest.raises(InputError, match=r"B\.csv is in the way"):
        attempt(used, NEW)
    assert contents(used) == OLD | {"trucks/B.csv": b"mine"}


@pytest.mark.parametrize("attempt", [publish, check_free])
def test_a_file_in_place_of_the_folder_is_named(used, attempt):
    with pytest.raises(InputError, match=r"stops\.csv is a file, not a folder"):
        attempt(used / "stops.csv" / "out", NEW)


def test_checking_accepts_a_used_or_missing_folder_and_writes_nothing(used):
    check_free(used, NEW)
    check_free(used / "new" / "deeper", NEW)
    assert contents(used) == OLD
    assert not (used / "new").exists()


def fail_at_move(monkeypatch, number, error, *, for_good=False):
    moves, replace = [], Path.replace

    def failing(source, target):
        moves.append(source)
        if len(moves) == number or (for_good and len(moves) > number):
            raise error(source)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)


@pytest.mark.parametrize("move", range(1, 8))
def test_a_failure_at_any_step_leaves_the_earlier_export_whole(used, monkeypatch, move):
    fail_at_move(monkeypatch, move, lambda _: OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(InputError, match="No space left on device"):
        publish(used, NEW)
    assert contents(used) == OLD
    publish(used, NEW)
    assert contents(used) == NEW


@pytest.mark.parametrize("move", range(1, 8))
def test_an_export_that_died_at_any_step_is_cleared_up_by_the_next(used, monkeypatch, move):
    with monkeypatch.context() as dying:
        fail_at_move(dying, move, lambda _: SystemExit(), for_good=True)
        dying.setattr("shutil.rmtree", lambda *_, **__: None)
        with pytest.raises(SystemExit):
            publish(used, NEW)
    publish(used, {"map.html": b"third"})
    assert contents(used) == {"map.html": b"third"}


def test_a_file_that_is_open_in_a_spreadsheet_is_named(used, monkeypatch):
    fail_at_move(monkeypatch, 2, lambda path: PermissionError(errno.EACCES, "In use", str(path)))
    with pytest.raises(InputError, match=r"stops\.csv \(In use\): close it"):
        publish(used, NEW)


def test_a_manifest_cannot_claim_files_outside_its_folder(used):
    outside = used.parent / "stops.csv"
    outside.write_bytes(b"old")
    files = json.loads((used / MANIFEST).read_text())["files"]
    files |= dict.fromkeys(["../stops.csv", str(outside)], files["stops.csv"])
    (used / MANIFEST).write_text(json.dumps({"files": files}))
    publish(used, NEW)
    assert outside.exists()


@pytest.mark.parametrize("damage", [b"", b"[]", b'{"files": 3}', b"\xff\xfe\x00", b"[" * 9999])
def test_a_damaged_manifest_claims_nothing(used, damage):
    (used / MANIFEST).write_bytes(damage)
    publish(used, {"map.html": b"map"})
    assert contents(used) == OLD | {"map.html": b"map"}
