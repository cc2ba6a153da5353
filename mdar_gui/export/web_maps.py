"""Maps as single HTML files that work from disk and never ask the network for anything.

folium builds the Leaflet map and the route lines. It would evaluate any text given to it as a
template, so what planners typed reaches the page only through our own escaping templates.
"""

import base64
import hashlib
from collections.abc import Sequence
from functools import cache
from typing import Any

import folium
import jinja2
import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from mdar_gui.export.common.backdrop import Backdrop, Layer, Mask, project
from mdar_gui.export.common.checklist import URGENT_NOTE, TruckDay
from mdar_gui.export.common.direction import isolated
from mdar_gui.export.common.handovers import HandoverPoint
from mdar_gui.export.common.names import writable
from mdar_gui.folders import resource
from mdar_gui.model.geo import Box
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import Zone
from mdar_gui.presentation import outcome, wording
from mdar_gui.presentation.priorities import left_out_by_priority
from mdar_gui.presentation.visits import Visit, known_positions, leg_lines, track

_MARGIN = 4000.0  # Metres of main roads around the routes, so that a wide screen is filled.
_STREET_TOLERANCE = 2.0
_AREA_TOLERANCE = 4.0
_ROUTE_TOLERANCE_DEGREES = 1e-5


def truck_page(truck: TruckDay, backdrop: Backdrop, *, miles: bool) -> bytes:
    """A driver's map with numbered stops, beside the list of what to do at each."""
    tracks = [track(truck.visits)]
    # Ticks are kept under this name, so that those of another plan never show. The names of `Task`
    # and `Item` are part of it: renaming either clears the ticks when a plan is exported again.
    work = [truck.name, *((entry.heading, entry.tasks) for entry in truck.entries)]
    data = {"miles": miles, "sheet": hashlib.sha256(ascii(work).encode()).hexdigest()[:16]}
    return _page("truck.html", [truck], tracks, backdrop, data, truck=truck)


def overview_page(
    day: PlannedDay,
    trucks: Sequence[TruckDay],
    points: Sequence[HandoverPoint],
    backdrop: Backdrop,
    bounds: Box,
    *,
    miles: bool,
) -> bytes:
    """Every route on one map, with the hand-over points and the parcels that are left out."""
    corners = np.array([(bounds.south, bounds.west), (bounds.north, bounds.east)])
    homes = {visit.place: visit for truck in trucks for visit in truck.visits if visit.is_base}
    names = {depot.name for depot in day.scenario.depots}
    depots = {place for place in homes if day.places[place].depot in names}
    left_out = left_out_by_priority(day)
    data = {
        "miles": miles,
        "depots": [
            (visit.name, visit.position, "D" if place in depots else "H")
            for place, visit in homes.items()
        ],
        "zones": [_zone_data(zone) for zone in day.scenario.zones],
        "handovers": [point.position for point in points],
        "leftOut": [known_positions(day, left.parcel) for left, _ in left_out],
    }
    tracks = [track(truck.visits) for truck in trucks] or [corners]
    lists = {"day": day, "points": points, "left_out": left_out}
    return _page("overview.html", trucks, tracks, backdrop, data, **lists)


class _OfflineMap(folium.Map):  # type: ignore[misc]
    """Without the scripts, styles and fonts that folium would fetch."""

    default_js = default_css = ()
    glyphicons_css = ""


def _page(
    template: str,
    trucks: Sequence[TruckDay],
    tracks: list[NDArray[np.float64]],
    backdrop: Backdrop,
    data: dict[str, object],
    **context: object,
) -> bytes:
    chart = _OfflineMap(tiles=None, prefer_canvas=True, zoom_snap=0.25, minZoom=3, maxZoom=19)
    lines = [_route_line(truck).add_to(chart) for truck in trucks]
    everything = np.concatenate(tracks)
    corners = [everything.min(axis=0).tolist(), everything.max(axis=0).tolist()]
    chart.fit_bounds(corners, padding=(32, 32), max_zoom=17)
    chart.render()
    data = data | {
        "backdrop": _backdrop_data(backdrop, tracks),
        "trucks": [_truck_data(truck) for truck in trucks],
    }
    pieces = (
        _templates()
        .get_template(template)
        .generate(
            figure=chart.get_root(), chart=chart, lines=lines, trucks=trucks, data=data, **context
        )
    )
    return b"".join(writable(piece).encode() for piece in pieces)


