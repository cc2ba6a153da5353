"""A `RoadMap` as bytes: a signature, a two-byte version, then what `packing` writes.

Scenario files hold these bytes, so every version that was ever written must stay readable.
"""

from collections.abc import Mapping, Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from mdar_gui.model.errors import InputError
from mdar_gui.roads.arrays import Floats, Ints, offsets_of
from mdar_gui.roads.features import AreaKind, Areas, Houses, Towns
from mdar_gui.roads.limits import MAX_ROAD_POINTS
from mdar_gui.roads.packing import pack, unpack
from mdar_gui.roads.road_map import UNITS_PER_DEGREE, Restriction, RoadMap, Ways

_SIGNATURE = b"MDARROAD"
_VERSION = 1
_HOUSE_PARTS = ("number", "street", "postcode", "town")
_stored: WeakKeyDictionary[RoadMap, bytes] = WeakKeyDictionary()


def map_bytes(road_map: RoadMap) -> bytes:
    """The bytes that the map was read from or last saved as, so that saving again costs nothing."""
    if road_map not in _stored:
        _stored[road_map] = _encode(road_map)
    return _stored[road_map]


def _encode(road_map: RoadMap) -> bytes:
    """The bytes of the current version."""
    ways, areas = road_map.ways, road_map.areas
    words: dict[str, int] = {}
    house_parts = {
        f"house_{part}": [words.setdefault(w, len(words)) for w in getattr(road_map.houses, part)]
        for part in _HOUSE_PARTS
    }
    header = {
        "name": road_map.name,
        "tag_sets": [dict(tags) for tags in road_map.tag_sets],
        "street_names": road_map.street_names,
        "restrictions": road_map.restrictions,
        "house_words": list(words),
        "town_names": road_map.towns.name,
    }
    arrays = {
        "node_points": _whole(road_map.points),
        "node_tags": road_map.node_tags,
        "way_nodes": ways.nodes,
        "way_sizes": np.diff(ways.offsets),
        "way_ids": ways.id,
        "way_tags": ways.tags,
        "way_names": ways.name,
        "area_points": _whole(areas.points),
        "area_sizes": np.diff(areas.offsets),
        "area_kinds": areas.kind,
        "house_points": _whole(road_map.houses.points),
        "town_points": _whole(road_map.towns.points),
    }
    return _SIGNATURE + _VERSION.to_bytes(2, "little") + pack(header, {**arrays, **house_parts})


def map_from_bytes(data: bytes) -> RoadMap:
    """Checks every index and position. `InputError` if they are damaged, too large or too new."""
    start = len(_SIGNATURE) + 2
    if not data.startswith(_SIGNATURE):
        raise InputError("The stored roads are damaged: they do not start as a road map does.")
    if int.from_bytes(data[len(_SIGNATURE) : start], "little") > _VERSION:
        raise InputError("The roads were saved by a newer version of mDaR Planner; please update.")
    try:
        road_map = _road_map(*unpack(data[start:]))
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError("The stored roads are damaged or too large to be read.") from error
    _stored[road_map] = data
    return road_map


def _road_map(header: Mapping[str, Any], arrays: Mapping[str, NDArray[np.int64]]) -> RoadMap:
    points = _degrees(arrays["node_points"])
    tag_sets = tuple(
        dict(zip(tags, _texts(list(tags.values())), strict=True)) for tags in header["tag_sets"]
    )
    names, town_names = _texts(header["street_names"]), _texts(header["town_names"])
    towns = Towns(_degrees(arrays["town_points"]), town_names)
    _require(len(towns.points) == len(town_names) and names[:1] == ("",))
    return RoadMap(
        name=_texts([header["name"]])[0],
        points=points,
        node_tags=_indices(arrays["node_tags"], len(points), below=len(tag_sets)),
        ways=_ways(arrays, len(points), len(tag_sets), len(names)),
        restrictions=tuple(
            _restriction(row, len(points), len(tag_sets)) for row in header["restrictions"]
        ),
        tag_sets=tag_sets,
        street_names=names,
        areas=_areas(arrays),
        houses=_houses(arrays, _texts(header["house_words"])),
        towns=towns,
    )


def _ways(arrays: Mapping[str, NDArray[np.int64]], nodes: int, tag_sets: int, names: int) -> Ways:
    ids, way_nodes = arrays["way_ids"], arrays["way_nodes"]
    offsets = _line_offsets(arrays["way_sizes"], len(way_nodes))
    _require(0 < len(ids) == len(offsets) - 1 and len(way_nodes) <= MAX_ROAD_POINTS)
    return Ways(
        nodes=_indices(way_nodes, len(way_nodes), below=nodes),
        offsets=offsets,
        id=ids,
        tags=_indices(arrays["way_tags"], len(ids), below=tag_sets),
        name=_indices(arrays["way_names"], len(ids), below=names),
    )


def _restriction(row: Sequence[Any], nodes: int, tag_sets: int) -> Restriction:
    tags, from_ways, via_node, via_ways, to_ways = row
    numbers = [tags, via_node or 0, *from_ways, *via_ways, *to_ways]
    _require(all(type(number) is int and abs(number) < 2**63 for number in numbers))
    _require(
        0 <= tags < tag_sets and (bool(via_ways) if via_node is None else 0 <= via_node < nodes)
    )
    return Restriction(tags, tuple(from_ways), via_node, tuple(via_ways), tuple(to_ways))


def _areas(arrays: Mapping[str, NDArray[np.int64]]) -> Areas:
    points = _degrees(arrays["area_points"])
    offsets = _line_offsets(arrays["area_sizes"], len(points))
    kinds = _indices(arrays["area_kinds"], len(offsets) - 1, below=len(AreaKind))
    return Areas(points, offsets, kinds.astype(np.uint8))


def _houses(arrays: Mapping[str, NDArray[np.int64]], words: tuple[str, ...]) -> Houses:
    points = _degrees(arrays["house_points"])
    columns = [_indices(arrays[f"house_{p}"], len(points), below=len(words)) for p in _HOUSE_PARTS]
    return Houses(points, *(tuple([words[i] for i in column.tolist()]) for column in columns))


def _whole(points: Floats) -> Ints:
    """All latitudes and then all longitudes, so that neighbours in the array are alike."""
    return np.round(points.T * UNITS_PER_DEGREE).astype(np.int64)


def _degrees(values: Ints) -> Floats:
    points = np.ascontiguousarray(values.reshape(2, -1).T / UNITS_PER_DEGREE, dtype=np.float64)
    _require(bool((np.abs(points) <= (90, 180)).all()))
    return points


def _indices(values: Ints, count: int, *, below: int) -> Ints:
    _require(len(values) == count and bool(((values >= 0) & (values < below)).all()))
    return values


def _line_offsets(sizes: Ints, total: int) -> NDArray[np.int64]:
    _require(bool(((sizes >= 2) & (sizes <= total)).all()) and sizes.sum() == total)
    return offsets_of(sizes)


def _texts(values: object) -> tuple[str, ...]:
    if not isinstance(values, list):
        raise TypeError("expected a list of texts")
    "".join(values).encode()  # Raises unless all are text that can be written out again.
    return tuple(values)


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError("the parts of the map do not agree")
