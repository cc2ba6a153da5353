"""GPX 1.1 for navigation devices: the visits as waypoints and as a route, the drive as a track."""

from xml.sax.saxutils import escape

from mdar_gui.export.common.checklist import ChecklistEntry, TruckDay
from mdar_gui.export.common.names import writable
from mdar_gui.presentation.visits import track
from mdar_gui.presentation.wording import ATTRIBUTION, SEPARATOR


def gpx_bytes(truck: TruckDay) -> bytes:
    """Planned times are in the descriptions: GPX's own need a date, which a plan has not."""
    name = _element("name", truck.title)
    lats, lons = track(truck.visits).T.tolist()
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gpx version="1.1" creator="mDaR Planner" xmlns="http://www.topografix.com/GPX/1/1">',
        f"<metadata>{name}{_element('desc', f'Roads {ATTRIBUTION}')}</metadata>",
        *(_waypoint("wpt", entry) for entry in truck.entries),
        f"<rte>{name}",
        *(_waypoint("rtept", entry) for entry in truck.entries),
        f"</rte>\n<trk>{name}<trkseg>",
        *(f"<trkpt {_position(lat, lon)}/>" for lat, lon in zip(lats, lons, strict=True)),
        "</trkseg></trk>\n</gpx>\n",
    ]
    return "\n".join(lines).encode()


def _waypoint(tag: str, entry: ChecklistEntry) -> str:
    visit = entry.visit
    tasks = [
        SEPARATOR.join(filter(None, [f"{task.verb} {item.parcel}", item.notes]))
        for task in entry.tasks
        for item in task.items
    ]
    lines = [entry.heading, entry.timing, *entry.breaks_first, *tasks, *entry.breaks_after]
    name = _element("name", f"{visit.label} {visit.name}")
    description = _element("desc", "\n".join(filter(None, lines)))
    return f"<{tag} {_position(*visit.position)}>{name}{description}</{tag}>"


def _element(tag: str, text: str) -> str:
    return f"<{tag}>{escape(writable(text))}</{tag}>"


def _position(lat: float, lon: float) -> str:
    return f'lat="{lat:.6f}" lon="{lon:.6f}"'
