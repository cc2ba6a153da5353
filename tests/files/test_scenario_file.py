import errno
import json
import os
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdar_gui.files import scenario_file
from mdar_gui.files.scenario_file import Document, open_document, save_document
from mdar_gui.model.errors import Cancelled, InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import Scenario
from mdar_gui.planning.planner import Planner
from mdar_gui.planning.results import write_results
from tests.files.damage import damaged_bytes, damaged_json
from tests.files.saved_days import FOLDER, VERSION_1, every_field, parts_of, zipped
from tests.planning.town import QUICK, local_day, town


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "day.mdar"
    path.write_bytes(VERSION_1.read_bytes())
    return path


def test_every_format_version_has_a_saved_file():
    names = {f"version-{n}.mdar" for n in range(1, scenario_file.FORMAT_VERSION + 1)}
    assert {path.name for path in FOLDER.glob("*.mdar")} == names


def test_a_file_of_version_1_opens_with_every_field_and_can_be_planned_again():
    document = open_document(VERSION_1)
    assert document.scenario == document.planned.scenario == every_field()
    assert document.planned.plan.handovers == 2
    assert [item.parcel for item in document.planned.plan.left_out] == ["lost"]
    again = Planner(document.road_map).plan(document.scenario, QUICK, start=document.planned)
    assert again.plan.handovers == 2


def test_a_plan_that_is_out_of_date_is_saved_with_the_day_it_was_made_for(saved):
    before = replace(open_document(saved), scenario=local_day())
    save_document(saved, before)
    after = open_document(saved)
    assert (after.scenario, after.planned.scenario) == (local_day(), every_field())
    assert (after.planned.plan, after.planned.places) == (
        before.planned.plan,
        before.planned.places,
    )
    for ends, leg in before.planned.legs.items():
        assert np.array_equal(after.planned.legs[ends].points, leg.points)


def test_a_scenario_edited_in_an_editor_that_marks_utf_8_still_opens(saved):
    marked = b"\xef\xbb\xbf" + parts_of(saved)["scenario.json"]
    saved.write_bytes(zipped({"scenario.json": marked}))
    assert open_document(saved).scenario == every_field()


def test_an_empty_day_is_saved(tmp_path):
    save_document(tmp_path / "new" / "day.mdar", Document(town(), Scenario()))
    document = open_document(tmp_path / "new" / "day.mdar")
    assert (document.scenario, document.planned) == (Scenario(), None)


def test_a_full_disk_leaves_the_old_file_and_no_litter(saved, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        save_document(saved, Document(town(), local_day()))
    assert saved.read_bytes() == VERSION_1.read_bytes()
    assert list(saved.parent.iterdir()) == [saved]


def test_a_stopped_save_leaves_the_old_file(saved):
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        save_document(saved, Document(town(), local_day()), monitor=monitor)
    assert saved.read_bytes() == VERSION_1.read_bytes()


def test_a_kill_while_saving_leaves_the_old_file_and_a_later_save_tidies_up(saved):
    script = (
        "import os, sys; from mdar_gui.files.atomic import replacing\n"
        "with replacing(sys.argv[1]) as file: file.write(b'half'); file.flush(); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", script, saved], check=False).returncode == 9
    assert saved.read_bytes() == VERSION_1.read_bytes()
    (draft,) = saved.parent.glob(".*")
    os.utime(draft, (0, 0))
    save_document(saved, open_document(saved))
    assert list(saved.parent.iterdir()) == [saved]


