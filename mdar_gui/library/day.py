"""`Day`: depots, trucks and parcels on some roads, with the rules for planning them."""

import copy
import datetime
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal, Self

from mdar_gui.files.scenario_file import Document, open_document, save_document
from mdar_gui.files.tables.rows.reading import read_tables
from mdar_gui.library.arguments import (
    FilePath,
    HandoverPlaces,
    MethodName,
    ObjectiveName,
    Table,
    mapping_paths,
    role_names,
    solve_options,
)
from mdar_gui.library.result import Result
from mdar_gui.library.roads import Roads, checked_roads
from mdar_gui.model.monitor import Monitor
from mdar_gui.model.scenario import NEW_DAY, Scenario
from mdar_gui.planning.rules import Rules
from mdar_gui.planning.sample import sample_document
from mdar_gui.planning.what_if.early_or_cheap import early_or_cheap
from mdar_gui.presentation.parcel_sentences import table_account


class Day:
    """A day to plan. It never changes: the `with_` methods return a new one.

    A table is a file, a DataFrame or a GeoDataFrame. `trucks` replaces the trucks that `depots`
    counts. `columns` gives roles by heading, as `{"Ready at": "pickup_earliest"}`, and `mapping`
    is a file of them that the import dialog saved. `date` chooses among a table's days. What was
    guessed while reading is issued as a `UserWarning`.
    """

    def __init__(
        self,
        roads: Roads,
        *,
        depots: Table,
        parcels: Table,
        trucks: "Table | None" = None,
        columns: Mapping[str, str] | None = None,
        mapping: FilePath | Sequence[FilePath] | None = None,
        date: datetime.date | str | None = None,
    ) -> None:
        self._roads = checked_roads(roads)
        self._scenario, self._account = Scenario(settings=NEW_DAY), ""
        self._read(columns, mapping, date, depots=depots, parcels=parcels, trucks=trucks)

    @classmethod
    def sample(cls) -> Self:
        """The built-in city, with 120 made-up parcels for 8 trucks at 4 depots."""
        return cls._of(sample_document())

    @classmethod
    def open(cls, path: FilePath) -> Self:
        """The day in a `.mdar` file. Damage to its plan, which `Result.open` gives, only warns."""
        lost: list[str] = []
        document = open_document(Path(path), on_lost_plan=lost.append)
        for warning in lost:
            warnings.warn(warning, stacklevel=2)
        return cls._of(document)

    @property
    def roads(self) -> Roads:
        """The roads, for other days to share."""
        return self._roads

    @property
    def date(self) -> datetime.date | None:
        """The date that was given, or that the table of parcels has."""
        return self._scenario.settings.date

    @property
    def reading(self) -> str:
        """The first parcels in words, as `mdar plan` prints them."""
        day = self._scenario
        return self._account or table_account("The day", day.orders, day.settings)

    def with_tables(
        self,
        *,
        depots: "Table | None" = None,
        parcels: "Table | None" = None,
        trucks: "Table | None" = None,
        columns: Mapping[str, str] | None = None,
        mapping: FilePath | Sequence[FilePath] | None = None,
        date: datetime.date | str | None = None,
    ) -> Self:
        """This day with each given table in place of that part. New depots bring their trucks."""
        day = copy.copy(self)
        day._read(columns, mapping, date, depots=depots, parcels=parcels, trucks=trucks)
        return day

    def with_rules(
        self,
        *,
        objective: ObjectiveName | None = None,
        finish_by: str | None = None,
        cost_per_day: float | None = None,
        cost_per_km: float | None = None,
        cost_per_driving_hour: float | None = None,
        cost_per_work_hour: float | None = None,
        cost_per_duty_hour: float | None = None,
        currency: str | None = None,
        handovers: HandoverPlaces | None = None,
        handover_seconds: int | None = None,
        max_handovers: int | None = None,
        handover_stop_seconds: int | None = None,
        handover_slack: float | None = None,
        handover_gain: float | None = None,
        stop_seconds: int | None = None,
        parcel_seconds: int | None = None,
        breaks: str | None = None,
        urgent_by: str | None = None,
        zones: FilePath | None = None,
        day_start: str | None = None,
        traffic: float | None = None,
        vehicle: Literal["van", "truck", "bike"] | None = None,
        height: float | None = None,
        width: float | None = None,
        weight: float | None = None,
        close: str | Sequence[str] = (),
    ) -> Self:
        """This day with each given rule changed. They are the options of `mdar plan`."""
        rules = Rules(
            objective=objective,
            finish_by=finish_by,
            cost_per_day=cost_per_day,
            cost_per_km=cost_per_km,
            cost_per_driving_hour=cost_per_driving_hour,
            cost_per_work_hour=cost_per_work_hour,
            cost_per_duty_hour=cost_per_duty_hour,
            currency=currency,
            handovers=handovers,
            handover_seconds=handover_seconds,
            max_handovers=max_handovers,
            handover_stop_seconds=handover_stop_seconds,
            handover_slack=handover_slack,
            handover_gain=handover_gain,
            stop_seconds=stop_seconds,
            parcel_seconds=parcel_seconds,
            breaks=breaks,
            urgent_by=urgent_by,
            zones=None if zones is None else Path(zones),
            day_start=day_start,
            traffic=traffic,
            vehicle=vehicle,
            height=height,
            width=width,
            weight=weight,
            close=[close] if isinstance(close, str) else close,
        )
        return self._with(rules.on_scenario(self._scenario, self._roads._planner.road_map.streets))

    def plan(
        self,
        *,
        method: MethodName = "auto",
        seconds: float = 10,
        iterations: int | None = None,
        seed: int = 0,
        threads: int | None = None,
        start: Result | None = None,
        monitor: Monitor | None = None,
    ) -> Result:
        """The best plan found in `seconds`, or in `iterations` for one that can be repeated.

        `start` is an earlier result to go on from, even of a day that has since been changed.
        After `monitor.cancel()` the best plan so far is returned.
        """
        options = solve_options(method, seconds, iterations, seed, threads)
        planner = self._roads._planner
        scenario = planner.locate(self._scenario, monitor=monitor)
        earlier = start._day if start else None
        day = planner.plan(scenario, options, monitor=monitor, start=earlier)
        return Result(planner.road_map, day)

    def early_or_cheap(
        self,
        *,
        seconds: float = 10,
        iterations: int | None = None,
        seed: int = 0,
        threads: int | None = None,
        monitor: Monitor | None = None,
    ) -> list[Result]:
        """The cheapest plans by several times, with and without hand-overs, earliest first.

        It searches five times as long as `plan`. `monitor.cancel()` raises `Cancelled`.
        """
        options = solve_options("auto", seconds, iterations, seed, threads)
        planner = self._roads._planner
        scenario = planner.locate(self._scenario, monitor=monitor)
        *_, curves = early_or_cheap(planner, scenario, options, monitor=monitor)
        return [Result(planner.road_map, day) for day in curves.days]

    def save(self, path: FilePath) -> None:
        """Write a `.mdar` file without a plan, for the window or the command line."""
        save_document(Path(path), Document(self._roads._planner.road_map, self._scenario))

    def __repr__(self) -> str:
        day, name = self._scenario, self._roads._planner.road_map.name
        return f"<Day in {name}: parcels {len(day.orders)}, trucks {len(day.vehicles)}>"

    @classmethod
    def _of(cls, document: Document) -> Self:
        day = cls.__new__(cls)
        day._roads, day._scenario = Roads(document.road_map), document.scenario
        day._account = ""
        return day

    def _with(self, scenario: Scenario) -> Self:
        day = copy.copy(self)
        day._scenario = scenario
        return day

    def _read(
        self, columns: object, mapping: object, date: datetime.date | str | None, **tables: object
    ) -> None:
        reading = read_tables(
            self._scenario,
            depots=tables["depots"],
            parcels=tables["parcels"],
            trucks=tables["trucks"],
            bounds=self._roads._planner.road_map.bounds,
            date=date,
            columns=role_names(columns),
            mappings=mapping_paths(mapping),
        )
        self._scenario, self._account = reading.scenario, reading.account
        for text, column, role in reading.questions:
            answer = f"Confirm with columns={ {column: role} }" if column else "Choose with date="
            warnings.warn(f"{text} {answer}.", stacklevel=3)
        for warning in reading.warnings:
            warnings.warn(warning, stacklevel=3)
