"""The plan as tables, which CSV, the workbook and the GIS files each write in their own way."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from mdar_gui.export.common.handovers import HandoverPoint
from mdar_gui.export.common.names import distinct, writable
from mdar_gui.model.clock import Seconds, clock_text
from mdar_gui.model.cost_shares import parcel_costs, truck_costs
from mdar_gui.model.plan import Action, Plan, Route, Stop
from mdar_gui.model.planned_day import Place, PlannedDay
from mdar_gui.model.scenario import CENTS
from mdar_gui.presentation.breaks import position_on_road
from mdar_gui.presentation.visits import Visit, address_of, end_of, stop_count, visits
from mdar_gui.presentation.wording import METRES_PER_MILE, site_text, windows_text


class Clock(NamedTuple):
    """A time of day, which a workbook stores as a time and other files as text."""

    time: Seconds


class Money(NamedTuple):
    """A cost, which every file gives in whole units of the planner's currency."""

    cents: int


Plain: TypeAlias = str | int | float | None
Cell: TypeAlias = Plain | Clock | Money
_Columns: TypeAlias = dict[str, list[Cell]]  # Those of a rule: none on a day that does not use it.

_GIS_COLUMNS = ("fid", "geom", "geometry")


class ExportTable(NamedTuple):
    """Rows under distinct column names."""

    columns: list[str]
    rows: list[list[Cell]]


class StopRow(NamedTuple):
    """One action, where it is done, and the drive since the one before."""

    truck: str
    order: int
    label: str
    stop: Stop
    place: Place
    metres: float


def plain(cell: Cell) -> Plain:
    """The cell as text or a number."""
    if isinstance(cell, Clock):
        return clock_text(cell.time, seconds=True)
    if isinstance(cell, Money):
        return cell.cents / CENTS
    return writable(cell) if isinstance(cell, str) else cell


def stop_rows(day: PlannedDay) -> Iterator[StopRow]:
    """Every action of every truck. A break by the road has no label, and a place of its own."""
    for route in day.plan.routes:
        found = visits(day, route)
        for visit in found:
            driven = 0.0
            for order, stop in enumerate(visit.road_breaks, visit.first - len(visit.road_breaks)):
                place = Place(position_on_road(found[visit.number - 1], visit, stop))
                before, driven = driven, visit.metres * visit.share_driven(stop.arrive)
                yield StopRow(route.truck, order, "", stop, place, driven - before)
            for order, stop in enumerate(visit.stops, visit.first):
                metres = visit.metres - driven if order == visit.first else 0
                yield StopRow(route.truck, order, visit.label, stop, day.places[stop.place], metres)


def stops_table(day: PlannedDay, *, miles: bool = False) -> ExportTable:
    """One row per action of every truck. The planner's own columns come last."""
    units = day.scenario.settings.units
    headings = _detail_headings(day)
    columns = [
        "truck", "order", "stop", "arrive", "start", "depart", "action", "parcel", "other_truck",
        "depot", "address", "street", "lat", "lon", "window", "skills",
        *_per_unit("size", units), *_per_unit("load", units), "aboard", _distance_column(miles),
        "wait_s", "arrive_s", "start_s", "depart_s",
    ]  # fmt: skip
    found = list(stop_rows(day))
    rules = {
        **_drivers(day, [row.truck for row in found]),
        **_priorities(day, [row.stop.parcel for row in found]),
        **_on_road([row.stop for row in found]),
    }
    rows = [
        [
            *(truck, order, label, *_event(stop)),
            *_where(day, stop, place),
            *_cargo(day, stop),
            _distance(metres, miles),
            *_seconds(stop),
            *(cells[at] for cells in rules.values()),
            *_details(day, stop.parcel, headings),
        ]
        for at, (truck, order, label, stop, place, metres) in enumerate(found)
    ]
    return ExportTable(_column_names([*columns, *rules], headings), rows)


