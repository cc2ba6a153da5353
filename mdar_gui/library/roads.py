"""`Roads`: the streets of one area."""

from pathlib import Path
from typing import TYPE_CHECKING, Self

from mdar_gui.library.arguments import FilePath, Rectangle, box_of
from mdar_gui.model.monitor import Monitor
from mdar_gui.planning.planner import Planner
from mdar_gui.roads.reading.sources import from_osmnx, open_roads
from mdar_gui.roads.road_map import RoadMap

if TYPE_CHECKING:
    import networkx


class Roads:
    """The roads of one area; made by `open`, `download` or `from_osmnx`.

    They remember travel times, so days that share one `Roads` pay only for their new stops.
    """

    def __init__(self, _road_map: RoadMap, /) -> None:
        self._planner = Planner(_road_map)

    @classmethod
    def open(
        cls, path: FilePath, *, clip: Rectangle | None = None, monitor: Monitor | None = None
    ) -> Self:
        """Read an `.osm.pbf`, `.osm` or osmnx GraphML file, or only its part inside `clip`."""
        box = None if clip is None else box_of(clip)
        return cls(open_roads(Path(path), clip=box, monitor=monitor))

    @classmethod
    def download(cls, area: str | Rectangle, *, monitor: Monitor | None = None) -> Self:
        """Fetch a named place, or a rectangle (west, south, east, north), from OpenStreetMap."""
        from mdar_gui.roads import download

        if isinstance(area, str):
            return cls(download.download_place(area, monitor=monitor))
        return cls(download.download_box(box_of(area), monitor=monitor))

    @classmethod
    def from_osmnx(cls, graph: "networkx.MultiDiGraph") -> Self:
        """Take an osmnx graph, simplified or not, in any projection."""
        return cls(from_osmnx(graph))

    @property
    def bounds(self) -> Rectangle:
        """West, south, east and north, in degrees."""
        west, south, east, north = self._planner.road_map.bounds
        return west, south, east, north

    def __repr__(self) -> str:
        return f"<Roads of {self._planner.road_map.name}>"


def checked_roads(roads: object) -> Roads:
    """Raises `TypeError` for anything else, such as the path of a road file."""
    if not isinstance(roads, Roads):
        raise TypeError("roads must come from Roads.open, Roads.download or Roads.from_osmnx")
    return roads
