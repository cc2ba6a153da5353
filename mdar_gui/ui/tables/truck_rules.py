"""The trucks' optional columns: breaks, zones, kind, speed and limits."""

from mdar_gui.files.tables.values import parse_breaks, parse_distance, parse_duration, parse_speed
from mdar_gui.files.tables.values.driving import parse_profile
from mdar_gui.files.tables.values.times import HOUR
from mdar_gui.model.clock import FOREVER, Seconds
from mdar_gui.model.errors import InputError
from mdar_gui.model.scenario import VEHICLE_PROFILES, Scenario, TruckEntry
from mdar_gui.presentation.rule_texts import breaks_text, speed_text
from mdar_gui.ui.common import cells
from mdar_gui.ui.tables.columns import Column, each_value


def columns(scenario: Scenario) -> list[Column[TruckEntry]]:
    return [_breaks(scenario), _zones(scenario), *_vehicle(), *_limits()]


def _breaks(scenario: Scenario) -> Column[TruckEntry]:
    return Column(
        "Breaks",
        lambda truck: "" if truck.breaks is None else breaks_text(truck.breaks),
        each_value("vehicles", "breaks", lambda text: parse_breaks(text) if text else None),
        width=20,
        empty=breaks_text(scenario.settings.breaks),
        tip=f"Such as {cells.BREAK_EXAMPLES}; or none. Leave it empty for those under Rules.",
        optional=True,
    )


def _zones(scenario: Scenario) -> Column[TruckEntry]:
    names = [zone.name for zone in scenario.zones]

    def read(text: str) -> frozenset[str]:
        if text and not names:
            raise InputError("The day has no zones yet. Draw one with Zone on the toolbar.")
        return cells.read_choices(text, names, "zone")

    def doubt(truck: TruckEntry) -> str:
        missing = ", ".join(sorted(truck.zones.difference(names)))
        return f"Still to be drawn, or read from GeoJSON: {missing}." * bool(missing)

    return Column(
        "Zones",
        lambda truck: ", ".join(sorted(truck.zones)),
        each_value("vehicles", "zones", read),
        width=14,
        empty="anywhere",
        tip="The truck stops only in these. Put commas between several.",
        choices=["", *names],
        free_text=True,
        doubt=doubt,
        optional=not names,
    )


def _vehicle() -> list[Column[TruckEntry]]:
    return [
        Column(
            "Vehicle",
            lambda truck: truck.profile or "",
            each_value("vehicles", "profile", lambda text: parse_profile(text) if text else None),
            width=13,
            empty="as under Rules",
            tip="Its kind, which decides the roads that it may use",
            choices=["", *VEHICLE_PROFILES],
            optional=True,
        ),
        Column(
            "Speed",
            lambda truck: speed_text(truck.speed),
            each_value("vehicles", "speed", parse_speed),
            width=7,
            empty="100%",
            tip="Against the usual for its kind: at 50%, every drive takes twice as long",
            order=lambda truck: truck.speed,
            optional=True,
        ),
    ]


def _limits() -> list[Column[TruckEntry]]:
    tasks = "pickups and deliveries"
    return [
        Column(
            "Max tasks",
            lambda truck: "" if truck.max_tasks is None else str(truck.max_tasks),
            each_value("vehicles", "max_tasks", lambda text: cells.read_count(text, tasks)),
            empty="no limit",
            tip=f"The most {tasks} in its day. Each parcel counts at both its ends.",
            optional=True,
        ),
        Column(
            "Max driving",
            lambda truck: cells.exact_duration(truck.max_driving),
            each_value("vehicles", "max_driving", _read_driving),
            empty="no limit",
            tip="The most time at the wheel, such as 4 h 30 min",
            order=lambda truck: truck.max_driving or FOREVER,
            optional=True,
        ),
        Column(
            "Max distance",
            lambda t: "" if t.max_metres is None else f"{t.max_metres / 1000:.12g} km",
            each_value("vehicles", "max_metres", lambda t: parse_distance(t) if t else None),
            empty="no limit",
            tip="Its range for the day, such as 60 km or 40 mi",
            optional=True,
        ),
    ]


def _read_driving(text: str) -> Seconds | None:
    return parse_duration(text, unit=HOUR) if text else None