def bare_stops_table(plan: Plan) -> ExportTable:
    """The stops of a plan without roads, where places are indices of the matrix."""
    count = max((len(route.stops[0].load) for route in plan.routes), default=0)
    columns = [
        "truck", "order", "arrive", "start", "depart", "action", "parcel", "other_truck", "place",
        *_per_unit("load", [str(unit + 1) for unit in range(count)]), "aboard",
        "wait_s", "arrive_s", "start_s", "depart_s",
    ]  # fmt: skip
    rows: list[list[Cell]] = [
        [route.truck, index, *_event(stop), stop.place, *stop.load, stop.aboard, *_seconds(stop)]
        for route in plan.routes
        for index, stop in enumerate(route.stops)
    ]
    stops = [stop for route in plan.routes for stop in route.stops]
    if rules := _on_road(stops):
        rules["break"] = ["" if stop.break_id is None else str(stop.break_id) for stop in stops]
    return _widened(ExportTable(columns, rows), rules)


def trucks_table(day: PlannedDay, *, miles: bool = False) -> ExportTable:
    """One row per truck that works."""
    columns = [
        "truck", "from", "to", "start", "finish", "stops", "pickups", "deliveries",
        "handed_over", "taken_over", _distance_column(miles), "driving_min", "waiting_min",
        *_per_unit("peak_load", day.scenario.settings.units),
    ]  # fmt: skip
    routes = day.plan.routes
    found = [visits(day, route) for route in routes]
    rows = [_truck(day, *pair, miles) for pair in zip(routes, found, strict=True)]
    rules = _drivers(day, [route.truck for route in routes])
    if any(visit.breaks for own in found for visit in own):
        rules["working_min"] = [_minutes(visit.working for visit in own) for own in found]
        rules["break_min"] = [_minutes(visit.resting for visit in own) for own in found]
    if day.scenario.has_rates:
        rules["cost"] = list(map(Money, truck_costs(day.plan).values()))
    return _widened(ExportTable(_column_names(columns), rows), rules)


def parcel_costs_table(day: PlannedDay) -> ExportTable:
    """One row per parcel that is delivered, with its share of the day's cost."""
    headings, shares = _detail_headings(day), parcel_costs(day.plan)
    rows: list[list[Cell]] = [
        [
            *(name, Money(shares[name])),
            ", ".join(ride.truck for ride in day.journeys[name]),
            *_details(day, name, headings),
        ]
        for name in day.parcels
        if name in shares
    ]
    return ExportTable(_column_names(["parcel", "cost", "trucks"], headings), rows)


def handovers_table(points: Iterable[HandoverPoint]) -> ExportTable:
    """One row each time a parcel changes trucks."""
    columns = ["point", "parcel", "from_truck", "left_at", "to_truck", "taken_at", "lat", "lon"]
    rows: list[list[Cell]] = [
        [
            *(point.name, handover.parcel),
            *(handover.giver, Clock(handover.unload.depart)),
            *(handover.taker, Clock(handover.load.start)),
            *(round(degrees, 6) for degrees in point.position),
        ]
        for point in points
        for handover in point.handovers
    ]
    return ExportTable(columns, rows)


def left_out_table(day: PlannedDay) -> ExportTable:
    """One row per parcel that is not delivered, with what would fix it."""
    headings = _detail_headings(day)
    rules = _priorities(day, [left.parcel for left in day.plan.left_out])
    rows: list[list[Cell]] = []
    for at, left in enumerate(day.plan.left_out):
        parcel = day.parcels[left.parcel]
        ends = [site_text(e.site) if e.site else "depot" for e in (parcel.pickup, parcel.delivery)]
        more = [*(cells[at] for cells in rules.values()), *_details(day, left.parcel, headings)]
        rows.append([left.parcel, left.reason.value, left.message, *ends, *more])
    columns = ["parcel", "reason", "message", "pickup", "delivery", *rules]
    return ExportTable(_column_names(columns, headings), rows)


def split_by_truck(stops: ExportTable) -> Mapping[str, ExportTable]:
    """Each truck's own rows of a table of stops."""
    tables: dict[str, ExportTable] = {}
    for row in stops.rows:
        tables.setdefault(str(row[0]), ExportTable(stops.columns, [])).rows.append(row)
    return tables


