"""Export a plan: which files there are, and what each is called."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, TypeAlias

from mdar_gui.export import tables
from mdar_gui.export.common.checklist import truck_days
from mdar_gui.export.common.handovers import handover_points
from mdar_gui.export.common.names import file_stems
from mdar_gui.export.csv_file import csv_bytes
from mdar_gui.export.folder import check_free, replacing_export
from mdar_gui.export.formats import ALL, Format
from mdar_gui.export.gpx import gpx_bytes
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.plan import Plan
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.presentation.outcome import cost_text, gain_text, headline, plan_facts
from mdar_gui.presentation.wording import ATTRIBUTION, SEPARATOR

if TYPE_CHECKING:
    from mdar_gui.export.common.backdrop import Backdrop
    from mdar_gui.roads.road_map import RoadMap

__all__ = ["ALL", "Format", "export_day", "export_plan"]

_NO_FILES: Mapping[str, bytes] = MappingProxyType({})
# The usual work on one file, relative to the other formats, so that progress runs evenly.
_EFFORT = {".pdf": 20, ".html": 8, ".gpx": 3, ".xlsx": 40, ".gpkg": 20, ".geojson": 15}
_SHARES = (
    "Under Parcel costs, each truck's cost is split evenly among the parcels that it carries. "
    "A parcel that is handed over has a share of each of its trucks."
)

_File: TypeAlias = tuple[str, Callable[[], bytes]]  # Its name, and what makes its content.


def export_day(
    day: PlannedDay,
    road_map: "RoadMap",
    folder: Path,
    *,
    formats: Collection[Format] = ALL,
    miles: bool = False,
    extra_files: Mapping[str, bytes] = _NO_FILES,
    keep: Collection[Path] = (),
    monitor: Monitor | None = None,
) -> list[Path]:
    """Write the day's files and `extra_files` into `folder`, and return their paths.

    They replace the files of an earlier export, except those in `keep`. No other file is touched.
    After `InputError` or `Cancelled` the folder is as it was.
    """
    monitor = monitor or Monitor()
    monitor.report("Preparing the export")
    export = _Export(day, road_map, miles, monitor)
    files: list[_File] = []
    for kind in dict.fromkeys(formats):
        monitor.check()
        files += export.files(Format(kind))
    total = sum(_effort(name) for name, _ in files)
    done = 0
    check_free(folder, [*extra_files, *(name for name, _ in files)])
    with replacing_export(folder, keep=keep) as staged:
        for name, content in extra_files.items():
            staged.write(name, content)
        for name, make in files:
            monitor.report(f"Writing {name}", done / total)
            monitor.check()
            staged.write(name, make())
            done += _effort(name)
        monitor.check()
    monitor.report("Exported", 1.0)
    return [folder / name for name in staged.names]


def export_plan(
    plan: Plan,
    folder: Path,
    *,
    extra_files: Mapping[str, bytes] = _NO_FILES,
    keep: Collection[Path] = (),
) -> list[Path]:
    """Write `stops.csv` for a plan that has no roads, on the same terms as `export_day`."""
    with replacing_export(folder, keep=keep) as staged:
        for name, content in extra_files.items():
            staged.write(name, content)
        staged.write("stops.csv", csv_bytes(tables.bare_stops_table(plan)))
    return [folder / name for name in staged.names]


def _effort(name: str) -> int:
    return _EFFORT.get(Path(name).suffix, 1)


@dataclass
class _Export:
    """What the files of one export share. A format's libraries load only if it is asked for."""

    day: PlannedDay
    road_map: "RoadMap"
    miles: bool
    monitor: Monitor

    def __post_init__(self) -> None:
        self.trucks = truck_days(self.day, miles=self.miles)
        visits = [visit for truck in self.trucks for visit in truck.visits]
        self.points = handover_points(self.day, visits)
        self.point_stems = file_stems([point.name for point in self.points])

    @cached_property
    def stops(self) -> tables.ExportTable:
        return tables.stops_table(self.day, miles=self.miles)

    @cached_property
    def backdrop(self) -> "Backdrop":
        from mdar_gui.export.common.backdrop import Backdrop

        roads = self.road_map
        return Backdrop(roads.streets, roads.areas, roads.towns, self.monitor)

    def files(self, kind: Format) -> Iterator[_File]:
        return {
            Format.CSV: self._csv,
            Format.HTML: self._html,
            Format.PDF: self._pdf,
            Format.GPX: self._gpx,
            Format.EXCEL: self._excel,
            Format.GEOJSON: self._geojson,
            Format.GEOPACKAGE: self._geopackage,
        }[kind]()

    def _csv(self) -> Iterator[_File]:
        yield "stops.csv", partial(csv_bytes, self.stops)
        own = tables.split_by_truck(self.stops)
        for truck in self.trucks:
            yield f"trucks/{truck.stem}.csv", partial(csv_bytes, own[truck.name])
        for stem, point in zip(self.point_stems, self.points, strict=True):
            yield f"handovers/{stem}.csv", partial(csv_bytes, tables.handovers_table([point]))
        if self.day.plan.left_out:
            yield "left-out.csv", partial(csv_bytes, tables.left_out_table(self.day))

    def _html(self) -> Iterator[_File]:
        from mdar_gui.export.web_maps import overview_page, truck_page

        everything = self.day, self.trucks, self.points, self.backdrop, self.road_map.bounds
        yield "map.html", partial(overview_page, *everything, miles=self.miles)
        for truck in self.trucks:
            page = partial(truck_page, truck, self.backdrop, miles=self.miles)
            yield f"trucks/{truck.stem}.html", page

    def _pdf(self) -> Iterator[_File]:
        from mdar_gui.export.pdf.day_sheet import day_sheet
        from mdar_gui.export.pdf.sorting_list import sorting_list
        from mdar_gui.export.pdf.truck_sheet import truck_sheet

        everything = self.day, self.trucks, self.points, self.backdrop, self.monitor
        yield "plan.pdf", partial(day_sheet, *everything, miles=self.miles)
        for truck in self.trucks:
            sheet = partial(truck_sheet, truck, self.backdrop, self.monitor, miles=self.miles)
            yield f"trucks/{truck.stem}.pdf", sheet
        for stem, point in zip(self.point_stems, self.points, strict=True):
            yield f"handovers/{stem}.pdf", partial(sorting_list, self.day, point, self.monitor)

    def _gpx(self) -> Iterator[_File]:
        for truck in self.trucks:
            yield f"trucks/{truck.stem}.gpx", partial(gpx_bytes, truck)

    def _excel(self) -> Iterator[_File]:
        from mdar_gui.export.workbook import workbook_bytes

        day = self.day
        facts = SEPARATOR.join(plan_facts(day.plan))
        result = list(filter(None, [headline(day), facts, cost_text(day), gain_text(day)]))
        sheets = {
            "Trucks": tables.trucks_table(day, miles=self.miles),
            "Stops": self.stops,
            "Hand-overs": tables.handovers_table(self.points),
            "Left out": tables.left_out_table(day),
        }
        if day.scenario.has_rates:
            sheets["Parcel costs"] = tables.parcel_costs_table(day)
            result.append(_SHARES)
        summary = [*result, *day.warnings, f"Roads {ATTRIBUTION}"]
        yield "plan.xlsx", partial(workbook_bytes, summary, sheets, self.monitor)

    def _geojson(self) -> Iterator[_File]:
        from mdar_gui.export.gis_files import geojson_bytes

        for name, frame in self._frames.items():
            yield f"{name}.geojson", partial(geojson_bytes, frame, self.monitor)

    def _geopackage(self) -> Iterator[_File]:
        from mdar_gui.export.gis_files import geopackage_bytes

        yield "plan.gpkg", partial(geopackage_bytes, self._frames, self.monitor)

    @cached_property
    def _frames(self) -> Mapping[str, object]:
        from mdar_gui.export.gis_files import left_out_frame, routes_frame, stops_frame

        day, miles = self.day, self.miles
        frames = {"stops": stops_frame(day, miles=miles), "routes": routes_frame(day, miles=miles)}
        return frames | {"left-out": left_out_frame(day)} if day.plan.left_out else frames
