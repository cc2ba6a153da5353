"""What the map says about the thing under the pointer. Names appear exactly as they were typed."""

from mdar_gui.model.clock import clock_text, duration_text
from mdar_gui.model.limits import FAR_METRES
from mdar_gui.model.scenario import Closure
from mdar_gui.presentation.rule_texts import priority_text
from mdar_gui.presentation.wording import amount_text, count_text, distance_text, windows_text
from mdar_gui.ui.map.canvas.picking import Drive, Target
from mdar_gui.ui.map.drawing.day_shapes import HandoverSpot
from mdar_gui.ui.map.drawing.markers import Marker, MarkerKind
from mdar_gui.ui.map.drawing.scene import Scene, SuggestedPoint

_MOST_LINES = 8


def describe(scene: Scene, target: Target | None) -> str:
    """Plain text, a fact a line."""
    lines: list[str] = []
    if isinstance(target, Marker):
        kind = target.kind
        lines = (_parcel if kind.of_parcel else _truck_site if kind.of_truck else _depot)(
            scene, target
        )
    elif isinstance(target, HandoverSpot):
        lines = _handover(target)
    elif isinstance(target, Drive):
        lines = _drive(scene, target)
    elif isinstance(target, Closure):
        lines = [f"{target.name} is closed for the day."]
    elif isinstance(target, SuggestedPoint):
        lines = [f"Suggested place: {target.label}", "Click to accept it."]
    return "\n".join(line for line in lines if line)


def _depot(scene: Scene, marker: Marker) -> list[str]:
    site = scene.markers.sites[marker]
    trucks = sum(truck.depot == marker.name for truck in scene.markers.scenario.working_trucks)
    is_base = marker.name in scene.markers.bases
    role = f"Depot with {count_text(trucks, 'truck')}" if is_base else "Hand-over point"
    return [marker.name, role, site.address, site.doubt]


def _truck_site(scene: Scene, marker: Marker) -> list[str]:
    markers, site = scene.markers, scene.markers.sites[marker]
    here = [end.kind for end in markers.own_sites(marker.name) if markers.sites[end] == site]
    return [f"{' and '.join(here).capitalize()} of {marker.name}", site.address, site.doubt]


def _parcel(scene: Scene, marker: Marker) -> list[str]:
    parcel, site = scene.markers.parcels[marker.name], scene.markers.sites[marker]
    end = parcel.pickup if marker.kind is MarkerKind.PICKUP else parcel.delivery
    size = amount_text(parcel.size, scene.markers.scenario.settings.units)
    priority = f"priority: {priority_text(parcel.priority)}" if parcel.priority else ""
    facts = " · ".join(filter(None, (size, windows_text(end.windows), priority)))
    lines = [f"{marker.kind.capitalize()} of {parcel.id}", site.address, facts, site.doubt]
    shapes = scene.shapes
    if shapes is None or scene.stale:
        return lines
    if parcel.id in shapes.left_out:
        lines.append(f"Left out: {shapes.left_out[parcel.id]}")
    if service := shapes.services.get(marker):
        stop, visit = service
        lines.append(f"{visit.truck}, stop {visit.label}, at {clock_text(stop.start)}")
        if len(rides := shapes.day.journeys[parcel.id]) > 1:
            lines.append("Changes trucks:")
            for truck, on, off in rides:
                hours = f"{clock_text(on.start)}–{clock_text(off.start)}"
                lines.append(f"{hours} on {truck} to {shapes.visit_of[off].name}")
    if (metres := scene.metres_from_road(marker)) > FAR_METRES:
        lines.append(f"{distance_text(metres, scene.miles)} from the nearest road")
    return lines


def _handover(spot: HandoverSpot) -> list[str]:
    lines = [f"{spot.name}: {count_text(len(spot.parcels), 'parcel')} handed over"]
    lines += [
        f"{clock_text(v.arrive)} {v.truck}: {v.instruction}" for v in spot.visits[:_MOST_LINES]
    ]
    more = len(spot.visits) - _MOST_LINES
    return [*lines, f"and {count_text(more, 'more visit')}" if more > 0 else ""]


def _drive(scene: Scene, drive: Drive) -> list[str]:
    visit = drive.to
    length = distance_text(visit.metres, scene.miles)
    return [
        visit.truck,
        f"{duration_text(visit.driving)}, {length} to stop {visit.label}",
        *(
            f"Break on the way, {clock_text(s.start)}–{clock_text(s.depart)}"
            for s in visit.road_breaks
        ),
        visit.sentence,
    ]
