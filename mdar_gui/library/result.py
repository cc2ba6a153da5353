"""`Result`: a checked plan on its roads."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from mdar_gui.export.formats import named_formats
from mdar_gui.files.plan_json import plan_to_json
from mdar_gui.files.scenario_file import Document, open_document, save_document
from mdar_gui.library.arguments import FilePath
from mdar_gui.model.errors import InputError
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.planned_day import PlannedDay
from mdar_gui.model.scenario import CENTS
from mdar_gui.planning.results import write_results
from mdar_gui.presentation.outcome import headline
from mdar_gui.roads.road_map import RoadMap

if TYPE_CHECKING:
    import geopandas
    import pandas


class Result:
    """A checked plan; made by `Day.plan` or `open`. Times are whole seconds."""

    def __init__(self, _road_map: RoadMap, _day: PlannedDay, /) -> None:
        self._road_map, self._day = _road_map, _day

    @classmethod
    def open(cls, path: FilePath) -> Self:
        """The plan in a `.mdar` file. Raises `InputError` if it has none, or one out of date."""
        document = open_document(Path(path))
        if document.planned is None:
            raise InputError(f"{path} holds no plan.")
        if document.planned.scenario != document.scenario:
            raise InputError(f"The day in {path} was edited after it was planned; plan it again.")
        return cls(document.road_map, document.planned)

    @property
    def makespan(self) -> int:
        """From the earliest shift start until the last truck is home."""
        return int(self._day.plan.makespan)

    @property
    def lower_bound(self) -> int:
        """No plan that delivers the same parcels under the same rules has a shorter makespan."""
        return int(self._day.plan.lower_bound)

    @property
    def driving(self) -> int:
        """The driving time of all trucks together."""
        return int(self._day.plan.driving)

    @property
    def cost(self) -> float | None:
        """Of all trucks that work, in `currency`. None for a day without rates."""
        return self._day.plan.cost / CENTS if self._day.scenario.has_rates else None

    @property
    def currency(self) -> str:
        """As the rules or the table of trucks give it; "" if neither does."""
        return self._day.scenario.settings.currency

    @property
    def objective(self) -> str:
        """What the plan was made for: `makespan` or `cost`."""
        return self._day.plan.objective.value

    @property
    def handovers(self) -> int:
        """How often a parcel changes trucks."""
        return self._day.plan.handovers

    @property
    def warnings(self) -> tuple[str, ...]:
        """Sentences on doubtful addresses and on stops that lie far from their road."""
        return self._day.warnings

    def stops(self) -> "geopandas.GeoDataFrame":
        """A point for each action of each truck, with the columns of `stops.csv`."""
        from mdar_gui.export.gis_files import stops_frame

        return stops_frame(self._day)

    def routes(self) -> "geopandas.GeoDataFrame":
        """A line along the streets for each truck that works, with its totals."""
        from mdar_gui.export.gis_files import routes_frame

        return routes_frame(self._day)

    def left_out(self) -> "pandas.DataFrame":
        """The `parcel`, `reason` and `message` of each parcel that is not delivered."""
        import pandas

        rows = [(item.parcel, item.reason.value, item.message) for item in self._day.plan.left_out]
        return pandas.DataFrame(rows, columns=["parcel", "reason", "message"])

    def to_dict(self) -> dict[str, Any]:
        """The content of `plan.json`."""
        return plan_to_json(self._day.plan, self._day.scenario)

    def export(
        self,
        folder: FilePath,
        *,
        formats: str | Iterable[str] | None = None,
        miles: bool = False,
        monitor: Monitor | None = None,
    ) -> list[Path]:
        """Write what `mdar plan --out` writes, in all formats or those named; return the paths."""
        chosen = named_formats(formats.split(",") if isinstance(formats, str) else formats)
        return write_results(
            Path(folder), self._day, self._road_map, formats=chosen, miles=miles, monitor=monitor
        )

    def save(self, path: FilePath) -> None:
        """Write a `.mdar` file with the roads, the day and this plan."""
        save_document(Path(path), Document(self._road_map, self._day.scenario, self._day))

    def __repr__(self) -> str:
        return f"<Result: {headline(self._day)}>"
