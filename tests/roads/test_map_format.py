import zlib
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.roads.map_format import map_bytes, map_from_bytes
from mdar_gui.roads.packing import pack, unpack
from mdar_gui.roads.reading.sources import open_roads
from tests.roads.extracts import DATA, HELSINKI, positions_on, times_among

VERSION_1 = (DATA / "village-1.bin").read_bytes()
START, BODY = VERSION_1[:10], VERSION_1[10:]
_JSON = st.recursive(
    st.none() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=5) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=6,
)


def test_a_map_is_the_same_after_saving():
    road_map = open_roads(HELSINKI)
    again = map_from_bytes(map_bytes(road_map))
    assert map_bytes(replace(again)) == map_bytes(road_map)  # A copy is encoded afresh.
    positions = positions_on(road_map, 20)
    assert np.array_equal(times_among(again, positions), times_among(road_map, positions))


def test_the_first_version_stays_readable():
    village = map_from_bytes(VERSION_1)
    assert (village.name, village.houses.number, village.towns.name) == (
        "village",
        ("1", "2a"),
        ("Dorf",),
    )
    assert village.bounds == (10, 50, 10.006, 50.002)
    assert village.tag_sets[village.restrictions[0].tags]["restriction"] == "no_left_turn"
    assert times_among(village, [Position(50, 10), Position(50, 10.001)])[0, 1] == 7


def test_a_newer_version_asks_for_an_update():
    with pytest.raises(InputError, match="newer version"):
        map_from_bytes(START[:8] + b"\2\0" + BODY)


def test_every_cut_and_every_flipped_byte_is_noticed():
    for at in range(10, len(VERSION_1)):
        flipped = VERSION_1[:at] + bytes([VERSION_1[at] ^ 255]) + VERSION_1[at + 1 :]
        for data in (VERSION_1[:at], flipped):
            with pytest.raises(InputError, match="damaged"):
                map_from_bytes(data)


@pytest.mark.parametrize("header", [b'{"arrays": {"a": 10000000000}}', b"[" * 100_000])
def test_what_claims_to_be_huge_or_deep_is_refused_unread(header):
    with pytest.raises(InputError, match="damaged or too large"):
        map_from_bytes(START + zlib.compress(len(header).to_bytes(4, "little") + header))


@settings(max_examples=200)
@given(st.data())
def test_any_change_to_the_content_gives_a_usable_map_or_our_own_error(data):
    header, arrays = unpack(BODY)
    if data.draw(st.booleans()):
        header[data.draw(st.sampled_from(sorted(header)))] = data.draw(_JSON)
    else:
        values = arrays[data.draw(st.sampled_from(sorted(arrays)))]
        number = data.draw(st.integers(-2, 20) | st.integers(-(2**63), 2**63 - 1))
        values[data.draw(st.integers(0, len(values) - 1))] = number
    with suppress(InputError):
        road_map = map_from_bytes(START + pack(header, arrays))
        assert times_among(road_map, [Position(50, 10), Position(50, 10.005)]).min() == 0
