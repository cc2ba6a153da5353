"""Zones from a GeoJSON file of polygons."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from mdar_gui.files.scenario_values import check_zones
from mdar_gui.files.tables.sheet import cell_text
from mdar_gui.files.tables.sources.decoding import decode
from mdar_gui.files.tables.sources.features import features_of, is_json, load_json
from mdar_gui.files.tables.sources.opening import file_bytes
from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position
from mdar_gui.model.scenario import Zone
from mdar_gui.roads.addresses.folding import fold

ZONE_SUFFIXES = (".geojson", ".json")

# The properties that may name a zone, the likeliest first.
_NAMES = (
    "zone zonename zona name nom nombre nome gebiet bezirk district territory secteur sector "
    "title label bezeichnung zoneid id"
)

_Ring = tuple[Position, ...]
_Polygon = tuple[_Ring, ...]


def read_zones(path: str | Path) -> tuple[Zone, ...]:
    """Features of one name make one zone. Those without a name are `Zone 1`, `Zone 2` and so on."""
    source = Path(path).name
    text = decode(file_bytes(Path(path)), source)[0]
    if not is_json(text):
        raise InputError(f"{source} is not GeoJSON; save the zones as polygons in that format.")
    document = load_json(text, source)
    is_bare = isinstance(document, dict) and ("coordinates" in document or "geometries" in document)
    features = [{"geometry": document}] if is_bare else features_of(document, source)
    shapes, properties = [], []
    for number, feature in enumerate(features, 1):
        where = f"{source}, feature {number}"
        if not isinstance(feature, dict):
            raise InputError(f"{where}: this is not a GeoJSON feature.")
        shapes.append(list(_polygons(feature.get("geometry"), where)))
        properties.append(_properties(feature))
    if not shapes:
        raise InputError(f"{source} holds no zone.")
    named: dict[str, Zone] = {}
    for name, polygons in zip(_names(properties), shapes, strict=True):
        zone = named.get(name.casefold(), Zone(name, ()))
        named[name.casefold()] = Zone(zone.name, (*zone.polygons, *polygons))
    zones = tuple(named.values())
    check_zones(zones)
    return zones


def _properties(feature: dict[str, object]) -> dict[str, str]:
    given = feature.get("properties")
    pairs = [("id", feature.get("id")), *(given.items() if isinstance(given, dict) else ())]
    texts = (
        ("".join(filter(str.isalnum, fold(key))), " ".join(cell_text(value).split()))
        for key, value in pairs
        if isinstance(value, str | int | float)
    )
    return {key: text for key, text in texts if text}


def _names(properties: Sequence[dict[str, str]]) -> list[str]:
    keys = dict.fromkeys(key for own in properties for key in own)
    likely = [key for key in _NAMES.split() if key in keys] + [key for key in keys if "name" in key]
    return [
        next((own[key] for key in likely if key in own), f"Zone {number}")
        for number, own in enumerate(properties, 1)
    ]


def _polygons(geometry: object, where: str) -> Iterator[_Polygon]:
    match geometry:
        case {"type": "Polygon", "coordinates": rings}:
            yield _polygon(rings, where)
        case {"type": "MultiPolygon", "coordinates": [_, *_] as polygons}:
            yield from (_polygon(rings, where) for rings in polygons)
        case {"type": "GeometryCollection", "geometries": [_, *_] as parts}:
            for part in parts:
                yield from _polygons(part, where)
        case {"type": "Point" | "MultiPoint" | "LineString" | "MultiLineString" as kind}:
            raise InputError(f"{where}: a zone must be a polygon, and this is a {kind}.")
        case _:
            raise InputError(f"{where}: a zone must be a polygon, and this has none.")


def _polygon(rings: object, where: str) -> _Polygon:
    if not (isinstance(rings, list) and rings and all(isinstance(ring, list) for ring in rings)):
        raise InputError(f"{where}: the polygon's coordinates are not a list of outlines.")
    return tuple(_ring(ring, where) for ring in rings)


def _ring(points: list[object], where: str) -> _Ring:
    corners = [_corner(point, where) for point in points]
    if len(set(corners)) < 3:
        raise InputError(f"{where}: an outline needs at least three corners.")
    return tuple(corners[:-1] if corners[0] == corners[-1] else corners)


def _corner(point: object, where: str) -> Position:
    match point:
        case [int() | float() as lon, int() | float() as lat, *_]:
            if abs(lat) <= 90 and abs(lon) <= 180:
                return Position(float(lat), float(lon))
            raise InputError(
                f"{where}: {cell_text(lon)}, {cell_text(lat)} is not a longitude and a latitude; "
                "save the zones in WGS 84 (EPSG:4326)."
            )
    raise InputError(f"{where}: a corner is not two numbers.")
