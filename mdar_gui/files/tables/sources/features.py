"""GeoJSON and (Geo)DataFrames as sheets: one row per feature, with its geometry as columns."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from mdar_gui.files.tables import limits
from mdar_gui.files.tables.sheet import GEOMETRY_HEADINGS, Sheet, cell_text, rows_of
from mdar_gui.model.errors import InputError

_STRING_OR_BRACKET = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[\[\]{}]', re.DOTALL)
_DEGREES = re.compile(r"crs:?84|4326", re.IGNORECASE)

Record = dict[str, object]


def is_json(text: str) -> bool:
    start = text[:2000]
    opens = re.match(r'\s*(\{\s*("|\}|$)|\[\s*[\[{\]])', start)
    return bool(opens or re.search(r'"type"\s*:\s*"FeatureCollection"', start))


def read_geojson(text: str, source: str) -> Sheet:
    """A point is a stop; a line runs from a pickup to a delivery. Rows count features from 1."""
    features = features_of(load_json(text, source), source)
    limits.check_extent(source, rows=len(features))
    records = [_record(item, f"{source}, row {row}") for row, item in enumerate(features, 1)]
    return _sheet(records, source)


def load_json(text: str, source: str) -> object:
    _check_shape(text, source)
    try:
        # The hook lets other threads run while a large file is parsed.
        return json.loads(text, object_pairs_hook=lambda pairs: _once_each(pairs, source))
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg.removesuffix(' at')})."
        ) from error
    except ValueError as error:
        raise InputError(f"{source} holds a number that is too long.") from error


def read_frame(frame: Any, source: str) -> Sheet:
    """A pandas DataFrame or a GeoDataFrame in any projection. Rows count from 1."""
    if not hasattr(frame, "itertuples"):
        raise InputError(f"{source} must be a DataFrame, not a {type(frame).__name__}.")
    limits.check_extent(source, rows=len(frame), columns=len(frame.columns))
    if getattr(frame, "active_geometry_name", None) and frame.crs:
        frame = frame.to_crs(4326)
    shape_column = getattr(frame, "active_geometry_name", None)
    if frame.index.name is not None and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    if frame.columns.has_duplicates:
        raise InputError(f"{source} has two columns with the same name.")
    values = frame.astype(object).where(frame.notna(), None)
    records = []
    for row, cells in enumerate(values.itertuples(index=False, name=None), 1):
        record = dict(zip(map(str, frame.columns), cells, strict=True))
        shape = record.pop(str(shape_column), None)
        if shape is not None and not shape.is_empty:
            record |= _geometry(shape.__geo_interface__, f"{source}, row {row}")
        records.append(record)
    return _sheet(records, source, [str(name) for name in frame.columns if name != shape_column])


def _check_shape(text: str, source: str) -> None:
    depth = 0
    for count, token in enumerate(_STRING_OR_BRACKET.finditer(text)):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token[0], 0)
        limits.check_nesting(source, depth)
        limits.check_cell_count(source, count)


def _once_each(pairs: list[tuple[str, object]], source: str) -> Record:
    record: Record = {}
    for key, value in pairs:
        if record.setdefault(key, value) != value and value == value:
            raise InputError(f'{source} gives "{cell_text(key)}" twice, with different values.')
    return record


def features_of(document: object, source: str) -> list[object]:
    if isinstance(document, list):
        return document
    if isinstance(document, dict):
        if document.get("crs") and not _DEGREES.search(str(document["crs"])):
            raise InputError(f"{source} is in a projection; save it in WGS 84 (EPSG:4326).")
        if isinstance(document.get("features"), list):
            return list(document["features"])
        if document.get("type") == "Feature":
            return [document]
    raise InputError(f"{source} is JSON but not a GeoJSON FeatureCollection.")


def _record(feature: object, where: str) -> Record:
    if not isinstance(feature, dict):
        raise InputError(f"{where}: this is not a GeoJSON feature.")
    if "properties" not in feature and "geometry" not in feature:
        return dict(_flattened(feature))  # A plain list of records.
    properties = feature.get("properties") or {}
    if not isinstance(properties, dict):
        raise InputError(f"{where}: the feature's properties are not a JSON object.")
    record = dict(_flattened(properties))
    if "id" in feature and not any(key.lower() == "id" for key in record):
        record["feature id"] = feature["id"]
    return record | (_geometry(feature["geometry"], where) if feature.get("geometry") else {})


def _flattened(properties: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    for key, value in properties.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _geometry(geometry: object, where: str) -> Record:
    point, first, last = GEOMETRY_HEADINGS
    match geometry:
        case {"type": "Point", "coordinates": at} | {"type": "MultiPoint", "coordinates": [at]}:
            return {point: _point(at, where)}
        case (
            {"type": "LineString", "coordinates": [start, *_, end]}
            | {"type": "MultiLineString", "coordinates": [[start, *_, end]]}
            | {"type": "MultiPoint", "coordinates": [start, end]}
        ):
            return {first: _point(start, where), last: _point(end, where)}
    raise InputError(f"{where}: the geometry must be a point, or a line from pickup to delivery.")


def _point(coordinates: object, where: str) -> str:
    match coordinates:
        case [int() | float() | str() as lon, int() | float() | str() as lat, *_]:
            return f"POINT ({cell_text(lon)} {cell_text(lat)})"
    raise InputError(f"{where}: the geometry's coordinates are not two numbers.")


def _sheet(records: list[Record], source: str, headings: list[str] | None = None) -> Sheet:
    keys = dict.fromkeys([*(headings or []), *(key for record in records for key in record)])
    limits.check_extent(source, columns=len(keys))
    lines = ([record.get(key) for key in keys] for record in records)
    return Sheet(source, rows_of(source, [keys], first=0) + rows_of(source, lines))
