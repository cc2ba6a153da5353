"""Zones from a GeoJSON file of polygons."""

from collections.abc import Sequence
from pathlib import Path

from mdar_gui.files.scenario_values import check_zones
from mdar_gui.files.tables.sheet import cell_text
from mdar_gui.files.tables.sources.decoding import decode
from mdar_gui.files.tables.sources.features import features_of, is_json, load_json
from mdar_gui.files.tables.sources.opening import file_bytes
from mdar_gui.files.zones.polygons import polygons_of
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import Zone
from mdar_gui.roads.addresses.folding import fold

ZONE_SUFFIXES = (".geojson", ".json")

# The properties that may name a zone, the likeliest first.
_NAMES = (
    "zone zonename zona name nom nombre nome gebiet bezirk district territory secteur sector "
    "title label bezeichnung zoneid id"
)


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
        shapes.append(list(polygons_of(feature.get("geometry"), where)))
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