def test_a_day_that_could_not_be_opened_again_does_not_replace_a_good_file(saved):
    scenario = local_day()
    scenario = replace(scenario, orders=(replace(scenario.orders[0], size=(float("inf"),)),))
    with pytest.raises(InputError, match="size of parcel w1"):
        save_document(saved, Document(town(), scenario))
    assert saved.read_bytes() == VERSION_1.read_bytes()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"", "not a scenario file"),
        (lambda: b"id,lat,lon\n", "not a scenario file"),
        (lambda: VERSION_1.read_bytes()[:-200], "damaged or cut off"),
        (lambda: zipped({"mdar.json": None}), "not a scenario file"),
        (lambda: zipped({"mdar.json": b'{"version": 3}'}), "newer mDaR Planner, in format 3"),
        (lambda: zipped({"mdar.json": b'{"version": 9, "parts": 1}'}), "in format 9"),
        (lambda: zipped({"mdar.json": b'{"version": 0}'}), "damaged"),
        (lambda: zipped({"plan.json": None}), "plan.json is missing"),
        (lambda: zipped({"legs.bin": b"short"}), "paths of its plan"),
        (lambda: zipped({"roads.bin": b"junk"}), "road"),
        (lambda: zipped({"scenario.json": b"{}"}), "does not belong"),
        (lambda: zipped({"scenario.json": b'{"x":' + b"[" * 10**6}), "scenario is damaged"),
        (lambda: zipped({"scenario.json": b" " * (33 << 20)}), "limit of 32 MB"),
        (lambda: zipped({"scenario.json": json.dumps({"orders": [{}] * 10_001})}), "is 10,000"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_with_the_cause(saved, content, words):
    saved.write_bytes(content())
    with pytest.raises(InputError, match=f"day.mdar cannot be opened: .*{words}"):
        open_document(saved)


def without_legs():
    with zipfile.ZipFile(VERSION_1) as archive:
        plan = json.loads(archive.read("plan.json"))
    return zipped({"plan.json": json.dumps(plan | {"legs": []}), "legs.bin": b""})


def with_a_flipped_byte(name):
    data = bytearray(VERSION_1.read_bytes())
    with zipfile.ZipFile(VERSION_1) as archive:
        data[archive.getinfo(name).header_offset + 60] ^= 0xFF
    return data


@pytest.mark.parametrize(
    "content",
    [
        lambda: zipped({"plan.json": None}),
        lambda: zipped({"plan.json": b"{"}),
        lambda: zipped({"legs.bin": b"short"}),
        lambda: with_a_flipped_byte("plan.json"),
        without_legs,
    ],
)
def test_a_day_whose_plan_alone_is_damaged_opens_without_it_and_with_a_warning(saved, content):
    saved.write_bytes(content())
    told = []
    document = open_document(saved, on_lost_plan=told.append)
    assert (document.scenario, document.planned) == (every_field(), None)
    (warning,) = told
    assert "day.mdar was opened without its plan" in warning


@pytest.mark.parametrize("name", ["scenario.json", "roads.bin"])
def test_damage_beyond_the_plan_is_never_passed_over(saved, name):
    saved.write_bytes(with_a_flipped_byte(name))
    with pytest.raises(InputError, match="cannot be opened: it is damaged"):
        open_document(saved, on_lost_plan=pytest.fail)


@st.composite
def damaged_files(draw):
    name = draw(st.sampled_from(["", "scenario.json", "plan.json", *parts_of(VERSION_1)]))
    if not name:
        return draw(damaged_bytes(VERSION_1.read_bytes()))
    part = parts_of(VERSION_1)[name]
    is_json = name.endswith(".json")
    return zipped({name: draw(damaged_json(json.loads(part)) if is_json else damaged_bytes(part))})


@settings(max_examples=150)
@given(content=damaged_files())
def test_any_file_gives_our_own_error_or_a_day_that_can_be_used(tmp_path_factory, content):
    folder = Path(tmp_path_factory.getbasetemp(), "damaged")
    folder.mkdir(exist_ok=True)
    (folder / "day.mdar").write_bytes(content)
    try:
        document = open_document(folder / "day.mdar")
    except InputError as error:
        assert "day.mdar cannot be opened" in str(error)
        return
    save_document(folder / "again.mdar", document)
    assert open_document(folder / "again.mdar").scenario == document.scenario
    try:
        if document.planned:
            write_results(folder / "out", document.planned, document.road_map, formats=["csv"])
        Planner(document.road_map).prepare(document.scenario)
    except InputError as error:
        assert str(error).endswith(".")
