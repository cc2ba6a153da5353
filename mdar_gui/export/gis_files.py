"""GeoDataFrames in WGS 84, and their files, written a little at a time to keep the window live."""

import json
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import geopandas
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from mdar_gui.export.tables import (
    ExportTable,
    left_out_table,
    plain,
    stop_rows,
    stops_table,
    trucks_table,
)
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.visits import known_positions, track, visits
from mdar_gui.presentation.wording import ATTRIBUTION

_SHAPES = {"stops": "Point", "routes": "LineString", "left-out": "MultiPoint"}
_ROWS_AT_ONCE = 500  # GDAL holds the GIL while it writes.

_CRS = "EPSG:4326"


def geojson_bytes(frame: geopandas.GeoDataFrame, monitor: Monitor) -> bytes:
    """A feature collection with one feature per line."""
    features = []
    for feature in frame.iterfeatures(drop_id=True):
        monitor.check()
        features.append(json.dumps(feature, ensure_ascii=False, separators=(",", ":")).encode())
    start = f'{{"type":"FeatureCollection","attribution":"{ATTRIBUTION}","features":[\n'
    return start.encode() + b",\n".join(features) + b"\n]}\n"


def geopackage_bytes(layers: Mapping[str, geopandas.GeoDataFrame], monitor: Monitor) -> bytes:
    """All layers in one file."""
    # Not in the export's folder: GDAL reads "!" in a path as an archive, and SQLite's locks fail
    # on some network drives.
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "plan.gpkg")
        try:
            for name, frame in layers.items():
                _write_layer(path, name, frame, monitor)
        except (DataLayerError, DataSourceError) as error:
            raise OSError(f"the GeoPackage could not be written ({error})") from error
        return path.read_bytes()


def _write_layer(path: Path, name: str, frame: geopandas.GeoDataFrame, monitor: Monitor) -> None:
    for first in range(0, max(len(frame), 1), _ROWS_AT_ONCE):
        monitor.check()
        frame.iloc[first : first + _ROWS_AT_ONCE].to_file(
            path,
            layer=name.replace("-", "_"),
            driver="GPKG",
            engine="pyogrio",
            geometry_type=_SHAPES[name],
            mode="a" if first else "w",
            layer_metadata={"attribution": ATTRIBUTION},
        )


def stops_frame(day: PlannedDay, *, miles: bool = False) -> geopandas.GeoDataFrame:
    """A point for each action of each truck, with the columns of `stops.csv`."""
    places = [row.place for row in stop_rows(day)]
    points = [shapely.Point(place.position.lon, place.position.lat) for place in places]
    return _frame(stops_table(day, miles=miles), points)


def routes_frame(day: PlannedDay, *, miles: bool = False) -> geopandas.GeoDataFrame:
    """A line along the streets for each truck that works, with its totals."""
    tracks = [track(visits(day, route)) for route in day.plan.routes]
    lines = [shapely.LineString(points[:, ::-1].round(6)) for points in tracks]
    return _frame(trucks_table(day, miles=miles), lines)


def left_out_frame(day: PlannedDay) -> geopandas.GeoDataFrame:
    """The known ends of each parcel that is not delivered, with the reason."""
    ends = [known_positions(day, left.parcel) for left in day.plan.left_out]
    shapes = [shapely.MultiPoint([at[::-1] for at in found]) if found else None for found in ends]
    return _frame(left_out_table(day), shapes)


def _frame(table: ExportTable, shapes: list[shapely.Geometry | None]) -> geopandas.GeoDataFrame:
    columns = {
        name: [plain(row[at]) for row in table.rows] for at, name in enumerate(table.columns)
    }
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=_CRS)
