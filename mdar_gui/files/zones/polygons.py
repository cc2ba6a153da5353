"""A GeoJSON geometry as the polygons of a zone."""

from collections.abc import Iterator

from mdar_gui.model.errors import InputError
from mdar_gui.model.geo import Position

_Ring = tuple[Position, ...]
_Polygon = tuple[_Ring, ...]


def polygons_of(geometry: object, where: str) -> Iterator[_Polygon]:
    match geometry:
        case {"type": "Polygon", "coordinates": rings}:
            yield _polygon(rings, where)
        case {"type": "MultiPolygon", "coordinates": [_, *_] as polygons}:
            yield from (_polygon(rings, where) for rings in polygons)
        case {"type": "GeometryCollection", "geometries": [_, *_] as parts}:
            for part in parts:
                yield from polygons_of(part, where)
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
                f"{where}: {lon}, {lat} is not a longitude and a latitude; "
                "save the zones in WGS 84 (EPSG:4326)."
            )
    raise InputError(f"{where}: a corner is not two numbers.")