def _drivers(day: PlannedDay, trucks: Sequence[str]) -> _Columns:
    drivers = {truck.name: truck.driver for truck in day.scenario.working_trucks}
    return {"driver": [drivers[truck] for truck in trucks]} if any(drivers.values()) else {}


def _priorities(day: PlannedDay, parcels: Sequence[str | None]) -> _Columns:
    if not any(parcel.priority for parcel in day.scenario.orders):
        return {}
    return {"priority": [None if name is None else day.parcels[name].priority for name in parcels]}


def _on_road(stops: Sequence[Stop]) -> _Columns:
    has_breaks = any(stop.action is Action.BREAK for stop in stops)
    return {"on_road": [int(stop.on_road) for stop in stops]} if has_breaks else {}


def _widened(table: ExportTable, more: _Columns) -> ExportTable:
    rows = [[*row, *cells] for row, *cells in zip(table.rows, *more.values(), strict=True)]
    return ExportTable([*table.columns, *more], rows)


def _minutes(spans: Iterable[Seconds]) -> float:
    return round(sum(spans) / 60, 1)


def _event(stop: Stop) -> list[Cell]:
    times = Clock(stop.arrive), Clock(stop.start), Clock(stop.depart)
    return [*times, stop.action.value, stop.parcel or "", stop.partner or ""]


def _seconds(stop: Stop) -> list[Cell]:
    return [stop.start - stop.arrive, stop.arrive, stop.start, stop.depart]


def _where(day: PlannedDay, stop: Stop, place: Place) -> list[Cell]:
    lat, lon = (round(float(degrees), 6) for degrees in place.position)
    return [place.depot, address_of(day, stop), place.street, lat, lon]


def _cargo(day: PlannedDay, stop: Stop) -> list[Cell]:
    count = len(day.scenario.settings.units)
    after: list[Cell] = [*_padded(stop.load, count), stop.aboard]
    if stop.parcel is None:
        return ["", "", *[None] * count, *after]
    parcel, end = day.parcels[stop.parcel], end_of(day, stop)
    windows = windows_text(end.windows) if end else ""
    return [windows, ", ".join(sorted(parcel.skills)), *_padded(parcel.size, count), *after]


def _truck(day: PlannedDay, route: Route, found: Sequence[Visit], miles: bool) -> list[Cell]:
    done = Counter(stop.action for stop in route.stops)
    peaks = [max(loads) for loads in zip(*(stop.load for stop in route.stops), strict=True)]
    return [
        *(route.truck, found[0].name, found[-1].name),
        *(Clock(found[0].arrive), Clock(route.finish), stop_count(found)),
        *(done[action] for action in (Action.PICKUP, Action.DELIVERY, Action.UNLOAD, Action.LOAD)),
        _distance(sum(visit.metres for visit in found), miles),
        _minutes([route.driving]),
        _minutes(visit.waiting for visit in found),
        *_padded(peaks, len(day.scenario.settings.units)),
    ]


def _detail_headings(day: PlannedDay) -> list[str]:
    return list(dict.fromkeys(name for parcel in day.scenario.orders for name, _ in parcel.details))


def _details(day: PlannedDay, parcel: str | None, headings: list[str]) -> list[Cell]:
    values: dict[str, list[str]] = {heading: [] for heading in headings}
    for heading, value in day.parcels[parcel].details if parcel is not None else ():
        values[heading].append(value)
    return ["; ".join(found) for found in values.values()]


def _column_names(ours: Sequence[str], details: Sequence[str] = ()) -> list[str]:
    names = [writable(name) or "detail" for name in (*ours, *details)]
    return distinct(names, taken=_GIS_COLUMNS)


def _per_unit(name: str, units: Sequence[str]) -> list[str]:
    return [name] if len(units) == 1 else [f"{name}_{unit}" for unit in units]


def _padded(amounts: Sequence[float], count: int) -> list[float]:
    return [float(amount) for amount in (*amounts, *[0] * count)][:count]


def _distance_column(miles: bool) -> str:
    return "miles" if miles else "km"


def _distance(metres: float, miles: bool) -> float:
    return round(metres / (METRES_PER_MILE if miles else 1000), 3)