def _route_line(truck: TruckDay) -> folium.PolyLine:
    """One part per leg, so that the page can light up the drive to a stop."""
    legs = [shapely.linestrings(leg) for leg in leg_lines(truck.visits) or [track(truck.visits)]]
    thinned = shapely.simplify(legs, _ROUTE_TOLERANCE_DEGREES, preserve_topology=False)
    line = folium.PolyLine([truck.visits[0].position], color=truck.colour, weight=4, opacity=0.9)
    # Set afterwards, as tuples: folium's check of each point makes a list of it, and the garbage
    # collector stalls the window over a fleet's worth of lists.
    columns = (shapely.get_coordinates(leg).round(5).T.tolist() for leg in thinned)
    line.locations = [list(zip(*lats_and_lons, strict=True)) for lats_and_lons in columns]
    return line


def _truck_data(truck: TruckDay) -> dict[str, object]:
    stops = [
        {
            "at": [round(degrees, 6) for degrees in visit.position],
            "label": visit.label,
            "text": isolated(visit.sentence),
            "kind": _stop_kind(visit),
        }
        for visit in truck.visits
    ]
    return {"name": truck.title, "colour": truck.colour, "cycles": truck.cycles, "stops": stops}


def _zone_data(zone: Zone) -> list[list[list[list[float]]]]:
    return [[np.round(ring, 5).tolist() for ring in polygon] for polygon in zone.polygons]


def _stop_kind(visit: Visit) -> str:
    """The class that gives its badge a shape."""
    return "handover" if visit.is_handover else "home" if visit.is_home else "call"


def _backdrop_data(backdrop: Backdrop, tracks: list[NDArray[np.float64]]) -> dict[str, object]:
    streets, areas, towns = backdrop.around([project(line) for line in tracks], _MARGIN)
    return {
        "streets": _layer_data(backdrop.streets, streets, _STREET_TOLERANCE, backdrop.street_names),
        "areas": _layer_data(backdrop.areas, areas, _AREA_TOLERANCE, [""]),
        "towns": [
            [backdrop.town_names[town], *map(round, backdrop.town_points[town])]
            for town in np.flatnonzero(towns)
        ],
    }


def _layer_data(layer: Layer, mask: Mask, tolerance: float, names: Sequence[str]) -> dict[str, Any]:
    points, line_of_point = layer.points(mask, tolerance)
    lines, counts = np.unique(line_of_point, return_counts=True)
    used, name = np.unique(layer.name[lines], return_inverse=True)
    return {
        "names": [names[index] for index in used],
        "lines": _packed(np.column_stack([layer.kind[lines], name, counts])),
        "steps": _packed(np.diff(points.round(), axis=0, prepend=0)),
    }


def _packed(numbers: ArrayLike) -> str:
    """Zigzag varints in base 64: under half the size of JSON. `backdrop.js` unpacks them."""
    signed = np.asarray(numbers, dtype=np.int32).reshape(-1, 1)
    rest = ((signed << 1) ^ (signed >> 31)) >> np.arange(0, 28, 7, dtype=np.int32)
    needed = rest > 0
    needed[:, 0] = True
    octets = (rest & 127 | (rest > 127) << 7).astype(np.uint8)
    return base64.b64encode(octets[needed].tobytes()).decode()


def _shown(value: object) -> object:
    return isolated(value) if type(value) is str else value  # Markup is a subclass of str.


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(resource("web")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    templates.globals.update(
        wording=wording, outcome=outcome, stop_kind=_stop_kind, asset=_asset, urgent=URGENT_NOTE
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return templates


@cache
def _asset(name: str) -> str:
    # Developer tools would ask for the source map that Leaflet's last line names.
    text = resource("web", *name.split("/")).read_text(encoding="utf-8")
    return text.partition("//# sourceMappingURL")[0]
